"""The files that a command line reads and writes, which are compared before any work is done."""

import os
from argparse import Namespace
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from stabenc.cli.console import say
from stabenc.cli.inputs import read_options
from stabenc.codes.catalogue import is_catalogue_name
from stabenc.export.files import check_outputs
from stabenc.formats.codes.pairing import files_in, half_by_name

GZIP_SUFFIX = ".gz"

# For each command that writes files, the arguments that name them.
_OUTPUTS = {
    "encode": ("output", "picture"),
    "verify": ("picture",),
    "distance": ("picture",),
    "simulate": ("plot", "circuit"),
    "batch": ("output",),
    "report": ("output", "csv", "png"),
}


def check_files(arguments: Namespace) -> None:
    """Refuses a command whose outputs would replace one of its inputs, or each other."""
    given = vars(arguments)
    written = {key: given[key] for key in _OUTPUTS[arguments.command] if given[key]}
    if arguments.command == "encode" and arguments.output == "-":
        del written["output"]
    outputs = list(written.values())
    if arguments.command == "batch" and arguments.circuits:
        from stabenc.batch.files import check_circuits_folder, kept_circuits

        check_circuits_folder(arguments.circuits, arguments.output)
        outputs += kept_circuits(arguments.circuits)
    check_outputs(outputs, _inputs(arguments), prints=_prints(arguments, written))
    if arguments.command != "report":  # It refuses a name that it does not know.
        _warn_of_uncompressed(arguments, written)


def _warn_of_uncompressed(arguments: Namespace, written: dict[str, str]) -> None:
    for key, path in written.items():
        if path.lower().endswith(GZIP_SUFFIX) and (arguments.command, key) != ("encode", "output"):
            say(f"warning: {path}: this will not be compressed; only the circuit of `encode -o` can be")


def _prints(arguments: Namespace, written: dict[str, str]) -> bool:
    if arguments.command == "encode":
        return arguments.json or "output" not in written
    if arguments.command == "report":
        return not written
    return arguments.command != "batch"


def _inputs(arguments: Namespace) -> Iterator[str | Path]:
    command = arguments.command
    if command == "report":
        yield from arguments.results
        return
    if command in ("verify", "distance"):
        yield arguments.circuit
    if command == "distance":
        return
    if command in ("verify", "batch") and arguments.to:
        yield from _code_files(arguments.to, set())
    if command != "batch" and arguments.hz:
        yield arguments.hz
    if command != "verify" and arguments.device:
        from stabenc.devices.hardware.chip import is_device_name

        if not is_device_name(arguments.device):
            yield arguments.device
    if command == "batch":
        yield from _batch_inputs(arguments)
    elif not (os.path.isdir(arguments.code) and is_catalogue_name(arguments.code)):
        yield from _code_files(arguments.code, set())


def _batch_inputs(arguments: Namespace) -> Iterator[str | Path]:
    from stabenc.batch.files import holds_results
    from stabenc.batch.manifest import files_named_in
    from stabenc.batch.manifest_rows import is_manifest

    # A batch may keep its results and circuits inside a folder that it reads.
    results = arguments.output if holds_results(Path(arguments.output)) else None
    own_files = {Path(os.path.realpath(path)) for path in (results, arguments.circuits) if path}
    limits = read_options(arguments).limits
    for source in arguments.sources:
        yield from _code_files(source, own_files)
        if is_manifest(source, limits):
            for named in files_named_in(Path(source), limits):
                yield from _with_partner(named)


def _code_files(source: str, skip: set[Path]) -> Iterator[str | Path]:
    yield from _with_partner(source)
    if os.path.isdir(source):
        with suppress(OSError):  # Reading stops at the same place, and reports it.
            yield from files_in(Path(source), skip)


def _with_partner(path: str | Path) -> Iterator[str | Path]:
    """The file, and the other half of a CSS pair that its name implies."""
    yield path
    if os.path.isfile(path) and (half := half_by_name(Path(path))):
        yield half.partner
