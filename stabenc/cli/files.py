"""The files that a command line reads and writes, which are compared before any work is done."""

import os
from argparse import Namespace
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from stabenc.cli.inputs import read_options
from stabenc.codes.catalogue import is_catalogue_name
from stabenc.export.files import check_outputs
from stabenc.formats.codes.pairing import files_in, half_by_name

# The arguments that name a file to write. Only `verify` reads its `circuit`.
_OUTPUTS = ("output", "picture", "plot", "circuit", "csv", "png")


def check_files(arguments: Namespace) -> None:
    """Refuses a command whose outputs would replace one of its inputs, or each other."""
    written = {key: path for key in _OUTPUTS if (path := vars(arguments).get(key))}
    if arguments.command == "verify":
        written.pop("circuit", None)
    if arguments.command == "encode" and arguments.output == "-":
        del written["output"]
    outputs = list(written.values())
    if arguments.command == "batch" and arguments.circuits:
        from stabenc.batch.files import check_circuits_folder, kept_circuits

        check_circuits_folder(arguments.circuits, arguments.output)
        outputs += kept_circuits(arguments.circuits)
    check_outputs(outputs, _inputs(arguments), prints=_prints(arguments, written))


def _prints(arguments: Namespace, written: dict[str, str]) -> bool:
    if arguments.command == "encode":
        return arguments.json or "output" not in written
    if arguments.command == "report":
        return not written
    return arguments.command != "batch"


def _inputs(arguments: Namespace) -> Iterator[str | Path]:
    given = vars(arguments)
    yield from given.get("results", ())
    if arguments.command == "verify":
        yield arguments.circuit
    if given.get("hz"):
        yield arguments.hz
    if given.get("device"):
        from stabenc.devices.hardware.chip import is_device_name

        if not is_device_name(arguments.device):
            yield arguments.device
    if "code" in given and not (os.path.isdir(arguments.code) and is_catalogue_name(arguments.code)):
        yield from _code_files(arguments.code, set())
    if "sources" in given:
        yield from _batch_inputs(arguments)


def _batch_inputs(arguments: Namespace) -> Iterator[str | Path]:
    from stabenc.batch.files import holds_results
    from stabenc.batch.manifest import files_named_in, is_manifest

    # A batch may keep its results and circuits inside a folder that it reads.
    results = arguments.output if holds_results(Path(arguments.output)) else None
    own_files = {Path(os.path.realpath(path)) for path in (results, arguments.circuits) if path}
    options = read_options(arguments)
    for source in arguments.sources:
        yield from _code_files(source, own_files)
        if is_manifest(source, options):
            for named in files_named_in(Path(source), options):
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
