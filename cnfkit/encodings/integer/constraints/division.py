"""The quotient q and the remainder r of a by b: a = q b + r, and |r| < |b|.

If the quotient is rounded down, r has the sign of b, and if towards 0, that of a. For b = 0, q is
0. The parameters say which of the two is wanted, and how it is rounded.
"""

from collections.abc import Sequence

from cnfkit.encodings.integer import linear
from cnfkit.encodings.integer.base import Integer
from cnfkit.encodings.integer.clauses import Clauses
from cnfkit.encodings.integer.constraints.product import multiply
from cnfkit.modelling.domain import Domain


def domain(parameters: tuple[bool, bool], domains: Sequence[Domain]) -> Domain:
    (is_quotient, truncates), (a, b) = parameters, domains
    if is_quotient:
        divisors = {d for d in (b.low, b.high, -1, 1) if d and b.low <= d <= b.high}
        ends = [n // d for n in (a.low, a.high) for d in divisors] + [0] * b.has(0)
        return Domain.between(min(ends), max(ends) + (truncates and max(ends) < 0))
    widest = max(-b.low, b.high) - 1
    if truncates:
        low, high = max(a.low, -widest), min(a.high, widest)
    else:
        low, high = b.low + 1, b.high - 1
    return Domain.union([(min(low, 0), max(high, 0)), *(a if b.has(0) else [])])


def define(
    out: Clauses, result: Integer, parameters: tuple[bool, bool], operands: Sequence[Integer]
) -> None:
    (is_quotient, truncates), (a, b) = parameters, operands
    other = out.integer(domain((not is_quotient, truncates), [a.domain, b.domain]))
    q, r = (result, other) if is_quotient else (other, result)
    linear.require(out, [(1, multiply(out, q, b)), (1, r), (-1, a)], "=", 0)
    out.add(-b.equals(0), q.equals(0))
    for sign, has_sign in (1, -b.at_most(0)), (-1, b.at_most(-1)):
        linear.require(out, [(1, r), (-sign, b)], "<=", -1, when=has_sign)
        linear.require(out, [(-1, r), (-sign, b)], "<=", -1, when=has_sign)
    leader = a if truncates else b
    out.add(leader.at_most(-truncates), -r.at_most(-1))
    out.add(-leader.at_most(truncates - 1), r.at_most(0))
