"""The running tasks never demand more than the capacity (Schutt, Feydy, Stuckey and Wallace 2011).

The load rises only when a task starts. So it is bounded at each time at which one may start, or if
there are many such times, at each task's start. Two tasks that are too much together are also
kept apart, and if that holds of every two, nothing more is needed.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from cnfkit.cnf.literals import FALSE
from cnfkit.encodings.integer import linear
from cnfkit.encodings.integer.base import Integer
from cnfkit.encodings.integer.clauses import BOTH, IMPLIES, IS_IMPLIED, Clauses
from cnfkit.encodings.integer.constraints.no_overlap import apart
from cnfkit.encodings.integer.constraints.product import multiply
from cnfkit.encodings.integer.order import boolean, constant

_TIMES_PER_TASK = 20


class _Task(NamedTuple):
    start: Integer
    duration: Integer
    demand: Integer


def require(out: Clauses, when: int, _: None, operands: Sequence[Integer]) -> None:
    tasks, capacity = _tasks(operands), operands[-1]
    for number in _amounts(operands):
        out.add(-when, -number.at_most(-1))
    pairs = list(combinations(tasks, 2))
    clashing = [(a, b) for a, b in pairs if a.demand.low + b.demand.low > capacity.high]
    for a, b in clashing:
        out.add(-when, *apart(out, a[:2], b[:2], IMPLIES))
    for task in tasks:
        fits = linear.literal(out, [(1, task.demand), (-1, capacity)], "<=", 0, IMPLIES)
        out.add(-when, task.duration.at_most(0), fits)
    if len(clashing) < len(pairs):
        for load in _loads(out, tasks, IS_IMPLIED):
            linear.require(out, [*load, (-1, capacity)], "<=", 0, when)


def refute(out: Clauses, when: int, _: None, operands: Sequence[Integer]) -> None:
    loads = ([*load, (-1, operands[-1])] for load in _loads(out, _tasks(operands), BOTH))
    too_much = [-linear.literal(out, load, "<=", 0, IS_IMPLIED) for load in loads]
    out.add(-when, *too_much, *[number.at_most(-1) for number in _amounts(operands)])


def _amounts(operands: Sequence[Integer]) -> list[Integer]:
    return [*operands[1::3], *operands[2::3], operands[-1]]


def _tasks(operands: Sequence[Integer]) -> list[_Task]:
    tasks = map(_Task, operands[:-1:3], operands[1::3], operands[2::3])
    return [task for task in tasks if task.duration.high > 0 and task.demand.high > 0]


def _loads(out: Clauses, tasks: list[_Task], sides: int) -> Iterator[linear.Terms]:
    """`sides` ties each task's literal to its running at that time."""
    times = [task.start for task in tasks]
    if all(start.is_unary for start in times):
        values = sorted({value for start in times for value in start.values})
        if len(values) <= _TIMES_PER_TASK * len(tasks):
            times = [constant(out, value) for value in values]
    ends = [linear.total(out, [(1, task.start), (1, task.duration)]) for task in tasks]
    for time in times:
        load = []
        for task, end in zip(tasks, ends, strict=True):
            if time.size == 1:
                begun, unfinished = task.start.at_most(time.low), -end.at_most(time.low)
            else:
                begun = linear.literal(out, [(1, task.start), (-1, time)], "<=", 0, sides)
                unfinished = linear.literal(out, [(1, time), (-1, end)], "<=", -1, sides)
            if (runs := out.all_of([begun, unfinished], sides)) == FALSE:
                continue
            if task.demand.size == 1:
                load.append((task.demand.low, boolean(out, runs)))
            else:
                load.append((1, multiply(out, boolean(out, runs), task.demand)))
        yield load
