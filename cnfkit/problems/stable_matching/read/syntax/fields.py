"""What the three parsers share."""

from collections.abc import Mapping
from typing import Any

from cnfkit.support.errors import InputError

MAX_DEPTH = 20


class Unparsable(InputError):
    """The text is not in the language that was tried, though it may be in another."""


class Fields(dict[Any, Any]):
    """A dictionary that records the line of each key, and refuses duplicate keys."""

    def __init__(self) -> None:
        self.lines: dict[Any, int | None] = {}

    def add(self, key: Any, value: Any, source: str, line: int | None) -> None:
        if isinstance(key, list) and len(key) == 2 and all(isinstance(k, str) for k in key):
            key = tuple(key)
        if not isinstance(key, str | int | tuple):
            raise InputError("a key must be a name or a couple; does it need quotes?", source, line)
        if key in self:
            raise InputError(f"{key!r} is given twice", source, line)
        self[key], self.lines[key] = value, line


def line_of(mapping: Mapping[Any, Any], key: Any) -> int | None:
    return mapping.lines.get(key) if isinstance(mapping, Fields) else None
