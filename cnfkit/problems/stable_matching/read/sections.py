"""Deciding which of a file's lists are the residents', and which the hospitals'."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from cnfkit.problems.stable_matching.market import Market
from cnfkit.problems.stable_matching.read.entries import Entry, build, capacity_of
from cnfkit.support.errors import InputError

# In `North (2)`, `North (capacity 2)` and `North (2 places)`.
_AROUND_CAPACITY = re.compile(
    r"^(capacity|cap|quota|q|c) ?=? ?| (place|post|seat|slot|spot|position)s?$", re.IGNORECASE
)


class Section(NamedTuple):
    title: str
    entries: list[Entry]


def from_sections(sections: Sequence[Section], source: str) -> Market:
    """The first section has the residents, unless capacities, couples or titles say otherwise."""
    mentioned = {name for _, side in sections for entry in side for name in entry.listed}
    sides = [[_with_capacity(e, mentioned, source) for e in side] for _, side in sections]
    if not any(sides):
        raise InputError("it has no preference lists; is it empty?", source)
    if len(sides) == 1:
        return build(*_two_sides(sides[0], source), source)
    first, second = sides
    titles = [section.title.lower() for section in sections]
    # Each of these is positive if it suggests that the residents come first.
    hospitals = ("hospital" in titles[1]) - ("hospital" in titles[0])
    residents = ("resident" in titles[0]) - ("resident" in titles[1])
    by_entries = _resident_score(first) - _resident_score(second)
    if hospitals > 0 or (by_entries or hospitals or residents) >= 0:
        return build(first, second, source)
    return build(second, first, source)


def without_capacity(head: str) -> str:
    """`North` for `North (2)`."""
    name, _, rest = head.rpartition("(")
    return name.rstrip() if name.strip() and rest.endswith(")") and rest.count(")") == 1 else head


def _with_capacity(entry: Entry, mentioned: set[str], source: str) -> Entry:
    """Split `North (2)` into name and capacity, unless others list it with the brackets."""
    head = entry.names[0]
    name = without_capacity(head)
    if name == head or len(entry.names) > 1 or head in mentioned or entry.capacity is not None:
        return entry
    number = _AROUND_CAPACITY.sub("", head.rpartition("(")[2][:-1].strip())
    return entry._replace(names=(name,), capacity=capacity_of(number, name, source, entry.line))


def _resident_score(side: Iterable[Entry]) -> int:
    """Couples minus capacities: positive for a side of residents, and negative for hospitals."""
    return sum((len(entry.names) > 1) - (entry.capacity is not None) for entry in side)


def _two_sides(entries: list[Entry], source: str) -> tuple[list[Entry], list[Entry]]:
    """Two-colour the graph of who lists whom.

    A component's first entry is a resident, unless its couples or capacities say otherwise.
    """
    index: dict[str, int] = {}
    for position, entry in enumerate(entries):
        for name in entry.names:
            if index.setdefault(name, position) != position:
                raise entry.repeats(name, entries[index[name]], source)
    adjacent: list[set[int]] = [set() for _ in entries]
    for position, entry in enumerate(entries):
        for other in {index[name] for name in entry.listed if name in index}:
            adjacent[position].add(other)
            adjacent[other].add(position)
    applies: dict[int, bool] = {}
    for start in range(len(entries)):
        if start in applies:
            continue
        # Somebody whom nobody lists is taken to be on the side of the line above.
        applies[start], group = bool(adjacent[start]) or applies.get(start - 1, True), [start]
        for position in group:
            for other in adjacent[position]:
                if other not in applies:
                    applies[other] = not applies[position]
                    group.append(other)
                elif applies[other] == applies[position]:
                    one, two = entries[position], entries[other]
                    message = f"{one.title} and {two.title} cannot be on opposite sides"
                    raise InputError(f"{message}; a market needs two", source, one.line)
        if sum(_resident_score([entries[p]]) * (1 if applies[p] else -1) for p in group) < 0:
            applies.update({position: not applies[position] for position in group})
    residents = [entry for position, entry in enumerate(entries) if applies[position]]
    return residents, [entry for position, entry in enumerate(entries) if not applies[position]]
