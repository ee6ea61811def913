"""2-CNF in linear time, by strongly connected components (Aspvall, Plass and Tarjan, 1979)."""

from array import array
from collections.abc import Sequence

import cython

if not cython.compiled:
    from cnfkit.support.native import Int, Ints, Longs, ints_of, longs_of

# With more variables, the literals could not be counted in 32 bits.
MAX_VARIABLES = 2**30 - 1


def is_binary(clause: Sequence[int]) -> bool:
    return len(clause) <= 2 or len(set(clause)) <= 2


def solve_two_sat(clauses: Sequence[Sequence[int]]) -> list[int] | None:
    """A literal for each variable that occurs, or None if there is no model."""
    if not all(clauses):
        return None
    pairs = array("i")
    for clause in clauses:
        pairs.extend(clause if len(clause) == 2 else (min(clause), max(clause)))
    return solve_pairs(memoryview(pairs))


def solve_pairs(pairs: memoryview) -> list[int] | None:
    """Like `solve_two_sat`, for 32-bit literals of which each two make a clause."""
    return _Implications(pairs).model()


@cython.final
@cython.cclass
class _Implications:
    """The implication graph, to be searched once. Literal l has the index `top + l` in arrays."""

    pairs: Ints
    count: Int  # Of the literals in `pairs`.
    top: Int
    arrays: object
    targets: Ints  # What each literal implies, ended by 0.
    next_arc: Longs  # For each literal, the place in `targets` of its first arc not yet followed.
    low: Ints  # 0 before a visit, then the least depth in `stack` reached, and at last `done`.
    done: Int
    stack: Ints  # The visited literals that are in no component yet, from depth 1 on.
    path: Ints  # The depths in `stack` of the literals whose visits are under way.
    chosen: Ints  # The literals made true.
    chosen_count: Int

    def __init__(self, pairs: memoryview) -> None:
        literals: Ints = ints_of(pairs)
        count: Int = len(pairs)
        top: Int = 0
        for index in range(count):
            literal: Int = literals[index]
            top = max(top, literal, -literal)
        if top > MAX_VARIABLES:
            raise MemoryError
        size: Int = 2 * top + 1
        targets, next_arc = array("i", [0]) * (count + size), array("q", [0]) * size
        low, stack, path, chosen = [array("i", [0]) * size for _ in range(4)]
        self.arrays = pairs, targets, next_arc, low, stack, path, chosen
        self.pairs, self.count, self.top = literals, count, top
        self.done, self.chosen_count = size, 0
        self.targets, self.next_arc, self.low = ints_of(targets), longs_of(next_arc), ints_of(low)
        self.stack, self.path, self.chosen = ints_of(stack), ints_of(path), ints_of(chosen)
        for index in range(count):
            self.next_arc[top - literals[index]] += 1
        for index in range(1, size):
            self.next_arc[index] += self.next_arc[index - 1] + 1
        for index in range(count):
            source = top - literals[index]
            self.next_arc[source] -= 1
            self.targets[self.next_arc[source]] = literals[index ^ 1]

    def model(self) -> list[int] | None:
        for index in range(self.count):
            root = self.pairs[index ^ 1]
            seen = self.low[self.top + root] or self.low[self.top - root]
            if not seen and not self._search(root):
                return None
        return [self.chosen[index] for index in range(self.chosen_count)]

    @cython.cfunc
    @cython.exceptval(check=False)
    def _search(self, root: Int) -> cython.bint:
        """Tarjan's algorithm, without recursion. Returns False if it finds a contradiction."""
        top, low, stack, path = self.top, self.low, self.stack, self.path
        height: Int = 1
        length: Int = 1
        stack[1], path[0], low[top + root] = root, 1, 1
        while length:
            depth = path[length - 1]
            node = top + stack[depth]
            if other := self.targets[self.next_arc[node]]:
                self.next_arc[node] += 1
                if low[top + other]:
                    low[node] = min(low[node], low[top + other])
                else:
                    height += 1
                    stack[height], path[length], low[top + other] = other, height, height
                    length += 1
                continue
            length -= 1
            if low[node] < depth:
                parent = top + stack[path[length - 1]]
                low[parent] = min(low[parent], low[node])
            elif self._close_component(depth, height):
                height = depth - 1
            else:
                return False
        return True

    @cython.cfunc
    @cython.exceptval(check=False)
    def _close_component(self, first: Int, last: Int) -> cython.bint:
        """Make a component true unless its negation is, which suits reverse topological order.

        Returns False if it is its own negation.
        """
        negation = -self.stack[first]
        free = self.low[self.top + negation] < self.done
        for depth in range(first, last + 1):
            member = self.stack[depth]
            if member == negation:
                return False
            self.low[self.top + member] = self.done
            if free:
                self.chosen[self.chosen_count] = member
                self.chosen_count += 1
        return True
