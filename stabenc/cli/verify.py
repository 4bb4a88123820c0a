"""`stabenc verify`."""

import json
from argparse import Namespace

from stabenc.cli.console import say, share_bar
from stabenc.cli.files import check_files
from stabenc.cli.inputs import code_facts, code_label, read_options, the_code
from stabenc.cli.statuses import FAILED, SUCCESS
from stabenc.errors import StabencError
from stabenc.export.files import write_file
from stabenc.formats.circuits.reading import read_circuit_text
from stabenc.formats.source import display_name
from stabenc.tasks.checking import warn_of
from stabenc.tasks.reading import CircuitFile, parse_inputs, qubit_list
from stabenc.tasks.submission import Findings, Submission, examine

_MOST_CAPTION_LINES = 12


def run(arguments: Namespace) -> int:
    """Prints the verdict on a circuit file, and with --faults that on its tolerance too."""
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
    )
    label = "checking faults" if arguments.faults else "seeking the layout"
    with share_bar(label, is_wanted=bool(arguments.faults) or layout == ("find",)) as progress:
        findings = examine(code, submission, limits, progress)
    verdict, tolerance, _ = findings
    warn_of(verdict)
    if arguments.json:
        extra = {} if tolerance is None else {"ok": findings.ok, "fault_tolerance": tolerance.to_dict()}
        print(json.dumps({**code_facts(code), **verdict.to_dict(), **extra}), flush=True)
    else:
        print(verdict if tolerance is None else f"{verdict}\n{tolerance._after_verdict()}", flush=True)
    if arguments.picture:
        write_file(arguments.picture, _picture(findings))
    say(f"checked against {code_label(code)}{'' if code.logical_z is None else ' and its logical operators'}")
    return SUCCESS if findings.ok else FAILED


def _picture(findings: Findings) -> str:
    from stabenc.circuits.diagram import timeline_svg

    verdict, tolerance, screened = findings
    marked = None if tolerance is None else tolerance._marked
    counts = findings.counts()
    gates = counts.get("one_qubit", 0) + counts.get("two_qubit", 0)
    circuit = screened.given.circuit if marked is None else marked
    caption = str(verdict if tolerance is None else tolerance).splitlines()[:_MOST_CAPTION_LINES]
    return timeline_svg(circuit, gates, caption, verdict._source.input_qubits or (), screened.given.names)
