"""The screening works on text. Here it is held to a plain walk over Stim's own instructions."""

import warnings

import pytest
import stim
from hypothesis import given, settings
from hypothesis import strategies as st

import stabenc
from stabenc import StabencError
from stabenc.circuits.from_stim import from_stim
from stabenc.circuits.parts import operations_in
from stabenc.circuits.screening import screen

GATES = {name: gate for name, gate in stim.gate_data().items() if name != "REPEAT"}
TAGS = {"": None, "[]": None, "[T]": "refuse", "[R_X(0.1)]": "refuse", "[a#b{]": "warn", "[H]": "warn", "[12]": "warn"}
TARGETS = [
    "0 1",
    "01\t2",
    "!0 1",
    "X0*Y1",
    "!Z2 X0",
    "rec[-1] 0",
    "0 rec[-1]",
    "sweep[0] 1",
    "1 sweep[2]",
    "rec[-1]",
    "",
]


def parses(line):
    try:
        return stim.Circuit(line + "\n") is not None
    except ValueError:
        return False


LINES = [
    (alias, tag, arguments, targets)
    for gate in GATES.values()
    for alias in gate.aliases
    for arguments in {
        f"({','.join([value] * max(1, gate.num_parens_arguments_range.start))})" for value in ("0", "0.01")
    }
    | {""}
    for targets in TARGETS
    if parses(f"{alias}{arguments} {targets}")
    for tag in TAGS
]
LINES.sort()


def plain_walk(circuit, ignore_noise):
    """ "refuse", or the instructions that remain and whether a tag deserves a warning."""
    kept, warn = stim.Circuit(), False
    for each in circuit.flattened():
        gate, targets = GATES[each.name], each.targets_copy()
        is_measurement = gate.produces_measurements and "HERALDED" not in each.name
        is_noise = any(each.gate_args_copy()) if is_measurement else gate.is_noisy_gate or "ERROR" in each.name
        if is_noise and not ignore_noise:
            return "refuse"
        if "HERALDED" in each.name:
            kept.append("MPAD", [0] * each.num_measurements)
        elif gate.is_unitary or gate.is_reset or is_measurement:
            if any(target.is_sweep_bit_target for target in targets) or TAGS.get(f"[{each.tag}]") == "refuse":
                return "refuse"
            if each.name in ("CX", "CY") and any(target.is_measurement_record_target for target in targets[1::2]):
                return "refuse"
            if each.name in ("XCZ", "YCZ") and any(target.is_measurement_record_target for target in targets[::2]):
                return "refuse"
            warn |= bool(each.tag)
            kept.append(each.name, targets)
        elif each.name in ("DETECTOR", "TICK"):
            kept.append(each.name, targets)
    return kept, warn


def flows_of(circuit):
    """All that a circuit does to its qubits and outcomes, after two outcomes that its controls may read."""
    return sorted(map(str, (stim.Circuit("I 2\nMX 3 4") + circuit).flow_generators()))


def assert_as_walked(text, ignore_noise=False):
    circuit = stim.Circuit(text)
    walked = plain_walk(circuit, ignore_noise)
    for own_text in (text, None):
        try:
            screened = screen(from_stim(circuit, own_text), 9, ignore_noise=ignore_noise)
        except StabencError:
            assert walked == "refuse", text
            continue
        assert walked != "refuse" and walked[1] == bool(screened.given.warnings), text
        kept = stim.Circuit("\n".join(map(str, operations_in(screened.parts))))
        assert flows_of(kept) == flows_of(walked[0]) and kept.num_detectors == circuit.num_detectors, text


@pytest.mark.slow
@pytest.mark.parametrize("ignore_noise", [False, True])
def test_every_gate_with_every_tag_and_kind_of_target(ignore_noise):
    assert {stim.gate_data(alias).name for alias, *_ in LINES} == GATES.keys()
    for alias, tag, arguments, targets in LINES:
        assert_as_walked(f"H 0\n{alias}{tag}{arguments} {targets}\n", ignore_noise)


@st.composite
def texts(draw, depth=2):
    lines = []
    for _ in range(draw(st.integers(0, 4))):
        alias, tag, arguments, targets = draw(
            st.sampled_from(LINES) | st.sampled_from([("H", "", "", "0"), ("CX", "", "", "0 1")])
        )
        alias, tag = draw(st.sampled_from([alias, alias.lower()])), draw(st.sampled_from(["", "", tag]))
        ending = draw(st.sampled_from(["\n", "\r\n", " # X_ERROR(1) 0 }\n", " #[\n", "\n\n  ", " #\u2028M(0.1) 0\n"]))
        lines.append(f"{alias}{tag}{arguments} {targets}{ending}")
        if depth and draw(st.integers(0, 3)) == 0:
            head, tail = (
                draw(st.sampled_from(["REPEAT 2 {\n", "repeat[x}] 3 { "])),
                draw(st.sampled_from(["}\n", "} "])),
            )
            lines.append(head + draw(texts(depth - 1)) + tail)
    return "".join(lines)


@pytest.mark.slow
@settings(max_examples=400)
@given(texts(), st.booleans())
def test_any_text_that_stim_takes(text, ignore_noise):
    assert_as_walked(text + "\n", ignore_noise)
    with warnings.catch_warnings(action="ignore"):
        try:
            stabenc.verify(stabenc.named_code("five"), text + "\n", ignore_noise=ignore_noise)
        except StabencError as error:
            assert "line" in str(error)


@pytest.mark.parametrize("form", [str, stim.Circuit])
def test_size_is_counted_unrolled(form):
    code, limits = stabenc.StabilizerCode(["ZZ"]), stabenc.Limits(max_gates=10)
    assert stabenc.verify(code, form("CX" + " 0 1" * 9), limits=limits)
    for text in ("CX" + " 0 1" * 11, "REPEAT 3 {\nREPEAT 4 {\nH 0\n}\n}"):
        with pytest.raises(StabencError, match="max_gates="):
            stabenc.verify(code, form(text), limits=limits)


def test_repeated_resets_are_refused_before_they_are_unrolled():
    with pytest.raises(StabencError, match="line 2: .*measurements and resets"):
        from_stim(stim.Circuit("REPEAT 20000000 {\nR 3\n}"), limits=stabenc.Limits())


@pytest.mark.parametrize("text", ["CX 0 1\n\f\n", "\v\nM 2\n\fCX 0 1\n", "REPEAT 1 {\n\f\nCX 0 1\n}"])
def test_a_form_feed_is_blank_as_it_is_to_stim(text):
    assert stabenc.verify(stabenc.StabilizerCode(["ZZ"]), text).inputs == [0]
