"""The commands and their flags. Nothing heavy is imported here, so that --help is instant."""

import textwrap
from argparse import ArgumentParser, RawDescriptionHelpFormatter

from stabenc.base.limits import MOST_DISTANCE_WORK
from stabenc.base.version import __version__
from stabenc.cli import flags
from stabenc.cli.examples import FIRST_STEPS, examples_for, written_out
from stabenc.cli.values import numbers, seconds, whole_number

_CIRCUIT_FORMATS = ("stim", "cirq", "qasm", "qasm3", "svg")
_HELP_WIDTH = 78
_CLOSING = """'stabenc COMMAND --help' gives a command's flags and examples.
In all output, d counts a code's independent generators; it is no distance.
Exit status: 0 verified, 1 a circuit failed, 2 bad input or a job that ended
in an error, 130 interrupted."""


def _describe_encode(encode: ArgumentParser) -> None:
    flags.add_code(encode)
    add = flags.group(encode, "writing the result")
    add("-o", "--output", metavar="FILE", help="where the circuit goes (default: standard output)")
    add(
        "--format",
        choices=_CIRCUIT_FORMATS,
        help="the circuit's format (default: by FILE's suffix; else stim, or cirq on a device)",
    )
    add("--picture", metavar="FILE", help="also write an SVG: the circuit, or its layout on the device")
    flags.add_json(add)
    add = flags.add_search(encode)
    flags.add_workers(add)
    add("--time-limit", type=seconds, metavar="SECONDS", help="end a search with the best so far")
    flags.add_engine(add, "galois")
    flags.add_preparing(encode)
    add = flags.add_device(encode)
    flags.add_frame(add)
    add("--numbering", choices=("code", "device"), help="whose qubit numbers a placed circuit has in Stim and OpenQASM")
    flags.add_reading(encode, format_is_free=False)
    flags.add_limits(encode, "checking faults")


def _describe_verify(verify: ArgumentParser) -> None:
    flags.add_code(verify)
    verify.add_argument(
        "circuit", metavar="CIRCUIT", help="a file of Stim text, Cirq JSON, OpenQASM or a tableau; - for standard input"
    )
    add = flags.group(verify, "checking an encoder or a logical state")
    add("--inputs", metavar="0,1,2", help="an encoder's input qubits in order (default: as the file says, or inferred)")
    flags.add_state(add, "the circuit prepares this logical state")
    flags.add_faults(add, "also prove that the state's circuit tolerates T faults")
    flags.add_part(add)
    flags.add_encoded(verify)
    flags.add_allowances(flags.group(verify, "taking a circuit as someone else wrote it"))
    add = flags.group(verify, "writing the result")
    add("--picture", metavar="FILE", help="write an SVG of the circuit, with any faults that break it marked")
    flags.add_json(add)
    flags.add_reading(verify)
    flags.add_limits(verify)


def _describe_distance(distance: ArgumentParser) -> None:
    distance.add_argument(
        "circuit", metavar="CIRCUIT", help="a Stim file with noise, detectors and observables; - for standard input"
    )
    add = flags.group(distance, "writing the result")
    add("--picture", metavar="FILE", help="write an SVG of the circuit, with a smallest set of faults marked")
    flags.add_json(add)
    flags.add_limits(distance, "the search")


def _describe_info(info: ArgumentParser) -> None:
    flags.add_code(info, "; or a circuit's file")
    add = flags.group(info, "choosing what is shown")
    add("--distance", action="store_true", help="find the distance, or proved bounds on it")
    add("--symmetries", action="store_true", help="find the permutations with one-qubit Cliffords that keep the code")
    add("--full", action="store_true", help="show operators and matrices on more than 100 qubits too")
    add("--codewords", action="store_true", help="list the codewords even where they have over 256 terms")
    add("--max-terms", type=whole_number(1), metavar="N", help="most terms for --codewords (default: 4,096)")
    flags.add_json(add)
    add = flags.group(info, "finding the code that a circuit makes")
    add("--inputs", metavar="0,1,2", help="the input qubits in order (default: as the file says, or none)")
    add("--layout", metavar="QUBITS", help="the code's qubits (default: all but measured ancillas)")
    add("--frame", action="store_true", help="accept signs that depend on outcomes, and show those of one run")
    add("--ignore-noise", action="store_true", help="leave the circuit's noise out instead of refusing it")
    flags.add_reading(info)
    flags.add_limits(info, "each of --distance and --symmetries", MOST_DISTANCE_WORK)


def _describe_codes(codes: ArgumentParser) -> None:
    flags.add_json(codes.add_argument)


