"""Which columns of a table of enrolments have the groups (students), and which their members.

Titles only suggest a reading. It stands if the cells agree: a left-out column that could have had
one of the two roles must follow from the group or from the member, as a name does from an id.
"""

import re
from collections.abc import Iterator
from functools import cache
from itertools import groupby, permutations
from typing import NamedTuple

import numpy as np

from cnfkit.graphs.read.tables import titles
from cnfkit.graphs.read.tables.fit import FormatMismatch
from cnfkit.graphs.read.tables.lists import is_compound
from cnfkit.support.wording import counted
from cnfkit.tables.cells import tick, words_of
from cnfkit.tables.table import EMPTY
from cnfkit.tables.titled import Titled

_STUDENT = re.compile(r"student|candidate|pupil|person|roll|matric|user")
_MEMBER = re.compile(rf"\b({'|'.join(titles.MEMBERS)})(e?s)?\b")
_KEY = re.compile(r"\b(id|code|no|number)\b")
_ORDINAL = re.compile(r"\d+|st|nd|rd|th|[a-z]")
_MOST_COLUMNS = 40
_MOST_OPTIONS = 4
_CLEAN = 0.98  # So many of the values may be expected to have no slip.


class Roles(NamedTuple):
    """With no column for the `group`, each row is one."""

    group: list[int]
    members: list[int]


