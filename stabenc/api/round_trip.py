"""`round_trip_circuit`: an encoder, noise, a syndrome and a decoder in one circuit."""

import stim

from stabenc.base.errors import StabencError, check_choice
from stabenc.build.encoders.encoder import Encoder
from stabenc.experiments.round_trip import BASES, NOISE_MODELS, round_trip
from stabenc.noise.rates import check_rate


def round_trip_circuit(encoder: Encoder, p: float, *, noise: str = "channel", basis: str = "both") -> stim.Circuit:
    """Encodes, depolarizes each qubit, measures the generators, and decodes; for sinter and decoders.

    Args:
        encoder: An Encoder that has inputs, and so prepares no fixed state.
        p: The probability with which each qubit is depolarized, from 0 to 0.75.
        noise: "channel" for that alone, or "gates" to depolarize after each of the encoder's gates too.
        basis: With "X" or "Z", observable i is that logical operator of qubit i. With "both", each input starts
            entangled with a noiseless reference qubit, and observables are the k logical Xs, then the k logical Zs,
            so that every logical error shows.

    Returns:
        A Stim circuit, in which detector i is generator i.

    Examples:
        >>> import stabenc
        >>> encoder = stabenc.encode(stabenc.named_code("five"), "packed")
        >>> model = stabenc.round_trip_circuit(encoder, 0.01).detector_error_model()
        >>> model.num_detectors, model.num_observables, model.num_errors
        (4, 2, 15)
    """
    if not isinstance(encoder, Encoder) or encoder.state is not None:
        raise StabencError("a round trip needs an Encoder that has inputs, from encode or optimize without a state")
    check_choice("noise", noise, NOISE_MODELS)
    check_choice("basis", basis, BASES)
    return round_trip(encoder._chunk, check_rate(p), noise, basis)
