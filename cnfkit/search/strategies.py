"""The order in which a search tries the values between its bounds."""

from collections.abc import Callable
from typing import TypeAlias

# Picks the next value to try, from a range that runs from the dual bound towards the primal.
Chooser: TypeAlias = Callable[[range], int]

AUTO = "auto"
MAXSAT = "maxsat"


def at_dual_bound(values: range) -> int:
    return values[0]


def past_primal_bound(values: range) -> int:
    return values[-1]


def _up() -> Chooser:
    return lambda values: min(values[0], values[-1])


def _down() -> Chooser:
    return lambda values: max(values[0], values[-1])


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
