"""From what rows have written to lists of known names, with one message for each kind of slip."""

from collections.abc import Iterable
from itertools import groupby
from operator import itemgetter

from cnfkit.problems.stable_matching.read.entries import Choice, Entry
from cnfkit.problems.stable_matching.read.tables.cells import is_blank
from cnfkit.problems.stable_matching.read.tables.directory import Directory
from cnfkit.problems.stable_matching.read.tables.layouts import Ranked
from cnfkit.support.errors import InputError
from cnfkit.support.wording import counted
from cnfkit.tables.titled import warn_of_lines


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
