"""The verdict on a logical gate: its signs, how it differs from the gate that was asked for, and what mends it."""

from typing import NamedTuple

import stim

from stabenc.base.errors import shorten
from stabenc.gf2.span import Span, mask_of, ones, transposed
from stabenc.verifier.diagnosis import Pulled, sign_repair
from stabenc.verifier.encoded import ChannelProof, EncodedCircuit, Signed, signed_text
from stabenc.verifier.layers import PauliLayers, as_operations
from stabenc.verifier.verdict import Failure

_MENDABLE = {"sign", "logical_sign", "frame"}


class LogicalAction(NamedTuple):
    """The action of a circuit on a codeword. `channel` is the proof of the circuit as it is, without any frame."""

    channel: ChannelProof
    failures: list[Failure]
    logical: stim.Tableau | None = None
    frame: PauliLayers | None = None
    repair: PauliLayers | None = None
    framed: ChannelProof | None = None  # That of the circuit with its frame, if it has one.


def action_of(encoded: EncodedCircuit, wanted: stim.Tableau | None, *, allows_frame: bool) -> LogicalAction:
    """Returns what the circuit does to a codeword. Any frame or repair has been proved with the circuit."""
    channel = ChannelProof(encoded)
    action = _as_it_is(channel, wanted)
    if not action.failures or not {failure.kind for failure in action.failures} <= _MENDABLE:
        return action
    signed = _against(channel, wanted)
    by_outcome = _feedback(signed, encoded.width)

    def tried(always: stim.PauliString) -> tuple[PauliLayers, LogicalAction]:
        layers = PauliLayers(always, by_outcome)
        added = as_operations(layers, len(channel.tracker.outcomes))
        return layers, _as_it_is(ChannelProof(encoded._replace(operations=encoded.operations + added)), wanted)

    if allows_frame and by_outcome:
        frame, framed = tried(_best_run(channel.generators if wanted is None else signed, by_outcome, encoded.width))
        if not framed.failures:
            return framed._replace(channel=channel, frame=frame, framed=framed.channel)
        action = action._replace(failures=framed.failures)
    repair, repaired = tried(flipping(signed, [each.is_negative for each in signed], encoded.width))
    return action if repaired.failures else action._replace(repair=repair)


def images_of(tableau: stim.Tableau) -> list[stim.PauliString]:
    """Returns the image of every X, and then of every Z."""
    return [image(qubit) for image in (tableau.x_output, tableau.z_output) for qubit in range(len(tableau))]


def _against(channel: ChannelProof, wanted: stim.Tableau | None) -> list[Signed]:
    """Every operator whose sign matters, negative where that sign is wrong. With no gate asked for, any is right."""
    if wanted is None:
        return channel.generators + [signed._replace(is_negative=False) for _, signed in channel.images]
    pairs = zip(channel.images, images_of(wanted), strict=True)
    return channel.generators + [
        signed._replace(is_negative=signed.is_negative != (image.sign == -1)) for (_, signed), image in pairs
    ]


def _as_it_is(channel: ChannelProof, wanted: stim.Tableau | None) -> LogicalAction:
    before, after = channel.stage.before, channel.stage.after
    if len(channel.images) < 2 * before.k or len(channel.generators) < len(after.generators):
        return LogicalAction(channel, channel.failures)
    images = [image * (-1 if signed.is_negative else 1) for image, signed in channel.images]
    failures = list(channel.failures)
    for index, signed in enumerate(channel.generators):
        if signed.outcomes:
            failures.append(_frame_failure(channel, after.generator_name(index), index, signed))
        elif signed.is_negative:
            failures.append(
                Failure("sign", index, f"{after.generator_name(index)} is wrong by sign only: it ends as -1")
            )
    for index, (image, asked) in enumerate(zip(images, images if wanted is None else images_of(wanted), strict=True)):
        name, signed = before.logical_name(index), channel.images[index][1]
        difference = f"{name} becomes {signed_text(image)}, and should become {signed_text(asked)}"
        if image not in (asked, -asked):
            failures.append(Failure("logical_wrong", index % before.k, difference))
        elif signed.outcomes:
            failures.append(_frame_failure(channel, name, index % before.k, signed))
        elif image != asked:
            failures.append(Failure("logical_sign", index % before.k, difference))
    if any(signed.outcomes for _, signed in channel.images):
        return LogicalAction(channel, failures)
    return LogicalAction(
        channel, failures, stim.Tableau.from_conjugated_generators(xs=images[: before.k], zs=images[before.k :])
    )


def _frame_failure(channel: ChannelProof, name: str, index: int, signed: Signed) -> Failure:
    outcomes = shorten(channel.names.parity(ones(signed.outcomes)))
    return Failure("frame", index, f"{name} is right only up to a Pauli frame: its sign depends on {outcomes}")


def flipping(signed: list[Signed], is_flipped: list[bool], width: int) -> stim.PauliString:
    """Returns a Pauli that anticommutes with just these operators."""
    equations = []
    for (operator, _, _), own in zip(signed, is_flipped, strict=True):
        xs, zs = (
            mask_of(qubit for letter, qubit in zip(operator.letters, operator.qubits, strict=True) if letter in letters)
            for letters in ("XY", "ZY")
        )
        equations.append(Pulled(xs, zs, own))
    return sign_repair(equations, width)


def _feedback(signed: list[Signed], width: int) -> dict[int, stim.PauliString]:
    used = sorted({position for each in signed for position in ones(each.outcomes)})
    return {
        position: flipping(signed, [bool(each.outcomes >> position & 1) for each in signed], width) for position in used
    }


def _best_run(signed: list[Signed], by_outcome: dict[int, stim.PauliString], width: int) -> stim.PauliString:
    """Returns the Pauli that turns the run of all 0s into a right one, if any is. A sign that never varies stays."""
    flipped_by = transposed((each.outcomes for each in signed), max(by_outcome) + 1)
    negative = mask_of(index for index, each in enumerate(signed) if each.is_negative)
    always = stim.PauliString(width)
    for position in ones(Span((flipped_by[each], 1 << each) for each in by_outcome).reduce(negative)[1]):
        always *= by_outcome[position]
    return always
