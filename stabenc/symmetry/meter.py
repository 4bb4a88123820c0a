"""Counting a search's work in steps of some 10 ns, so that where it stops does not depend on the machine."""

from collections.abc import Callable, Iterator

CALL = 150  # The steps of one call into numpy on a small array.
_FIRST_ALLOWANCE, _GROWTH = 5e5, 4


class OutOfWork(Exception):
    """The search stopped with its question still open."""


class Meter:
    """A budget of steps of work. `report` is told of each amount that is spent."""

    def __init__(self, steps: float, report: Callable[[float], object] | None = None) -> None:
        self.left, self._report = steps, report

    @classmethod
    def with_progress(cls, steps: float, progress: Callable[[float], object] | None) -> "Meter":
        """Returns a meter that calls `progress` with the share of the steps that is spent."""
        meter = cls(steps)
        if progress is not None:
            meter._report = lambda _: progress(1 - meter.left / steps)
        return meter

    def spend(self, steps: float) -> None:
        """Spends steps, or raises `OutOfWork`. Work that does not fit is not started, and costs nothing."""
        if steps > self.left:
            raise OutOfWork
        self.left -= steps
        if self._report is not None:
            self._report(steps)

    def part(self, steps: float) -> "Meter":
        """Returns a meter for a piece of the work, whose spending counts here too."""
        return Meter(min(steps, self.left), self.spend)

    def allowances(self) -> Iterator[float]:
        """Yields growing amounts of work, for a method that starts afresh each time. The last is all that is left."""
        allowance = _FIRST_ALLOWANCE
        while _GROWTH * allowance < self.left:
            yield allowance
            allowance *= _GROWTH
        yield self.left
