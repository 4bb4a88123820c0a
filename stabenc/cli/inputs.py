"""From parsed arguments to the objects that the commands work with."""

import re
from argparse import Namespace

from stabenc.batch.recipe import Recipe
from stabenc.codes.code import StabilizerCode
from stabenc.errors import StabencError, shorten
from stabenc.formats.codes import code_from_argument
from stabenc.formats.options import ReadOptions
from stabenc.limits import Limits


def read_options(arguments: Namespace) -> ReadOptions:
    flags = {key: getattr(arguments, key) for key in ("qubits", "one_based", "qiskit_order", "interleaved", "y_is_xz")}
    limits = Limits(arguments.max_qubits, arguments.max_bytes, arguments.max_gates)
    return ReadOptions(arguments.code_format, **flags, limits=limits)


def the_code(arguments: Namespace) -> StabilizerCode:
    return code_from_argument(arguments.code, arguments.hz, arguments.select, read_options(arguments))


def qubit_list(text: str) -> tuple[str, ...]:
    return tuple(re.sub(r"\s*([,-])\s*", r"\1", text).replace("),", ") ").replace(";", " ").split())


def the_recipe(arguments: Namespace) -> Recipe:
    recipe = Recipe(
        arguments.engine,
        arguments.optimize,
        arguments.effort or "default",
        arguments.seed,
        arguments.state,
        arguments.device,
        None if arguments.placement is None else qubit_list(arguments.placement),
        qubit_list(" ".join(arguments.dead_qubits)),
        qubit_list(" ".join(arguments.dead_couplers)),
    )
    if not recipe.searches and (arguments.effort or getattr(arguments, "time_limit", None)):
        raise StabencError("--effort and --time-limit go with --optimize or --device")
    recipe.check()
    return recipe


def code_facts(code: StabilizerCode) -> dict[str, object]:
    return {"name": code.name, "n": code.n, "k": code.k, "d": code.d}


def code_label(code: StabilizerCode) -> str:
    return f"{shorten(code.name)} [[{code.n},{code.k}]], d = {code.d} generators"
