"""Turning the pairs of names in a file into an assignment."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import product
from typing import NamedTuple

from cnfkit.problems.stable_matching.market import Assignment, Market
from cnfkit.problems.stable_matching.read.notation import members
from cnfkit.problems.stable_matching.stability import assignment_of
from cnfkit.support.errors import CheckError, InputError
from cnfkit.support.registry import nearest
from cnfkit.tables.cells import folded, is_missing

NOBODY = "-"
TAKEN_FOR_A_TITLE = "it holds no pair of known names, so it is taken for a title"
_WORD = re.compile(r"[^\W\d]\w*")
_FOR_NOBODY = re.compile(r"(un|not[ _])(matched|assigned|placed|allocated)|wait(ing)? ?list")


class Pair(NamedTuple):
    """Two cells. Unless `ordered`, the hospital may be the first."""

    line: int | None
    left: str
    right: str
    ordered: bool = False


class Names:
    """Finds the people of a market in the cells of a file."""

    def __init__(self, market: Market) -> None:
        self._market = market
        self.residents, self.hospitals = market.resident_numbers, market.hospital_numbers
        self.everyone = {*self.residents, *self.hospitals}

    def of(self, cell: str) -> list[str]:
        """The names in a cell: one name, a word for nobody, or a list such as `Ann, Bob`."""
        if cell in self.everyone:
            return [cell]
        return [self._name(part.strip()) for part in re.split("[,;]", cell.strip("[]"))]

    def knows(self, cell: str) -> bool:
        """Whether the cell holds someone, or a couple, or a list that begins with someone."""
        name = self.of(cell)[0]
        return name in self.everyone or not self.everyone.isdisjoint(members(name))

    def occur_in(self, text: str) -> bool:
        """Whether the text contains someone's name. Names of more than four words are missed."""
        found = _WORD.findall(text)
        runs = (found[i : i + n] for i in range(len(found)) for n in range(1, 5))
        return any(tuple(run) in self._as_words for run in runs)

    @cached_property
    def _as_words(self) -> set[tuple[str, ...]]:
        return {tuple(_WORD.findall(name)) for name in self.everyone}

    def _name(self, text: str) -> str:
        # pandas writes 2.0 for 2 in a column that has gaps.
        for name in text, text.strip("'\""), text.removesuffix(".0"):
            if name in self.everyone:
                return name
        if is_missing(word := text.strip('"').lower()) or _FOR_NOBODY.fullmatch(word):
            return NOBODY
        return self._by_spelling.get(folded(text), text)

    @cached_property
    def _by_spelling(self) -> dict[str, str]:
        """A list that was sent out may come back with other capitals and spaces."""
        names = self.everyone if self._market.is_allocation else ()
        count = Counter(map(folded, names))
        return {folded(name): name for name in names if count[folded(name)] == 1}

    def assignment(self, pairs: Iterable[Pair], source: str) -> Assignment:
        line = None  # That of the pair which is being checked.

        def matched() -> Iterator[tuple[str, str]]:
            nonlocal line
            for pair in pairs:
                line, lefts, rights = pair.line, self.of(pair.left), self.of(pair.right)
                if len(lefts) > 1 < len(rights):
                    raise InputError("a list of names needs one name beside it", source, line)
                for left, right in product(lefts, rights):
                    yield from self._matched(pair._replace(left=left, right=right), source)
            line = None

        try:
            return assignment_of(self._market, matched())
        except CheckError as error:
            raise InputError(f"this is not a matching: {error}", source, line) from None

    def _matched(self, pair: Pair, source: str) -> list[tuple[str, str]]:
        """(resident, hospital) for each resident of the pair who has a post."""
        line, left, right, ordered = pair
        residents, hospitals = self.residents, self.hospitals
        if not ordered and left not in residents and (left in hospitals or right in residents):
            left, right = right, left
        couple = left not in residents and len(members(left)) == len(members(right)) == 2
        found = [*zip(members(left), members(right), strict=True)] if couple else [(left, right)]
        for both in found:
            for name, known in zip(both, (residents, hospitals), strict=True):
                if name not in known and name != NOBODY:
                    close = nearest(name, list(known))
                    hint = f"; did you mean {close!r}?" if close else ""
                    raise InputError(f"unknown name {name!r}{hint}", source, line)
        return [both for both in found if NOBODY not in both]