def _describe_batch(batch: ArgumentParser) -> None:
    batch.add_argument(
        "sources",
        nargs="+",
        metavar="SOURCE",
        help="a file or folder of codes, a catalogue name, a sweep such as surface:3..25, "
        "or a manifest, which is a CSV or JSON Lines file with the columns code and circuit, and optionally "
        "inputs, state, layout and others named after the flags of verify",
    )
    add = flags.group(batch, "writing the results")
    add(
        "-o",
        "--output",
        required=True,
        metavar="FILE",
        help="the results, as JSON Lines (required); the exit status is 0 if every record is verified, 2 if one is "
        "invalid or an error, and otherwise 1",
    )
    add("--circuits", metavar="FOLDER", help="write every circuit that is built to this folder")
    add("--circuit-format", choices=_CIRCUIT_FORMATS, help="their format (default: stim, or cirq on a device)")
    add = flags.group(batch, "running the jobs")
    flags.add_workers(add)
    add("--timeout", type=seconds, metavar="SECONDS", help="a job that takes longer becomes an error record")
    add("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler, as in tcp://host:8786")
    flags.add_engine(flags.add_search(batch), "packed")
    flags.add_preparing(batch, "prepare this logical state, or hold a manifest's circuits to it")
    flags.add_device(batch)
    add = flags.group(batch, "checking the circuits that a manifest lists")
    flags.add_allowances(add, "accept signs that depend on outcomes; with --device and --faults, build such circuits")
    flags.add_part(add)
    flags.add_encoded(batch)
    flags.add_reading(batch, one_code=False)
    flags.add_limits(batch)


def _describe_report(report: ArgumentParser) -> None:
    report.add_argument("results", nargs="+", metavar="RESULTS", help="a batch's results file, or several to compare")
    add = flags.group(report, "writing the report")
    add("-o", "--output", metavar="FILE", help="an .html, .csv or .png file (default: HTML on standard output)")
    add("--csv", metavar="FILE", help="also write a table with a row for each code")
    add("--png", metavar="FILE", help="also write the plot")


def _describe_simulate(simulate: ArgumentParser) -> None:
    flags.add_code(simulate)
    add = flags.group(simulate, "sampling")
    add(
        "-p",
        "--p",
        type=numbers,
        action="extend",
        metavar="RATES",
        help="depolarizing rates (default: 0.001,0.01,0.1, or 0.001,0.003,0.01 for a state); "
        "on a device, factors on its own rates (default: 1)",
    )
    add("--shots", type=whole_number(1), default=20_000, metavar="N", help="shots at each rate (default: 20,000)")
    add("--by-faults", action="store_true", help="take the shots for each fixed number of faults, to reach small rates")
    add(
        "--noise",
        choices=("channel", "gates"),
        default="channel",
        help="noise only on the encoded qubits, or on the encoder's gates as well (default: channel)",
    )
    add(
        "--decoder",
        choices=("auto", "lookup", "matching", "bposd"),
        default="auto",
        help="how errors are corrected (default: auto, which chooses by the code)",
    )
    add("--compare", action="store_true", help="run both Cleve and Gottesman's encoder and the optimized one")
    add = flags.group(simulate, "writing the result")
    add("--plot", metavar="FILE", help="write a plot: .png, .svg or .pdf")
    add(
        "--circuit",
        metavar="FILE",
        help="write the noisy circuit as Stim text, for one rate and one encoder; "
        "FILE is not read, and any old content is kept beside it",
    )
    flags.add_json(add)
    flags.add_workers(flags.add_search(simulate, "the search and the samples"))
    flags.add_preparing(
        simulate,
        "sample this logical state's circuit under circuit noise",
        "with --state, sample a circuit that tolerates T faults beside the unprotected one",
        "with it, a state gets the noise of layers, in which one-qubit gates are free",
    )
    flags.add_frame(flags.add_device(simulate))
    flags.add_reading(simulate)
    flags.add_limits(simulate, "checking faults")


def _describe_compile(compiling: ArgumentParser) -> None:
    add = flags.group(compiling, "compiling")
    flags.add_workers(add)
    flags.add_json(add)


def build_parser() -> ArgumentParser:
    """Returns the parser. Each command is run by `run` in the module of its name, which returns the exit status."""
    parser = ArgumentParser(
        prog="stabenc",
        description="Verified encoding circuits for any qubit stabilizer code.",
        epilog=f"{written_out(FIRST_STEPS)}\n\n{_CLOSING}",
        formatter_class=RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"stabenc {__version__}")
    commands = parser.add_subparsers(title="commands", dest="command", required=True, metavar="COMMAND")

    def command(name: str, operands: str, summary: str) -> ArgumentParser:
        return commands.add_parser(
            name,
            usage=" ".join(["%(prog)s", *operands.split(), "[options]"]),
            help=summary,
            description=textwrap.fill(f"{summary[0].upper()}{summary[1:]}.", _HELP_WIDTH),
            epilog=examples_for(name),
            formatter_class=RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )

    _describe_encode(command("encode", "CODE", "build and verify an encoder, or a circuit for a logical state"))
    _describe_verify(
        command("verify", "CODE CIRCUIT", "prove an encoder, a state, a gate or a round right, or say how it fails")
    )
    _describe_distance(
        command("distance", "CIRCUIT", "find the fewest faults that flip an observable of a noisy circuit unseen")
    )
    _describe_info(command("info", "CODE", "show a code's logical operators, codewords, distance and symmetries"))
    _describe_codes(command("codes", "", "list the catalogue of codes that can be given by name"))
    _describe_batch(
        command("batch", "SOURCE... -o FILE", "encode many codes or verify many circuits, resuming where a run stopped")
    )
    _describe_report(command("report", "RESULTS...", "make a page, a table or a plot of a batch's gate counts"))
    _describe_simulate(
        command("simulate", "CODE", "sample the logical error rate of an encoder, a state or a circuit on a device")
    )
    _describe_compile(
        command("compile", "", "compile the searches and checks to machine code, so that no command waits for that")
    )
    return parser
