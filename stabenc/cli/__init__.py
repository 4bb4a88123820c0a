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
from contextlib import redirect_stdout
from itertools import pairwise

from stabenc.cli.arguments import build_parser
from stabenc.cli.console import say
from stabenc.cli.statuses import BAD_INPUT, BROKEN_PIPE, FAILED, INTERRUPTED
from stabenc.cli.streams import mend_streams
from stabenc.errors import StabencError, StabencWarning, SynthesisError
from stabenc.states import is_state


def main(argv: Sequence[str] | None = None) -> int:
    """Exit status: 0 verified, 1 a circuit failed, 2 bad input, 130 interrupted."""
    if argv is None:  # The process is ours.
        mend_streams()
        atexit.register(gc.freeze)  # Python's last look for garbage would take up to a fifth of a short command.
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    try:
        arguments = _parsed(sys.argv[1:] if argv is None else argv)
        with warnings.catch_warnings():
            warnings.simplefilter("always", StabencWarning)
            warnings.showwarning = lambda message, *_, **__: say(f"warning: {message}")
            status = importlib.import_module(f"stabenc.cli.{arguments.command}").run(arguments)
        sys.stdout.flush()
        return status
    except StabencError as error:
        say(f"error: {error}")
        return FAILED if isinstance(error, SynthesisError) else BAD_INPUT
    except MemoryError:
        say("error: there is not enough memory for this input")
        return BAD_INPUT
    except KeyboardInterrupt:
        say("interrupted")
        return INTERRUPTED
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # Or Python would try the failed output again as it exits.
        if isinstance(error, BrokenPipeError):
            return BROKEN_PIPE
        say(f"error: {error}")
        return BAD_INPUT


def _parsed(words: Sequence[str]) -> Namespace:
    """Any help is printed here, since argparse would pass over a failure to write it."""
    printed = io.StringIO()
    try:
        with redirect_stdout(printed):
            return build_parser().parse_args(list(_shielded(words)))
    finally:
        if printed.getvalue():
            print(printed.getvalue(), end="", flush=True)


def _shielded(words: Sequence[str]) -> Iterator[str]:
    """argparse would take generators or a state that start with a minus sign for an option."""
    for previous, word in pairwise(["", *words]):
        if word.startswith("--state="):
            yield word.replace("=", "= ", 1)
        elif word.startswith(("-I", "-X", "-Y", "-Z", "-_")) or (previous == "--state" and is_state(word)):
            yield f" {word}"
        else:
            yield word
