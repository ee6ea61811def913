"""LT_PAR from Sinz, Towards an Optimal CNF Encoding of Boolean Cardinality Constraints (2005).

A tree of binary adders counts the inputs, and a comparator bounds the count. The adders are
defined in one direction, so the count can be too high but never too low.

At most 7n - 3 floor(lg n) - 6 clauses and 2n - 2 auxiliaries. Unit propagation does not enforce
it.
"""

import numpy as np

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import FALSE, Literals, frozen, negated
from cnfkit.encodings.base import Encoding


def at_most(cnf: Formula, x: Literals, k: int) -> None:
    bound_binary_number(cnf, [int(bit[0]) for bit in _count(cnf, x[None])], k)


def bound_binary_number(cnf: Formula, bits: list[int], k: int) -> None:
    """The bits, lowest first, spell at most k. There must be enough of them to spell k."""
    # A number exceeds k if it has a 1 where k has a 0, and every 1 that k has above that place.
    for place, bit in enumerate(bits):
        if not k >> place & 1:
            cnf.add([-bit, *(-bits[i] for i in range(place + 1, len(bits)) if k >> i & 1)])


def _count(cnf: Formula, rows: Literals) -> list[Literals]:
    """The bits of the number of true inputs in each row, lowest first."""
    n = rows.shape[1]
    if n <= 1:
        return list(rows.T)
    split = 2 ** (n.bit_length() - 1) - 1
    if n == 2 * split + 1:  # Equal halves are counted together, which keeps the calls few.
        both = _count(cnf, frozen(np.concatenate([rows[:, :split], rows[:, split:-1]])))
        left, right = [bit[: len(rows)] for bit in both], [bit[len(rows) :] for bit in both]
    else:
        left, right = _count(cnf, rows[:, :split]), _count(cnf, rows[:, split:-1])
    bits, carry = [], rows[:, -1]
    for place, a in enumerate(left):
        b = right[place] if place < len(right) else np.full(1, FALSE, dtype=np.int32)
        bit, carry = _add(cnf, a, b, carry)
        bits.append(bit)
    return [*bits, carry]


def _add(cnf: Formula, a: Literals, b: Literals, c: Literals) -> tuple[Literals, Literals]:
    """A full adder. With b constant, three of its clauses remain, and they are the half adder."""
    total, carry = cnf.auxiliaries(2, len(a))
    not_a, not_b, not_c = negated(a), negated(b), negated(c)
    cnf.add_each(not_a, b, c, total)
    cnf.add_each(a, not_b, c, total)
    cnf.add_each(a, b, not_c, total)
    cnf.add_each(not_a, not_b, not_c, total)
    cnf.add_each(not_a, not_b, carry)
    cnf.add_each(not_a, not_c, carry)
    cnf.add_each(not_b, not_c, carry)
    return total, carry


def _clauses(n: int, k: int) -> int:
    width = n.bit_length()
    full_adders, half_adders = n - width, width - n.bit_count()
    return 7 * full_adders + 3 * half_adders + width - k.bit_count()


ENCODING = Encoding(
    "sinz-parallel", "Sinz's LT_PAR: binary adders and a comparator", at_most, _clauses
)
