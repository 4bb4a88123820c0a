"""Lifting a solution in a simpler model to one among the faults that its members stand for."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence

from stabenc.faults.error_model import Effect, Model, detectors_of

_WORK_PER_STEP = 200

Having = dict[int, list[Effect]]


def _by_detector(effects: Iterable[Effect]) -> Having:
    having: Having = defaultdict(list)
    for effect in effects:
        for detector in detectors_of(effect):
            having[detector].append(effect)
    return having


class Lifter:
    """A search for the faults that a solution stands for. `spend` is told of the work, and may end it by raising."""

    def __init__(self, model: Model, spend: Callable[[float], None]) -> None:
        self._model, self._spend = model, spend
        self._vanished = _by_detector(model.vanished)
        self._having: dict[Effect, Having] = {}

    def lifted(self, solution: Sequence[Effect], spare: int = 0) -> list[Effect] | None:
        """One source for each member, and up to `spare` faults that vanish in the model, that fire nothing together.

        The solution has no part that is unseen by itself, so its sources are joined by their detectors.
        """
        lightest = [min(self._model.sources[member], key=len) for member in solution]
        if not _fired(frozenset(), *lightest):
            return lightest
        for member in solution:
            if member not in self._having:
                self._having[member] = _by_detector(self._model.sources[member])
        for source in self._model.sources[solution[0]]:
            rest = self._completed(_fired(frozenset(), source), list(solution[1:]), spare)
            if rest is not None:
                return [source, *rest]
        return None

    def _completed(self, fired: frozenset[int], members: list[Effect], spare: int) -> list[Effect] | None:
        self._spend(_WORK_PER_STEP)
        if not fired:
            return None if members else []

        def options(detector: int) -> list[tuple[Effect | None, Effect]]:
            own = [(member, source) for member in members for source in self._having[member].get(detector, ())]
            return [*own, *((None, each) for each in (self._vanished.get(detector, ()) if spare else ()))]

        for member, source in min(map(options, sorted(fired)), key=len):
            left = [each for each in members if each != member]
            rest = self._completed(_fired(fired, source), left, spare - (member is None))
            if rest is not None:
                return [source, *rest]
        return None


def _fired(before: frozenset[int], *effects: Effect) -> frozenset[int]:
    for effect in effects:
        before = before.symmetric_difference(detectors_of(effect))
    return before
