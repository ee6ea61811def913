"""A linear constraint on integers: the choice of its encoding.

| The sum has                                   | It is encoded                |
|-----------------------------------------------|------------------------------|
| One term                                      | As a literal of that term    |
| Two terms that must differ, or a direct one   | Value by value               |
| Only Booleans, or `--card` or `--pb` is given | By `Constraints`             |
| Few values                                    | In unary, by unary_sums.py   |
| A bound on the costs of some choices          | By `Constraints`             |
| Many values                                   | In binary, by binary_sums.py |
"""

import math
from collections.abc import Iterable
from typing import TypeAlias

from cnfkit.cnf.literals import FALSE, TRUE
from cnfkit.encodings.integer import binary_sums, unary_sums
from cnfkit.encodings.integer.base import Integer, Weighted
from cnfkit.encodings.integer.clauses import BOTH, FLIPPED, IMPLIES, Clauses
from cnfkit.encodings.integer.direct import Direct
from cnfkit.encodings.integer.order import constant
from cnfkit.encodings.integer.view import View
from cnfkit.modelling.domain import Domain

Terms: TypeAlias = list[tuple[int, Integer]]

# A sum is unary if it then takes up to so many clauses for each binary digit of its terms.
_CLAUSES_PER_DIGIT = 200
_FEW_VALUES = 32


def require(out: Clauses, terms: Terms, relation: str, k: int, when: int = TRUE) -> None:
    """The sum is "<=", "=" or "!=" to k, if `when` is true."""
    terms, k, truth = _simplified(terms, relation, k)
    if truth:
        out.add(-when, truth)
    elif when != FALSE:
        _require(out, terms, relation, k, when)


def refute(out: Clauses, terms: Terms, relation: str, k: int, when: int = TRUE) -> None:
    require(out, *_negation(terms, relation, k), when)


def literal(out: Clauses, terms: Terms, relation: str, k: int, sides: int = BOTH) -> int:
    """A literal for the comparison, which it shares with all that say the same or the opposite."""
    terms, k, truth = _simplified(terms, relation, k)
    if truth:
        return truth
    sign = 1
    if terms[0][0] < 0 and relation != "<=":
        terms, k = _negated(terms), -k
    if relation == "!=" or terms[0][0] < 0:
        (terms, relation, k), sign, sides = _negation(terms, relation, k), -1, FLIPPED[sides]
    gate, implies, is_implied = out.gate((relation, k, *terms), sides)
    if implies:
        _require(out, terms, relation, k, gate)
    if is_implied:
        _require(out, *_negation(terms, relation, k), -gate)
    return sign * gate


def total(out: Clauses, terms: Terms, shift: int = 0) -> Integer:
    """An integer that equals the sum plus `shift`."""
    terms, shift = _merged(terms, shift)
    if len(terms) < 2:
        return View(terms[0][1], terms[0][0], shift) if terms else constant(out, shift)
    if (result := out.shared.get(key := ("total", *terms))) is None:
        result = out.shared[key] = out.integer(Domain.between(*_ends(terms)))
        require(out, [*terms, (-1, result)], "=", 0)
    return View(result, 1, shift)


def weighted(terms: Iterable[tuple[int, Weighted]]) -> Weighted:
    """A sum of multiples of weighted sums."""
    shift, literals = 0, []
    for factor, (base, parts) in terms:
        shift += factor * base
        literals += [(factor * weight, x) for weight, x in parts]
    return shift, literals


def _merged(terms: Terms, shift: int) -> tuple[Terms, int]:
    """The same sum with no view, no constant and no integer twice, in a fixed order."""
    net: dict[int, tuple[int, Integer]] = {}
    for weight, x in terms:
        if type(x) is View:
            shift += weight * x.shift
            weight, x = weight * x.factor, x.of
        if x.size == 1:
            shift += weight * x.low
        else:
            net[x.serial] = (weight + net[x.serial][0] if x.serial in net else weight), x
    return [net[serial] for serial in sorted(net) if net[serial][0]], shift


def _ends(terms: Terms) -> tuple[int, int]:
    least = most = 0
    for weight, x in terms:
        least += weight * (x.low if weight > 0 else x.high)
        most += weight * (x.high if weight > 0 else x.low)
    return least, most


