"""The flags that several commands share. A function that takes a parser adds whole groups, each for one task."""

from argparse import ArgumentParser
from collections.abc import Callable

from stabenc.base.limits import DEFAULT_LIMITS, MOST_WORK, USUAL_IDLE
from stabenc.base.states import SPELLINGS
from stabenc.cli.values import ratio, state, whole_number, work
from stabenc.formats.codes.registry import FORMATS

Add = Callable[..., object]  # The `add_argument` of a group.

_CODE_HELP = "a file, - for standard input, a catalogue name such as surface:5, or Pauli strings such as 'XXXX,ZZZZ'"
_FAULT_WORK = "checking faults or a fault distance; a quarter as many for finding a layout"


def group(parser: ArgumentParser, title: str) -> Add:
    """Starts a section of the help."""
    return parser.add_argument_group(title).add_argument


def add_json(add: Add) -> None:
    add("--json", action="store_true", help="print the result as JSON")


def add_state(add: Add, meaning: str) -> None:
    add("--state", type=state, help=f"{meaning}: {SPELLINGS}, where r and l are the +1 and -1 states of Y")


def add_faults(add: Add, meaning: str) -> None:
    add("--faults", type=whole_number(0), metavar="T", help=meaning)


def add_part(add: Add) -> None:
    add(
        "--part",
        type=lambda word: word.upper().replace("WHOLE", "whole"),
        choices=("X", "Z", "whole"),
        help="with --faults, weigh only this part of an error (default: X and Z apart if code and state are CSS)",
    )


def add_frame(add: Add) -> None:
    add("--frame", action="store_true", help="with --device and --faults, allow a Pauli frame that the outcomes give")


def add_allowances(add: Add, frame: str = "accept signs that depend on outcomes, and give the frame") -> None:
    """Adds the flags for a circuit that is right, but not in the form that is first assumed."""
    add(
        "--layout",
        metavar="QUBITS",
        help="the circuit's qubits in the code's order, such as '11,6,16', '3..9', '4,5 4,6' or a register's name; "
        "or 'find', to search for them",
    )
    add("--frame", action="store_true", help=frame)
    add("--measure-ancillas", action="store_true", help="measure each unmeasured ancilla that ends in a known state")
    add("--ignore-noise", action="store_true", help="leave a circuit's noise out instead of refusing it")


def add_encoded(parser: ArgumentParser) -> None:
    add = group(parser, "checking a logical gate or a syndrome round")
    add("--gate", nargs="?", const="", help="the circuit is a logical gate: any, or this one, as in 'H 0; CX 0 1'")
    add("--round", action="store_true", help="the circuit is a round of syndrome measurement")
    add("--blocks", type=whole_number(1), metavar="N", help="the circuit acts on N blocks of the code (default: 1)")
    add("--to", metavar="CODE", help="with --gate, the code that each block must end in")
    add("--distance", action="store_true", help="also find the fault distance of a gate, a round or a state")
    add("--rounds", type=whole_number(1), metavar="R", help="with --distance, repeat the circuit R times")


def add_search(parser: ArgumentParser, seeded: str = "the search") -> Add:
    add = group(parser, "searching for a better circuit")
    add(
        "--optimize",
        choices=("gates", "depth", "error"),
        help="search for few two-qubit gates, little two-qubit depth, or little error on a device or with --faults",
    )
    add(
        "--effort",
        choices=("quick", "default", "max", "exact"),
        help="how much work a search does; exact proves a circuit the smallest, on up to about 8 qubits "
        "(without this flag: default)",
    )
    add("--seed", type=whole_number(0), default=0, metavar="N", help=f"makes {seeded} repeatable (default: 0)")
    return add


def add_workers(add: Add) -> None:
    add("--workers", type=whole_number(1), metavar="N", help="cores to use (default: all)")


def add_engine(add: Add, default: str) -> None:
    meaning = f"how the generators are row-reduced; the circuit is the same, and packed is faster (default: {default})"
    add("--engine", choices=("galois", "packed"), default=default, help=meaning)


def add_preparing(
    parser: ArgumentParser,
    state_meaning: str = "prepare this logical state instead of encoding",
    faults_meaning: str = "with --state, the circuit must tolerate T faults",
    idle_meaning: str = f"it goes with --faults (default: {USUAL_IDLE})",
) -> None:
    add = group(parser, "preparing a logical state")
    add_state(add, state_meaning)
    add_faults(add, faults_meaning)
    add("--max-depth", type=whole_number(0), metavar="D", help="with --faults, the most layers of two-qubit gates")
    add(
        "--idle",
        type=ratio,
        metavar="R",
        help=f"the error of waiting for one layer, as a multiple of a gate's error; {idle_meaning}",
    )


def add_device(parser: ArgumentParser) -> Add:
    add = group(parser, "placing on a device")
    add(
        "--device",
        metavar="NAME",
        help="willow_pink, weber, rainbow, sycamore, grid:RxC, line:N, heavy-hex:D, or a file of couplers",
    )
    add("--placement", metavar="QUBITS", help="a device qubit for each code qubit, as in '4,5 4,6 5,5'")
    add("--dead-qubits", metavar="QUBITS", action="append", default=[], help="qubits to avoid, as in '4,5 6,7'")
    add("--dead-couplers", metavar="PAIRS", action="append", default=[], help="couplers to avoid, as in '4,5-4,6'")
    return add


def add_code(parser: ArgumentParser, besides: str = "") -> None:
    parser.add_argument("code", metavar="CODE", help=_CODE_HELP + besides)


def add_reading(parser: ArgumentParser, *, one_code: bool = True, format_is_free: bool = True) -> None:
    add = group(parser, "reading a code from a file")
    if one_code:
        add("--hz", metavar="FILE", help="the Z checks of a CSS code, where CODE has the X checks")
        add("--select", metavar="NAME", help="one code of a file that has many, by name or by position from 1")
    add(
        *(["--code-format", "--format"] if format_is_free else ["--code-format"]),
        dest="code_format",
        choices=FORMATS,
        metavar="NAME",
        help=f"the file's format, which is otherwise recognised: {', '.join(FORMATS)}",
    )
    add("--qubits", type=whole_number(1), metavar="N", help="the number of qubits, if the last are in no generator")
    add("--one-based", action="store_true", help="sparse strings such as X1*Z4 count qubits from 1")
    add("--qiskit-order", action="store_true", help="dense strings have qubit 0 rightmost")
    add("--interleaved", action="store_true", help="matrix columns run x0 z0 x1 z1 ...")
    add("--y-is-xz", action="store_true", help="Y means XZ, as in Cleve and Gottesman's paper, not iXZ")
    add(
        "--gf4",
        metavar="LETTERS",
        help="those for 1, w and w^2 over GF(4), such as XZY; add ',linear' for a linear code",
    )


def add_limits(parser: ArgumentParser, work_for: str = _FAULT_WORK, most_work: int = MOST_WORK) -> None:
    add = group(parser, "raising the limits")
    work_help = f"most steps, of about 10 ns each, for {work_for} (default: {most_work:.0e})"
    add("--max-work", type=work, default=most_work, metavar="STEPS", help=work_help)
    for flag, what, default in (
        ("--max-qubits", "qubits", DEFAULT_LIMITS.max_qubits),
        ("--max-bytes", "bytes in a file, unpacked", DEFAULT_LIMITS.max_bytes),
        ("--max-gates", "gates, unrolled", DEFAULT_LIMITS.max_gates),
    ):
        add(flag, type=whole_number(1), default=default, metavar="N", help=f"most {what} (default: {default:,})")
