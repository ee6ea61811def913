"""Where a table keeps its lists: in a column for each rank or each post, in one cell, or in pairs.

Name,1st choice,2nd choice    Name,North,South    Name,Ranking        Name,Post,Rank
Ann,South,North               Ann,2,1             Ann,South;North     Ann,South,1
                                                                      Ann,North,2
"""

import re
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar

from cnfkit.problems.stable_matching.read.tables import titles
from cnfkit.problems.stable_matching.read.tables.cells import is_blank, rank_in
from cnfkit.problems.stable_matching.read.tables.directory import Directory, Ranked
from cnfkit.problems.stable_matching.read.tables.frames import Frame
from cnfkit.tables.table import Row

_SCORES = re.compile(r"\b(rate|ratings?|scores?|points|bids?|stars|weights?)\b")


@dataclass
class TableLayout(ABC):
    """`columns` are those that hold the lists. With `one_choice_a_row`, a list takes many rows."""

    frame: Frame
    columns: list[int]
    one_choice_a_row: ClassVar[bool] = False
    description: ClassVar[str] = "choices, best first"

    @abstractmethod
    def ranked(self, row: Row) -> Ranked: ...

    def _rank(self, row: Row, c: int) -> float | None:
        rank = rank_in(cell := row.cells[c])
        if rank is None and not is_blank(cell):
            found = f"{self.frame.titles[c]!r} has {cell!r}"
            raise self.frame.error(f"expected a rank such as 1, or nothing, but {found}", row.line)
        return rank


@dataclass
class ByRank(TableLayout):
    """A column for each of the `ranks`. Several names in one cell are tied."""

    known: Directory
    ranks: list[int]

    def ranked(self, row: Row) -> Ranked:
        cells = zip(self.ranks, (self.known.split(row.cells[c]) for c in self.columns), strict=True)
        return [(rank, name) for rank, ties in cells for tie in ties for name in tie]


@dataclass
class InOneCell(TableLayout):
    known: Directory

    def ranked(self, row: Row) -> Ranked:
        ties = self.known.split(row.cells[self.columns[0]], is_list=True)
        return [(rank, name) for rank, tie in enumerate(ties, 1) for name in tie]


@dataclass
class ByPost(TableLayout):
    """A column for each of the `posts`, which holds its rank. 0 is no rank."""

    posts: list[str]
    description = "a rank for each"

    def ranked(self, row: Row) -> Ranked:
        ranks = zip((self._rank(row, c) for c in self.columns), self.posts, strict=True)
        return [(rank, post) for rank, post in ranks if rank]

    def check(self) -> None:
        """A grid may also hold scores, where more is better, or ranks from 0."""
        frame = self.frame
        rows = {row.line: [rank_in(row.cells[c]) for c in self.columns] for row in frame.rows}
        rows = {line: ranks for line, ranks in rows.items() if ranks.count(None) < len(ranks)}
        if zeros := [line for line, ranks in rows.items() if 0 in ranks]:
            if all(ranks.count(0) == 1 for ranks in rows.values()):
                doubt = "0 could be the first choice or no choice"
                raise frame.error(f"{doubt}; count from 1, and leave other cells empty", zeros[0])
            frame.warn("0 is taken for no choice", zeros)
        pairs = zip(self.columns, self.posts, strict=True)
        questions = {frame.titles[c].replace(post, "") for c, post in pairs}
        words = " ".join(map(titles.phrase, [frame.sheet, *questions]))
        if _SCORES.search(words) or 2 * sum(1 in ranks for ranks in rows.values()) < len(rows):
            frame.warn("the numbers look like scores, but are read as ranks: the lowest is best")


@dataclass
class ByPair(TableLayout):
    """Its columns are the post's and the rank's."""

    one_choice_a_row = True
    description = "a choice and its rank in each row"

    def ranked(self, row: Row) -> Ranked:
        post, rank = row.cells[self.columns[0]], self._rank(row, self.columns[1])
        if post and rank is None:
            raise self.frame.error(f"{post!r} has no rank", row.line)
        return [(rank, post)] if rank is not None and post else []
