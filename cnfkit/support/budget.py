"""The size of an inner loop's steps. Work is counted and never timed, so that runs repeat."""

from cnfkit.support.native import is_compiled

STEP_SECONDS = 0.005
_SLOWDOWN = 1 if is_compiled() else 150


def work_per_step(per_second: float) -> int:
    """The work for one step of a loop that, when compiled, does this much work a second."""
    return int(per_second * STEP_SECONDS / _SLOWDOWN)
