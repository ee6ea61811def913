"""The names of one side of a market: finding them in cells, with one message for each slip."""

import re
from collections.abc import Iterable
from itertools import groupby
from operator import itemgetter
from typing import TypeAlias

from cnfkit.problems.stable_matching.read.entries import Choice, Entry
from cnfkit.problems.stable_matching.read.tables.cells import is_blank, rank_in
from cnfkit.support.errors import InputError
from cnfkit.support.wording import counted
from cnfkit.tables.names import Names
from cnfkit.tables.titled import warn_of_lines

# What a row chooses: each name as it is written, after a number that is lower for a better choice.
Ranked: TypeAlias = list[tuple[float, str]]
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


class Resolver:
    """`kind` says what the directory has, and `advice` what to do about a name that it lacks."""

    def __init__(self, directory: Directory, kind: str, advice: str) -> None:
        self._directory, self._kind, self._advice = directory, kind, advice
        self._unknown: dict[str, int] = {}
        self._slips: dict[str, tuple[str, list[int]]] = {}

    def entries(self, source: str, rows: Iterable[tuple[int, str, Ranked]]) -> list[Entry]:
        """Each row has a line, a name and its choices."""
        entries = [Entry(line, (name,), self._ties(line, name, row)) for line, name, row in rows]
        self.report(source)
        return entries

    def name(self, cell: str, line: int) -> str | None:
        if name := self._directory.find(cell):
            return name
        if name := self._directory.guess(cell):
            self._note("guess", f"{cell!r} is taken for {name!r}", line)
        elif not is_blank(cell):
            self._unknown.setdefault(cell, line)
        return name

    def report(self, source: str) -> None:
        """Refuse the unknown names, or else warn of the slips."""
        if self._unknown:
            (cell, line), *others = self._unknown.items()
            message = f"unknown {self._kind} {cell!r}; {self._directory.hint(cell) or self._advice}"
            if others:
                some = ", ".join(f"{cell!r} on line {line}" for cell, line in others[:5])
                message += f" ({counted(len(others), 'more is', 'more are')} unknown: {some})"
            raise InputError(message, source, line)
        for message, lines in self._slips.values():
            warn_of_lines(message, source, lines)
        self._slips.clear()

    def _ties(self, line: int, owner: str, ranked: Ranked) -> list[list[Choice]]:
        best: dict[str, float] = {}
        repeated = False
        for rank, cell in sorted(ranked, key=itemgetter(0)):
            if (name := self.name(cell, line)) and best.setdefault(name, rank) != rank:
                self._note("twice", f"{owner!r} lists {name!r} twice, and the better counts", line)
                repeated = True
        ranks = groupby(best, best.__getitem__)
        ties: list[list[Choice]] = [[(name,) for name in tie] for _, tie in ranks]
        if not repeated and len(best) < max(best.values(), default=0) <= len(self._directory.names):
            self._note("gap", f"{owner!r} skips a rank, so the later choices move up", line)
        return ties

    def _note(self, kind: str, message: str, line: int) -> None:
        self._slips.setdefault(kind, (message, []))[1].append(line)
