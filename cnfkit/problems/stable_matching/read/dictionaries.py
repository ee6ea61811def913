"""Markets as dictionaries, from JSON, YAML or Python.

    {"residents": SIDE, "hospitals": SIDE, "capacities": {"North": 2}}

The keys may have other names. The sides may also be items of a list, or be merged into one.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from numbers import Real
from typing import Any

from cnfkit.problems.stable_matching.market import Market
from cnfkit.problems.stable_matching.read import records, vocabulary
from cnfkit.problems.stable_matching.read.allocation import (
    Post,
    Priority,
    Quota,
    allocation,
    with_quotas,
)
from cnfkit.problems.stable_matching.read.entries import Entry, capacity_of
from cnfkit.problems.stable_matching.read.records import as_text, is_record, is_records
from cnfkit.problems.stable_matching.read.sections import Section, from_sections
from cnfkit.problems.stable_matching.read.vocabulary import is_capacity, is_remark, is_title
from cnfkit.support.errors import InputError, warn
from cnfkit.text.literals import Fields, line_of

_PARTS = ("residents", "hospitals", "capacities")
_SHAPE = '{"residents": {NAME: [...]}, "hospitals": {NAME: [...]}, "capacities": {NAME: N}}'


def market_from(
    residents: Mapping[Any, Any],
    hospitals: Mapping[Any, Any] | None = None,
    capacities: Mapping[Any, int] | None = None,
    *,
    supervisors: Mapping[Any, tuple[int, Sequence[Any]]] | None = None,
    priority: Mapping[Any, float] | None = None,
) -> Market:
    """A market from each side's lists. A couple's key, and each of its choices, is a tuple.

    Without `hospitals`, each post of `capacities` ranks the residents by their `priority`, lowest
    first, or else all alike. `supervisors` has a quota and a list of posts for each name.
    """
    source = "the market"
    optional = (part for part in (hospitals, capacities, supervisors, priority) if part is not None)
    if not all(isinstance(part, Mapping) for part in (residents, *optional)):
        raise InputError(f"expected {_SHAPE}", source)
    if hospitals is None:
        (entries,) = records.SideReader(source).entries([residents])
        posts = [
            Post(str(name), capacity_of(as_text(number), str(name), source, None))
            for name, number in (capacities or {}).items()
        ]
        quotas = _quotas(supervisors or {}, {post.name for post in posts}, source)
        return allocation(entries, posts, quotas, _priority(priority, entries, source), source)
    if priority is not None:
        raise InputError("give a priority or the lists of the other side, not both", source)
    sides = {"residents": residents, "hospitals": hospitals}
    market = _market(sides, {"capacities": capacities or {}}, {}, source)
    quotas = _quotas(supervisors or {}, set(market.hospital_numbers), source)
    return with_quotas(replace(market, is_allocation=bool(quotas)), quotas, None, source)


def _quotas(supervisors: Mapping[Any, Any], free: set[str], source: str) -> list[Quota]:
    quotas = []
    for name, value in supervisors.items():
        match value:
            case [number, [*posts]]:
                capacity = capacity_of(as_text(number), str(name), source, None)
                quotas.append(Quota(str(name), capacity, [*map(str, posts)]))
            case _:
                raise InputError(f"the supervisor {name!r} needs (QUOTA, [POST, ...])", source)
        for post in quotas[-1].posts:
            if post not in free:
                raise InputError(f"the post {post!r} is unknown, or is supervised twice", source)
            free.remove(post)
    return quotas


def _priority(given: Mapping[Any, float] | None, entries: list[Entry], source: str) -> Priority:
    if given is None:
        return None
    priority = {str(name): value for name, value in given.items()}
    for name in (name for entry in entries for name in entry.names):
        if not isinstance(value := priority.get(name), Real) or math.isnan(value):
            raise InputError(f"{name!r} needs a number as a priority", source)
    return priority


def read_document(document: Any, source: str) -> Market:
    parts = _parts(document, source)
    capacities = {key: value for key, value in parts.items() if _is_capacities(key, value)}
    rest = _without(parts, capacities)
    sides = {k: v for k, v in rest.items() if isinstance(v, Mapping) or is_records(v)}
    if all(map(is_record, sides.values())) and not any(map(is_title, sides)):
        return _market({"": rest}, capacities, {}, source)
    if len(sides) > 2:
        sides = {k: side for k, side in sides.items() if _has_lists(side) and not is_remark(k)}
    if len(sides) > 2:
        titles = ", ".join(map(repr, list(sides)[:4]))
        message = (
            f"a market has two sides, but it has {titles}; give supervisors with --supervisors"
        )
        advice = 'and a couple goes among the residents, as "A + B"'
        raise InputError(f"{message}, {advice}", source, line_of(parts, list(sides)[2]))
    return _market(sides, capacities, _without(rest, sides), source)


def _parts(document: Any, source: str) -> Mapping[Any, Any]:
    """The document's top-level values by key, with any wrapper around the sides removed."""
    if is_records(document):
        named = any(vocabulary.is_name(k) and isinstance(v, str) for k, v in document[0].items())
        if named or any(map(_has_lists, document[2:])) or len(document) > len(_PARTS):
            return {"": document}
        return dict(zip(_PARTS, document, strict=False))
    if not isinstance(document, Mapping):
        raise InputError(f"expected {_SHAPE}", source)
    inner = [key for key, value in document.items() if _has_lists(value)]
    if len(inner) != 1 or not _holds_sides(document[inner[0]]):
        return document
    unwrapped = _without(document, {inner[0]: None})
    for key, value in document[inner[0]].items():
        unwrapped.add(key, value, source, line_of(document[inner[0]], key))
    return unwrapped


