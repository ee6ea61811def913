"""The names of one side of a market, and the lists of them that a cell may hold."""

import re
from collections.abc import Iterable

from cnfkit.problems.stable_matching.read.tables.cells import is_blank, rank_in
from cnfkit.tables.names import Names

_SEPARATORS = ("\n", ";", ">", "\N{SUCCEEDS}", "|", "=", ",")
# They separate even names that are not known.
_PLAIN_SEPARATORS = ";>\N{SUCCEEDS}|="


class Directory(Names):
    def find_word(self, cell: str) -> str | None:
        """Like `find`, but never for a number, which may agree with a name by chance."""
        return self.find(cell) if cell and rank_in(cell) is None else None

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


def _ties(cell: str, mark: str) -> list[list[str]]:
    ranks = [cell] if mark == "=" else cell.strip("[]").split(mark)
    ties = [[name.strip().strip("'\"") for name in rank.split("=")] for rank in ranks]
    return [[*filter(None, tie)] for tie in ties if any(tie)]
