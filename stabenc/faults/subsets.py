"""Planning and running an exhaustive search for a few items whose signatures cancel. A unit of work is about 10 ns."""

import math
import random
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import accumulate, chain
from typing import NamedTuple

import numpy as np

from stabenc.faults.joining import Items, Sought, SumTable, fill_table, join
from stabenc.gf2.bits import Words, word_count
from stabenc.gf2.span import as_words, combine, mask_of, ones

_WORK_PER_ENTRY = 12
_MOST_TABLE_BYTES = 1 << 29
_WORK_BETWEEN_REPORTS = 2 * 10**7
_PROBES = 300
_MOST_MATCHES = 100_000  # In one share of a search for every set.
_BYTES_PER_WORD, _BYTES_PER_ENTRY = 8, 24  # An entry has its words, and beside them its slots, parent and item.
_MOST_ENTRIES_IN_CACHE = 10**5
_WORK_PER_CACHE_MISS = 4
_WORK_PER_MATCH = 3
_WORDS_THAT_DOUBLE_THE_WORK = 8


def sums_up_to(count: int, depth: int) -> int:
    """The number of ways to choose at most `depth` of `count` items."""
    return sum(math.comb(count, size) for size in range(depth + 1))


def table_of(rows: Words, signature_words: int, depth: int, entries: int) -> SumTable:
    """Returns the table of the sums of up to `depth` rows. `entries` bounds the number of distinct sums."""
    slots = np.full(1 << (2 * entries).bit_length(), -1, np.int32)
    table = SumTable(np.zeros((entries + 1, rows.shape[1]), np.int64), slots, *np.zeros((2, entries + 1), np.int32))
    fill_table(table, rows, signature_words, depth)
    return table


class SubsetPlan(NamedTuple):
    """A plan for searching the sets of one size, with its estimated work."""

    size: int
    tabled: int  # So many of the items come from a table of sums.
    work: float


