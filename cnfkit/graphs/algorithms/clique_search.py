"""Branch and bound for a clique in a matrix of bits, with the bounds of MoMC and CliSAT.

Suppose that a node needs more than k of its candidates. Those that fit into k colour classes need
no branch. Each class is then read as a soft clause, "the clique has one of these". A further vertex
needs no branch either if unit propagation from it empties a class: the vertex and the classes that
took part give no more to a clique than those classes alone. They are not used again, except for
vertices that are not adjacent to it (Li, Jiang and Manya 2017; San Segundo and others 2023).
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
        random_below,
        tail,
        words_of,
    )

_NONE = cython.declare(Int, -1)
_SEVERAL = cython.declare(Int, -2)


@cython.final
@cython.cclass
class BitsetSearch(TreeSearch):
    """Looks for a clique of more than `beat` vertices."""

    # Scratch space for the bound at one node.
    classes: Words  # The k classes, and then the independent set of each round.
    unused: Ints  # The classes that no conflict has used up.
    used: Ints  # For each class, 0, or the `round` in which a conflict used it.
    round: Int  # Counts the independent sets of further vertices.
    waiting: Ints  # The classes that propagation has not yet made units.
    units: Ints
    alive: Words  # What is adjacent to the first 0, 1, 2... units.
    rest: Words
    needed: Words

    def __init__(
        self, matrix: NDArray[np.uint64], size: Int, beat: Int, recording: bool = False
    ) -> None:
        TreeSearch.__init__(self, matrix, size, 16 * size + 2 if recording else 0)
        sets = np.zeros((3, (size + 3) * self.width), np.uint64)
        lists = np.zeros((4, size + 1), np.int32)
        self.arrays += sets, lists
        self.classes, self.alive = words_of(sets[0]), words_of(sets[1])
        self.rest = words_of(sets[2])
        self.needed = tail(self.rest, self.width)
        self.unused, self.used = ints_of(lists[0]), ints_of(lists[1])
        self.waiting, self.units = ints_of(lists[2]), ints_of(lists[3])
        self._bound(0, beat)
        self._flush()

    def run(self, beat: Int, work: Int) -> list[int] | None:
        """Search until a larger clique is found, the work is spent, or the search has finished."""
        limit: Int = self.work + work
        with cython.nogil:
            while self.depth >= 0 and self.work < limit and self.written < self.room:
                if self._descend(self.depth) < 0:
                    self.depth -= 1
                    continue
                self.depth += 1
                self._bound(self.depth, beat - self.depth)
                if self.depth > beat:
                    break
        self._flush()
        return [self.path[i] for i in range(self.depth)] if self.depth > max(beat, 0) else None

    def sample(self, beat: Int, random: NDArray[np.int64]) -> float:
        """Knuth's estimate of the search's work, from one random path. Use it before `run`."""
        state: Longs = longs_of(random)
        width: Int = self.width
        root = [(self.settled[i], self.branches[i]) for i in range(width)]
        total, nodes = 0.0, 1.0
        depth: Int = 0
        while count := sum(
            [int(self.branches[depth * width + i]).bit_count() for i in range(width)]
        ):
            for _ in range(random_below(state, count) + 1):
                self._descend(depth)
            before: Int = self.work
            depth += 1
            self._bound(depth, beat - depth)
            nodes *= count
            total += nodes * (self.work - before)
        for i in range(width):
            self.settled[i], self.branches[i] = root[i]
        return total

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _bound(self, depth: Int, k: Int) -> Int:
        """Move candidates to `branches`, so that those left hold no clique of more than k."""
        width: Int = self.width
        settled, branches = tail(self.settled, depth * width), tail(self.branches, depth * width)
        rest: Words = self.rest
        for i in range(width):
            rest[i], branches[i] = settled[i], 0
        self.work, self.round = self.work + 20, 0
        count: Int = 0
        while count < k and self._independent_set(tail(self.classes, count * width)):
            self.unused[count], self.used[count] = count, 0
            count += 1
        if count < k:
            return self._record(depth, count)
        self._recolor(k)
        free: Words = tail(self.classes, count * width)
        while count > 1 and self._independent_set(free):
            self.round += 1
            for i in range(width):
                word: Word = free[i]
                while word:
                    vertex: Int = 64 * i + lowest_bit(word)
                    word &= word - 1
                    if not self._fails(vertex, count):
                        branches[i] |= bit(vertex)
            kept: Int = 0
            for i in range(count):
                self.unused[kept] = self.unused[i]
                kept += self.used[self.unused[i]] == 0
            count, free = kept, tail(free, width)
        for i in range(width):
            branches[i] |= rest[i]
            settled[i] ^= branches[i]
        return self._record(depth, max(k, 0))

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _record(self, depth: Int, count: Int) -> Int:
        """Write the node's `count` classes, and then each round's vertices and used classes."""
        if not self.recording:
            return 0
        width: Int = self.width
        settled = tail(self.settled, depth * width)
        self._begin_node(depth)
        for color in range(count):
            self._record_set(tail(self.classes, color * width), settled)
        self._end_list()
        for number in range(self.round):
            if _meet(tail(self.classes, (count + number) * width), settled, width):
                self._record_set(tail(self.classes, (count + number) * width), settled)
                for color in range(count):
                    if self.used[color] == number + 1:
                        self._put_rank(color + 1)
                self._end_list()
        self._end_list()
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _record_set(self, members: Words, settled: Words) -> Int:
        self._put(1)
        for i in range(self.width):
            word: Word = members[i] & settled[i]
            while word:
                self._put_rank(self.ranks[64 * i + lowest_bit(word)])
                word &= word - 1
        self._end_list()
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _independent_set(self, members: Words) -> Int:
        """Take a greedy independent set out of `rest`. Returns its size."""
        width: Int = self.width
        rest, rows = self.rest, self.rows
        size: Int = 0
        for i in range(width):
            members[i] = rest[i]
        for i in range(width):
            word: Word = members[i]
            chosen: Word = 0
            while word:
                place: Int = lowest_bit(word)
                row = tail(rows, (64 * i + place) * width)
                chosen |= bit(place)
                word &= (word - 1) & ~row[i]
                for j in range(i + 1, width):
                    members[j] &= ~row[j]
                size += 1
            members[i] = chosen
            rest[i] ^= chosen
        self.work += (size + 1) * (width + 4)
        return size

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _recolor(self, k: Int) -> Int:
        """Tomita's Re-NUMBER: a vertex enters a class if its one neighbour there can move on."""
        width: Int = self.width
        rest, rows, classes = self.rest, self.rows, self.classes
        looks: Int = 0
        for i in range(width):
            word: Word = rest[i]
            while word:
                vertex: Int = 64 * i + lowest_bit(word)
                word &= word - 1
                for color in range(k - 1):
                    members = tail(classes, color * width)
                    other: Int = _sole(members, tail(rows, vertex * width), width)
                    looks += 1
                    if other == _SEVERAL:
                        continue
                    if other != _NONE:
                        target: Int = color + 1
                        while target < k and _meet(
                            tail(classes, target * width), tail(rows, other * width), width
                        ):
                            target += 1
                        looks += target - color
                        if target == k:
                            continue
                        members[other >> 6] ^= bit(other)
                        classes[target * width + (other >> 6)] |= bit(other)
                    members[i] |= bit(vertex)
                    rest[i] ^= bit(vertex)
                    break
        self.work += looks * (width + 2)
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _fails(self, vertex: Int, count: Int) -> Int:
        """Whether unit propagation from the vertex empties one of the `count` unused classes."""
        width: Int = self.width
        alive: Words = self.alive
        waiting, classes = self.waiting, self.classes
        for i in range(width):
            alive[i] = self.rows[vertex * width + i]
        for i in range(count):
            waiting[i] = self.unused[i]
        units: Int = 0
        before: Int = -1
        while units > before:
            before = units
            kept: Int = 0
            self.work += count * (width + 4)
            for i in range(count):
                color: Int = waiting[i]
                unit: Int = _sole(tail(classes, color * width), alive, width)
                if unit == _SEVERAL:
                    waiting[kept] = color
                    kept += 1
                elif unit == _NONE:
                    return self._use_up(color, units)
                else:
                    for j in range(width):
                        alive[width + j] = alive[j] & self.rows[unit * width + j]
                    alive = tail(alive, width)
                    self.units[units] = color
                    units += 1
            count = kept
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _use_up(self, emptied: Int, units: Int) -> Int:
        """Mark the emptied class, and those whose units removed a member of a marked class."""
        width: Int = self.width
        needed, classes = self.needed, self.classes
        self.used[emptied] = self.round
        for j in range(width):
            needed[j] = classes[emptied * width + j]
        for step in range(units - 1, -1, -1):
            alive = tail(self.alive, step * width)
            removed: Word = 0
            for j in range(width):
                removed |= needed[j] & alive[j] & ~alive[width + j]
            if removed:
                self.used[self.units[step]] = self.round
                for j in range(width):
                    needed[j] |= classes[self.units[step] * width + j]
        return 1


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _sole(one: Words, other: Words, width: Int) -> Int:
    """The one vertex that is in both sets, or _NONE, or _SEVERAL."""
    union: Word = 0
    words: Int = 0
    place: Int = 0
    for i in range(width):
        word: Word = one[i] & other[i]
        union |= word
        words += word != 0
        place += i * (word != 0)
    if (words > 1) | (union & (union - 1) != 0):
        return _SEVERAL
    return 64 * place + lowest_bit(union) if words else _NONE


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _meet(one: Words, other: Words, width: Int) -> Word:
    common: Word = 0
    for i in range(width):
        common |= one[i] & other[i]
    return common
