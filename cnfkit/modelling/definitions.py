"""What each function and constraint on integers means, for checking a solution.

Each gets its node's parameters, and the values of its operands. All are defined everywhere: it is
building.py that makes a comparison false where it divides by 0 or indexes outside an array.
"""

from collections.abc import Callable, Sequence
from itertools import combinations
from typing import Any, TypeAlias

from cnfkit.modelling.domain import Domain

Definition: TypeAlias = Callable[[Any, list[int]], int]


def _element(first: int, values: list[int]) -> int:
    index, *array = values
    return array[min(max(index - first, 0), len(array) - 1)]


def _quotient(truncates: bool, values: list[int]) -> int:
    """It is rounded down as in Python, or towards 0 as in MiniZinc."""
    a, b = values
    if b == 0:
        return 0
    return -(-a // b) if truncates and a * b < 0 else a // b


def _all_different(exempt: Sequence[int], values: list[int]) -> bool:
    others = [value for value in values if value not in exempt]
    return len(set(others)) == len(others)


def _circuit(parameters: tuple[int, bool], successors: list[int]) -> bool:
    """If it `may_skip`, a node that is its own successor is off the circuit."""
    first, may_skip = parameters
    following = dict(enumerate(successors, first))
    if sorted(successors) != list(following):
        return False
    unseen = {node for node in following if not (may_skip and following[node] == node)}
    node = min(unseen, default=first)
    while node in unseen:
        unseen.remove(node)
        node = following[node]
    return not unseen


def _cumulative(_: None, values: list[int]) -> bool:
    """The operands are a start, a duration and a demand for each task, and then the capacity."""
    starts, durations, demands, capacity = values[:-1:3], values[1::3], values[2::3], values[-1]
    tasks = list(zip(starts, durations, demands, strict=True))
    loads = (sum(r for s, d, r in tasks if s <= time < s + d) for time in set(starts))
    return min(capacity, *durations, *demands, 0) == 0 and max(loads, default=0) <= capacity


def _no_overlap(_: None, values: list[int]) -> bool:
    """The operands are a start and a duration for each task."""
    spans = [(s, s + d) for s, d in zip(values[::2], values[1::2], strict=True) if d]
    apart = (a[1] <= b[0] or b[1] <= a[0] for a, b in combinations(spans, 2))
    return all(start < end for start, end in spans) and all(apart)


def _inverse(parameters: tuple[int, int, int], values: list[int]) -> bool:
    """The parameters are the first array's length, and the first index of each array."""
    length, first, second = parameters
    forth, back = enumerate(values[:length], first), enumerate(values[length:], second)
    return set(forth) == {(i, j) for j, i in back}


def _regular(automaton: tuple[Any, ...], word: list[int]) -> bool:
    """States and letters count from 1, and the state 0 fails."""
    transitions, state, accepting = automaton
    for letter in word:
        if not (state and 1 <= letter <= len(transitions[0])):
            return False
        state = transitions[state - 1][letter - 1]
    return state in accepting


FUNCTIONS: dict[str, Definition] = {
    "max": lambda _, values: max(values),
    "min": lambda _, values: min(values),
    "abs": lambda _, values: abs(values[0]),
    "product": lambda _, values: values[0] * values[1],
    "quotient": _quotient,
    "remainder": lambda truncates, values: values[0] - values[1] * _quotient(truncates, values),
    "element": _element,
}
PREDICATES: dict[str, Definition] = {
    "in": lambda domain, values: Domain(domain).has(values[0]),
    "alldifferent": _all_different,
    "table": lambda rows, values: tuple(values) in rows,
    "circuit": _circuit,
    "cumulative": _cumulative,
    "nooverlap": _no_overlap,
    "inverse": _inverse,
    "regular": _regular,
}
DEFINITIONS = FUNCTIONS | PREDICATES
