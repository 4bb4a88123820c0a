"""From parsed arguments to the objects that the commands work with."""

from argparse import Namespace

from stabenc.codes.code import StabilizerCode
from stabenc.errors import StabencError, shorten
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.reading import code_from_argument
from stabenc.limits import Limits
from stabenc.tasks.checking import qubit_list
from stabenc.tasks.recipe import Recipe


def read_options(arguments: Namespace) -> ReadOptions:
    flags = {
        key: getattr(arguments, key) for key in ("qubits", "one_based", "qiskit_order", "interleaved", "y_is_xz", "gf4")
    }
    limits = Limits(arguments.max_qubits, arguments.max_bytes, arguments.max_gates)
    return ReadOptions(arguments.code_format, **flags, limits=limits)


def the_code(arguments: Namespace) -> StabilizerCode:
    return code_from_argument(arguments.code, arguments.hz, arguments.select, read_options(arguments))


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
        arguments.faults,
        arguments.max_work,
    )
    if not recipe.searches and (arguments.effort or getattr(arguments, "time_limit", None)):
        raise StabencError("--effort and --time-limit go with --optimize, --faults or --device")
    recipe.check()
    return recipe


def code_facts(code: StabilizerCode) -> dict[str, object]:
    return {"name": code.name, "n": code.n, "k": code.k, "d": code.d}


def code_label(code: StabilizerCode) -> str:
    return f"{shorten(code.name)} [[{code.n},{code.k}]], d = {code.d} generators"
