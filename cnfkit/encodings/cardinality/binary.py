"""The binary encodings: a true input writes its index into a register of bits.

At most one, by Frisch, Peugniez, Doggett and Nightingale (2005), has one register: n ceil(lg n)
clauses and ceil(lg n) auxiliaries. Unit propagation enforces it.

At most k, by Frisch and Giannaros (2010), has k registers, and a true input must own one of them:
n + k(n - k + 1) ceil(lg n) clauses and k(n - k + 1 + ceil(lg n)) auxiliaries. Unit propagation
does not enforce it.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import FALSE, Literals, bits_for, bordered, negated
from cnfkit.encodings.base import Encoding


def at_most_one(cnf: Formula, x: Literals) -> None:
    force_index(cnf, x, np.arange(len(x), dtype=np.int32), cnf.auxiliaries(bits_for(len(x))))


def at_most(cnf: Formula, x: Literals, k: int) -> None:
    n = len(x)
    bits = cnf.auxiliaries(bits_for(n), k, 1)
    # With the registers in rising order, register g can only name the inputs g to g + n - k.
    owns = cnf.auxiliaries(k, n - k + 1)
    force_index(cnf, owns, sliding_window_view(np.arange(n, dtype=np.int32), n - k + 1), bits)
    # The ways for input i to own a register lie on a diagonal, which skewing turns into column i.
    ways = _skewed(min(owns, owns.T, key=len), n)
    cnf.add_rows(np.vstack([-x, ways]).T)


def force_index(cnf: Formula, x: Literals, index: Literals, bits: Literals) -> None:
    """Each of x implies that `bits`, lowest first on the first axis, equal its `index`."""
    not_x = negated(x)
    for place, bit in enumerate(bits):
        cnf.add_each(not_x, np.where(index >> place & 1, bit, -bit))


def _skewed(matrix: Literals, width: int) -> Literals:
    """Row r moved r places to the right, with FALSE in the gaps."""
    rows = len(matrix)
    return bordered(matrix, FALSE, (0, 0), (0, rows)).ravel()[: rows * width].reshape(rows, width)


AT_MOST_ONE = Encoding.at_most_one(
    "binary",
    "Each input forces its index on shared bits",
    at_most_one,
    lambda n: n * bits_for(n),
    aliases=("bitwise",),
)
ENCODING = Encoding(
    "binary",
    "Frisch and Giannaros: k registers, each naming one true input",
    at_most,
    lambda n, k: n + k * (n - k + 1) * bits_for(n),
    aliases=("bitwise",),
)
