"""A sum of integers in unary, as in Sugar (Tamura and others 2009).

Of a + b <= k, a clause says for each value v of a: if a >= v, then b <= k - v. Three terms take
such clauses for each value of the smallest. A longer sum first has its two smallest terms replaced
by their total, again and again, which makes a totalizer. Unit propagation keeps the bounds tight.
"""

import heapq
import math
from bisect import bisect_right
from collections.abc import Sequence
from itertools import count, pairwise

from cnfkit.cnf.literals import FALSE, TRUE
from cnfkit.encodings.integer.base import Ladder
from cnfkit.encodings.integer.clauses import Clauses


def require(out: Clauses, terms: list[Ladder], is_equal: bool, k: int, when: int) -> None:
    if len(terms) > 3:
        terms = _three_totals(out, terms, is_equal, k, when)
    if not terms:
        out.add(-when)
        return
    terms.sort(key=lambda term: len(term.values))
    _at_most(out, terms, k, -when, FALSE)
    if is_equal:
        _at_most(out, [term.times(-1) for term in terms], -k, -when, FALSE)


def clauses(terms: Sequence[tuple[int, int, int]], room: int) -> int:
    """About how many clauses a side takes, if no total can pass its lowest value by over `room`.

    Each term is given as its number of values, their span, and a divisor of their differences.
    """
    heap, total = sorted(terms), 0
    while len(heap) > 1:
        (m, a, g), (n, b, h) = heapq.heappop(heap), heapq.heappop(heap)
        total += m * n if heap else m
        span, step = min(a + b, room), math.gcd(g, h)
        if len(heap) > 1:
            heapq.heappush(heap, (min(m * n, span // step + 1), span, step))
    return total


def _three_totals(
    out: Clauses, terms: list[Ladder], is_equal: bool, k: int, when: int
) -> list[Ladder]:
    """Three terms for the same sum, or none if it cannot be k."""
    serial = count()
    heap = sorted((len(t.values), t.values[-1] - t.values[0], next(serial), t) for t in terms)
    least, most = sum(t.values[0] for t in terms), sum(t.values[-1] for t in terms)
    while len(heap) > 3:
        a, b = heapq.heappop(heap)[-1], heapq.heappop(heap)[-1]
        least -= a.values[0] + b.values[0]
        most -= a.values[-1] + b.values[-1]
        sums = sorted({x + y for x in a.values for y in b.values})
        # Totals up to k - most are too low for an equality, and all alike for a bound.
        start = bisect_right(sums, k - most - 1) if is_equal else bisect_right(sums, k - most) - 1
        if not (values := sums[max(start, 0) : bisect_right(sums, k - least)]):
            return []
        total = Ladder(values, [FALSE, *out.fresh(len(values) - 1), TRUE])
        for lower, higher in pairwise(total.below[1:-1]):
            out.flat += (-lower, higher, 0)
        _at_most(out, [a, b, total.times(-1)], 0, FALSE, -when)
        if is_equal:
            _at_most(out, [a.times(-1), b.times(-1), total], 0, FALSE, -when)
        least, most = least + values[0], most + values[-1]
        heapq.heappush(heap, (len(values), values[-1] - values[0], next(serial), total))
    return [entry[-1] for entry in heap]


def _at_most(out: Clauses, terms: list[Ladder], k: int, unless: int, overflow: int) -> None:
    """Bound two or three terms. `overflow` is implied if the last one has no value low enough."""
    *outer, (values, below), (last_values, last_below) = terms
    rows = zip(*outer[0], strict=False) if outer else [(0, FALSE)]
    has_no_gaps = values[-1] - values[0] == len(values) - 1
    has_no_gaps &= last_values[-1] - last_values[0] == len(last_values) - 1
    flat = out.flat
    for taken, is_below in rows:
        room = k - taken
        start = bisect_right(values, room - last_values[-1])
        stop = bisect_right(values, room - last_values[0])
        if start < stop:
            block = [unless, is_below, 0, 0, 0] * (stop - start)
            block[2::5] = below[start:stop]
            if has_no_gaps:
                top = room - values[start] - last_values[0] + 1
                block[3::5] = last_below[top : top - stop + start : -1]
            else:
                places = [bisect_right(last_values, room - v) for v in values[start:stop]]
                block[3::5] = [last_below[place] for place in places]
            flat += block
        if stop < len(values):
            flat += (unless, is_below, below[stop], overflow, 0)
        if stop == 0:
            break
    out.make_room()
