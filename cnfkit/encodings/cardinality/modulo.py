"""Totalizers that count in two unary digits: a quotient and a remainder modulo p.

`mtotalizer` is that of Ogawa, Liu, Hasegawa, Koshimura and Fujita (2013), with p = sqrt(n).
`kmtotalizer`, of Morgado, Ignatiev and Marques-Silva (2015), has p = sqrt(k) and leaves out
quotients above k / p. A digit's value is the length of its true prefix, and a node's two digits
are forced to represent at least the number of its true leaves.

O(n sqrt(n)) and O(n sqrt(k)) clauses. Unit propagation does not enforce them.
"""

import math
from collections.abc import Iterator
from functools import cache
from typing import TypeAlias

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import FALSE, TRUE, Literals, bordered, negated
from cnfkit.encodings.base import Encoding

# A quotient and a remainder for each row. In both, column i says "at least i".
_Count: TypeAlias = tuple[Literals, Literals]


def _at_most(cnf: Formula, x: Literals, k: int, most: int) -> None:
    """`most` is the highest count that the tree must be able to represent."""
    p = _modulus(most)
    (count,) = _counts(cnf, [x[None]], p, most // p)
    quotient, remainder = (bordered(digit[0], FALSE, (0, 1)) for digit in count)
    cnf.add([-quotient[k // p + 1]])
    cnf.add([-quotient[k // p], -remainder[k % p + 1]])


def _counts(cnf: Formula, level: list[Literals], p: int, cap: int) -> Iterator[_Count]:
    """Count the true literals in each row of each matrix, for one level of the tree.

    A level has nodes of at most two widths, and all those of one width are encoded together.
    """
    widths = sorted({x.shape[1] for x in level})
    stacks = {n: np.vstack([x for x in level if x.shape[1] == n]) for n in widths}
    halves = [half for n, x in stacks.items() if n > 1 for half in np.hsplit(x, [n // 2])]
    below = _counts(cnf, halves, p, cap)
    counts = {
        n: _added(cnf, next(below), next(below), n, p, cap)
        if n > 1
        else (_digit(x[:, :0]), _digit(x))
        for n, x in stacks.items()
    }
    for rows, n in (x.shape for x in level):
        quotient, remainder = counts[n]
        yield quotient[:rows], remainder[:rows]
        counts[n] = quotient[rows:], remainder[rows:]


def _added(cnf: Formula, left: _Count, right: _Count, n: int, p: int, cap: int) -> _Count:
    rows = len(left[0])
    quotient = _digit(cnf.auxiliaries(rows, min(n // p, cap)))
    remainder = _digit(cnf.auxiliaries(rows, min(n, p - 1)))
    carry = cnf.auxiliaries(rows, 1) if n >= p else np.full((rows, 1), FALSE, dtype=np.int32)

    # A sum s of remainders implies: if s < p, remainder s or a carry; if s = p, a carry; and if
    # s > p, remainder s - p.
    wrapped = np.hstack([bordered(remainder, FALSE, (0, 0), (0, 1)), remainder[:, 1:]])
    _sums_imply(cnf, left[1], right[1], wrapped, np.broadcast_to(carry, (rows, p + 1)))
    _sums_imply(cnf, left[0], right[0], quotient)
    every = np.broadcast_to(-carry, (rows, 2 * quotient.shape[1]))
    _sums_imply(cnf, left[0], right[0], quotient[:, 1:], every)
    return quotient, remainder


def _digit(literals: Literals) -> Literals:
    return bordered(literals, TRUE, (0, 0), (1, 0))


def _sums_imply(cnf: Formula, a: Literals, b: Literals, *tables: Literals) -> None:
    """a[i] and b[j] imply column i + j of one of the tables, which are false past their ends."""
    sums = a.shape[1] + b.shape[1] - 1
    columns = []
    for table in tables:
        padded = bordered(table[:, :sums], FALSE, (0, 0), (0, max(sums - table.shape[1], 0)))
        columns.append(sliding_window_view(padded, b.shape[1], axis=1))
    cnf.add_each(negated(a)[:, :, None], negated(b)[:, None, :], *columns)


def _modulus(most: int) -> int:
    return max(math.isqrt(most), 2)


def _clauses(n: int, most: int) -> int:
    """The clauses of the tree. The bound itself takes up to two more."""
    p = _modulus(most)

    @cache
    def subtree(size: int) -> int:
        if size == 1:
            return 0
        halves = size // 2, size - size // 2
        remainders = math.prod(min(half, p - 1) + 1 for half in halves)
        quotients = math.prod(min(half // p, most // p) + 1 for half in halves)
        return sum(map(subtree, halves)) + remainders + quotients * (1 + (size >= p)) - 2

    return subtree(n)


MODULO = Encoding(
    "mtotalizer",
    "Ogawa and others: a totalizer that counts modulo sqrt(n)",
    lambda cnf, x, k: _at_most(cnf, x, k, len(x)),
    lambda n, _: _clauses(n, n),
)
BOUNDED = Encoding(
    "kmtotalizer",
    "Morgado and others: the modulo totalizer, cut off at k",
    lambda cnf, x, k: _at_most(cnf, x, k, k),
    _clauses,
)
