"""`auto`: an encoding picked by n and k. docs/encodings.md has the measurements behind it."""

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import Literals
from cnfkit.encodings.base import Encoding
from cnfkit.encodings.cardinality import networks, pairwise, sequential, sinz, totalizer


def choose(n: int, k: int) -> Encoding:
    if k == 1:
        return pairwise.ENCODING if n <= 8 else sinz.ENCODING
    if pairwise.clauses(n, k) <= sinz.ENCODING.clauses(n, k):
        return pairwise.ENCODING
    if min(k, n - k) <= 8:
        return sequential.ENCODING
    return totalizer.ENCODING if n <= 300 else networks.CARDINALITY


def _at_most(cnf: Formula, x: Literals, k: int) -> None:
    choose(len(x), k).at_most(cnf, x, k)


# `Constraints` calls `choose` itself, so that it can use the chosen encoding's `exactly`.
ENCODING = Encoding("auto", "Chosen by the size of each constraint", _at_most)
