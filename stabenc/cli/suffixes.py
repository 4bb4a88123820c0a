"""The format of each output, and what is said where its name promises another."""

import os
from argparse import Namespace
from typing import NamedTuple

from stabenc.base.errors import StabencError
from stabenc.cli.console import say

GZIP_SUFFIX = ".gz"


class _OutputFormat(NamedTuple):
    """A format of output, with its name in messages and its suffixes."""

    title: str
    suffixes: tuple[str, ...]  # The usual one first.
    is_text: bool = True


_FORMATS = {
    "stim": _OutputFormat("Stim text", (".stim",)),
    "cirq": _OutputFormat("Cirq JSON", (".json",)),
    "qasm": _OutputFormat("OpenQASM 2", (".qasm",)),
    "qasm3": _OutputFormat("OpenQASM 3", (".qasm3", ".qasm")),
    "svg": _OutputFormat("SVG", (".svg",)),
    "png": _OutputFormat("PNG", (".png",), is_text=False),
    "pdf": _OutputFormat("PDF", (".pdf",), is_text=False),
    "csv": _OutputFormat("CSV", (".csv",)),
    "html": _OutputFormat("HTML", (".html", ".htm")),
    "jsonl": _OutputFormat("JSON Lines", (".jsonl", ".ndjson")),
}
_ANY_TEXT = ".txt"
# By command and then by argument, the formats that an output may have. Its suffix chooses among several.
OUTPUTS: dict[str, dict[str, tuple[str, ...]]] = {
    "encode": {"output": ("stim", "cirq", "qasm", "qasm3", "svg"), "picture": ("svg",)},
    "verify": {"picture": ("svg",)},
    "distance": {"picture": ("svg",)},
    "simulate": {"plot": ("png", "svg", "pdf"), "circuit": ("stim",)},
    "batch": {"output": ("jsonl",)},
    "report": {"output": ("html", "csv", "png"), "csv": ("csv",), "png": ("png",)},
}


def format_of(arguments: Namespace, key: str) -> str:
    """The format that is written for this argument. A name that must choose one, and does not, is refused."""
    choices, path = OUTPUTS[arguments.command][key], getattr(arguments, key)
    if len(choices) == 1:
        return choices[0]
    suffix = _suffix_of(arguments, key)
    named = next((choice for choice in choices if suffix in _FORMATS[choice].suffixes), None)
    if arguments.command == "encode":
        return arguments.format or named or ("stim" if arguments.device is None else "cirq")
    if named is None:
        *others, last = (_FORMATS[choice].suffixes[0] for choice in choices)
        thing = "plot" if key == "plot" else arguments.command
        raise StabencError(f"{path}: a {thing}'s name ends in {', '.join(others)} or {last}")
    return named


def warn_of_suffix(arguments: Namespace, key: str) -> None:
    """Names the format that is written, unless the file's suffix says it or says nothing."""
    written, suffix = _FORMATS[format_of(arguments, key)], _suffix_of(arguments, key)
    if not suffix or suffix in written.suffixes or (suffix == _ANY_TEXT and written.is_text):
        return
    if suffix == GZIP_SUFFIX:
        surprise = f"this will not be compressed, but plain {written.title}; only the circuit of `encode -o` can be"
    else:
        surprise = f"this will hold {written.title}, whose suffix is {written.suffixes[0]} and not {suffix}"
    say(f"warning: {getattr(arguments, key)}: {surprise}")


def _suffix_of(arguments: Namespace, key: str) -> str:
    """Returns the output's suffix in lower case. For the one that can be gzipped, it is that of the content."""
    name = os.path.basename(getattr(arguments, key) or "").lower()
    if (arguments.command, key) == ("encode", "output"):
        name = name.removesuffix(GZIP_SUFFIX)
    return name[name.rindex(".") :] if "." in name else ""
