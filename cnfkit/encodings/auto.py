"""`auto`: an encoding picked by n and k."""

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import Literals
from cnfkit.encodings.base import Encoding
from cnfkit.encodings.cardinality import networks, pairwise, sequential, sinz, totalizer

# The encoding that solves fastest is taken if it has at most this many times the fewest literals.
_ROOM = 2


def choose(n: int, k: int, for_long_rows: Encoding | None = None) -> Encoding:
    if k == 1 and for_long_rows and n > 30:
        return for_long_rows
    if k == 1:
        return pairwise.ENCODING if n <= 8 else sinz.ENCODING
    # The encodings that propagate, each with the literals in ten of its clauses.
    lengths = {
        pairwise.ENCODING: 10 * (k + 1),
        sinz.ENCODING: 25,
        sequential.ENCODING: 25,
        totalizer.ENCODING: 30,
        networks.CARDINALITY: 24,
    }
    literals = {each: each.clauses(n, k) * length for each, length in lengths.items()}
    smallest = min(literals, key=literals.__getitem__)
    fastest = sequential.ENCODING if min(k, n - k) <= 8 else totalizer.ENCODING
    if smallest is pairwise.ENCODING or literals[fastest] > _ROOM * literals[smallest]:
        return smallest
    return fastest


def _at_most(cnf: Formula, x: Literals, k: int) -> None:
    choose(len(x), k).at_most(cnf, x, k)


# `Constraints` calls `choose` itself, so that it can use the chosen encoding's `exactly`.
ENCODING = Encoding("auto", "Chosen by the size of each constraint", _at_most)
