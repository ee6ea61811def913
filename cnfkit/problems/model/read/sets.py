"""Sets of integers, as a Boolean for each possible member."""

from collections.abc import Iterator
from typing import TypeAlias

from cnfkit.modelling.building import SentenceBuilder
from cnfkit.modelling.domain import Domain

# For each possible member, the node that says that the set has it.
Members: TypeAlias = dict[int, int]


def has(m: SentenceBuilder, x: int, members: Members | Domain) -> int:
    if isinstance(members, Domain):
        return m.node("in", members, x)
    cases = (m.node("and", m.node("=", value, 1, x), node) for value, node in members.items())
    return m.node("or", *cases)


def equal(m: SentenceBuilder, a: Members, b: Members) -> int:
    return m.node("and", *combined("iff", m, a, b).values())


def subset(m: SentenceBuilder, a: Members, b: Members) -> int:
    return m.node("and", *combined("implies", m, a, b).values())


def combined(operator: str, m: SentenceBuilder, a: Members, b: Members) -> Members:
    return {value: m.node(operator, x, y) for value, x, y in _side_by_side(m, a, b)}


def precedes(or_equals: bool, m: SentenceBuilder, a: Members, b: Members) -> int:
    """Sets are compared as sorted lists, so the lowest value that only one of them has decides."""
    holds = m.node("and" if or_equals else "or")
    a_goes_on = b_goes_on = m.node("or")
    for _, x, y in reversed([*_side_by_side(m, a, b)]):
        if_they_differ = m.node("if", x, b_goes_on, m.node("not", a_goes_on))
        holds = m.node("if", m.node("iff", x, y), holds, if_they_differ)
        a_goes_on, b_goes_on = m.node("or", x, a_goes_on), m.node("or", y, b_goes_on)
    return holds


def _side_by_side(m: SentenceBuilder, a: Members, b: Members) -> Iterator[tuple[int, int, int]]:
    false = m.node("or")
    return ((value, a.get(value, false), b.get(value, false)) for value in sorted(a | b))
