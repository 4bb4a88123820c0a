"""The flags that several commands share."""

import argparse
from collections.abc import Callable

from stabenc.cli.values import ratio, state, whole_number, work
from stabenc.formats.codes.registry import FORMATS
from stabenc.limits import DEFAULT_LIMITS, MOST_WORK
from stabenc.states import SPELLINGS

_CODE_HELP = "a file, - for standard input, a catalogue name such as surface:5, or Pauli strings such as 'XXXX,ZZZZ'"


def add_state(parser: argparse.ArgumentParser, meaning: str) -> None:
    parser.add_argument("--state", type=state, help=f"{meaning}: {SPELLINGS}")


def add_work(parser: argparse.ArgumentParser, what: str, default: int) -> None:
    meaning = f"most steps, of some 10 ns each, for {what} (default: {default:.0e})"
    parser.add_argument("--max-work", type=work, default=default, metavar="STEPS", help=meaning)


def add_faults(parser: argparse.ArgumentParser, meaning: str) -> None:
    parser.add_argument("--faults", type=whole_number(0), metavar="T", help=meaning)
    add_work(parser, "checking faults or a fault distance; a quarter as many for finding a layout", MOST_WORK)


def add_checking(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--layout",
        metavar="QUBITS",
        help="the circuit's qubits in the code's order, as in 11,6,16, 3..9, a register's name or '4,5 4,6'; or find",
    )
    parser.add_argument(
        "--ignore-noise", action="store_true", help="leave a circuit's noise out instead of refusing it"
    )
    parser.add_argument("--frame", action="store_true", help="accept signs that depend on outcomes, and give the frame")
    parser.add_argument(
        "--measure-ancillas", action="store_true", help="measure each unmeasured ancilla that ends in a known state"
    )
    parser.add_argument(
        "--part",
        type=lambda word: word.upper().replace("WHOLE", "whole"),
        choices=("X", "Z", "whole"),
        help="with --faults, weigh only this part of an error (default: X and Z apart if code and state are CSS)",
    )


def add_encoded(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("gates, rounds and fault distance").add_argument
    add("--gate", nargs="?", const="", help="the circuit is a logical gate: any, or this one, as in 'H 0; CX 0 1'")
    add("--round", action="store_true", help="the circuit is a round of syndrome measurement")
    add("--blocks", type=whole_number(1), metavar="N", help="it acts on so many blocks of the code (default: 1)")
    add("--to", metavar="CODE", help="with --gate, the code that each block must end in")
    add("--distance", action="store_true", help="also find the fault distance of a gate, a round or a state")
    add("--rounds", type=whole_number(1), metavar="R", help="with --distance, repeat the circuit so many times")


def add_reading(parser: argparse.ArgumentParser, *, one_code: bool = True, format_is_free: bool = True) -> None:
    group = parser.add_argument_group("reading codes")
    add = group.add_argument
    if one_code:
        parser.add_argument("code", metavar="CODE", help=_CODE_HELP)
        add("--hz", metavar="FILE", help="the Z checks of a CSS code, where CODE has the X checks")
        add("--select", metavar="NAME", help="one code of a file that has many, by name or by position from 1")
    names = ["--code-format", "--format"] if format_is_free else ["--code-format"]
    add(*names, dest="code_format", choices=FORMATS, help="the code file's format (default: recognised)")
    add("--qubits", type=whole_number(1), metavar="N", help="the number of qubits, where the last are idle")
    add("--one-based", action="store_true", help="sparse strings such as X1*Z4 count qubits from 1")
    add("--qiskit-order", action="store_true", help="dense strings have qubit 0 rightmost")
    add("--interleaved", action="store_true", help="matrix columns run x0 z0 x1 z1 ...")
    add("--y-is-xz", action="store_true", help="Y means XZ, as in Cleve and Gottesman's paper, not iXZ")
    add(
        "--gf4",
        metavar="XZY",
        help="the letters for 1, w and w^2 in a matrix over GF(4); add ,linear for a linear code",
    )
    add_limits(add)


def add_limits(add: Callable[..., object]) -> None:
    for what, meaning, default in (
        ("qubits", "qubits", DEFAULT_LIMITS.max_qubits),
        ("bytes", "bytes in a file, unpacked", DEFAULT_LIMITS.max_bytes),
        ("gates", "gates, unrolled", DEFAULT_LIMITS.max_gates),
    ):
        add(
            f"--max-{what}",
            type=whole_number(1),
            default=default,
            metavar="N",
            help=f"most {meaning} (default: {default:,})",
        )


def add_search(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("searching for a smaller circuit").add_argument
    add(
        "--optimize",
        choices=("gates", "depth", "error"),
        help="search for few two-qubit gates, little two-qubit depth, or little error on a device or with --faults",
    )
    add("--max-depth", type=whole_number(0), metavar="D", help="with --faults, the most layers of two-qubit gates")
    add("--idle", type=ratio, metavar="R", help="for a state, the error of a layer of waiting against a gate's")
    add("--effort", choices=("quick", "default", "max", "exact"), help="how much work a search does (default: default)")
    add("--seed", type=whole_number(0), default=0, help="the same seed gives the same result (default: 0)")
    add("--workers", type=whole_number(1), metavar="N", help="cores to use (default: all)")


def add_building(parser: argparse.ArgumentParser, engine: str) -> None:
    add = parser.add_argument
    add(
        "--engine", choices=("galois", "packed"), default=engine, help=f"both give the same circuit (default: {engine})"
    )
    add_state(parser, "prepare this logical state instead of encoding")
    add_faults(parser, "with --state, the circuit must tolerate T faults")
    add_search(parser)
    add_device(parser)


def add_device(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("devices").add_argument
    add(
        "--device",
        metavar="NAME",
        help="willow_pink, weber, rainbow, sycamore, grid:RxC, line:N, heavy-hex:D, or a file of couplers",
    )
    add("--placement", metavar="QUBITS", help="a device qubit for each code qubit, as in '4,5 4,6 5,5'")
    add("--dead-qubits", metavar="QUBITS", action="append", default=[], help="qubits to avoid, as in '4,5 6,7'")
    add("--dead-couplers", metavar="PAIRS", action="append", default=[], help="couplers to avoid, as in '4,5-4,6'")


def add_frame(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--frame", action="store_true", help="with --device and --faults, allow a Pauli frame that the outcomes give"
    )
