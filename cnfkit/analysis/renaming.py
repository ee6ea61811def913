"""Finding signs that make a formula Horn (Lewis, 1978).

Read literal l as "l is positive after the renaming". At most one literal of each clause may then
hold. That is a 2-CNF, which a sequential counter keeps linear in size.
"""

import cython
import numpy as np

from cnfkit.analysis.two_sat import MAX_VARIABLES, solve_pairs
from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import Literals

if not cython.compiled:
    from cnfkit.support.native import Int, Ints, Longs, ints_of, longs_of

# Most formulas that have no renaming show it early. So ever longer beginnings are tried, each
# this many times as long as the last.
_GROWTH = 8


def horn_renaming(formula: Formula) -> list[int] | None:
    """Variables whose negation makes the formula Horn, or None if none do."""
    if all(map(_is_horn, formula.chunks())):
        return []
    variables = max(max(int(chunk.max()), -int(chunk.min())) for chunk in formula.chunks())
    counters = _Counters(variables)
    parts, size, tried = [], 0, 0
    for chunk in formula.chunks():
        pairs = counters.pairs_for(chunk)
        parts.append(pairs)
        size += len(pairs)
        if size > _GROWTH * tried:
            parts, tried = [np.concatenate(parts)], size
            if solve_pairs(parts[0].data) is None:
                return None
    parts = [np.concatenate(parts)]
    model = solve_pairs(parts[0].data)
    return None if model is None else sorted(-v for v in model if -variables <= v < 0)


def _is_horn(chunk: Literals) -> bool:
    heads = chunk[chunk >= 0]
    first, second = heads[: len(heads) - 1], heads[1:]
    return not ((first != second) & (first > 0) & (second > 0)).any()


@cython.final
@cython.cclass
class _Counters:
    variables: Int  # No chunk may have a larger one.
    fresh: Int  # The last variable that a counter has taken.
    clause: Int  # The number of the current clause, from 1.
    array: object
    last_clause: Longs  # At `variables + l`, the last clause that had the literal l.

    def __init__(self, variables: Int) -> None:
        self.variables, self.fresh, self.clause = variables, variables, 1
        self.array = np.zeros(2 * variables + 1, dtype=np.int64)
        self.last_clause = longs_of(self.array)

    def pairs_for(self, chunk: Literals) -> Literals:
        """The binary clauses, flat, that allow one literal at most of each clause in the chunk."""
        if self.fresh + len(chunk) > MAX_VARIABLES:
            raise MemoryError
        literals = np.ascontiguousarray(chunk, dtype=np.int32)
        pairs = np.empty(6 * len(chunk), dtype=np.int32)
        return pairs[: self._fill(ints_of(literals), len(chunk), ints_of(pairs))].copy()

    @cython.cfunc
    @cython.exceptval(check=False)
    def _fill(self, literals: Ints, count: Int, pairs: Ints) -> Int:
        size: Int = 0
        earlier: Int = 0  # Holds if any literal of the clause before `previous` does.
        previous: Int = 0
        for index in range(count):
            literal = literals[index]
            if not literal:
                earlier, previous, self.clause = 0, 0, self.clause + 1
            elif self.last_clause[self.variables + literal] != self.clause:
                self.last_clause[self.variables + literal] = self.clause
                if earlier:
                    self.fresh += 1
                    pairs[size], pairs[size + 1] = -earlier, self.fresh
                    pairs[size + 2], pairs[size + 3] = -previous, self.fresh
                    size += 4
                earlier, previous = self.fresh if earlier else previous, literal
                if earlier:
                    pairs[size], pairs[size + 1] = -earlier, -literal
                    size += 2
        return size
