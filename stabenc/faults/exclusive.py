"""The fewest faults where some exclude each other, as the outcomes of one erasure do.

Stim's model takes them all to be independent, which gives a lower bound. Where a smallest set needs two outcomes of one
site, every true set lacks one of the effects that clash, so the search is made again without each in turn.
"""

import heapq
import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import count

import networkx

from stabenc.faults.error_model import ANY_SITE, Effect, SitesOf, detectors_of, lightest_first
from stabenc.faults.fewest import DistanceBounds, fewest_faults

_MOST_SEARCHES, _FEWEST_SEARCHES = 500, 5
_MOST_EFFECTS_SEARCHED = 10**6  # In all the searches together.


def sites_for(faults: Sequence[Effect], sites_of: SitesOf) -> dict[Effect, str] | None:
    """Returns a site of its own for each effect, or `ANY_SITE`; None if they cannot all have one."""
    bound = [effect for effect in faults if ANY_SITE not in sites_of[effect]]
    graph = networkx.Graph((effect, site) for effect in bound for site in sorted(sites_of[effect]))
    matched = networkx.bipartite.maximum_matching(graph, bound)
    if len(matched) < 2 * len(bound):
        return None
    return {effect: matched.get(effect, ANY_SITE) for effect in faults}


def _clashing(faults: list[Effect], sites_of: SitesOf) -> list[Effect]:
    """Returns some of these faults that cannot all happen, and of which any fewer can."""
    for effect in list(faults):
        fewer = [each for each in faults if each != effect]
        if sites_for(fewer, sites_of) is None:
            faults = fewer
    return faults


def _usable(sites_of: SitesOf) -> list[Effect]:
    """Returns the effects but those that fire a detector which one site alone fires, as a herald's is."""
    effects = lightest_first(sites_of)
    while True:
        firing: dict[int, set[str]] = defaultdict(set)
        for effect in effects:
            for detector in detectors_of(effect):
                firing[detector] |= sites_of[effect]
        heralds = {detector for detector, sites in firing.items() if len(sites) == 1 and ANY_SITE not in sites}
        if not heralds:
            return effects
        effects = [effect for effect in effects if heralds.isdisjoint(effect)]


def fewest_compatible_faults(
    sites_of: SitesOf, max_work: float, progress: Callable[[float], object] | None
) -> DistanceBounds:
    """Returns the bounds for sets that can happen. With a finite lower one, it may be that none was found."""
    effects, order = _usable(sites_of), count()
    searches = min(_MOST_SEARCHES, max(_FEWEST_SEARCHES, _MOST_EFFECTS_SEARCHED // max(len(effects), 1)))
    waiting: list[tuple[float, int, frozenset[Effect]]] = [(1, 0, frozenset())]  # Deepest first, among equal bounds.
    seen, lower, best = set[frozenset[Effect]](), math.inf, None
    for search in range(searches):
        if not waiting or (best is not None and waiting[0][0] >= len(best)):
            break
        known, _, barred = heapq.heappop(waiting)
        left = [effect for effect in effects if effect not in barred]
        own = fewest_faults(left, max_work / searches, None) if search else fewest_faults(left, max_work, progress)
        if own.faults is None:
            continue
        bound = max(known, own.lower)
        if sites_for(own.faults, sites_of) is not None:
            lower, best = min(lower, bound), min(best or own.faults, own.faults, key=len)
            continue
        for fewer in (barred | {effect} for effect in _clashing(own.faults, sites_of)):
            if fewer not in seen:
                seen.add(fewer)
                heapq.heappush(waiting, (bound, -next(order), fewer))
    return DistanceBounds(min([lower, *(bound for bound, _, _ in waiting)]), best)
