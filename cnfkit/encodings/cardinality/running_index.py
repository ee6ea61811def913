"""The running-index encoding of Manyem (2019).

index[s][c] holds exactly when c of the first s inputs do. The paper also has O(n^4) rules that
keep arcs from crossing. They follow from the others and are left out; as printed, the first of
them is also too strong, since it should only apply to two different counts.

C(n + 2, 3) + 3n(n + 1) + n - k + 1 clauses and (n + 1)(n + 2)/2 auxiliaries. Unit propagation
does not enforce it.
"""

import math

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import Literals
from cnfkit.encodings.base import Encoding


def at_most(cnf: Formula, x: Literals, k: int) -> None:
    cnf.add_each(-_count(cnf, x)[k + 1 :])


def exactly(cnf: Formula, x: Literals, k: int) -> None:
    total = _count(cnf, x)
    cnf.add_each(-total[:k])
    cnf.add_each(-total[k + 1 :])


def _count(cnf: Formula, x: Literals) -> Literals:
    """A literal for each possible number of true inputs."""
    before = cnf.auxiliaries(1)
    cnf.add_each(before)
    for literal in x:
        after = cnf.auxiliaries(len(before) + 1)
        cnf.add_subsets(-after, 2)
        # Any two of a count, the next count, and the input between them imply the third.
        for step, following in ((-literal, after[:-1]), (literal, after[1:])):
            cnf.add_each(-before, -step, following)
            cnf.add_each(-following, -step, before)
            cnf.add_each(-before, -following, step)
        before = after
    return before


ENCODING = Encoding(
    "running-index",
    "Manyem: the exact count after each input; cubic, for study",
    at_most,
    lambda n, k: math.comb(n + 2, 3) + 3 * n * (n + 1) + n - k + 1,
    exactly,
)
