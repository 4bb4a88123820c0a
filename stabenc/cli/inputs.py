"""Turning parsed arguments into the objects that the commands work with."""

from argparse import Namespace

from stabenc.api.reading import qubit_list
from stabenc.api.recipe import Recipe
from stabenc.api.submission import Encoded
from stabenc.base.errors import StabencError, shorten
from stabenc.base.limits import Limits
from stabenc.base.wording import counted
from stabenc.codes.code import StabilizerCode
from stabenc.formats.codes.options import ReadOptions
from stabenc.formats.codes.reading import code_from_argument


def read_options(arguments: Namespace) -> ReadOptions:
    """Returns the options that the flags for reading codes give, with the limits."""
    return ReadOptions(
        format=arguments.code_format,
        qubits=arguments.qubits,
        one_based=arguments.one_based,
        qiskit_order=arguments.qiskit_order,
        interleaved=arguments.interleaved,
        y_is_xz=arguments.y_is_xz,
        gf4=arguments.gf4,
        limits=Limits(arguments.max_qubits, arguments.max_bytes, arguments.max_gates),
    )


def the_code(arguments: Namespace) -> StabilizerCode:
    """The code that CODE stands for, read as the flags say."""
    return code_from_argument(arguments.code, arguments.hz, arguments.select, read_options(arguments))


def unchecked_recipe(arguments: Namespace, engine: str) -> Recipe:
    """Returns the recipe that the flags for searches, states and devices ask for, without checking it."""
    return Recipe(
        engine=engine,
        optimize=arguments.optimize,
        effort=arguments.effort or "default",
        seed=arguments.seed,
        state=arguments.state,
        device=arguments.device,
        placement=None if arguments.placement is None else qubit_list(arguments.placement),
        dead_qubits=qubit_list(" ".join(arguments.dead_qubits)),
        dead_couplers=qubit_list(" ".join(arguments.dead_couplers)),
        faults=arguments.faults,
        max_work=arguments.max_work,
        max_depth=arguments.max_depth,
        idle=arguments.idle,
        frame=arguments.frame,
    )


def the_recipe(arguments: Namespace, *, has_time_limit: bool = False) -> Recipe:
    """Returns the recipe for `encode` or `batch`. Flags that do not go together are refused."""
    recipe = unchecked_recipe(arguments, arguments.engine)
    if not recipe.searches and (arguments.effort or has_time_limit):
        raise StabencError("--effort and --time-limit go with --optimize, --faults or --device")
    recipe.check()
    return recipe


def encoded_options(arguments: Namespace) -> Encoded:
    """Returns what the flags for gates, rounds and fault distances ask for. The code of --to is read as CODE is."""
    to = None if arguments.to is None else code_from_argument(arguments.to, None, None, read_options(arguments))
    return Encoded(
        arguments.gate, arguments.round or None, arguments.blocks, to, arguments.distance or None, arguments.rounds
    )


def code_facts(code: StabilizerCode) -> dict[str, object]:
    """The keys with which each command's JSON starts."""
    facts: dict[str, object] = {"name": code.name, "n": code.n, "k": code.k, "d": code.d}
    return facts | {"gauge_qubits": code.gauge_qubits} if code.gauge_qubits else facts


def code_label(code: StabilizerCode) -> str:
    """Returns the code's name and size, as in "five [[5,1]], d = 4 generators"."""
    label = f"{shorten(code.name)} [[{code.n},{code.k}]], d = {counted(code.d, 'generator')}"
    return f"{label} and {counted(code.gauge_qubits, 'gauge qubit')}" if code.gauge_qubits else label
