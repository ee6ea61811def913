"""What the two compiled searches for a clique share: their stack, and the record of their nodes.

The fields are declared in tree_search.pxd, from where the other compiled modules can see them.
"""

import cython
import numpy as np
from numpy.typing import NDArray

if not cython.compiled:
    from cnfkit.support.native import Int, Word, bit, bytes_of, ints_of, lowest_bit, tail, words_of

_BUFFER = 1 << 16


class TreeSearch:
    """Branch and bound on a matrix of bits, a counted amount of work at a time.

    If a node may take `node_bytes`, the nodes are recorded in `tree`, in the form that
    verifier/tree.py checks. With 0, nothing is recorded.
    """

    def __init__(self, matrix: NDArray[np.uint64], size: Int, node_bytes: Int) -> None:
        self.width = width = (size + 63) >> 6  # The words in a bitset.
        sets = np.zeros((2, (size + 3) * width), np.uint64)
        lists, buffer = np.zeros((2, size + 1), np.int32), np.empty(_BUFFER + node_bytes, np.uint8)
        self.arrays: list[object] = [matrix, sets, lists]  # They own what the pointers point to.
        self.rows, self.path = words_of(matrix), ints_of(lists[0])
        # For each depth: the candidates that need no branch or have had it, and the others.
        self.settled, self.branches = words_of(sets[0]), words_of(sets[1])
        self.depth = self.work = 0
        for vertex in range(size):
            self.settled[vertex >> 6] |= bit(vertex)

        self.recording, self.tree = node_bytes > 0, bytearray()
        self.pending, self.buffer = buffer, bytes_of(buffer)  # Nodes that are not yet in the tree.
        self.written, self.room = 0, _BUFFER
        self.ranks = ints_of(lists[1])  # Each candidate's place among those of its node, from 1.
        self.last_rank = 0

    @property
    def finished(self) -> bool:
        return self.depth < 0

    def _flush(self) -> None:
        self.tree += self.pending[: self.written].data
        self.written = 0

    def _descend(self, depth: Int) -> Int:
        """Take the next vertex to branch on, and give its candidates to the next depth.

        Returns the vertex, or -1 if there is none.
        """
        width: Int = self.width
        settled, branches = tail(self.settled, depth * width), tail(self.branches, depth * width)
        for i in range(width):
            if branches[i]:
                vertex: Int = 64 * i + lowest_bit(branches[i])
                row = tail(self.rows, vertex * width)
                for j in range(width):
                    settled[width + j] = settled[j] & row[j]
                branches[i] ^= bit(vertex)
                settled[i] |= bit(vertex)
                self.path[depth] = vertex
                return vertex
        return -1

    def _begin_node(self, depth: Int) -> None:
        rank: Int = 0
        for i in range(self.width):
            place: Int = depth * self.width + i
            word: Word = self.settled[place] | self.branches[place]
            while word:
                rank += 1
                self.ranks[64 * i + lowest_bit(word)] = rank
                word &= word - 1

    def _put(self, number: Int) -> None:
        """Seven bits to a byte, lowest first. All bytes but the last have the top bit set."""
        while number > 127:
            self.buffer[self.written] = 128 | (number & 127)
            self.written, number = self.written + 1, number >> 7
        self.buffer[self.written] = number
        self.written += 1

    def _put_rank(self, rank: Int) -> None:
        """The next item of a rising list, which is stored as its gaps."""
        self._put(rank - self.last_rank)
        self.last_rank = rank

    def _end_list(self) -> None:
        self._put(0)
        self.last_rank = 0
