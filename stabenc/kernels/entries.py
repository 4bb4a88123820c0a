"""Reading entries.toml, which lists every kernel that has machine code of its own, and the types that it takes."""

import importlib
import re
import tomllib
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

_NUMBERS = {"int": 0, "float": 0.0, "bool": False}
_ARRAY = re.compile(r"(?P<element>\w+)\[(?P<axes>[:,]+)\]")


class Bundle(NamedTuple):
    """Kernels that share helpers, and so take less time if one process compiles them all."""

    need: str | None  # The name by which a search asks for them, if any does.
    kernels: list[str]


@cache
def table() -> dict[str, Any]:
    """Returns the parsed content of entries.toml."""
    return tomllib.loads(Path(__file__).with_name("entries.toml").read_text("utf-8"))


def bundles() -> list[Bundle]:
    """Returns all the bundles, with the slowest to compile first."""
    return [Bundle(each.get("need"), list(each["kernels"])) for each in table()["bundle"]]


def signature_of(name: str) -> str:
    """Returns the kernel's argument types as the table has them, a word for each."""
    return {name: words for each in table()["bundle"] for name, words in each["kernels"].items()}[name]


def name_of(member: Any) -> str:
    """Returns the table's name for a kernel or a class."""
    return f"{member.__module__.removeprefix('stabenc.')}.{member.__name__}"


def named(name: str) -> Any:
    """The kernel or class that the table calls this."""
    module, _, member = f"stabenc.{name}".rpartition(".")
    return getattr(importlib.import_module(module), member)


def compile_here(names: Iterable[str]) -> int:
    """Loads or compiles these kernels in this process. Returns how many it had to compile."""
    return sum(named(name).make_ready() for name in names)


def examples_of(signature: str) -> tuple[object, ...]:
    """Arguments of these types, good only for telling numba what to compile."""
    return tuple(map(_example_of, signature.split()))


def _example_of(word: str) -> object:
    if word in _NUMBERS:
        return _NUMBERS[word]
    if word in table()["tuples"]:
        return named(word)(*examples_of(table()["tuples"][word]))
    if array := _ARRAY.fullmatch(word):
        return np.zeros((1,) * array["axes"].count(":"), array["element"])
    return named(word)