class SubsetSearch:
    """An exhaustive search for sets of items whose signatures cancel.

    Sizes must be tried in rising order, since a set with a part that cancels by itself is passed over.
    """

    def __init__(self, signatures: Sequence[int], residuals: Sequence[int], residual_bits: int, start: int = 0) -> None:
        """Indexes the items. With a `start`, their signatures must add up to that instead of cancelling."""
        uses = Counter(chain.from_iterable(map(ones, [*signatures, start])))
        place = {bit: index for index, bit in enumerate(sorted(uses, key=lambda bit: (uses[bit], bit)))}
        # The rarest bit is now the lowest.
        self._signatures = [mask_of(place[bit] for bit in ones(signature)) for signature in signatures]
        self._start = mask_of(place[bit] for bit in ones(start))
        self._having: list[list[int]] = [[] for _ in place]
        for item, signature in enumerate(self._signatures):
            for bit in ones(signature):
                self._having[bit].append(item)
        self._signature_words, self.residual_words = max(1, word_count(len(place))), max(1, word_count(residual_bits))
        self._residuals, self._heaviest = list(residuals), max(map(int.bit_count, self._signatures), default=0)
        self._table: tuple[int, SumTable] | None = None

    @cached_property
    def _items(self) -> Items:
        rows = np.hstack(
            [as_words(self._signatures, self._signature_words), as_words(self._residuals, self.residual_words)]
        )
        having = np.array(list(chain.from_iterable(self._having)), np.int64)
        starts = np.array(list(accumulate(map(len, self._having), initial=0)), np.int64)
        return Items(rows, self._signature_words, having, starts, self._heaviest)

    def _firsts(self, size: int) -> list[int]:
        if self._start:
            return self._having[next(ones(self._start))]
        return [item for item, signature in enumerate(self._signatures) if bool(signature) == (size > 1)]

    def has_candidates(self, size: int) -> bool:
        """Whether a set of this size could be found.

        A set with no part that cancels has at most one more item than the signatures have bits.
        """
        return bool(self._firsts(size)) and size <= len(self._having) + 1

    def plan(self, size: int) -> SubsetPlan:
        """The cheapest split between walking and a table."""
        if size == 1:
            return SubsetPlan(size, 0, len(self._firsts(size)))
        nodes, width, plans = self._estimated_nodes(size), self._signature_words + self.residual_words, []
        for tabled in range(1, size):
            entries = sums_up_to(len(self._signatures), tabled)
            if tabled > 1 and entries * (_BYTES_PER_WORD * width + _BYTES_PER_ENTRY) > _MOST_TABLE_BYTES:
                continue
            per_look_up = 1 if entries < _MOST_ENTRIES_IN_CACHE else _WORK_PER_CACHE_MISS
            walk = sum(nodes[: size - tabled]) + per_look_up * nodes[size - tabled - 1] + _WORK_PER_MATCH * nodes[size]
            work = (walk + _WORK_PER_ENTRY * entries) * (1 + width / _WORDS_THAT_DOUBLE_THE_WORK)
            plans.append(SubsetPlan(size, tabled, work))
        return min(plans, key=lambda plan: plan.work)

    def _estimated_nodes(self, size: int) -> list[float]:
        """Returns Knuth's estimate, from random paths, of the nodes at each level and then of the sets that cancel."""
        draw, firsts, class_sizes = random.Random(size).random, self._firsts(size), Counter(self._signatures)
        nodes = [0.0] * (size + 1)
        for _ in range(_PROBES):
            choices, low = firsts, 0
            signature, first, paths = self._start, -1, 1.0 / _PROBES
            for level in range(size - 1):
                paths *= len(choices) - low
                nodes[level] += paths
                if low == len(choices):
                    break
                item = choices[low + int(draw() * (len(choices) - low))]
                signature ^= self._signatures[item]
                if level == 0 and not self._start:
                    first = item
                if not signature or signature.bit_count() > (size - level - 1) * self._heaviest:
                    break
                choices = self._having[next(ones(signature))]
                low = bisect_right(choices, first)
            else:
                nodes[size] += paths * class_sizes[signature]
        return nodes

    def _matches(
        self, plan: SubsetPlan, allowed: SumTable, report: Callable[[float], None], room: int
    ) -> Iterator[tuple[list[int], list[int]] | None]:
        """Yields each match's picked items and those from the table. None ends the list if there was no more room."""
        items, firsts = self._items, np.array(self._firsts(plan.size), np.int64)
        if self._table is None or self._table[0] != plan.tabled:
            self._table = None
            entries = sums_up_to(len(self._signatures), plan.tabled)
            self._table = plan.tabled, table_of(items.rows, self._signature_words, plan.tabled, entries)
        table, matches = self._table[1], np.zeros((room, plan.size - plan.tabled + 1), np.int64)
        start = as_words([self._start], items.rows.shape[1])[0]
        shares = max(1, min(len(firsts), int(plan.work // _WORK_BETWEEN_REPORTS)))
        for share in range(shares):
            sought = Sought(plan.size, start, firsts[share::shares][::-1].copy())
            count = join(items, table, allowed, sought, matches)
            for *picks, entry in matches[:count].tolist():
                tabled = []
                while entry:
                    entry, item = table.parents[entry], int(table.last_items[entry])
                    tabled.append(item)
                yield picks, tabled
            if count == room:
                yield None
                return
            report(plan.work / shares)

    def find(self, plan: SubsetPlan, allowed: SumTable, report: Callable[[float], None]) -> list[int] | None:
        """Returns a set whose summed residual is not in `allowed`, or None. `report` is told of work as it is done."""
        first = next(self._matches(plan, allowed, report, 1), None)
        return None if first is None else first[0] + first[1]

    def find_all(
        self, plan: SubsetPlan, allowed: SumTable, report: Callable[[float], None]
    ) -> Iterator[frozenset[int] | None]:
        """Yields every set that `find` could return, where no smaller one exists. None ends a list that is too long."""
        seen: set[frozenset[int]] = set()
        for match in self._matches(plan, allowed, report, _MOST_MATCHES):
            if match is None:
                yield None
                return
            picks, tabled = match
            signature, residual = (combine(each, mask_of(tabled)) for each in (self._signatures, self._residuals))
            # The table keeps one of the sets with each sum.
            for rest in self._with_sum(signature, residual, len(tabled)):
                found = frozenset([*picks, *rest])
                if len(found) == plan.size and found not in seen:
                    seen.add(found)
                    yield found

    @cached_property
    def _item_with(self) -> dict[tuple[int, int], int]:
        return {row: item for item, row in enumerate(zip(self._signatures, self._residuals, strict=True))}

    def _with_sum(self, signature: int, residual: int, count: int) -> Iterator[list[int]]:
        """Yields the sets of so many items that have this sum, and no part whose signatures cancel."""
        if count == 0:
            yield []
        elif count == 1 and (signature, residual) in self._item_with:
            yield [self._item_with[signature, residual]]
        elif count > 1 and signature:
            for item in self._having[next(ones(signature))]:
                for rest in self._with_sum(
                    signature ^ self._signatures[item], residual ^ self._residuals[item], count - 1
                ):
                    yield [item, *rest]
