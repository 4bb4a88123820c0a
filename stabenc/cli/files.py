"""The files that a command line reads and writes, which are compared before any work is done."""

import os
from argparse import Namespace
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from stabenc.base.errors import shorten
from stabenc.base.wording import listed
from stabenc.cli.backups import keep_unless_own
from stabenc.cli.console import say
from stabenc.cli.inputs import read_options
from stabenc.cli.suffixes import OUTPUTS, warn_of_suffix
from stabenc.codes.catalogue import is_catalogue_name
from stabenc.export.files import check_outputs
from stabenc.formats.codes.pairing import files_in, half_by_name

# Flags that may be taken for inputs, as all of `report`'s may. `simulate --circuit` waits until its new text is known.
_BACKED_UP = ("picture", "plot")


def check_files(arguments: Namespace) -> None:
    """Refuses a command whose outputs would replace one of its inputs, or each other.

    It then warns of names that mislead, and backs up any file of the user's that an output is about to replace.
    """
    given = vars(arguments)
    written = {key: given[key] for key in OUTPUTS[arguments.command] if given[key]}
    if arguments.command == "encode" and arguments.output == "-":
        del written["output"]
    outputs = list(written.values())
    if arguments.command == "batch" and arguments.circuits:
        from stabenc.batch.files import check_circuits_folder, kept_circuits

        check_circuits_folder(arguments.circuits, arguments.output)
        outputs += kept_circuits(arguments.circuits)
    check_outputs(outputs, _inputs(arguments), prints=_prints(arguments, written))
    for key in written:
        warn_of_suffix(arguments, key)
    for key, path in written.items():
        if key in _BACKED_UP or arguments.command == "report":
            keep_unless_own(path, f"--{key}")
    if arguments.command == "batch" and arguments.circuits:
        _warn_of_other_circuits(arguments.circuits)


def _warn_of_other_circuits(folder: str) -> None:
    from stabenc.batch.files import other_circuits

    if others := [shorten(name) for name in other_circuits(folder)]:
        say(
            f"warning: --circuits is an output, so what {folder} holds already ({listed(others)}) is neither checked "
            "nor changed; to check circuits, list them in a manifest"
        )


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
