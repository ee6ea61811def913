"""Long searches as short steps, so that several can share a core and any can be stopped.

A search is a generator. After each step it yields an estimate of that step's seconds, and nothing
else. It passes what it finds on the way to a function `found`, and returns its final result.
Work is counted and never timed, so that runs repeat.
"""

from collections.abc import Callable, Generator
from typing import TypeAlias, TypeVar, cast

from cnfkit.support.native import is_compiled

Steps: TypeAlias = Generator[float, None, None]
Found = TypeVar("Found")

STEP_SECONDS = 0.005
_UNCOMPILED_SLOWDOWN = 150


def work_per_step(per_second: float) -> int:
    """The work for one step of a loop that, when compiled, does this much work a second."""
    return int(per_second * STEP_SECONDS / (1 if is_compiled() else _UNCOMPILED_SLOWDOWN))


def run_to_end(steps: Generator[float, None, Found]) -> Found:
    while True:
        try:
            next(steps)
        except StopIteration as end:
            return cast(Found, end.value)


def run_while(
    is_wanted: Callable[[], bool],
    steps: Generator[float, None, Found],
    then: Callable[[Found], object],
) -> Steps:
    """Run the steps for as long as their result is wanted. If they end, `then` gets the result."""
    while is_wanted():
        try:
            step = next(steps)
        except StopIteration as end:
            then(end.value)
            return
        yield step
