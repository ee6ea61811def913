"""The product encoding of Chen, A New SAT Encoding of the At-Most-One Constraint (2010).

The inputs fill a square grid, each implies its row and its column, and at most one row and one
column hold, by the same method.

2n + 4 sqrt(n) + O(n^(1/4)) clauses and 2 sqrt(n) + O(n^(1/4)) auxiliaries. Unit propagation
enforces it.
"""

import math

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import FALSE, Literals, bordered, negated
from cnfkit.encodings.base import Encoding
from cnfkit.encodings.cardinality import pairwise

# Up to here a grid would only add clauses.
_PAIRWISE_UP_TO = 6


def at_most_one(cnf: Formula, x: Literals) -> None:
    if len(x) <= _PAIRWISE_UP_TO:
        pairwise.at_most(cnf, x, 1)
        return
    height, width = _grid(len(x))
    rows, columns = cnf.auxiliaries(height), cnf.auxiliaries(width)
    not_x = negated(bordered(x, FALSE, (0, height * width - len(x)))).reshape(height, width)
    cnf.add_each(not_x, rows[:, None])
    cnf.add_each(not_x, columns)
    at_most_one(cnf, rows)
    at_most_one(cnf, columns)


def _grid(n: int) -> tuple[int, int]:
    width = math.isqrt(n - 1) + 1
    return -(-n // width), width


def _clauses(n: int) -> int:
    return math.comb(n, 2) if n <= _PAIRWISE_UP_TO else 2 * n + sum(map(_clauses, _grid(n)))


ENCODING = Encoding.at_most_one(
    "product", "Chen: one row and one column of a grid; the fewest clauses", at_most_one, _clauses
)
