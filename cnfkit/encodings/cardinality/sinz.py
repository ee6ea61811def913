"""LT_SEQ from Sinz, Towards an Optimal CNF Encoding of Boolean Cardinality Constraints (2005).

s[i][j] is forced when more than j of the inputs up to i hold, and is otherwise free.

2nk + n - 3k - 1 clauses and (n - 1)k auxiliaries. Unit propagation enforces it.
"""

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import Literals, negated
from cnfkit.encodings.base import Encoding


def at_most(cnf: Formula, x: Literals, k: int) -> None:
    s = cnf.auxiliaries(len(x) - 1, k)
    not_x, not_s = negated(x), negated(s)
    cnf.add_each(not_s[0, 1:])
    cnf.add_each(not_x[:-1], s[:, 0])
    cnf.add_each(not_s[:-1], s[1:])
    cnf.add_each(not_x[1:-1, None], not_s[:-1, :-1], s[1:, 1:])
    cnf.add_each(not_x[1:], not_s[:, -1])


ENCODING = Encoding(
    "sinz",
    "Sinz's sequential counter LT_SEQ, in one direction",
    at_most,
    lambda n, k: 2 * n * k + n - 3 * k - 1,
)
