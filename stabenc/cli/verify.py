"""The command `stabenc verify`."""

import json
from argparse import Namespace

from stabenc.api.reading import CircuitFile, parse_inputs, qubit_list
from stabenc.api.submission import Findings, Submission, check_submission, counts_of
from stabenc.api.verdict_warnings import warn_of
from stabenc.base.errors import StabencError
from stabenc.base.limits import Limits
from stabenc.circuits.given import completed
from stabenc.circuits.screening import Screened
from stabenc.cli.console import say, share_bar
from stabenc.cli.files import check_files
from stabenc.cli.inputs import code_facts, code_label, encoded_options, read_options, the_code
from stabenc.cli.statuses import FAILED, SUCCESS
from stabenc.codes.code import StabilizerCode
from stabenc.export.files import write_file
from stabenc.formats.circuits.reading import read_circuit_text
from stabenc.formats.source import display_name

_MOST_CAPTION_LINES = 12


def run(arguments: Namespace) -> int:
    """Prints the verdict on a circuit file, with its tolerance or its fault distance if they are asked for."""
    if arguments.code == arguments.circuit == "-":
        raise StabencError("only one of CODE and CIRCUIT can come from standard input")
    check_files(arguments)
    inputs = None if arguments.inputs is None else parse_inputs(arguments.inputs)
    layout = None if arguments.layout is None else qubit_list(arguments.layout)
    code = the_code(arguments)
    limits = read_options(arguments).limits
    circuit = CircuitFile(display_name(arguments.circuit), read_circuit_text(arguments.circuit, limits))
    submission = Submission(
        circuit,
        inputs=inputs,
        state=arguments.state,
        layout=layout,
        faults=arguments.faults,
        part=arguments.part,
        ignore_noise=arguments.ignore_noise,
        max_work=arguments.max_work,
        frame=arguments.frame,
        measure_ancillas=arguments.measure_ancillas,
        encoded=encoded_options(arguments),
    )
    check = _check_encoded if submission.encoded.takes_a_codeword else _check
    is_right = check(arguments, code, submission, limits)
    say(f"checked against {code_label(code)}{'' if code.logical_z is None else ' and its logical operators'}")
    return SUCCESS if is_right else FAILED


def _check(arguments: Namespace, code: StabilizerCode, submission: Submission, limits: Limits) -> bool:
    has_faults = bool(arguments.faults or arguments.distance)
    label = "checking faults" if has_faults else "seeking the layout"
    with share_bar(label, is_wanted=has_faults or submission.layout == ("find",)) as progress:
        findings = check_submission(code, submission, limits, progress)
    verdict, tolerance, _, distance = findings
    warn_of(verdict)
    facts, texts = {**code_facts(code), **verdict.to_dict()} if arguments.json else {}, [str(verdict)]
    if tolerance is not None:
        facts |= {"ok": findings.ok, "fault_tolerance": tolerance.to_dict()}
        texts.append(tolerance._after_verdict())
    if distance is not None:
        facts["fault_distance"] = distance.to_dict()
        texts.append(str(distance))
    print(json.dumps(facts) if arguments.json else "\n".join(texts), flush=True)
    if arguments.picture:
        marked = distance if distance is not None and distance.faults and findings.ok else None
        write_file(arguments.picture, _picture(findings) if marked is None else marked._picture())
    return findings.ok


def _check_encoded(arguments: Namespace, code: StabilizerCode, submission: Submission, limits: Limits) -> bool:
    from stabenc.api.encoded_submission import check_encoded_submission
    from stabenc.circuits.diagram import timeline_svg

    with share_bar("seeking the fault distance", is_wanted=arguments.distance) as progress:
        verdict, distance, screened = check_encoded_submission(code, submission, limits, progress)
    warn_of(verdict)
    if arguments.json:
        extra = {} if distance is None else {"fault_distance": distance.to_dict()}
        print(json.dumps({**code_facts(code), **verdict.to_dict(), **extra}), flush=True)
    else:
        print(verdict if distance is None else f"{verdict}\n{distance}", flush=True)
    if arguments.picture and distance is not None and distance.faults:
        write_file(arguments.picture, distance._picture())
    elif arguments.picture:
        given, caption = screened.given, str(verdict).splitlines()[:_MOST_CAPTION_LINES]
        inputs = completed(given.layout.starts, given.width)[: code.n * (arguments.blocks or 1)]
        write_file(arguments.picture, timeline_svg(given.circuit, _gates_in(screened), caption, inputs, given.names))
    return verdict.ok


def _gates_in(screened: Screened) -> int:
    counts = counts_of(screened)
    return counts.get("one_qubit", 0) + counts.get("two_qubit", 0)


def _picture(findings: Findings) -> str:
    from stabenc.circuits.diagram import timeline_svg

    verdict, tolerance, screened, _ = findings
    marked = None if tolerance is None else tolerance._marked
    circuit = screened.given.circuit if marked is None else marked
    caption = str(verdict if tolerance is None else tolerance).splitlines()[:_MOST_CAPTION_LINES]
    return timeline_svg(circuit, _gates_in(screened), caption, verdict._source.input_qubits or (), screened.given.names)
