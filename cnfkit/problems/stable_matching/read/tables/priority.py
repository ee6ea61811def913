"""A column that puts the residents in one order for every post."""

import math
import re

from cnfkit.problems.stable_matching.read.tables import titles
from cnfkit.problems.stable_matching.read.tables.cells import is_blank, moments, rank_in
from cnfkit.problems.stable_matching.read.tables.frames import Frame
from cnfkit.problems.stable_matching.read.tables.people import Person
from cnfkit.tables.cells import amounts

_HIGHER_IS_BETTER = re.compile(r"\b(c?gpa|scores?|marks?|points|average|credits|percentage)\b")


def priority_column(frame: Frame, name: str) -> tuple[int, bool]:
    """The column, and whether its highest value comes first, as `-` before the name says."""
    highest_first = name.startswith("-") and name not in frame.titles
    return frame.column_named(name[highest_first:]), highest_first


def priorities(people: list[Person], frame: Frame, name: str) -> dict[str, int]:
    """Each one's place in the order. The cells are numbers or times, and an empty one is last."""
    column, highest_first = priority_column(frame, name)
    title = frame.titles[column]
    given = [person for person in people if not is_blank(person.row.cells[column])]
    if missing := [p.row.line for p in people if is_blank(p.row.cells[column]) and p.ranked]:
        frame.warn(f"{title!r} is empty, so this one comes last", missing)
    if not highest_first and _HIGHER_IS_BETTER.search(titles.phrase(title)):
        advice = f"for the highest first, write --priority={'-' + title!r}"
        frame.warn(f"the lowest {title!r} comes first; {advice}")
    readings = moments([person.row.cells[column] for person in given])
    orders = []
    for values in readings or [[(number,) for number in _numbers(given, column, frame)]]:
        place = {value: at for at, value in enumerate(sorted({*values}, reverse=highest_first))}
        orders.append([place[value] for value in values])
    # A form lists its responses as they came, which tells 1/5 from 5/1.
    orders = [order for order in orders if order == sorted(order, reverse=highest_first)] or orders
    if orders[0] != orders[-1]:
        doubt = f"the dates of {title!r} could have the day or the month first"
        raise frame.error(f"{doubt}; write them as 2026-01-05")
    last = dict.fromkeys((person.name for person in people), len(people))
    return last | {person.name: at for person, at in zip(given, orders[0], strict=True)}


def _numbers(people: list[Person], column: int, frame: Frame) -> list[float]:
    """`3rd`, `=3` and `85%` are numbers too."""
    cells = [person.row.cells[column] for person in people]
    values, doubt = amounts([cell.strip("=% ") for cell in cells])
    if doubt:
        frame.warn(doubt[1], [people[doubt[0]].row.line])
    for at in (at for at, value in enumerate(values) if math.isnan(value)):
        if (rank := rank_in(cells[at])) is None:
            fault = f"the priority of {people[at].name!r} must be a number or a time"
            raise frame.error(f"{fault}, not {cells[at]!r}", people[at].row.line)
        values[at] = rank
    return values
