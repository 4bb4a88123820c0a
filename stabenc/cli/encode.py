"""`stabenc encode`."""

import json
import sys
from argparse import Namespace
from pathlib import Path
from typing import Any

from stabenc.built.base import Built
from stabenc.cli.console import say, search_controls
from stabenc.cli.files import check_files
from stabenc.cli.inputs import code_facts, code_label, the_code, the_recipe
from stabenc.errors import shorten
from stabenc.export.files import write_file
from stabenc.export.text import SUFFIXES, to_text
from stabenc.tasks.exporting import verified_text
from stabenc.tasks.facts import describe


def run(arguments: Namespace) -> int:
    check_files(arguments)
    recipe = the_recipe(arguments)
    output = None if arguments.output == "-" else arguments.output
    by_suffix = {suffix: name for name, suffix in SUFFIXES.items()}.get(Path(output or "").suffix.lower())
    file_format = arguments.format or by_suffix or recipe.usual_format
    code = the_code(arguments)
    with search_controls(searching=recipe.searches) as controls:
        encoder, verdict = recipe.build(code, workers=arguments.workers, time_limit=arguments.time_limit, **controls)
    text, facts = verified_text(encoder, file_format, arguments.numbering), describe(encoder, verdict)
    if output:
        write_file(output, text)
    if arguments.json:
        logicals = {"logical_x": list(map(str, encoder.logical_x)), "logical_z": list(map(str, encoder.logical_z))}
        result = {**code_facts(code), "verified": True, "method": recipe.method, **facts, **logicals}
        print(json.dumps(result if output else {**result, "circuit": text}))
    elif not output:
        sys.stdout.write(text)
    if arguments.picture:
        write_file(arguments.picture, to_text(encoder, "svg"))
    _summarize(encoder, facts)
    return 0


def _summarize(encoder: Built, facts: dict[str, Any]) -> None:
    counts = encoder.counts
    size = f"{counts.one_qubit} one-qubit + {counts.two_qubit} {facts.get('native_gate', 'two-qubit')} gates"
    bound = "" if "device" in facts or encoder.state else f" (n*d = {counts.bound})"
    inputs = shorten(" ".join(map(str, facts.get("input_qubits", facts["inputs"]))), 200)
    is_minimal = counts.two_qubit == counts.lower_bound and "faults" not in facts and "device" not in facts
    size += " (minimal)" * is_minimal
    say(f"verified {code_label(encoder.code)}: {size}{bound}, depth {counts.depth}, inputs {inputs or 'none'}")
    if encoder.state:
        say(f"proved: {facts['proved']}")
    if "faults" in facts:
        cost = f"{counts.measurements} measurements on {counts.qubits} qubits in all"
        faults = f"{facts['faults']} fault{'s' * (facts['faults'] != 1)}"
        say(f"proved to tolerate {faults}, with {cost}; keep a run only if every check holds")
    for line in encoder._device_summary():
        say(line)