def _simplified(terms: Terms, relation: str, k: int) -> tuple[Terms, int, int]:
    """The terms and the bound in normal form, and a literal for the comparison, or else 0."""
    terms, shift = _merged(terms, 0)
    divisor = math.gcd(*[weight for weight, _ in terms]) or 1
    k, rest = divmod(k - shift, divisor)
    if divisor > 1:
        terms = [(weight // divisor, x) for weight, x in terms]
    least, most = _ends(terms)
    truth, sign = 0, -1 if relation == "!=" else 1
    if relation == "<=":
        if not least <= k < most:
            truth = TRUE if k >= most else FALSE
        elif len(terms) == 1:
            truth = terms[0][1].at_most(k) if terms[0][0] > 0 else -terms[0][1].at_most(-k - 1)
    elif rest or not least <= k <= most:
        truth = FALSE
    elif len(terms) < 2:
        truth = terms[0][1].equals(k * terms[0][0]) if terms else TRUE
    return terms, k, sign * truth


def _negated(terms: Terms) -> Terms:
    return [(-weight, x) for weight, x in terms]


def _negation(terms: Terms, relation: str, k: int) -> tuple[Terms, str, int]:
    if relation == "<=":
        return _negated(terms), "<=", -k - 1
    return terms, "=" if relation == "!=" else "!=", k


def _require(out: Clauses, terms: Terms, relation: str, k: int, when: int) -> None:
    is_unary, is_equal = all(x.is_unary for _, x in terms), relation == "="
    if len(terms) == 2 and (is_unary or min(terms[0][1].size, terms[1][1].size) == 2):
        _two_terms(out, terms, relation, k, when)
    elif relation == "!=":
        sides = (terms, "<=", k - 1), _negation(terms, "<=", k)
        out.add(-when, *[literal(out, *side, IMPLIES) for side in sides])
    elif out.constraints.has_a_say_in_sums or all(x.size == 2 for _, x in terms):
        _as_weighted_literals(out, terms, is_equal, k, when)
    elif is_unary and _is_small_in_unary(terms, is_equal, k):
        unary_sums.require(out, [x.ladder(weight) for weight, x in terms], is_equal, k, when)
    elif is_unary and not is_equal and _are_few_choices(terms, out.spare):
        out.spare -= sum(x.size for _, x in terms)
        _as_weighted_literals(out, terms, is_equal, k, when)
    else:
        shift, parts = weighted((weight, x.bits) for weight, x in terms)
        binary_sums.require(out, parts, is_equal, k - shift, when)


def _as_weighted_literals(out: Clauses, terms: Terms, is_equal: bool, k: int, when: int) -> None:
    shift, parts = weighted((weight, x.terms()) for weight, x in terms)
    out.weigh([x for _, x in parts], [w for w, _ in parts], is_equal, k - shift, when)


def _two_terms(out: Clauses, terms: Terms, relation: str, k: int, when: int) -> None:
    (a, x), (b, y) = terms if terms[0][1].size <= terms[1][1].size else terms[::-1]
    is_by_value = type(x) is Direct or type(y) is Direct or not y.is_unary
    if relation == "<=" and not y.is_unary:
        for value, below in zip(*x.ladder(a), strict=False):
            out.add(-when, below, View(y, b).at_most(k - value))
    elif relation == "<=" or (relation == "=" and not is_by_value):
        unary_sums.require(out, [x.ladder(a), y.ladder(b)], relation == "=", k, when)
    else:
        _value_by_value(out, [(a, x), (b, y)], relation == "=", k, when)


def _value_by_value(out: Clauses, terms: Terms, is_equal: bool, k: int, when: int) -> None:
    (a, x), (b, y) = terms
    flat, matched = out.flat, set()
    for value in x.values:
        other, rest = divmod(k - a * value, b)
        here, there = x.equals(value), FALSE if rest else y.equals(other)
        if is_equal:
            flat += (-when, -here, there, 0, -when, here, -there, 0)
            matched.add(None if rest else other)
        else:
            flat += (-when, -here, -there, 0)
    for value in y.values if is_equal and y.is_unary else ():
        if value not in matched:
            flat += (-when, -y.equals(value), 0)


def _are_few_choices(terms: Terms, most: int) -> bool:
    """Whether each term has few values, far apart, as the cost of a choice has."""
    sizes = [x.size for _, x in terms]
    spans = sum(x.high - x.low for _, x in terms)
    return max(sizes) <= 2 * _FEW_VALUES and sum(sizes) <= min(most, spans // 2)


def _is_small_in_unary(terms: Terms, is_equal: bool, k: int) -> bool:
    if len(terms) == 3 and max(x.size for _, x in terms) <= _FEW_VALUES:
        return True
    least, most = _ends(terms)
    shapes = [(x.size, abs(weight) * (x.high - x.low), abs(weight)) for weight, x in terms]
    digits = sum(x.size.bit_length() * abs(weight).bit_count() for weight, x in terms)
    clauses = unary_sums.clauses(shapes, min(k - least, most - k)) * (1 + is_equal)
    return clauses <= _CLAUSES_PER_DIGIT * digits
