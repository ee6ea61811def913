"""Finding which name a cell means, however it is spelt."""

import re
from collections.abc import Iterable

from cnfkit.support.registry import nearest
from cnfkit.tables.cells import folded

# Between the code and the title in `P1 - Robots`, `P1: Robots` and `Robots (P1)`.
_JOINT = re.compile(r" - |[:.)] | [(\[]")


class Names:
    """A name may have aliases, such as a project's title or a student's number."""

    def __init__(self, names: Iterable[str] = ()) -> None:
        self.names: dict[str, None] = {}
        self._spellings: dict[str, set[str]] = {}
        self._aliases: dict[str, set[str]] = {}
        for name in names:
            self.add(name)

    def add(self, name: str, aliases: Iterable[str] = ()) -> None:
        self.names[name] = None
        self._spellings.setdefault(_key(name), set()).add(name)
        for alias in filter(None, aliases):
            self._aliases.setdefault(_key(alias), set()).add(name)

    def find(self, cell: str) -> str | None:
        """The one name that the cell spells, or whose code and title it joins."""
        if cell in self.names:
            return cell
        meant = self._meant(cell)
        if not meant and len(parts := parts_of(cell)) == 2:
            meant = self._meant(parts[0]) & self._meant(parts[1])
        return next(iter(meant)) if len(meant) == 1 else None

    def guess(self, cell: str) -> str | None:
        """Like `find`, but it is enough that one part of a cell such as `P1 - Robots` is known."""
        if name := self.find(cell):
            return name
        meant = {name for part in parts_of(cell) for name in self._meant(part)}
        return meant.pop() if len(meant) == 1 else None

    def hint(self, cell: str) -> str | None:
        """A question to end a message about a cell that `find` does not know."""
        if len(meant := self._meant(cell)) > 1:
            return f"is it {' or '.join(map(repr, sorted(meant)))}?"
        close = nearest(cell[:200], list(self.names))
        return close and f"did you mean {close!r}?"

    def _meant(self, cell: str) -> set[str]:
        key = _key(cell)
        return self._spellings.get(key) or self._aliases.get(key, set())


def _key(text: str) -> str:
    """Spreadsheets turn `007` into `7`, and pandas turns `7` into `7.0`."""
    key = folded(text)
    if key.removesuffix(".0").isdigit():
        return key.removesuffix(".0").lstrip("0")
    return key.replace(" ", "")


def parts_of(cell: str) -> list[str]:
    return [part.rstrip(")]") for part in _JOINT.split(folded(cell), maxsplit=1)]
