"""The maximum is at least each operand, and at most one of them. The minimum is -max(-x).

The parameter is 1 for the maximum, and -1 for the minimum.
"""

from collections.abc import Sequence

from cnfkit.encodings.integer import linear
from cnfkit.encodings.integer.base import Integer
from cnfkit.encodings.integer.clauses import IMPLIES, Clauses
from cnfkit.encodings.integer.view import View
from cnfkit.modelling.domain import Domain


def domain(sign: int, domains: Sequence[Domain]) -> Domain:
    best = max if sign > 0 else min
    ends = Domain.between(best(d.low for d in domains), best(d.high for d in domains))
    return ends & Domain.union(part for d in domains for part in d)


def define(out: Clauses, result: Integer, sign: int, operands: Sequence[Integer]) -> None:
    top, others = View(result, sign), [View(x, sign) for x in operands]
    others = [x for x in others if x.high >= top.low]
    for x in others:
        linear.require(out, [(1, x), (-1, top)], "<=", 0)
    if top.is_unary and all(x.is_unary for x in others):
        for value in top.values:
            out.add(top.at_most(value - 1), *[-x.at_most(value - 1) for x in others])
    else:
        out.add(*[linear.literal(out, [(1, top), (-1, x)], "<=", 0, IMPLIES) for x in others])
