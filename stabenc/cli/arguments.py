"""The commands and their flags. Nothing heavy is imported here, so that --help is instant."""

import argparse

from stabenc.cli.flags import (
    add_building,
    add_checking,
    add_device,
    add_encoded,
    add_faults,
    add_frame,
    add_limits,
    add_reading,
    add_search,
    add_state,
    add_work,
)
from stabenc.cli.values import numbers, seconds, whole_number
from stabenc.limits import MOST_DISTANCE_WORK, MOST_WORK
from stabenc.version import __version__

_CIRCUIT_FORMATS = ("stim", "cirq", "qasm", "qasm3", "svg")


def _describe_encode(encode: argparse.ArgumentParser) -> None:
    add_reading(encode, format_is_free=False)
    encode.add_argument("-o", "--output", metavar="FILE", help="where the circuit goes (default: standard output)")
    encode.add_argument(
        "--format", choices=_CIRCUIT_FORMATS, help="default: by FILE's suffix; else stim, or cirq on a device"
    )
    encode.add_argument("--time-limit", type=seconds, metavar="SECONDS", help="end a search with the best so far")
    encode.add_argument("--picture", metavar="FILE", help="also write an SVG: the circuit, or its layout on the device")
    encode.add_argument(
        "--numbering", choices=("code", "device"), help="whose qubit numbers a placed circuit has in Stim and OpenQASM"
    )
    add_building(encode, "galois")
    add_frame(encode)


def _describe_verify(verify: argparse.ArgumentParser) -> None:
    add_reading(verify)
    verify.add_argument(
        "circuit", metavar="CIRCUIT", help="Stim text, Cirq JSON or OpenQASM, or a tableau; - for standard input"
    )
    verify.add_argument(
        "--inputs", metavar="0,1,2", help="the input qubits in order (default: as the file says, or inferred)"
    )
    add_state(verify, "the circuit prepares this logical state")
    add_faults(verify, "also prove that the state circuit tolerates T faults")
    add_checking(verify)
    add_encoded(verify)
    verify.add_argument(
        "--picture", metavar="FILE", help="write an SVG of the circuit, with any faults that break it marked"
    )


def _describe_distance(distance: argparse.ArgumentParser) -> None:
    add = distance.add_argument
    add("circuit", metavar="CIRCUIT", help="Stim text with noise, detectors and observables; - for standard input")
    add("--picture", metavar="FILE", help="write an SVG of the circuit, with a smallest set of faults marked")
    add_work(distance, "the search", MOST_WORK)
    add_limits(add)


def _describe_info(info: argparse.ArgumentParser) -> None:
    add_reading(info)
    info.add_argument("--full", action="store_true", help="show operators and matrices on more than 100 qubits too")
    info.add_argument("--codewords", action="store_true", help="list the codewords even where they have over 256 terms")
    info.add_argument(
        "--max-terms", type=whole_number(1), metavar="N", help="most terms for --codewords (default: 4,096)"
    )
    info.add_argument("--distance", action="store_true", help="find the distance, or proved bounds on it")
    info.add_argument(
        "--symmetries", action="store_true", help="find the permutations with one-qubit Cliffords that keep the code"
    )
    add_work(info, "each of --distance and --symmetries", MOST_DISTANCE_WORK)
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
        "--timeout", type=seconds, metavar="SECONDS", help="a job that takes longer becomes an error record"
    )
    batch.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler, as in tcp://host:8786")
    add_checking(batch)
    add_encoded(batch)
    add_reading(batch, one_code=False)
    add_building(batch, "packed")


def _describe_report(report: argparse.ArgumentParser) -> None:
    report.add_argument("results", nargs="+", metavar="RESULTS", help="one results file, or several to compare")
    report.add_argument(
        "-o", "--output", metavar="FILE", help="an .html, .csv or .png file (default: HTML on standard output)"
    )
    report.add_argument("--csv", metavar="FILE", help="also write a row for each code")
    report.add_argument("--png", metavar="FILE", help="also write the plot")


def _describe_simulate(simulate: argparse.ArgumentParser) -> None:
    add_reading(simulate)
    add = simulate.add_argument
    add(
        "-p",
        "--p",
        type=numbers,
        action="extend",
        metavar="RATES",
        help="depolarizing rates (default: 0.001,0.01,0.1); on a device, factors on its own rates (default: 1)",
    )
    add("--shots", type=whole_number(1), default=20_000, metavar="N", help="shots at each rate (default: 20,000)")
    add("--by-faults", action="store_true", help="take the shots for each fixed number of faults, to reach small rates")
    add("--noise", choices=("channel", "gates"), default="channel", help="gates: on the encoder's gates as well")
    add("--decoder", choices=("auto", "lookup", "matching", "bposd"), default="auto", help="default: by the code")
    add("--compare", action="store_true", help="run both the paper's encoder and the optimized one")
    add("--plot", metavar="FILE", help="write a plot: .png, .svg or .pdf")
    add("--circuit", metavar="FILE", help="write the round trip as a Stim circuit, for one rate and one encoder")
    add_state(simulate, "sample this logical state's circuit under circuit noise")
    add_faults(simulate, "with --state, sample a circuit that tolerates T faults beside the unprotected one")
    add_search(simulate)
    add_device(simulate)
    add_frame(simulate)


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
