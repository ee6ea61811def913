"""The totalizer of Bailleux and Boufkhad (2003), in the direction that an upper bound needs.

A balanced tree, in which each node counts its leaves in unary.

C(n, 2) + a + 1 clauses and a auxiliaries, where a is about n lg n. Unit propagation enforces it.
"""

import math

from numpy.lib.stride_tricks import sliding_window_view

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import Literals, bits_for, negated
from cnfkit.encodings.base import Encoding


def at_most(cnf: Formula, x: Literals, k: int) -> None:
    cnf.add([-_count(cnf, x)[k]])


def _count(cnf: Formula, x: Literals) -> Literals:
    """A unary count: output i, from 0, is forced true when more than i of x are true."""
    if len(x) == 1:
        return x
    middle = len(x) // 2
    not_left, not_right = negated(_count(cnf, x[:middle])), negated(_count(cnf, x[middle:]))
    total = cnf.auxiliaries(len(x))
    cnf.add_each(not_left, total[: len(not_left)])
    cnf.add_each(not_right, total[: len(not_right)])
    cnf.add_each(not_left[:, None], not_right, sliding_window_view(total[1:], len(not_right)))
    return total


def _clauses(n: int, _: int) -> int:
    depth = bits_for(n)
    return math.comb(n, 2) + n * (depth + 1) - (1 << depth) + 1


ENCODING = Encoding("totalizer", "Bailleux and Boufkhad: a tree of unary sums", at_most, _clauses)
