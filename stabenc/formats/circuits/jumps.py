"""Loops whose length depends on outcomes, as they run when nothing goes wrong."""

from collections.abc import Callable, Iterable, Iterator

from stabenc.base.errors import InputError
from stabenc.formats.circuits.builder import CircuitBuilder
from stabenc.formats.circuits.parities import Parity

_MOST_ROUNDS = 1000


class Jump(InputError):
    """A break or a continue. One that no loop catches is an error."""

    def __init__(self, word: str) -> None:
        super().__init__(f"this {word} is outside any loop")
        self.ends_loop = word == "break"


def run_loop(builder: CircuitBuilder, rounds: Iterable[Callable[[], object]]) -> None:
    """Runs each round, up to any break."""
    builder.loops += 1
    for run_round in rounds:
        try:
            run_round()
        except Jump as jump:
            if jump.ends_loop:
                break
    builder.loops -= 1


def rounds_while(
    builder: CircuitBuilder, condition: Callable[[], Parity], body: Callable[[], object]
) -> Iterator[Callable[[], object]]:
    """Yields the body for as long as checks say that the condition holds."""
    line = builder.line
    for _ in range(_MOST_ROUNDS):
        builder.line = line
        if not builder.conditions.holds(condition(), "this loop"):
            return
        builder.grow(1)
        yield body
    raise InputError(f"this loop has not ended after {_MOST_ROUNDS:,} rounds in which nothing goes wrong")
