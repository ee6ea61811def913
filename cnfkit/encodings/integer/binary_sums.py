"""A sum of integers in binary, as in Picat (Zhou and Kjellerstrand 2017).

The positive terms are added up by full adders, and so are the negative ones. Then the two numbers
are compared. The size is linear in the number of digits, and little is propagated.
"""

from collections import deque
from collections.abc import Sequence
from itertools import pairwise, zip_longest

from cnfkit.cnf.literals import FALSE, TRUE
from cnfkit.encodings.integer.clauses import Clauses


def require(
    out: Clauses, terms: Sequence[tuple[int, int]], is_equal: bool, k: int, when: int
) -> None:
    """Each term is a weight and a literal."""
    terms = [*terms, (-k, TRUE)]
    left = _number(out, tuple((w, x) for w, x in terms if w > 0))
    right = _number(out, tuple((-w, x) for w, x in terms if w < 0))
    for a, b in reversed([*zip_longest(left, right, fillvalue=FALSE)]):
        # `when` now says that the comparison is wanted, and that the higher digits are equal.
        out.flat += (-when, -a, b, 0)
        if is_equal:
            out.flat += (-when, a, -b, 0)
        elif (a, b) == (FALSE, TRUE):
            break
        elif a != TRUE and b != FALSE:
            tied = out.new()
            out.flat += (-when, -a, tied, 0, -when, b, tied, 0)
            when = tied
    out.make_room()


def _number(out: Clauses, terms: tuple[tuple[int, int], ...]) -> list[int]:
    """The digits of a sum with positive weights, lowest first."""
    if (digits := out.shared.get(key := ("digits", terms))) is None:
        width = sum(weight for weight, _ in terms).bit_length()
        columns = [deque[int]() for _ in range(width + 1)]
        for weight, literal in terms:
            while weight:
                columns[(weight & -weight).bit_length() - 1].append(literal)
                weight &= weight - 1
        for column, following in pairwise(columns):
            while len(column) > 1:
                digit, carry = _add(out, [column.popleft() for _ in range(min(len(column), 3))])
                column.append(digit)
                following.append(carry)
        digits = out.shared[key] = [column[0] if column else FALSE for column in columns[:-1]]
    return digits


def _add(out: Clauses, inputs: list[int]) -> tuple[int, int]:
    """A half or a full adder. Returns its sum and its carry."""
    if len(inputs) == 2 and TRUE in inputs:
        other = inputs[inputs[0] == TRUE]
        return -other, other
    a, b, c = inputs if len(inputs) == 3 else (*inputs, FALSE)
    s, carry = out.new(), out.new()
    flat = out.flat
    flat += (-a, -b, carry, 0, -a, -c, carry, 0, -b, -c, carry, 0)
    flat += (a, b, -carry, 0, a, c, -carry, 0, b, c, -carry, 0)
    # Given the carry, the sum says whether one input or all are on the carry's side.
    flat += (-a, carry, s, 0, -b, carry, s, 0, -c, carry, s, 0, -a, -b, -c, s, 0)
    flat += (a, -carry, -s, 0, b, -carry, -s, 0, c, -carry, -s, 0, a, b, c, -s, 0)
    return s, carry
