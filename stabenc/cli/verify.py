"""`stabenc verify`."""

import json
from argparse import Namespace

from stabenc.batch.checking import check_circuit_text, parse_inputs
from stabenc.cli.console import say
from stabenc.cli.inputs import code_facts, code_label, qubit_list, read_options, the_code
from stabenc.errors import StabencError
from stabenc.formats.circuits import read_circuit_text
from stabenc.formats.source import display_name


def run(arguments: Namespace) -> int:
    if arguments.code == arguments.circuit == "-":
        raise StabencError("only one of CODE and CIRCUIT can come from standard input")
    inputs = None if arguments.inputs is None else parse_inputs(arguments.inputs)
    layout = None
    if arguments.layout is not None:
        layout = [f"q({word})" if word[0].isdigit() else word for word in qubit_list(arguments.layout)]
    code, limits = the_code(arguments), read_options(arguments).limits
    text = read_circuit_text(arguments.circuit, limits)
    verdict, _ = check_circuit_text(
        code, text, display_name(arguments.circuit), inputs, arguments.state, limits, layout
    )
    print(json.dumps({**code_facts(code), **verdict.to_dict()}) if arguments.json else verdict, flush=True)
    say(f"checked against {code_label(code)}{'' if code.logical_x is None else ' and its logical operators'}")
    return 0 if verdict else 1
