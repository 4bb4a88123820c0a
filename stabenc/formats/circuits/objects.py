"""Telling other libraries' objects apart without importing those libraries."""

import sys
from typing import Protocol, runtime_checkable


@runtime_checkable
class Shaped(Protocol):
    """An array or a matrix of any library's."""

    @property
    def shape(self) -> tuple[int, ...]: ...


def is_of_class(value: object, module: str, name: str) -> bool:
    """Whether the value is of a library's class, without importing it. If it is, the library is loaded already."""
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], name))
