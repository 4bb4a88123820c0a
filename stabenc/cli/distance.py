"""`stabenc distance`."""

import json
from argparse import Namespace

from stabenc.cli.console import share_bar
from stabenc.cli.files import check_files
from stabenc.cli.statuses import SUCCESS
from stabenc.export.files import write_file
from stabenc.formats.circuits.reading import read_circuit_text
from stabenc.formats.source import display_name
from stabenc.limits import Limits
from stabenc.tasks.experiments import noisy_distance
from stabenc.tasks.reading import CircuitFile, Opened


def run(arguments: Namespace) -> int:
    """Prints the fault distance of a noisy Stim circuit."""
    check_files(arguments)
    limits = Limits(arguments.max_qubits, arguments.max_bytes, arguments.max_gates)
    circuit = CircuitFile(display_name(arguments.circuit), read_circuit_text(arguments.circuit, limits))
    with share_bar("seeking the fault distance") as progress, Opened(circuit, limits) as content:
        found = noisy_distance(content, limits, arguments.max_work, progress)
    print(json.dumps(found.to_dict()) if arguments.json else found, flush=True)
    if arguments.picture:
        write_file(arguments.picture, found._picture())
    return SUCCESS
