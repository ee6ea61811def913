"""Each value is taken at most once, by `--amo`, unless the parameters exempt it.

If there are just as many values as operands, each is also taken at least once. Over wide domains,
each two operands differ instead.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations

from cnfkit.encodings.integer import linear
from cnfkit.encodings.integer.base import Integer
from cnfkit.encodings.integer.clauses import IMPLIES, Clauses
from cnfkit.modelling.domain import Domain


def require(out: Clauses, when: int, exempt: Sequence[int], operands: Sequence[Integer]) -> None:
    # Comparing two integers in binary costs about as much as four of their values do.
    if any(not x.is_unary and x.size > 4 * len(operands) for x in operands):
        for x, y in combinations(operands, 2):
            differ = linear.literal(out, [(1, x), (-1, y)], "!=", 0, IMPLIES)
            out.add(-when, differ, x.within(Domain.of(exempt), IMPLIES))
        return
    takers: dict[int, list[int]] = defaultdict(list)
    for x in operands:
        for value in x.values:
            takers[value].append(x.equals(value))
    is_permutation = len(takers) <= len(operands) and takers.keys().isdisjoint(exempt)
    if is_permutation and len(takers) < len(operands):
        out.add(-when)
    for value, literals in takers.items():
        if value not in exempt:
            out.at_most_one(literals, when)
        if is_permutation:
            out.add(-when, *literals)


def refute(out: Clauses, when: int, exempt: Sequence[int], operands: Sequence[Integer]) -> None:
    clashes = []
    for x, y in combinations(operands, 2):
        same = linear.literal(out, [(1, x), (-1, y)], "=", 0, IMPLIES)
        clashes.append(out.all_of([same, *[-x.equals(value) for value in exempt]], IMPLIES))
    out.add(-when, *clashes)
