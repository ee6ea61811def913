"""Of each two tasks, one ends before the other starts, or one has no duration."""

from collections.abc import Sequence
from itertools import combinations

from cnfkit.encodings.integer import linear
from cnfkit.encodings.integer.base import Integer
from cnfkit.encodings.integer.clauses import IMPLIES, IS_IMPLIED, Clauses


def require(out: Clauses, when: int, _: None, operands: Sequence[Integer]) -> None:
    for condition in _conditions(out, operands, IMPLIES):
        out.add(-when, *condition)


def refute(out: Clauses, when: int, _: None, operands: Sequence[Integer]) -> None:
    conditions = _conditions(out, operands, IS_IMPLIED)
    out.add(-when, *[-out.any_of(condition, IS_IMPLIED) for condition in conditions])


def apart(out: Clauses, one: Sequence[Integer], other: Sequence[Integer], sides: int) -> list[int]:
    """The clause for two tasks, each given as a start and a duration."""
    clause = []
    for (start, duration), (later, _) in (one, other), (other, one):
        end = linear.total(out, [(1, start), (1, duration)])
        clause += [
            duration.at_most(0),
            linear.literal(out, [(1, end), (-1, later)], "<=", 0, sides),
        ]
    if sides == IMPLIES and one[1].low > 0 and other[1].low > 0:
        out.add(-clause[1], -clause[3])
    return clause


def _conditions(out: Clauses, operands: Sequence[Integer], sides: int) -> list[list[int]]:
    tasks = list(zip(operands[::2], operands[1::2], strict=True))
    pairs = [apart(out, one, other, sides) for one, other in combinations(tasks, 2)]
    return pairs + [[-duration.at_most(-1)] for _, duration in tasks]
