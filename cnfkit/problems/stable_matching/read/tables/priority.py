"""A column that puts the residents in one order for every post."""

import re

from cnfkit.problems.stable_matching.read.tables import titles
from cnfkit.problems.stable_matching.read.tables.cells import is_blank, moments, rank_in
from cnfkit.problems.stable_matching.read.tables.frames import Frame
from cnfkit.problems.stable_matching.read.tables.people import Person

_NUMBER = re.compile(r"=?([-+]?\d{1,15}(?:[.,]\d+)?(?:[eE][-+]\d\d)?) ?[%=]?")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}(,\d{3})+(\.\d+)?")
_HIGHER_IS_BETTER = re.compile(r"\b(c?gpa|scores?|marks?|points|average|credits|percentage)\b")


def priority_column(frame: Frame, name: str) -> tuple[int, bool]:
    """The column, and whether its highest value comes first, as `-` before the name says."""
    highest_first = name.startswith("-") and name not in frame.titles
    return frame.column_called(name[highest_first:]), highest_first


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
    """`1,200` is above a thousand beside `950`, but not beside `2` or `1,5`."""
    cells = [person.row.cells[column] for person in people]
    commas = {p.row.line: cell for p, cell in zip(people, cells, strict=True) if "," in cell}
    if 0 < len(commas) < len(cells) and all(map(_THOUSANDS.fullmatch, commas.values())):
        is_large = any(re.match(r"\d{3}", cell) for cell in cells)
        (line, cell), meaning = min(commas.items()), "thousands" if is_large else "decimals"
        frame.warn(f"the comma in {cell!r} is taken to mark {meaning}", [line])
        cells = [cell.replace(",", "") for cell in cells] if is_large else cells
    return [_number(cell, person, frame) for cell, person in zip(cells, people, strict=True)]


def _number(cell: str, person: Person, frame: Frame) -> float:
    found = _NUMBER.fullmatch(cell)
    if (number := float(found[1].replace(",", ".")) if found else rank_in(cell)) is None:
        fault = f"the priority of {person.name!r} must be a number or a time, not {cell!r}"
        raise frame.error(fault, person.row.line)
    return number
