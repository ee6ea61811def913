"""Branch and bound for a heavy clique in a matrix of bits, with the bound of Tavares (2016).

A vertex's weight is split among independent sets, and all members of a set give it the same amount.
A clique has at most one member of each, so it weighs no more than those amounts together. A node
spends as much as it can afford on such sets, and branches on the vertices that have weight left.
If the ceilings of a Russian doll search leave fewer branches, it takes those.
"""

import cython
import numpy as np
from numpy.typing import NDArray

if not cython.compiled:
    from cnfkit.support.native import (
        Bytes,
        Int,
        Ints,
        Longs,
        Word,
        Words,
        bit,
        bytes_of,
        ints_of,
        longs_of,
        lowest_bit,
        put_number,
        tail,
        words_of,
    )

_BUFFER = cython.declare(Int, 1 << 16)


@cython.final
@cython.cclass
class HeavySearch:
    """Looks for a clique that weighs more than `beat`. All weights must be positive.

    No clique of the vertices up to v may weigh more than `ceilings[v]`. If it is `recording`, it
    ignores the ceilings, and writes its nodes to `tree` in the form that verifier/tree.py checks.
    """

    tree = cython.declare(bytearray, visibility="readonly")
    arrays: object
    width: Int  # The words in a bitset.
    rows: Words
    weights: Longs
    ceilings: Longs
    # For each depth: the candidates that need no branch or have had it, and the others.
    settled: Words
    branches: Words
    path: Ints
    gained: Longs  # The weight of the path so far.
    depth: Int
    # Scratch space for the bound at one node.
    left: Longs  # The weight that a vertex has not yet given to a set.
    rest: Words
    free: Words
    above: Words  # The candidates whose ceilings are above the budget.
    members: Ints
    work: Int
    buffer: Bytes  # Nodes that are not yet in the tree.
    written: Int  # How many bytes it has, or -1 if nothing is recorded.
    ranks: Ints  # Each candidate's place among those of its node.

    def __init__(
        self,
        matrix: NDArray[np.uint64],
        weights: NDArray[np.int64],
        ceilings: NDArray[np.int64],
        beat: Int,
        recording: bool = False,
    ) -> None:
        size: Int = len(weights)
        self.width = width = (size + 63) >> 6
        sets = np.zeros((3, (size + 3) * width), np.uint64)
        lists, sums = np.zeros((3, size + 1), np.int32), np.zeros((2, size + 1), np.int64)
        buffer = np.empty(_BUFFER + (size + 2) * (size + 12) if recording else 1, np.uint8)
        self.arrays = buffer, matrix, weights, ceilings, sets, lists, sums
        self.tree, self.written = bytearray(), 0 if recording else -1
        self.buffer, self.ranks = bytes_of(buffer), ints_of(lists[2])
        self.rows, self.weights = words_of(matrix), longs_of(weights)
        self.ceilings = longs_of(ceilings)
        self.settled, self.branches = words_of(sets[0]), words_of(sets[1])
        self.rest = words_of(sets[2])
        self.free, self.above = tail(self.rest, width), tail(self.rest, 2 * width)
        self.path, self.members = ints_of(lists[0]), ints_of(lists[1])
        self.gained, self.left = longs_of(sums[0]), longs_of(sums[1])
        self.depth = self.work = 0
        for vertex in range(size):
            self.settled[vertex >> 6] |= bit(vertex)
        self._bound(beat)
        self._flush()

    @property
    def finished(self) -> bool:
        return self.depth < 0

    @property
    def work_done(self) -> int:
        return self.work

    def run(self, beat: Int, work: Int) -> list[int] | None:
        """Search until a heavier clique is found, the work is spent, or the search has finished."""
        limit: Int = self.work + work
        found: Int = 0
        with cython.nogil:
            while self.depth >= 0 and self.work < limit and self.written < _BUFFER and not found:
                if self._descend():
                    self._bound(beat - self.gained[self.depth])
                    found = self.gained[self.depth] > beat
                else:
                    self.depth -= 1
        self._flush()
        return [self.path[i] for i in range(self.depth)] if found else None

    def _flush(self) -> None:
        if self.written > 0:
            self.tree += self.arrays[0][: self.written].data  # type: ignore[index]
            self.written = 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _descend(self) -> Int:
        """Add the next vertex to branch on to the path. Returns 0 if there is none."""
        width, depth = self.width, self.depth
        settled, branches = tail(self.settled, depth * width), tail(self.branches, depth * width)
        for i in range(width):
            if branches[i]:
                vertex: Int = 64 * i + lowest_bit(branches[i])
                for j in range(width):
                    settled[width + j] = settled[j] & self.rows[vertex * width + j]
                branches[i] ^= bit(vertex)
                settled[i] |= bit(vertex)
                self.path[depth] = vertex
                self.gained[depth + 1] = self.gained[depth] + self.weights[vertex]
                self.depth += 1
                return 1
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _bound(self, budget: Int) -> Int:
        """Move candidates to `branches`, so that no clique of the others passes the budget."""
        width, rest, above = self.width, self.rest, self.above
        settled = tail(self.settled, self.depth * width)
        branches = tail(self.branches, self.depth * width)
        total: Int = 0
        rank: Int = 0
        surplus: Int = 0  # How many more branches the ceilings leave than the independent sets.
        for i in range(width):
            word: Word = settled[i]
            rest[i], above[i], branches[i] = word, 0, 0
            while word:
                vertex: Int = 64 * i + lowest_bit(word)
                word &= word - 1
                rank += 1
                self.left[vertex], self.ranks[vertex] = self.weights[vertex], rank
                total, self.work = total + self.weights[vertex], self.work + 3
                if min(total, self.ceilings[vertex]) > budget:
                    above[i] |= bit(vertex)
                    surplus += 1
        self.work += 60
        if self.written >= 0:
            surplus = rank + 1
        if surplus:
            self._spend(budget, branches)
        for i in range(width):
            branches[i] |= rest[i]
            word = branches[i]
            while word and surplus:
                word, surplus = word & (word - 1), surplus - 1
        for i in range(width):
            branches[i] = branches[i] if surplus else above[i]
            settled[i] ^= branches[i]
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _spend(self, budget: Int, branches: Words) -> Int:
        """Take out of `rest` the vertices whose whole weight the budget's sets can take."""
        rest, left, members = self.rest, self.left, self.members
        while budget > 0:
            size: Int = self._independent_set(budget, branches)
            if not size:
                break
            amount: Int = budget
            for i in range(size):
                amount = min(amount, left[members[i]])
            budget -= amount
            for i in range(size):
                vertex: Int = members[i]
                left[vertex] -= amount
                rest[vertex >> 6] ^= bit(vertex) * (left[vertex] == 0)
            if self.written >= 0:
                self._record_set(size, amount)
        if self.written >= 0:  # The end of the node's sets, and of its free sets.
            self.written = put_number(self.buffer, put_number(self.buffer, self.written, 0), 0)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _record_set(self, size: Int, amount: Int) -> Int:
        end: Int = put_number(self.buffer, self.written, amount)
        previous: Int = 0
        for i in range(size):
            rank: Int = self.ranks[self.members[i]]
            end, previous = put_number(self.buffer, end, rank - previous), rank
        self.written = put_number(self.buffer, end, 0)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _independent_set(self, budget: Int, branches: Words) -> Int:
        """Fill `members` greedily from `rest`, and count them. What is too heavy gets a branch."""
        width, rest, free = self.width, self.rest, self.free
        size: Int = 0
        for i in range(width):
            free[i] = rest[i]
        for i in range(width):
            word: Word = free[i]
            while word:
                vertex: Int = 64 * i + lowest_bit(word)
                word &= word - 1
                if self.left[vertex] > budget:
                    rest[i] ^= bit(vertex)
                    branches[i] |= bit(vertex)
                    continue
                row = tail(self.rows, vertex * width)
                word &= ~row[i]
                for j in range(i + 1, width):
                    free[j] &= ~row[j]
                self.members[size] = vertex
                size += 1
        self.work += (size + 1) * (width + 8)
        return size
