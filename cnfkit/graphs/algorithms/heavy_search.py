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
    from cnfkit.graphs.algorithms.tree_search import TreeSearch
    from cnfkit.support.native import (
        Int,
        Ints,
        Longs,
        Word,
        Words,
        bit,
        ints_of,
        longs_of,
        lowest_bit,
        tail,
        words_of,
    )


@cython.final
@cython.cclass
class HeavySearch(TreeSearch):
    """Looks for a clique that weighs more than `beat`. All weights must be positive.

    No clique of the vertices up to v may weigh more than `ceilings[v]`. A search that is
    `recording` ignores the ceilings, since the verifier does not know them.
    """

    weights: Longs
    ceilings: Longs
    gained: Longs  # For each depth, the weight of the path so far.
    # Scratch space for the bound at one node.
    left: Longs  # The weight that a vertex has not yet given to a set.
    rest: Words
    free: Words
    above: Words  # The candidates whose ceilings are above the budget.
    members: Ints

    def __init__(
        self,
        matrix: NDArray[np.uint64],
        weights: NDArray[np.int64],
        ceilings: NDArray[np.int64],
        beat: Int,
        recording: bool = False,
    ) -> None:
        size: Int = len(weights)
        TreeSearch.__init__(self, matrix, size, (size + 2) * (size + 12) if recording else 0)
        sets, sums = np.zeros((3, self.width + 1), np.uint64), np.zeros((2, size + 1), np.int64)
        members = np.zeros(size + 1, np.int32)
        self.arrays += weights, ceilings, sets, sums, members
        self.weights, self.ceilings = longs_of(weights), longs_of(ceilings)
        self.rest, self.free, self.above = words_of(sets[0]), words_of(sets[1]), words_of(sets[2])
        self.gained, self.left = longs_of(sums[0]), longs_of(sums[1])
        self.members = ints_of(members)
        self._bound(beat)
        self._flush()

    def run(self, beat: Int, work: Int) -> list[int] | None:
        """Search until a heavier clique is found, the work is spent, or the search has finished."""
        limit: Int = self.work + work
        found: Int = 0
        with cython.nogil:
            while self.depth >= 0 and self.work < limit and self.written < self.room and not found:
                vertex: Int = self._descend(self.depth)
                if vertex < 0:
                    self.depth -= 1
                    continue
                self.gained[self.depth + 1] = self.gained[self.depth] + self.weights[vertex]
                self.depth += 1
                self._bound(beat - self.gained[self.depth])
                found = self.gained[self.depth] > beat
        self._flush()
        return [self.path[i] for i in range(self.depth)] if found else None

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _bound(self, budget: Int) -> Int:
        """Move candidates to `branches`, so that no clique of the others passes the budget."""
        width, rest, above = self.width, self.rest, self.above
        settled = tail(self.settled, self.depth * width)
        branches = tail(self.branches, self.depth * width)
        total: Int = 0
        count: Int = 0
        surplus: Int = 0  # How many more branches the ceilings leave than the independent sets.
        for i in range(width):
            word: Word = settled[i]
            rest[i], above[i], branches[i] = word, 0, 0
            while word:
                vertex: Int = 64 * i + lowest_bit(word)
                word &= word - 1
                self.left[vertex], count = self.weights[vertex], count + 1
                total, self.work = total + self.weights[vertex], self.work + 3
                if min(total, self.ceilings[vertex]) > budget:
                    above[i] |= bit(vertex)
                    surplus += 1
        self.work += 60
        if self.recording:
            self._begin_node(self.depth)
            surplus = count + 1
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
            if self.recording:
                self._put(amount)
                for i in range(size):
                    self._put_rank(self.ranks[members[i]])
                self._end_list()
        if self.recording:
            self._end_list()
            self._end_list()  # It has no free sets.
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
