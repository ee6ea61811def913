"""The bimander encoding of Nguyen and Mai (2015), with m = ceil(n/2) groups.

The two inputs of a group exclude each other, and each forces the group's index on shared bits.

floor(n/2) + n ceil(lg m) clauses and ceil(lg m) auxiliaries. Unit propagation enforces it.
"""

import numpy as np

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import Literals, bits_for
from cnfkit.encodings.base import Encoding
from cnfkit.encodings.cardinality import binary, pairwise


def at_most_one(cnf: Formula, x: Literals) -> None:
    groups = pairwise.within_groups(cnf, x, 2)
    index = np.arange(len(x), dtype=np.int32) // 2
    binary.force_index(cnf, x, index, cnf.auxiliaries(bits_for(len(groups))))


ENCODING = Encoding.at_most_one(
    "bimander",
    "Nguyen and Mai: pairwise within pairs, binary between them",
    at_most_one,
    lambda n: n // 2 + n * bits_for((n + 1) // 2),
)
