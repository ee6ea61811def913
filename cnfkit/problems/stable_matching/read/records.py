"""One side of a market from plain data: a list for each name, or records.

    {"Ann": ["North", ["South", "East"]]}
    {"North": {"capacity": 2, "preferences": ["Ann"]}}
    [{"name": "North", "capacity": 2, "preferences": ["Ann"]}]

Names are spelt as in the named format, and an inner list is a tie.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import cache
from numbers import Integral
from typing import Any, NamedTuple

from cnfkit.problems.stable_matching.read import vocabulary
from cnfkit.problems.stable_matching.read.entries import Choice, Entry, capacity_of
from cnfkit.problems.stable_matching.read.notation import Notation, choice, members
from cnfkit.support.errors import InputError
from cnfkit.text.literals import line_of


class _Person(NamedTuple):
    key: Any
    line: int | None
    value: Any


def is_records(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(v, Mapping) for v in value)


def is_record(value: Any) -> bool:
    return isinstance(value, Mapping) and any(
        vocabulary.is_preferences(key) and not (isinstance(field, Mapping) or is_records(field))
        for key, field in value.items()
    )


def as_text(value: Any) -> str:
    """A name or a number as text. A collection is shown as `[...]`."""
    if value is None:
        return ""
    return "[...]" if isinstance(value, list | tuple | Mapping) else str(value)


class SideReader:
    """Reads the sides of one file, and collects in `unread` the keys that it ignores."""

    def __init__(self, source: str) -> None:
        self.unread: list[tuple[Any, int | None]] = []  # Each key with its line.
        self._source = source
        self._passes = cache(lambda test, key: test(key))  # Every record has the same few keys.

    def entries(self, sides: Sequence[Any]) -> list[list[Entry]]:
        mentioned = _mentioned(sides) if any(map(is_records, sides)) else set()
        people = [self._people(side, mentioned) for side in sides]
        names = {name for side in people for person in side for name in _names(person.key)}
        notation, numbered = Notation(names), any(map(str.isdigit, names))
        return [[self._entry(person, notation, numbered) for person in side] for side in people]

    def _people(self, side: Any, mentioned: set[str]) -> list[_Person]:
        if isinstance(side, Mapping):
            return [_Person(key, line_of(side, key), value) for key, value in side.items()]
        if all(len(item) == 1 for item in side):
            return [person for item in side for person in self._people(item, mentioned)]
        keys = self._keys(side[0], vocabulary.is_name)
        if not (keys := [key for key in keys if all(record.get(key) for record in side)]):
            line = line_of(side[0], next(iter(side[0]), None))
            raise InputError('each record of a list needs a "name"', self._source, line)
        # If records have both a name and an id, use the one that the lists mention.
        key = max(keys, key=lambda k: (sum(as_text(r[k]) in mentioned for r in side), k == "name"))
        return [
            _Person(record[key], line_of(record, key), {k: record[k] for k in record if k != key})
            for record in side
        ]

    def _entry(self, person: _Person, notation: Notation, numbered: bool) -> Entry:
        names, line, value, capacity = _names(person.key), person.line, person.value, None
        who = " + ".join(names)
        match value:
            case Mapping():
                value, capacity = self._list_and_capacity(value, who, line)
            # As in (2, ["Ann", "Bob"]), unless numbers serve as names.
            case [int() | str() as first, [*rest]] if str(first).isdigit() and not numbered:
                value, capacity = rest, capacity_of(str(first), who, self._source, line)
        if len(names) not in (1, 2) or not (isinstance(value, list | tuple) or _is_name(value)):
            message = f"{who!r} must be a name or a couple, with a list"
            raise InputError(message, self._source, line)
        if isinstance(value, list | tuple):
            ties = [self._tie(item, names, line) for item in value]
        else:
            ties = notation.ties("" if value is None else str(value), len(names))
        return Entry(line, names, ties, capacity)

    def _list_and_capacity(
        self, record: Mapping[Any, Any], who: str, line: int | None
    ) -> tuple[Any, int | None]:
        lists = self._keys(record, vocabulary.is_preferences)
        # A list may be a string, but a bare number under a key like "rank" is no list.
        lists = [key for key in lists if isinstance(record[key], list | tuple)] or [
            key for key in lists if "pref" in key.lower() or not as_text(record[key]).isdigit()
        ]
        sizes = [key for key in self._keys(record, vocabulary.is_capacity) if key not in lists]
        if not lists:
            message = f'{who!r} needs a list, best first, or a record that has "preferences"'
            raise InputError(message, self._source, line)
        for keys in lists, sizes:
            if len(keys) > 1:
                message = f"{who!r} has both {keys[0]!r} and {keys[1]!r}; keep one"
                raise InputError(message, self._source, line)
        self.unread += [
            (key, line_of(record, key) or line)
            for key, value in record.items()
            if key not in lists + sizes and may_matter(key, value)
        ]
        size = capacity_of(as_text(record[sizes[0]]), who, self._source, line) if sizes else None
        return record[lists[0]], size

    def _keys(self, record: Mapping[Any, Any], test: Callable[[object], bool]) -> list[Any]:
        return [key for key in record if self._passes(test, key)]

    def _tie(self, item: Any, names: tuple[str, ...], line: int | None) -> list[Choice]:
        # For a couple, two plain names in a list are a pair of posts.
        whole = not isinstance(item, list) or (
            len(names) == 2 == len(item) and all(_is_name(p) and "+" not in str(p) for p in item)
        )
        tie = []
        for one in [item] if whole else item:
            if _is_name(one):
                tie.append(choice("-" if one is None else str(one), len(names)))
            elif isinstance(one, list | tuple) and all(map(_is_name, one)):
                tie.append(tuple(None if post in (None, "-") else str(post) for post in one))
            else:
                message = f"the list of {' + '.join(names)!r} holds something that is no name"
                raise InputError(message, self._source, line)
        return tie


def may_matter(key: Any, value: Any) -> bool:
    """Whether an unknown key could affect the answer. A lower quota of 0 cannot."""
    zero_quota = value in (0, "0") and "quota" in str(key).lower()
    return not (value in (None, "", [], {}) or zero_quota or vocabulary.is_remark(key))


def _mentioned(sides: Sequence[Any]) -> set[str]:
    """All the names that occur in lists, at any depth."""
    found: set[str] = set()
    waiting = list(sides)
    while waiting:
        if isinstance(value := waiting.pop(), Mapping):
            waiting += value.values()
        elif isinstance(value, list):
            found.update(str(item) for item in value if _is_name(item))
            waiting += value
    return found


def _names(key: Any) -> tuple[str, ...]:
    return tuple(map(as_text, key)) if isinstance(key, tuple | list) else members(as_text(key))


def _is_name(item: Any) -> bool:
    return item is None or (isinstance(item, str | Integral) and not isinstance(item, bool))
