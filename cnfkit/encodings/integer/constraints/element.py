"""If the index is i, the result equals entry i. An index past an end counts as that end.

Where the entries are constants, each value of the result also implies one of its indices, so
that unit propagation removes every value that has lost its support (Gent 2002).
"""

from collections import defaultdict
from collections.abc import Sequence

from cnfkit.encodings.integer import linear
from cnfkit.encodings.integer.base import Integer
from cnfkit.encodings.integer.clauses import Clauses
from cnfkit.modelling.domain import Domain


def domain(first: int, domains: Sequence[Domain]) -> Domain:
    index, *entries = domains
    reached = {min(max(end - first, 0), len(entries) - 1) for end in (index.low, index.high)}
    inside = index & Domain.between(first, first + len(entries) - 1)
    reached.update(value - first for value in inside.values())
    return Domain.union(part for place in reached for part in entries[place])


def define(out: Clauses, result: Integer, first: int, operands: Sequence[Integer]) -> None:
    index, *entries = operands
    last = first + len(entries) - 1
    supports: dict[int, list[int]] = defaultdict(list)
    for i, entry in enumerate(entries, first):
        if (i == first and index.low < i) or (i == last and index.high > i):
            low, high = index.low if i == first else i, index.high if i == last else i
            chosen = out.all_of([index.at_most(high), -index.at_most(low - 1)])
        else:
            chosen = index.equals(i)
        if entry.size == 1:
            out.flat += (-chosen, result.equals(entry.low), 0)
            supports[entry.low].append(chosen)
        else:
            linear.require(out, [(1, result), (-1, entry)], "=", 0, when=chosen)
    if result.is_unary and all(entry.size == 1 for entry in entries):
        for value in result.values:
            out.add(-result.equals(value), *supports[value])
