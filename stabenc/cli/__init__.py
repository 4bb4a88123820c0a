"""The `stabenc` command. It parses arguments and prints; the work is done elsewhere."""

import importlib
import os
import sys
import warnings
from collections.abc import Sequence

from stabenc.cli.arguments import build_parser
from stabenc.cli.console import say
from stabenc.errors import StabencError, StabencWarning, SynthesisError


def main(argv: Sequence[str] | None = None) -> int:
    """Exit status: 0 verified, 1 a circuit failed, 2 bad input, 130 interrupted."""
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    words = sys.argv[1:] if argv is None else argv
    # argparse would take generators that start with a minus sign for an option.
    arguments = build_parser().parse_args(
        [f" {word}" if word[:2] in ("-I", "-X", "-Y", "-Z", "-_") else word for word in words]
    )
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", StabencWarning)
            warnings.showwarning = lambda message, *_, **__: say(f"warning: {message}")
            status = importlib.import_module(f"stabenc.cli.{arguments.command}").run(arguments)
        sys.stdout.flush()
        return status
    except StabencError as error:
        say(f"error: {error}")
        return 1 if isinstance(error, SynthesisError) else 2
    except MemoryError:
        say("error: there is not enough memory for this input")
        return 2
    except KeyboardInterrupt:
        say("interrupted")
        return 130
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # Or Python would try the failed output again as it exits.
        if isinstance(error, BrokenPipeError):
            return 141
        say(f"error: {error}")
        return 2
