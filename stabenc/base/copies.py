"""Keeping a result unchanged by whatever is done to the things it hands out. Stim's and Cirq's objects are mutable."""

from collections.abc import Callable
from typing import Any, TypeVar

Class = TypeVar("Class", bound=type)


def copy_of(value: object) -> object:
    """Returns a copy, with lists and dicts copied at every depth. What has no `copy` method is taken as immutable."""
    if isinstance(value, list):
        if value and isinstance(value[0], int):  # Lists of qubits can be long.
            return list(value)
        return [copy_of(item) for item in value]
    if isinstance(value, dict):
        return {key: copy_of(item) for key, item in value.items()}
    return value.copy() if hasattr(value, "copy") else value


class Deferred:
    """An immutable value that is worked out when it is first read, for a field that hands out copies."""

    def __init__(self, work_out: Callable[[], object]) -> None:
        self._work_out: Callable[[], object] | None = work_out
        self._value: object = None

    def copy(self) -> object:
        if (work_out := self._work_out) is not None:
            self._value, self._work_out = work_out(), None
        return self._value

    def __reduce__(self) -> tuple[Callable[[object], object], tuple[object]]:
        return copy_of, (self.copy(),)


def uncopied(holder: object, field: str) -> Any:
    """A field's own value, for code of ours that only reads it and would be slowed by a copy."""
    return vars(holder)[field]


class _CopiedField:
    """A descriptor that gives a fresh copy of its field at each read."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __get__(self, holder: object, _owner: type | None = None) -> object:
        return self if holder is None else copy_of(uncopied(holder, self._name))

    def __set__(self, holder: object, value: object) -> None:
        vars(holder)[self._name] = value


def hands_out_copies(*fields: str) -> Callable[[Class], Class]:
    """Makes these fields of a frozen dataclass give a fresh copy each time."""

    def decorate(holder: Class) -> Class:
        for name in fields:
            setattr(holder, name, _CopiedField(name))
        return holder

    return decorate