def _holds_sides(value: Any) -> bool:
    inner = value.values() if isinstance(value, Mapping) else ()
    return any(_has_lists(side) and not is_record(side) for side in inner)


def _has_lists(side: Any) -> bool:
    values = side.values() if isinstance(side, Mapping) else ()
    return is_records(side) or any(isinstance(value, list | Mapping) for value in values)


def _is_capacities(key: Any, value: Any) -> bool:
    """Whether this is a table of capacities. A key such as `posts` may also name a side."""
    if not (is_capacity(key) and isinstance(value, Mapping)):
        return False
    return not _has_lists(value) and (bool(value) or not vocabulary.is_side_word(key))


def _without(mapping: Mapping[Any, Any], unwanted: Mapping[Any, Any]) -> Fields:
    fields = Fields()
    fields.update((key, value) for key, value in mapping.items() if key not in unwanted)
    fields.lines = {key: line_of(mapping, key) for key in fields}
    return fields


def _market(
    sides: Mapping[Any, Any], capacities: Mapping[Any, Any], others: Mapping[Any, Any], source: str
) -> Market:
    """The market, with a warning about any of the `others` keys that could affect it."""
    reader = records.SideReader(source)
    sections = [*map(Section, map(str, sides), reader.entries([*sides.values()]))]
    for table in filter(None, capacities.values()):
        _add_capacities(_hospital_side(sections, table, source), table, source)
    market = from_sections(sections, source)
    everyone = {*market.residents, *market.hospital_numbers}
    for key, value in others.items():
        if is_capacity(key):
            message = f"{key!r} must give each hospital's name a number, as in {_SHAPE}"
            raise InputError(message, source, line_of(others, key))
        roster = is_title(key) and isinstance(value, list) and {*map(as_text, value)} <= everyone
        if records.may_matter(key, value) and not roster:
            reader.unread.append((key, line_of(others, key)))
    if reader.unread:
        keys = ", ".join(map(repr, list(dict(reader.unread))[:5]))
        message = f"only lists and capacities are read, so the answer takes no account of {keys}"
        warn(message, source, reader.unread[0][1])
    return market


def _hospital_side(sections: list[Section], table: Mapping[Any, Any], source: str) -> Section:
    """The side that the capacities are for. Both may have the same names, such as 1, 2 and 3."""
    if not sections:
        raise InputError(f"expected {_SHAPE}", source)
    wanted = {(str(key),) for key in table}

    def fit(section: Section) -> tuple[int, ...]:
        names = {entry.names for entry in section.entries}
        singles = all(len(entry.names) == 1 for entry in section.entries)
        return len(wanted & names), singles, -vocabulary.role_of(section.title), wanted == names

    if len(sections) == 2 and fit(sections[0]) == fit(sections[1]) and fit(sections[0])[0]:
        doubt = f"the capacities fit both sides, and are taken for those of {sections[1].title!r}"
        warn(f"{doubt}; call a side 'hospitals' to make that plain", source)
    return max(reversed(sections), key=fit)


def _add_capacities(side: Section, table: Mapping[Any, Any], source: str) -> None:
    positions = {entry.names: position for position, entry in enumerate(side.entries)}
    for key, value in table.items():
        name, line = str(key), line_of(table, key)
        if (position := positions.get((name,))) is None:
            raise InputError(f"{name!r} has a capacity, but no list", source, line)
        entry, capacity = side.entries[position], capacity_of(as_text(value), name, source, line)
        if entry.capacity not in (None, capacity):
            message = f"{name!r} has two capacities, {entry.capacity} and {capacity}"
            raise InputError(message, source, line)
        side.entries[position] = entry._replace(capacity=capacity)
