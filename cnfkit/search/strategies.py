"""The order in which a search tries the values between its bounds."""

from collections.abc import Callable
from itertools import count
from typing import TypeAlias

# Picks the next value to try, from a range that runs from the dual bound towards the primal.
Chooser: TypeAlias = Callable[[range], int]

AUTO = "auto"
MAXSAT = "maxsat"
_LONG_WALK = 100


def at_dual_bound(values: range) -> int:
    return values[0]


def past_primal_bound(values: range) -> int:
    return values[-1]


def striding() -> Chooser:
    """The stride from the primal bound doubles after a solution, and otherwise shrinks."""
    stride, asked = 0, None

    def choose(values: range) -> int:
        nonlocal stride, asked
        was_reached = asked is not None and (asked - values[-1]) * values.step > 0
        stride = min(
            2 * stride + 1 if was_reached else stride // 4, abs(values[-1] - values[0]) // 2
        )
        asked = values[-1 - stride]
        return asked

    return choose


def _up() -> Chooser:
    return _one_by_one(min)


def _down() -> Chooser:
    return _one_by_one(max)


def _one_by_one(end: Callable[[int, int], int]) -> Chooser:
    """With large weights, single steps would never arrive. So a long walk turns to bisecting."""
    questions = count()

    def choose(values: range) -> int:
        first, last = values[0], values[-1]
        far = next(questions) >= _LONG_WALK and abs(last - first) > _LONG_WALK
        return (first + last) // 2 if far else end(first, last)

    return choose


def _binary() -> Chooser:
    """Galloping search: the step from the low end doubles, but never passes the midpoint."""
    step = 0

    def choose(values: range) -> int:
        nonlocal step
        low, high = sorted((values[0], values[-1]))
        k, step = min(low + step, (low + high) // 2), 2 * step + 1
        return k

    return choose


PLAIN_STRATEGIES: dict[str, Callable[[], Chooser]] = {"up": _up, "down": _down, "binary": _binary}
STRATEGIES = (AUTO, *PLAIN_STRATEGIES, MAXSAT)
