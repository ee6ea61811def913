"""The sequential counter, defined in both directions, so that the inputs fix every auxiliary.

s[j][d] holds exactly when at least j of the first j + d inputs do. A count above k is forbidden,
and after n - k false inputs the bound is safe, so only j <= k and d < n - k can matter. That is
the rectangle of Knuth's Satisfiability (2015), section 7.2.2.2.

4k(n - k) - k clauses and k(n - k) auxiliaries; exactly k takes k clauses more. Unit propagation
enforces it.
"""

from numpy.lib.stride_tricks import sliding_window_view

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import Literals, negated
from cnfkit.encodings.base import Encoding


def at_most(cnf: Formula, x: Literals, k: int) -> None:
    _count(cnf, x, k)


def exactly(cnf: Formula, x: Literals, k: int) -> None:
    s = _count(cnf, x, k)
    # Once n - k inputs are false, the next must be true.
    cnf.add_each(s[:, -1], x[-k:])


def _count(cnf: Formula, x: Literals, k: int) -> Literals:
    s = cnf.auxiliaries(k, len(x) - k)
    not_s = negated(s)
    # The last of the inputs that each cell counts, with one row more for a count of k + 1.
    last = sliding_window_view(x, len(x) - k)
    not_last = sliding_window_view(negated(x), len(x) - k)

    # A count stays, and a true input raises it, but never past k.
    cnf.add_each(not_s[:, :-1], s[:, 1:])
    cnf.add_each(not_last[0], s[0])
    cnf.add_each(not_last[1:k], not_s[:-1], s[1:])
    cnf.add_each(not_last[k], not_s[-1])
    # A count rises by one at most, and only with a true input.
    cnf.add_each(not_s[1:], s[:-1])
    cnf.add_each(not_s[:, 0], last[:k, 0])
    cnf.add_each(not_s[:, 1:], s[:, :-1], last[:k, 1:])
    return s


ENCODING = Encoding(
    "sequential",
    "A unary running count that the inputs determine",
    at_most,
    lambda n, k: 4 * k * (n - k) - k,
    exactly,
    aliases=("seqcounter",),
)
