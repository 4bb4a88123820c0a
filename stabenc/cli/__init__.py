"""The `stabenc` command. It parses arguments and prints; the work is done elsewhere."""

import atexit
import gc
import importlib
import io
import os
import sys
import warnings
from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import redirect_stdout, suppress
from itertools import pairwise

from stabenc.base.errors import StabencError, StabencWarning, SynthesisError
from stabenc.base.options import spelling_for
from stabenc.base.states import is_state
from stabenc.cli.console import say
from stabenc.cli.statuses import BAD_INPUT, BROKEN_PIPE, FAILED, INTERRUPTED, SUCCESS
from stabenc.cli.streams import mend_streams
from stabenc.cli.unexpected import described, errors_of_threads_raised

# Elsewhere a SynthesisError is about a proof, and says nothing of the user's circuit.
_COMMANDS_THAT_BUILD = ("encode", "simulate")


def main(argv: Sequence[str] | None = None) -> int:
    """Runs a command, and returns its status: 0 verified, 1 a circuit failed, 2 any other error, 130 interrupted."""
    command = None
    try:
        _prepare_streams(is_process_ours=argv is None)
        arguments = _parsed(sys.argv[1:] if argv is None else argv)
        command = arguments.command
        return _run(arguments)
    except StabencError as error:
        is_circuit_wrong = isinstance(error, SynthesisError) and command in _COMMANDS_THAT_BUILD
        return _ended(f"error: {error}", FAILED if is_circuit_wrong else BAD_INPUT)
    except MemoryError:
        return _ended("error: there is not enough memory for this input", BAD_INPUT)
    except KeyboardInterrupt:
        return _ended("interrupted", INTERRUPTED)
    except OSError as error:
        _drop_output()
        return BROKEN_PIPE if isinstance(error, BrokenPipeError) else _ended(f"error: {error}", BAD_INPUT)
    except BaseException as error:  # A panic in a library that is written in Rust is no Exception.
        if isinstance(error, SystemExit) and command is None and error.code in (SUCCESS, BAD_INPUT):
            raise  # argparse has given the help, or refused the arguments.
        return _ended(f"error: {described(error)}", BAD_INPUT)


def _prepare_streams(*, is_process_ours: bool) -> None:
    if is_process_ours:
        mend_streams()
        atexit.register(gc.freeze)  # Python's last look for garbage would take up to a fifth of a short command.
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")


def _run(arguments: Namespace) -> int:
    with warnings.catch_warnings(), errors_of_threads_raised(), spelling_for("command"):
        warnings.simplefilter("always", StabencWarning)
        warnings.showwarning = lambda message, *_, **__: say(f"warning: {message}")
        status = importlib.import_module(f"stabenc.cli.{arguments.command}").run(arguments)
    sys.stdout.flush()
    return status


def _ended(message: str, status: int) -> int:
    """The status, which stands even if the message cannot be given."""
    with suppress(Exception):
        say(message)
    return status


def _drop_output() -> None:
    """Sends standard output to the null device, or Python would try the failed output again as it exits."""
    with suppress(OSError):  # The error may be that no more files can be opened.
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)


def _parsed(words: Sequence[str]) -> Namespace:
    """Returns the parsed arguments. Any help is printed here, since argparse would pass over a failure to write it."""
    from stabenc.cli.arguments import build_parser  # Not at the top, where `main` could not catch a failure.

    printed = io.StringIO()
    try:
        with redirect_stdout(printed):
            return build_parser().parse_args(list(_shielded(words)))
    finally:
        if printed.getvalue():
            print(printed.getvalue(), end="", flush=True)


def _shielded(words: Sequence[str]) -> Iterator[str]:
    """Yields the words, with a space before generators or a state that argparse would take for an option."""
    for previous, word in pairwise(["", *words]):
        if word.startswith("--state="):
            yield word.replace("=", "= ", 1)
        elif word.startswith(("-I", "-X", "-Y", "-Z", "-_")) or (previous == "--state" and is_state(word)):
            yield f" {word}"
        else:
            yield word
