"""The command `stabenc distance`."""

import json
import os
import shlex
import warnings
from argparse import Namespace
from contextlib import suppress
from pathlib import Path

from stabenc.api.fault_distance import noisy_distance
from stabenc.api.reading import CircuitFile, Opened
from stabenc.base.errors import InputError, LimitError, StabencError, shorten
from stabenc.base.limits import Limits
from stabenc.cli.console import share_bar
from stabenc.cli.files import check_files
from stabenc.cli.statuses import SUCCESS
from stabenc.export.files import write_file
from stabenc.formats.circuits.reading import read_circuit_text
from stabenc.formats.source import display_name


def run(arguments: Namespace) -> int:
    """Prints the fault distance of a noisy Stim circuit."""
    check_files(arguments)
    limits = Limits(arguments.max_qubits, arguments.max_bytes, arguments.max_gates)
    try:
        circuit = CircuitFile(display_name(arguments.circuit), read_circuit_text(arguments.circuit, limits))
        with share_bar("seeking the fault distance") as progress, Opened(circuit, limits) as content:
            found = noisy_distance(content, limits, arguments.max_work, progress)
    except InputError as error:
        if isinstance(error, LimitError) or not _is_a_code(arguments.circuit, limits):
            raise
        command = f"stabenc info {shlex.quote(shorten(arguments.circuit.strip(), 200))} --distance"
        raise InputError(f"this is a code, and a noisy circuit was expected; `{command}` gives its distance") from None
    print(json.dumps(found.to_dict()) if arguments.json else found, flush=True)
    if arguments.picture:
        write_file(arguments.picture, found._picture())
    return SUCCESS


def _is_a_code(argument: str, limits: Limits) -> bool:
    """Whether the argument reads as a code. A pipe cannot be read again, and a Stim file is taken for a circuit."""
    from stabenc.formats.codes.options import ReadOptions
    from stabenc.formats.codes.reading import code_from_argument

    is_pipe = argument == "-" or (os.path.exists(argument) and not os.path.isfile(argument))
    if is_pipe or ".stim" in Path(argument).suffixes:
        return False
    with suppress(StabencError), warnings.catch_warnings(action="ignore"):
        code_from_argument(argument.strip(), None, None, ReadOptions(limits=limits))
        return True
    return False
