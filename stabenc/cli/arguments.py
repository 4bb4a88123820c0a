"""The commands and their flags. Nothing heavy is imported here, so that --help is instant."""

import argparse
import math
import re
from collections.abc import Callable

from stabenc.formats.codes.registry import FORMATS
from stabenc.limits import DEFAULT_LIMITS, MOST_DISTANCE_WORK, MOST_WORK
from stabenc.states import SPELLINGS, is_state
from stabenc.version import __version__

_CODE_HELP = "a file, - for standard input, a catalogue name such as surface:5, or Pauli strings such as 'XXXX,ZZZZ'"
_CIRCUIT_FORMATS = ("stim", "cirq", "qasm", "qasm3", "svg")


def _whole_number(least: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        digits = text.replace("_", "")
        if not re.fullmatch("[0-9]{1,18}", digits) or int(digits) < least:
            raise argparse.ArgumentTypeError(f"expected a whole number from {least}, not {text!r}")
        return int(digits)

    return parse


def _numbers(text: str) -> list[float]:
    try:
        return [float(word) for word in text.split(",")]
    except ValueError:
        raise argparse.ArgumentTypeError(f"expected numbers such as 0.01,0.02, not {text!r}") from None


def _seconds(text: str) -> float:
    values = _numbers(text)
    if len(values) != 1 or not 0 < values[0] < math.inf:
        raise argparse.ArgumentTypeError(f"expected a positive number of seconds, not {text!r}")
    return values[0]


def _ratio(text: str) -> float:
    values = _numbers(text)
    if len(values) != 1 or not 0 <= values[0] < math.inf:
        raise argparse.ArgumentTypeError(f"expected a number from 0, such as 0.1, not {text!r}")
    return values[0]


def _work(text: str) -> float:
    values = _numbers(text)
    if len(values) != 1 or not values[0] >= 1:
        raise argparse.ArgumentTypeError(f"expected a number of steps such as 1e11, not {text!r}")
    return values[0]


def _state(text: str) -> str:
    if not is_state(text.strip()):
        raise argparse.ArgumentTypeError(f"expected {SPELLINGS}, not {text!r}")
    return text.strip()


def _add_state(parser: argparse.ArgumentParser, meaning: str) -> None:
    parser.add_argument("--state", type=_state, help=f"{meaning}: {SPELLINGS}")


def _add_work(parser: argparse.ArgumentParser, what: str, default: int) -> None:
    meaning = f"most steps, of some 10 ns each, for {what} (default: {default:.0e})"
    parser.add_argument("--max-work", type=_work, default=default, metavar="STEPS", help=meaning)


def _add_faults(parser: argparse.ArgumentParser, meaning: str) -> None:
    parser.add_argument("--faults", type=_whole_number(0), metavar="T", help=meaning)
    _add_work(parser, "checking faults or a fault distance; a quarter as many for finding a layout", MOST_WORK)


def _add_checking(parser: argparse.ArgumentParser) -> None:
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


def _add_encoded(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("gates, rounds and fault distance").add_argument
    add("--gate", nargs="?", const="", help="the circuit is a logical gate: any, or this one, as in 'H 0; CX 0 1'")
    add("--round", action="store_true", help="the circuit is a round of syndrome measurement")
    add("--blocks", type=_whole_number(1), metavar="N", help="it acts on so many blocks of the code (default: 1)")
    add("--to", metavar="CODE", help="with --gate, the code that each block must end in")
    add("--distance", action="store_true", help="also find the fault distance of a gate, a round or a state")
    add("--rounds", type=_whole_number(1), metavar="R", help="with --distance, repeat the circuit so many times")


def _add_reading(parser: argparse.ArgumentParser, *, one_code: bool = True, format_is_free: bool = True) -> None:
    group = parser.add_argument_group("reading codes")
    add = group.add_argument
    if one_code:
        parser.add_argument("code", metavar="CODE", help=_CODE_HELP)
        add("--hz", metavar="FILE", help="the Z checks of a CSS code, where CODE has the X checks")
        add("--select", metavar="NAME", help="one code of a file that has many, by name or by position from 1")
    names = ["--code-format", "--format"] if format_is_free else ["--code-format"]
    add(*names, dest="code_format", choices=FORMATS, help="the code file's format (default: recognised)")
    add("--qubits", type=_whole_number(1), metavar="N", help="the number of qubits, where the last are idle")
    add("--one-based", action="store_true", help="sparse strings such as X1*Z4 count qubits from 1")
    add("--qiskit-order", action="store_true", help="dense strings have qubit 0 rightmost")
    add("--interleaved", action="store_true", help="matrix columns run x0 z0 x1 z1 ...")
    add("--y-is-xz", action="store_true", help="Y means XZ, as in Cleve and Gottesman's paper, not iXZ")
    add(
        "--gf4",
        metavar="XZY",
        help="the letters for 1, w and w^2 in a matrix over GF(4); add ,linear for a linear code",
    )
    _add_limits(add)


def _add_limits(add: Callable[..., object]) -> None:
    for what, meaning, default in (
        ("qubits", "qubits", DEFAULT_LIMITS.max_qubits),
        ("bytes", "bytes in a file, unpacked", DEFAULT_LIMITS.max_bytes),
        ("gates", "gates, unrolled", DEFAULT_LIMITS.max_gates),
    ):
        add(
            f"--max-{what}",
            type=_whole_number(1),
            default=default,
            metavar="N",
            help=f"most {meaning} (default: {default:,})",
        )


def _add_search(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("searching for a smaller circuit").add_argument
    add(
        "--optimize",
        choices=("gates", "depth", "error"),
        help="search for few two-qubit gates, little two-qubit depth, or little error on a device or with --faults",
    )
    add("--max-depth", type=_whole_number(0), metavar="D", help="with --faults, the most layers of two-qubit gates")
    add("--idle", type=_ratio, metavar="R", help="for a state, the error of a layer of waiting against a gate's")
    add("--effort", choices=("quick", "default", "max", "exact"), help="how much work a search does (default: default)")
    add("--seed", type=_whole_number(0), default=0, help="the same seed gives the same result (default: 0)")
    add("--workers", type=_whole_number(1), metavar="N", help="cores to use (default: all)")


def _add_building(parser: argparse.ArgumentParser, engine: str) -> None:
    add = parser.add_argument
    add(
        "--engine", choices=("galois", "packed"), default=engine, help=f"both give the same circuit (default: {engine})"
    )
    _add_state(parser, "prepare this logical state instead of encoding")
    _add_faults(parser, "with --state, the circuit must tolerate T faults")
    _add_search(parser)
    _add_device(parser)


def _add_device(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("devices").add_argument
    add(
        "--device",
        metavar="NAME",
        help="willow_pink, weber, rainbow, sycamore, grid:RxC, line:N, heavy-hex:D, or a file of couplers",
    )
    add("--placement", metavar="QUBITS", help="a device qubit for each code qubit, as in '4,5 4,6 5,5'")
    add("--dead-qubits", metavar="QUBITS", action="append", default=[], help="qubits to avoid, as in '4,5 6,7'")
    add("--dead-couplers", metavar="PAIRS", action="append", default=[], help="couplers to avoid, as in '4,5-4,6'")


def _add_frame(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--frame", action="store_true", help="with --device and --faults, allow a Pauli frame that the outcomes give"
    )


def _describe_encode(encode: argparse.ArgumentParser) -> None:
    _add_reading(encode, format_is_free=False)
    encode.add_argument("-o", "--output", metavar="FILE", help="where the circuit goes (default: standard output)")
    encode.add_argument(
        "--format", choices=_CIRCUIT_FORMATS, help="default: by FILE's suffix; else stim, or cirq on a device"
    )
    encode.add_argument("--time-limit", type=_seconds, metavar="SECONDS", help="end a search with the best so far")
    encode.add_argument("--picture", metavar="FILE", help="also write an SVG: the circuit, or its layout on the device")
    encode.add_argument(
        "--numbering", choices=("code", "device"), help="whose qubit numbers a placed circuit has in Stim and OpenQASM"
    )
    _add_building(encode, "galois")
    _add_frame(encode)


def _describe_verify(verify: argparse.ArgumentParser) -> None:
    _add_reading(verify)
    verify.add_argument(
        "circuit", metavar="CIRCUIT", help="Stim text, Cirq JSON or OpenQASM, or a tableau; - for standard input"
    )
    verify.add_argument(
        "--inputs", metavar="0,1,2", help="the input qubits in order (default: as the file says, or inferred)"
    )
    _add_state(verify, "the circuit prepares this logical state")
    _add_faults(verify, "also prove that the state circuit tolerates T faults")
    _add_checking(verify)
    _add_encoded(verify)
    verify.add_argument(
        "--picture", metavar="FILE", help="write an SVG of the circuit, with any faults that break it marked"
    )


def _describe_distance(distance: argparse.ArgumentParser) -> None:
    add = distance.add_argument
    add("circuit", metavar="CIRCUIT", help="Stim text with noise, detectors and observables; - for standard input")
    add("--picture", metavar="FILE", help="write an SVG of the circuit, with a smallest set of faults marked")
    _add_work(distance, "the search", MOST_WORK)
    _add_limits(add)


def _describe_info(info: argparse.ArgumentParser) -> None:
    _add_reading(info)
    info.add_argument("--full", action="store_true", help="show operators and matrices on more than 100 qubits too")
    info.add_argument("--codewords", action="store_true", help="list the codewords even where they have over 256 terms")
    info.add_argument(
        "--max-terms", type=_whole_number(1), metavar="N", help="most terms for --codewords (default: 4,096)"
    )
    info.add_argument("--distance", action="store_true", help="find the distance, or proved bounds on it")
    info.add_argument(
        "--symmetries", action="store_true", help="find the permutations with one-qubit Cliffords that keep the code"
    )
    _add_work(info, "each of --distance and --symmetries", MOST_DISTANCE_WORK)
    add = info.add_argument_group("where CODE is a circuit, whose code is shown").add_argument
    add("--inputs", metavar="0,1,2", help="the input qubits in order (default: as the file says, or none)")
    add("--layout", metavar="QUBITS", help="the code's qubits (default: all but measured ancillas)")
    add("--frame", action="store_true", help="accept signs that depend on outcomes, and show those of one run")
    add("--ignore-noise", action="store_true", help="leave the circuit's noise out instead of refusing it")


def _describe_batch(batch: argparse.ArgumentParser) -> None:
    batch.add_argument(
        "sources", nargs="+", metavar="SOURCE", help="a file, folder, manifest, or sweep such as surface:3..25"
    )
    batch.add_argument("-o", "--output", required=True, metavar="FILE", help="the results, as JSON Lines")
    batch.add_argument("--circuits", metavar="FOLDER", help="keep every circuit in this folder")
    batch.add_argument("--circuit-format", choices=_CIRCUIT_FORMATS, help="default: stim, or cirq on a device")
    batch.add_argument(
        "--timeout", type=_seconds, metavar="SECONDS", help="a job that takes longer becomes an error record"
    )
    batch.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler, as in tcp://host:8786")
    _add_checking(batch)
    _add_encoded(batch)
    _add_reading(batch, one_code=False)
    _add_building(batch, "packed")


def _describe_report(report: argparse.ArgumentParser) -> None:
    report.add_argument("results", nargs="+", metavar="RESULTS", help="one results file, or several to compare")
    report.add_argument(
        "-o", "--output", metavar="FILE", help="an .html, .csv or .png file (default: HTML on standard output)"
    )
    report.add_argument("--csv", metavar="FILE", help="also write a row for each code")
    report.add_argument("--png", metavar="FILE", help="also write the plot")


def _describe_simulate(simulate: argparse.ArgumentParser) -> None:
    _add_reading(simulate)
    add = simulate.add_argument
    add(
        "-p",
        "--p",
        type=_numbers,
        action="extend",
        metavar="RATES",
        help="depolarizing rates (default: 0.001,0.01,0.1); on a device, factors on its own rates (default: 1)",
    )
    add("--shots", type=_whole_number(1), default=20_000, metavar="N", help="shots at each rate (default: 20,000)")
    add("--by-faults", action="store_true", help="take the shots for each fixed number of faults, to reach small rates")
    add("--noise", choices=("channel", "gates"), default="channel", help="gates: on the encoder's gates as well")
    add("--decoder", choices=("auto", "lookup", "matching", "bposd"), default="auto", help="default: by the code")
    add("--compare", action="store_true", help="run both the paper's encoder and the optimized one")
    add("--plot", metavar="FILE", help="write a plot: .png, .svg or .pdf")
    add("--circuit", metavar="FILE", help="write the round trip as a Stim circuit, for one rate and one encoder")
    _add_state(simulate, "sample this logical state's circuit under circuit noise")
    _add_faults(simulate, "with --state, sample a circuit that tolerates T faults beside the unprotected one")
    _add_search(simulate)
    _add_device(simulate)
    _add_frame(simulate)


def build_parser() -> argparse.ArgumentParser:
    """Each command is run by the function `run` in the module of its name, which returns the exit status."""
    parser = argparse.ArgumentParser(
        prog="stabenc",
        description="Verified encoding circuits for any qubit stabilizer code.",
        epilog="Exit status: 0 verified, 1 a circuit failed, 2 bad input.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"stabenc {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, summary: str, *, has_json: bool = True) -> argparse.ArgumentParser:
        added = commands.add_parser(
            name, help=summary, description=f"{summary[0].upper()}{summary[1:]}.", allow_abbrev=False
        )
        if has_json:
            added.add_argument("--json", action="store_true", help="print the result as JSON")
        return added

    _describe_encode(command("encode", "build and verify an encoder"))
    _describe_verify(
        command("verify", "prove an encoder, a state, a logical gate or a round right, or say how it fails")
    )
    _describe_distance(command("distance", "find the fewest faults that flip an observable of a noisy circuit unseen"))
    _describe_info(
        command("info", "show the standard form, logical operators and codewords of a code, or of a circuit's code")
    )
    command("codes", "list the catalogue")
    _describe_batch(command("batch", "encode and verify many codes, resuming where a run stopped", has_json=False))
    _describe_report(command("report", "report a batch's gate counts against n*d", has_json=False))
    _describe_simulate(
        command("simulate", "sample the logical error rate of a round trip, a state or a placed circuit")
    )
    return parser
