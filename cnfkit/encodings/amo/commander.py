"""The commander encoding of Klieber and Kwon (2007), with their best group size, three.

Each group has at most one true input, and a commander that holds exactly when it has one. The
commanders are then treated likewise.

About 3.5n clauses and n/2 auxiliaries. Unit propagation enforces it.
"""

import math

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import Literals
from cnfkit.encodings.base import Encoding
from cnfkit.encodings.cardinality import pairwise

_GROUP = 3


def at_most_one(cnf: Formula, x: Literals) -> None:
    while len(x) > _GROUP:
        groups = pairwise.within_groups(cnf, x, _GROUP)
        x = cnf.auxiliaries(len(groups))
        cnf.add_each(-groups, x[:, None])
        cnf.add_each(-x, *groups.T)
    pairwise.at_most(cnf, x, 1)


def _clauses(n: int) -> int:
    if n <= _GROUP:
        return math.comb(n, 2)
    full, rest = divmod(n, _GROUP)
    groups = full + (rest > 0)
    return full * math.comb(_GROUP, 2) + math.comb(rest, 2) + n + groups + _clauses(groups)


ENCODING = Encoding.at_most_one(
    "commander", "Klieber and Kwon: a tree of groups of three", at_most_one, _clauses
)
