"""Finding whom a cell means, among the names of one side."""

import re
from collections.abc import Iterable

from cnfkit.problems.stable_matching.read.tables.cells import folded, is_blank, rank_in
from cnfkit.support.registry import nearest

_SEPARATORS = ("\n", ";", ">", "\N{SUCCEEDS}", "|", "=", ",")
# They separate even names that are not known.
_PLAIN_SEPARATORS = ";>\N{SUCCEEDS}|="
# Between the code and the title in `P1 - Robots`, `P1: Robots` and `Robots (P1)`.
_JOINT = re.compile(r" - |[:.)] | [(\[]")


class Directory:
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

    def find_word(self, cell: str) -> str | None:
        """Like `find`, but never for a number, which may agree with a name by chance."""
        return self.find(cell) if cell and rank_in(cell) is None else None

    def guess(self, cell: str) -> str | None:
        """Like `find`, but it is enough that one part of a cell such as `P1 - Robots` is known."""
        if name := self.find(cell):
            return name
        meant = {name for part in parts_of(cell) for name in self._meant(part)}
        return meant.pop() if len(meant) == 1 else None

    def split(self, cell: str, *, is_list: bool = False) -> list[list[str]]:
        """A cell such as `A > B = C` or `A;B;` as ties, best first. Words for nothing are left out.

        A comma separates only known names, unless the cell `is_list`. Then spaces separate codes.
        """
        if self.find(cell):
            return [[cell]]
        if re.fullmatch(r"\[[^\[\],;]*\]", cell):  # A list of one name, or of none.
            cell = cell[1:-1].strip(" '\"")
        if is_blank(cell):
            return []
        marks = [mark for mark in _SEPARATORS if mark in cell]
        if is_list and " " in cell and all(any(map(str.isdigit, word)) for word in cell.split()):
            marks.append(" ")
        splits = [_ties(cell, mark) for mark in marks]
        for ties in splits:
            if all(self.guess(name) or is_blank(name) for tie in ties for name in tie):
                return ties
        for mark, ties in zip(marks, splits, strict=True):
            if mark in _PLAIN_SEPARATORS + "," * is_list and (is_list or not self.guess(cell)):
                return ties
        return [[cell]]

    def share_of(self, cells: Iterable[str]) -> float:
        """The share of the cells that name someone, among those that are not blank."""
        lists = [ties for cell in cells if (ties := self.split(cell))]
        return sum(bool(self.guess(ties[0][0])) for ties in lists) / max(len(lists), 1)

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


def _ties(cell: str, mark: str) -> list[list[str]]:
    ranks = [cell] if mark == "=" else cell.strip("[]").split(mark)
    ties = [[name.strip().strip("'\"") for name in rank.split("=")] for rank in ranks]
    return [[*filter(None, tie)] for tie in ties if any(tie)]
