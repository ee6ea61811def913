"""Sorting the inputs with comparators, true ones first, and forbidding output k + 1.

`sortnetwrk` is Batcher's odd-even merge sort (1968) on the next power of two. `cardnetwrk` is the
cardinality network of Asin, Nieuwenhuis, Oliveras and Rodriguez-Carbonell (2009): it sorts blocks
of just over k inputs, and keeps only the front of each merge.

Three clauses and two auxiliaries for each comparator, of which there are O(n lg^2 n) and
O(n lg^2 k). Unit propagation enforces both.
"""

import numpy as np

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import Literals, bits_for, negated
from cnfkit.encodings.base import Encoding


def _at_most(cnf: Formula, x: Literals, k: int, block: int) -> None:
    """`block` is a power of two above k. All rows of a level are merged in one call."""
    if gap := -len(x) % block:
        false = cnf.auxiliaries(1)
        cnf.add(-false)
        x = np.concatenate([x, false.repeat(gap)])
    rows = x[:, None]
    while rows.shape[1] < block:
        rows = _merged(cnf, rows[0::2], rows[1::2], whole=True)
    while len(rows) > 1:
        paired = len(rows) // 2 * 2
        fronts = _merged(cnf, rows[0:paired:2], rows[1:paired:2], whole=False)
        rows = np.concatenate([fronts[:, :block], rows[paired:]])
    cnf.add([-rows[0, k]])


def _merged(cnf: Formula, a: Literals, b: Literals, *, whole: bool) -> Literals:
    """Merge rows of m sorted literals in pairs. Keep all 2m outputs if `whole`, else m + 1."""
    if a.shape[1] == 1:
        return _compared(cnf, a, b)
    a, b = (np.concatenate([side[:, 0::2], side[:, 1::2]]) for side in (a, b))
    even, odd = np.split(_merged(cnf, a, b, whole=whole), 2)
    middle = _compared(cnf, even[:, 1:], odd[:, :-1])
    return np.hstack([even[:, :1], middle, odd[:, -1:]] if whole else [even[:, :1], middle])


def _compared(cnf: Formula, a: Literals, b: Literals) -> Literals:
    """The larger and the smaller of each pair, side by side."""
    outputs = cnf.auxiliaries(*a.shape, 2)
    not_a, not_b = negated(a), negated(b)
    cnf.add_each(not_a, outputs[..., 0])
    cnf.add_each(not_b, outputs[..., 0])
    cnf.add_each(not_a, not_b, outputs[..., 1])
    return outputs.reshape(len(a), -1)


def _clauses(n: int, block: int) -> int:
    depth, blocks = bits_for(block), -(-n // block)
    sorter = (depth * depth - depth + 4) * block // 4 - 1
    merger = block + depth * block // 2
    return 3 * (blocks * sorter + (blocks - 1) * merger) + 1 + (n % block > 0)


SORTING = Encoding(
    "sortnetwrk",
    "Batcher's odd-even sorting network",
    lambda cnf, x, k: _at_most(cnf, x, k, 1 << bits_for(len(x))),
    lambda n, _: _clauses(n, 1 << bits_for(n)),
)
CARDINALITY = Encoding(
    "cardnetwrk",
    "Asin and others: a sorting network for the first k + 1 outputs",
    lambda cnf, x, k: _at_most(cnf, x, k, 1 << bits_for(k + 1)),
    lambda n, k: _clauses(n, 1 << bits_for(k + 1)),
)
