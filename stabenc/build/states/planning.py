"""Which searches an effort stands for, and how much work each gets."""

from collections.abc import Callable

from stabenc.build.encoders.efforts import EFFORTS
from stabenc.build.search.control import Control
from stabenc.build.states.aims import FEWEST_GATES, Objective
from stabenc.build.states.few_faults import blocks
from stabenc.build.states.goals import GateList, bare_gate_list, timing_of
from stabenc.build.states.network import Goal
from stabenc.build.states.population import WalkResult, search
from stabenc.gf2.bits import Ints

_MOST_WORK = (3 * 10**8, 3 * 10**8, 2 * 10**9, 5 * 10**9, 5 * 10**9)  # At default effort, by the number of faults.
_SHARE_OF_WORK = {"quick": 0.04, "default": 1, "max": 6}
_SHARE_FOR_DEPTH = 0.08  # Of the work again, to make the circuit with the fewest gates shallower.
_SHARE_BEFORE_BLOCKS = 0.4  # Of the progress.
_MOST_BLOCK_SEARCHES, _MOST_MISSES = 4, 2
_MOST_RETRIES, _MOST_STALLS, _LEAST_SHARE_OF_RETRY = 20, 3, 0.2


def work_for(starts: list[GateList], faults: int, effort: str) -> int:
    """Returns a search's work, which grows as the cube of the fewest gates times the faults, up to a ceiling."""
    gates = min(len(start.moves) for start in starts)
    return int(min(20_000 * ((gates + 4) * max(faults, 1)) ** 3, _MOST_WORK[faults]) * _SHARE_OF_WORK[effort])


def for_few_faults(
    starts: list[GateList],
    shallow_moves: Callable[[], list[Ints]],
    goal: Goal,
    aim: Objective,
    effort: str,
    seed: int,
    control: Control,
) -> list[GateList]:
    """Returns circuits, best first, from every search that the aim calls for.

    `shallow_moves` makes shallow circuits with no checks.
    """
    share = _SHARE_BEFORE_BLOCKS if _may_need_blocks(goal, aim) else 1.0
    usable = best_gate_lists(starts, goal, effort, seed, control.part(0, share), aim)
    if usable and _may_need_blocks(goal, aim):
        usable = _shallowest_by_blocks(usable, shallow_moves, goal, aim, effort, seed, control.part(share, 1 - share))
        control.progress(1.0, len(usable[0].moves))
    if usable and (aim.objective == "depth" or not aim.admits(usable[0], goal.n)):
        usable = _made_shallower(usable, starts, goal, aim, seed, control.without_progress())
    return usable


def best_gate_lists(
    starts: list[GateList], goal: Goal, effort: str, seed: int, control: Control, aim: Objective | None = None
) -> list[GateList]:
    """Returns circuits, best first. Each effort's search follows those of lower efforts, and so is never worse.

    With no `aim`, as for a device, which has its own idea of time, only gates count.
    """
    seeks_shallower, aim = aim is not None, aim or FEWEST_GATES
    work = work_for(starts, goal.faults, "default")
    levels = EFFORTS[: EFFORTS.index(effort) + 1]
    usable: list[GateList] = []
    done, total = 0.0, sum(_SHARE_OF_WORK[level] for level in levels)
    for level in levels:
        share = _SHARE_OF_WORK[level]
        part = control.part(done / total, share / total)
        found = search(starts, goal, int(work * share), seed + len(level), part, is_brief=level == "quick", aim=aim)
        silent = control.without_progress()
        found = _finished(found, goal, int(work * max(share, _LEAST_SHARE_OF_RETRY)), seed, silent, aim)
        usable = aim.ranked(usable + found.usable, goal.n)
        if usable and seeks_shallower and not aim.is_timed and not control.stopped:
            polishing, own_work = aim._replace(shuns_waiting=True), int(work * share * _SHARE_FOR_DEPTH)
            usable = aim.ranked(
                usable + search(usable[:1], goal, own_work, seed, silent, is_brief=True, aim=polishing).usable, goal.n
            )
        done += share
        if control.stopped:
            break
    return usable


def _made_shallower(
    usable: list[GateList], starts: list[GateList], goal: Goal, aim: Objective, seed: int, control: Control
) -> list[GateList]:
    """Adds quick searches with other aims, and then for a layer less each time. On small codes, luck decides much."""

    def joined_by(other: Objective) -> list[GateList]:
        if control.stopped:
            return usable
        return aim.ranked(usable + best_gate_lists(starts, goal, "quick", seed, control, other), goal.n)

    usable = joined_by(FEWEST_GATES)
    while aim.objective == "depth" or not aim.admits(usable[0], goal.n):
        depth = timing_of(usable[0], goal.n)[0]
        usable = joined_by(Objective(max_depth=max(0, depth - 1)))
        if timing_of(usable[0], goal.n)[0] == depth:
            break
    return usable


def _may_need_blocks(goal: Goal, aim: Objective) -> bool:
    """Returns whether a search from four blocks can follow the first."""
    has_limit = aim.objective == "depth" or aim.max_depth is not None
    return has_limit and goal.is_css and goal.faults > 0 and goal.n <= blocks.LARGEST_CODE


def _shallowest_by_blocks(
    usable: list[GateList],
    shallow_moves: Callable[[], list[Ints]],
    goal: Goal,
    aim: Objective,
    effort: str,
    seed: int,
    control: Control,
) -> list[GateList]:
    """Joins the circuits from four blocks to these, if the aim asks for less depth than they have."""
    if (aim.objective != "depth" and aim.admits(usable[0], goal.n)) or control.stopped:
        return usable
    bare = [bare_gate_list(moves, goal) for moves in shallow_moves()]
    bare_depth = min(timing_of(each, goal.n)[0] for each in bare)
    bare = [each for each in bare if timing_of(each, goal.n)[0] == bare_depth]
    work, misses = work_for(bare, goal.faults, effort), 0
    for attempt in range(_MOST_BLOCK_SEARCHES):
        depth = min(timing_of(usable[0], goal.n)[0] - 1, bare_depth + blocks.LAYERS_OF_CHECKS)
        if aim.max_depth is not None and not aim.admits(usable[0], goal.n):
            depth = aim.max_depth
        elif aim.objective != "depth":
            break
        if depth <= bare_depth or misses == _MOST_MISSES or control.stopped:
            break
        part = control.part(1 - 0.5**attempt, 0.5 ** (attempt + 1))  # How many more there will be is not known.
        usable = aim.ranked(
            usable + blocks.search_from_four_blocks(bare, goal, depth, work, seed + attempt, part), goal.n
        )
        misses += timing_of(usable[0], goal.n)[0] > depth
    return usable


def _finished(found: WalkResult, goal: Goal, work: int, seed: int, control: Control, aim: Objective) -> WalkResult:
    """Searches on while there is no circuit and malignant sets keep falling, as a large code may need."""
    hasty, least, stalls = goal._replace(is_hasty=True), found.cost, 0
    for retry in range(_MOST_RETRIES):
        if found.best is not None or control.stopped or stalls == _MOST_STALLS:
            break
        found = search([found.current], hasty, work, seed + retry, control, is_brief=True, aim=aim)
        least, stalls = min(least, found.cost), 0 if found.cost < least else stalls + 1
    return found
