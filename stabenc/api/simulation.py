"""`simulate`: sampling a noisy circuit to find the logical error rate."""

import sys
import warnings
from collections.abc import Callable, Iterable

import numpy as np

from stabenc.base.arguments import as_number, as_whole_number, check_callback, check_switches
from stabenc.base.errors import StabencError, StabencWarning, check_choice, check_idle
from stabenc.base.options import argument_name, option
from stabenc.build.built import Built, certify_chunk
from stabenc.build.encoders.encode import encode
from stabenc.codes.code import StabilizerCode, check_is_code
from stabenc.experiments.correction import METHODS, Corrector
from stabenc.experiments.error_rates import ErrorRate, rate_by_faults, rate_by_runs
from stabenc.experiments.fault_sampling import FaultSampler
from stabenc.experiments.round_trip import NOISE_MODELS
from stabenc.experiments.sampling_tasks import sampling_task_for
from stabenc.noise.rates import check_rate

_RATE_ON_DEVICES = 0.01  # What the decoder is told, where `p` is no rate.
_RATE_RESOLUTION = 2**60  # Makes a whole number of a rate, for its seed.


def check_factor(factor: object) -> float:
    """Returns the factor on a device's rates as a Python float, or refuses it."""
    return as_number("p", factor, "a factor on the device's own rates, from 0", 0, sys.float_info.max)


def simulate(
    encoder: Built | StabilizerCode,
    p: float | Iterable[float] | None = None,
    *,
    shots: int = 100_000,
    seed: int = 0,
    noise: str = "channel",
    decoder: str = "auto",
    progress: Callable[[int], object] | None = None,
    idle: float | None = None,
    by_faults: bool = False,
) -> list[ErrorRate]:
    """Samples the logical error rate at each depolarizing rate.

    Args:
        encoder: An Encoder, a Preparation or a DeviceEncoder; or a code, which gets the paper's encoder.
        p: One rate, or several. A DeviceEncoder gets its device's rates times `p`, by default 1.
        shots: The runs to sample at each rate.
        seed: A seed repeats its result with one version of Stim on one kind of processor.
        noise: As in `round_trip_circuit`. A state's circuit always gets noise on every gate, reset and measurement,
            and a device has its own, so for them "gates" brings a warning.
        decoder: A method of `corrector`.
        progress: Is called with each number of shots done.
        idle: For a state off a device, the error of a layer of waiting against that of a two-qubit gate. With it,
            one-qubit gates are free, and preparations and measurements depolarize.
        by_faults: Whether to take `shots` runs for each fixed number of faults, and add them up by how likely each
            number is. That reaches rates that are far too small to sample. If too few runs fail to give a rate within
            a factor of 2, there is a warning, and only the interval should be used.

    Returns:
        An `ErrorRate` for each rate, in their order.

    Examples:
        The five-qubit code does better than a bare qubit only where errors are rare.

        >>> import stabenc
        >>> found = stabenc.simulate(stabenc.named_code("five"), [0.01, 0.3], shots=10_000)
        >>> [each.high < each.p for each in found]
        [True, False]
    """
    shots, seed = as_whole_number("shots", shots, 1), as_whole_number("seed", seed)
    check_choice("noise", noise, NOISE_MODELS)
    check_choice("decoder", decoder, METHODS)
    check_callback("progress", progress)
    check_switches(by_faults=by_faults)
    if not isinstance(encoder, Built):
        check_is_code(encoder)
        encoder = encode(encoder, "packed")
    chunk = encoder._chunk
    if chunk.code.k == 0:
        raise StabencError("the code has k = 0, so there is no message to lose")
    certify_chunk(chunk)
    is_placed = chunk.placement is not None
    if idle is not None:
        check_idle(idle)
        if is_placed or chunk.block.state is None:
            raise StabencError(
                f"{argument_name('idle')} goes with a state that is not on a device; a device has its own rates"
            )
    rates = _rates(p, is_placed=is_placed)
    if noise != "channel" and (is_placed or chunk.block.state is not None):
        own = "a device has its own rates" if is_placed else "a state has noise on every gate, reset and measurement"
        warnings.warn(f"{option('noise', noise)} has no effect, as {own}", StabencWarning, stacklevel=2)
    results = []
    correct = None
    for rate in rates:
        task, own_seed = sampling_task_for(chunk, rate, noise, idle), _seed_for(rate, seed)
        if correct is None or correct.method == "bposd":  # No other method depends on the rate.
            correct = Corrector(task.decoded, decoder, _RATE_ON_DEVICES if is_placed else rate)
        if by_faults:
            sampler = FaultSampler(chunk, rate, noise, idle, correct)
            results.append(rate_by_faults(sampler, correct, rate, shots, own_seed, progress))
        else:
            results.append(rate_by_runs(task, correct, rate, shots, own_seed, progress))
    return results


def _rates(p: object, *, is_placed: bool) -> list[float]:
    if p is None and is_placed:
        return [1.0]
    if isinstance(p, np.ndarray):
        p = p.tolist()
    given = p if isinstance(p, Iterable) and not isinstance(p, str | bytes) else [p]
    check = check_factor if is_placed else check_rate
    return [check(each) for each in given]


def _seed_for(rate: float, seed: int) -> int:
    """Returns the seed for one rate, which is the same whichever other rates are asked for."""
    return int(np.random.SeedSequence([seed, int(rate * _RATE_RESOLUTION)]).generate_state(1, np.uint64)[0])
