"""A product, case by case if a factor has few values, and otherwise by long multiplication.

In long multiplication each pair of binary digits gives a term, which counts if both are 1.
"""

from collections.abc import Sequence

from cnfkit.cnf.literals import TRUE
from cnfkit.encodings.integer import binary_sums, linear
from cnfkit.encodings.integer.base import Integer
from cnfkit.encodings.integer.clauses import Clauses
from cnfkit.modelling.domain import Domain
from cnfkit.support.errors import LimitError

_FEW_CASES = 4096
_MOST_DIGITS = 20_000


def domain(is_square: bool, domains: Sequence[Domain]) -> Domain:
    x, y = domains
    if max(-x.low, x.high, -y.low, y.high).bit_length() > _MOST_DIGITS:
        raise LimitError(f"a factor may have over {_MOST_DIGITS:,} binary digits", "give it bounds")
    if is_square and x.size <= _FEW_CASES:
        return Domain.of(a * a for a in x.values())
    if x.size * y.size <= _FEW_CASES:
        return Domain.of(a * b for a in x.values() for b in y.values())
    corners = [a * b for a in (x.low, x.high) for b in (y.low, y.high)]
    return Domain.between(max(min(corners), 0) if is_square else min(corners), max(corners))


def define(out: Clauses, result: Integer, is_square: bool, operands: Sequence[Integer]) -> None:
    x, y = sorted(operands, key=lambda factor: factor.size)
    is_unary = x.is_unary and y.is_unary and result.is_unary
    if is_unary and is_square:
        for value in map(abs, x.values):
            square = value * value
            for far in x.at_most(-value), -x.at_most(value - 1):
                out.add(-far, -result.at_most(square - 1))
            out.add(x.at_most(-value - 1), -x.at_most(value), result.at_most(square))
    elif x.size <= 2 or (is_unary and x.size * y.size <= _FEW_CASES):
        for value in x.values:
            linear.require(out, [(value, y), (-1, result)], "=", 0, when=x.equals(value))
    else:
        rows, columns = ([(base, TRUE), *digits] for base, digits in (x.bits, y.bits))
        out.constraints.formula.reserve_about(17 * len(rows) * len(columns))
        base, digits = result.bits
        terms = [(v * w, out.all_of([a, b])) for v, a in rows for w, b in columns if v * w]
        binary_sums.require(out, terms + [(-w, digit) for w, digit in digits], True, base, TRUE)
    if (
        x.low >= 0 and y.low >= 0 and is_unary and not is_square
    ):  # This bounds the product before a case is known.
        linear.require(out, [(x.low, y), (-1, result)], "<=", 0)
        linear.require(out, [(-x.high, y), (1, result)], "<=", 0)


def multiply(out: Clauses, x: Integer, y: Integer) -> Integer:
    """A new integer for the product."""
    if x.size == 1 or y.size == 1:
        return linear.total(out, [(x.low, y) if x.size == 1 else (y.low, x)])
    result: Integer = out.integer(domain(False, [x.domain, y.domain]))
    define(out, result, False, [x, y])
    return result
