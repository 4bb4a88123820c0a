"""The command `stabenc encode`."""

import gzip
import json
import sys
from argparse import Namespace
from typing import Any

from stabenc.api.exporting import verified_text
from stabenc.api.facts import describe, on_a_device
from stabenc.base.errors import shorten
from stabenc.base.wording import agreeing, counted
from stabenc.build.built import Built
from stabenc.cli.console import say, search_controls
from stabenc.cli.files import check_files
from stabenc.cli.inputs import code_facts, code_label, the_code, the_recipe
from stabenc.cli.statuses import SUCCESS
from stabenc.cli.suffixes import GZIP_SUFFIX, format_of
from stabenc.export.files import write_file
from stabenc.export.text import to_text

_GZIP_LEVEL = 6  # That of the gzip command. Python's own 9 is several times slower.


def run(arguments: Namespace) -> int:
    """Builds a circuit, and writes its text once that too is verified."""
    check_files(arguments)
    recipe = the_recipe(arguments, has_time_limit=bool(arguments.time_limit))
    output = None if arguments.output == "-" else arguments.output
    code = the_code(arguments)
    with search_controls(searching=recipe.searches) as controls:
        encoder, verdict = recipe.build(code, workers=arguments.workers, time_limit=arguments.time_limit, **controls)
    text = verified_text(encoder, format_of(arguments, "output"), arguments.numbering)
    facts = describe(encoder, verdict)
    if output:
        write_file(output, _gzipped(text) if output.lower().endswith(GZIP_SUFFIX) else text)
    if arguments.json:
        logicals = {"logical_x": list(map(str, encoder.logical_x)), "logical_z": list(map(str, encoder.logical_z))}
        result = {**code_facts(code), "verified": True, "method": recipe.method, **facts, **logicals}
        print(json.dumps(result if output else {**result, "circuit": text}))
    elif not output:
        sys.stdout.write(text)
    if arguments.picture:
        write_file(arguments.picture, to_text(encoder, "svg"))
    _summarize(encoder, facts)
    return SUCCESS


def _gzipped(text: str) -> bytes:
    """Returns the text compressed, with no time stamp, so that the same circuit gives the same file."""
    return gzip.compress(text.encode("utf-8", "backslashreplace"), _GZIP_LEVEL, mtime=0)


def _summarize(encoder: Built, facts: dict[str, Any]) -> None:
    counts = encoder.counts
    gates = agreeing(counts.two_qubit, f"{facts.get('native_gate', 'two-qubit')} gate")
    size = f"{counts.one_qubit} one-qubit + {counts.two_qubit} {gates}"
    formula = "n*(d + gauge qubits)" if encoder.code.gauge_qubits else "n*d"
    bound = "" if "device" in facts or encoder.state else f" ({formula} = {counts.bound})"
    qubits = list(map(str, facts.get("input_qubits", facts["inputs"])))
    inputs = f"{agreeing(len(qubits), 'input')} {shorten(' '.join(qubits), 200)}" if qubits else "no inputs"
    if counts.two_qubit == counts.lower_bound and "faults" not in facts and "device" not in facts:
        size += " (minimal)"
    say(f"verified {code_label(encoder.code)}: {size}{bound}, depth {counts.depth}, {inputs}")
    if encoder.state:
        say(f"proved: {facts['proved']}")
    if "faults" in facts:
        cost = f"{counted(counts.measurements, 'measurement')} on {counted(counts.qubits, 'qubit')} in all"
        faults = counted(facts["faults"], "fault")
        advice = "; keep a run only if every check holds" if counts.measurements else ""
        say(f"proved to tolerate {faults}, with {cost}{advice}")
    if encoder._estimate is not None:
        say(str(encoder._estimate))
    if (placed := on_a_device(encoder)) is not None:
        from stabenc.devices.describing import device_summary

        for line in device_summary(placed):
            say(line)