class Enrolments:
    def __init__(self, titled: Titled) -> None:
        self._titled, self._body = titled, titled.body
        self._distinct = cache(self._count_distinct)
        self._is_tick = cache(self._has_mostly_ticks)
        self._filled = [c for c in range(titled.width) if titled.body.column(c).any()]

    def are_ticks(self, columns: list[int]) -> bool:
        return len(columns) > 1 and all(self._titled.title(c) and self._is_tick(c) for c in columns)

    def keep_apart(self) -> bool:
        """Whether some column has mostly names that no other has."""
        cells = [self._body.column(c) for c in self._filled[:_MOST_COLUMNS]]
        columns_with = sum(self._body.texts.among(column).astype(int) for column in cells)
        return any((np.asarray(columns_with)[column] > 1).mean() < 0.5 for column in cells)

    def roles(self) -> Roles:
        """The one reading of a table with titles. Raises FormatMismatch if there is doubt."""
        runs = self._runs()
        if len(runs) == 1:
            return self._with_run(runs[0])
        single = self._filled[:_MOST_COLUMNS]
        members = [c for c in single if self._says(_MEMBER, c) and not self._says(_STUDENT, c)]
        members = [c for c in members if not self._counts_rows(c)] or members
        students = [c for c in single if self._says(_STUDENT, c) and not self._says(_MEMBER, c)]
        owners = [c for c in single if titles.is_owner(self._titled.title(c)) and c not in members]
        if len(single) == 2:
            owners = [c for c in single if c not in members][:1] or single[:1]
        groups = sorted(
            students or owners, key=lambda c: (-self._distinct(c), not self._says(_KEY, c))
        )
        for group in [] if runs else groups:
            others = [c for c in members or single if c not in (students or [group])]
            varying = [c for c in others if not self._follows(c, group) or self._has_lists(c)]
            varying = varying or (others if len(single) == 2 else [])
            keys = [c for c in varying if self._says(_KEY, c)] or varying
            if not keys:
                continue
            member = keys[0]
            rivals = [c for c in groups if self._distinct(c) < len(self._body)]
            is_clear = all(self._follows(c, member) for c in varying)
            is_clear &= all(self._follows(member, c) for c in keys)
            if is_clear and all(
                self._follows(c, group) or self._follows(c, member) for c in rivals
            ):
                self._warn_of_doubts(group, member, is_titled=bool(students or members))
                return Roles([group], [member])
            raise self.refusal(Roles([group], [member]))
        raise self.refusal()

    def refusal(self, *likely: Roles) -> FormatMismatch:
        fact = "it is not clear which columns have the groups, such as students, and their members"
        return FormatMismatch(f"{fact}: {self.advice(*likely)}", self._body, complete=True)

    def advice(self, *likely: Roles) -> str:
        readings = [*likely, *(roles for roles in self._possible() if roles not in likely)]
        options = [*map(self._describe, readings[:_MOST_OPTIONS])]
        by_rows = "; --columns 1.. reads each row as a group" * (not self._titled.titles)
        return ("; ".join(options) or "--columns GROUP,MEMBERS names them") + by_rows

    def _runs(self) -> list[list[int]]:
        """Columns that hold one list between them: ticks, or `exam1, exam2`, or the same names."""
        every = range(self._titled.width)
        if self.are_ticks(
            ticks := [c for c in every if self._titled.title(c) and self._is_tick(c)]
        ):
            rest = [c for c in self._filled if c not in ticks]
            if not rest or max(map(self._distinct, rest)) == len(self._body):
                return [ticks]
        stems: list[object] = []
        for c in every:
            words = [
                word for word in words_of(self._titled.title(c)) if not _ORDINAL.fullmatch(word)
            ]
            stems.append(words if self._titled.title(c) or not c else stems[-1])
        runs = [[*run] for _, run in groupby(every, stems.__getitem__)]
        if runs := [run for run in runs if len(run) > 1 and not self._has_notes_beside(run)]:
            return runs
        plain = [c for c in self._filled[1:] if not titles.is_owner(self._titled.title(c))]
        shared = [c for c in plain[:_MOST_COLUMNS] if self._shares_names(c, plain[:_MOST_COLUMNS])]
        return [shared] if shared and self._distinct(self._filled[0]) == len(self._body) else []

    def _has_notes_beside(self, run: list[int]) -> bool:
        """Whether the untitled columns after the first are about something else."""
        is_long = self._distinct(self._filled[0]) < len(self._body)
        return is_long and not self._titled.title(run[1]) and not self._shares_names(run[0], run)

    def _with_run(self, run: list[int]) -> Roles:
        """The run has the members, unless the titles say that a row is an exam with students."""
        rest = [c for c in self._filled if c not in run]
        exams = [c for c in rest if self._says(_MEMBER, c) and not self._says(_STUDENT, c)]
        students = [c for c in rest if self._says(_STUDENT, c)]
        is_of_exams = exams and not students and not self._says(_MEMBER, run[0])
        if self._says(_STUDENT, run[0]) or (
            is_of_exams and self._distinct(exams[0]) == len(self._body)
        ):
            if not rest:
                raise self.refusal()
            return Roles(run, [max(exams or rest, key=self._distinct)])
        if not rest:
            return Roles([], run)
        group = max(students or rest, key=self._distinct)
        is_owner = students or len(rest) == 1
        if not is_owner and self._distinct(group) < len(self._body):
            return Roles([], run)
        if exams and not self._says(_MEMBER, run[0]) and self._distinct(group) < len(self._body):
            raise self.refusal()
        return Roles([group], run)

    def _warn_of_doubts(self, group: int, member: int, *, is_titled: bool) -> None:
        if not is_titled:
            fact = f"the groups are taken to be in {self._titled.label(group)!r}"
            self._titled.warn(f"{fact}; otherwise {self._describe(Roles([member], [group]))}")
        pairs, members = self._distinct(group, member), self._distinct(member)
        for c in [c for c in self._filled[:_MOST_COLUMNS] if not self._follows(c, group)]:
            is_finer = _CLEAN * self._distinct(c) > members > self._distinct(c) / 2
            if is_finer and not self._counts_rows(c) and self._follows(member, c):
                fact = f"{self._titled.label(c)!r} tells more members apart"
                self._titled.warn(f"{fact}: {self._describe(Roles([group], [c]))}")
                break
            if (
                self._distinct(c) < len(self._body)
                and _CLEAN * self._distinct(group, member, c) > pairs
            ):
                option = self._titled.option([group], [member, c])
                fact = f"rows that differ in {self._titled.label(c)!r} count as one enrolment"
                self._titled.warn(f"{fact}; if it is part of the name, give --columns {option}")
                break

    def _possible(self) -> Iterator[Roles]:
        """The readings to offer. Most tables have more groups than members, so those come first."""
        columns, rows = self._filled[:_MOST_COLUMNS], len(self._body)
        lists = [*filter(self._has_lists, columns)]
        for owner in [c for c in columns if c not in lists and self._distinct(c) == rows][:1]:
            yield from (Roles([owner], [c]) for c in lists)
        if self._distinct(columns[0]) == rows and len(columns) > 1:
            is_ragged = len(set(self._body.widths.tolist())) > 1 or self._shares_names(
                columns[1], columns
            )
            for run in self._runs() if self._titled.titles else [self._filled[1:]] * is_ragged:
                yield Roles(columns[:1], run)
        columns = [c for c in columns if 1 < self._distinct(c) < rows]
        kinds = [c for c in columns if not any(self._is_twin(c, d) for d in columns if d < c)]
        pairs = [(g, m) for g, m in permutations(kinds, 2) if not self._follows(m, g)]
        most = max((self._distinct(*pair) for pair in pairs), default=0)
        pairs = [
            (g, m)
            for g, m in pairs
            if self._distinct(g, m) > 0.9 * most and not self._follows(g, m)
        ]

        def doubt(pair: tuple[int, int]) -> tuple[bool, bool, int, int]:
            groups, members = map(self._distinct, pair)
            return self._distinct(*pair) < most, groups < members and pair[0] > 0, pair[0], -members

        yield from (Roles([group], [member]) for group, member in sorted(pairs, key=doubt))

    def _describe(self, roles: Roles) -> str:
        def like(columns: list[int], noun: str) -> str:
            cells = np.concatenate([self._body.column(c) for c in columns])
            first = self._body.texts[cells[cells.nonzero()[0][0]]] if cells.any() else ""
            is_one = len(columns) > 1 or not self._has_lists(columns[0])
            amount = (
                counted(int(self._body.texts.among(cells).sum()), noun) if is_one else f"{noun}s"
            )
            return f"{amount} such as {first[:30]!r}"

        members = self._titled.option(roles.members[:1])
        if len(roles.members) > 1:
            members += f"..{self._titled.option(roles.members[-1:])}"
        option = f"--columns {self._titled.option(roles.group)},{members}"
        return f"{option} gives {like(roles.group, 'group')} and {like(roles.members, 'member')}"

    def _count_distinct(self, *columns: int) -> int:
        keys = np.zeros(len(self._body), dtype=np.int64)
        for column in columns:
            keys = np.unique(keys << 32 | self._body.column(column), return_inverse=True)[1]
        return int(keys.max(initial=-1)) + 1

    def _follows(self, column: int, key: int) -> bool:
        """Whether rows that agree in the key agree in this column too."""
        return _CLEAN * self._distinct(key, column) <= self._distinct(key)

    def _counts_rows(self, column: int) -> bool:
        is_numeric = not self._body.texts.words[self._body.column(column)].any()
        return is_numeric and self._distinct(column) == len(self._body)

    def _is_twin(self, one: int, other: int) -> bool:
        return self._distinct(one) == self._distinct(other) == self._distinct(one, other)

    def _says(self, words: re.Pattern[str], column: int) -> bool:
        return titles.says(words, self._titled.title(column))

    def _values(self, column: int) -> list[str]:
        texts = self._body.texts
        return texts.of(np.flatnonzero(texts.among(self._body.column(column))))

    def _has_mostly_ticks(self, column: int) -> bool:
        """A few stray cells do not count, so that they are reported and the column is not lost."""
        cells = self._body.column(column)
        ids, counts = np.unique(cells[cells != EMPTY], return_counts=True)
        strays = np.array([tick(text) is None for text in self._body.texts.of(ids)], dtype=bool)
        return bool(5 * counts[strays].sum() <= counts.sum())

    def _has_lists(self, column: int) -> bool:
        values = self._values(column)[:200]
        codes = (len(w := v.split()) > 1 and not any(map(str.isalpha, w)) for v in values)
        return any(codes) or 2 * sum(is_compound(v.replace(" ", "")) for v in values) > len(values)

    def _shares_names(self, column: int, others: list[int]) -> bool:
        texts = self._body.texts
        own = texts.among(self._body.column(column)) & texts.words
        return any(own[self._body.column(other)].any() for other in others if other != column)
