"""Telling other libraries' objects apart without importing those libraries."""

import sys
from typing import Protocol, runtime_checkable


@runtime_checkable
class Shaped(Protocol):
    """An array or a matrix of any library's."""

    @property
    def shape(self) -> tuple[int, ...]: ...


def is_of_class(value: object, module: str, name: str) -> bool:
    """An object of a library's can exist only once the library is loaded."""
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], name))
