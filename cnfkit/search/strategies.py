"""Which value to ask the solver about next."""

from collections.abc import Callable
from typing import TypeAlias

# It picks one of the unsettled values, which run from the dual bound towards the primal.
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
    """Steps that double from the low end, until bisection would take a shorter one."""
    step = 0

    def choose(values: range) -> int:
        nonlocal step
        low, high = sorted((values[0], values[-1]))
        k, step = min(low + step, (low + high) // 2), 2 * step + 1
        return k

    return choose


PLAIN_STRATEGIES: dict[str, Callable[[], Chooser]] = {"up": _up, "down": _down, "binary": _binary}
STRATEGIES = (AUTO, *PLAIN_STRATEGIES, MAXSAT)
