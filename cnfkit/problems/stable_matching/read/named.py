"""The `named` format: a line for each person, with or without a title above each side.

    Residents:
    Ann: North > South = East
    Bob + Cy: North + North > South + -
    Hospitals:
    North (2): Bob, Cy, Ann

`[Hospitals]` is always a title. `Hospitals:` looks like someone with an empty list, and
`## Hospitals` like a comment, so these count as titles only if their words and position fit.
"""

import re
from collections.abc import Sequence
from itertools import accumulate, takewhile
from typing import NamedTuple

from cnfkit.problems.stable_matching.market import Market
from cnfkit.problems.stable_matching.read.entries import Entry
from cnfkit.problems.stable_matching.read.notation import Notation, members
from cnfkit.problems.stable_matching.read.sections import Section, from_sections, without_capacity
from cnfkit.problems.stable_matching.read.vocabulary import is_side_word, is_title
from cnfkit.support.errors import InputError, warn
from cnfkit.text.source import quoted

_COMMENT = re.compile(r"\s#(?!\S).*")
_RULE = re.compile(r"[-=_*]{3,}")
_BULLET = re.compile("^[-*\N{BULLET}] ")
_BRACKETED = re.compile(r"\[[^\]]*\]:?")
# How much a line looks like a title. Two lines are titles if their scores add up to SURE.
NAME, LIKELY, SURE = range(3)


def read_named(text: str, source: str) -> Market:
    lines = []
    for number, raw in enumerate(text.split("\n"), 1):
        bare = raw.strip()
        if "#" in bare and not bare.startswith("#"):
            bare = _COMMENT.sub("", bare).strip()
        if bare and not _RULE.fullmatch(bare):
            lines.append(Line(number, len(raw) - len(raw.lstrip()), bare))
    lists = {line.number: parts for line in lines if (parts := _head_and_list(line.text))}
    if all(_BULLET.match(head) for head, rest in lists.values() if rest):
        lists = {number: (_BULLET.sub("", head), rest) for number, (head, rest) in lists.items()}
    notation = Notation([name for head, _ in lists.values() for name in members(head)])

    for at, line in enumerate(lines):
        if line.number in lists:
            head, rest = lists[line.number]
            names = members(head)
            entry = Entry(line.number, names, notation.ties(rest, len(names)))
            lines[at] = line._replace(entry=entry)
    return from_sections(_sections_of(lines, source), source)


def _head_and_list(line: str) -> tuple[str, str] | None:
    if line.startswith("#") or _BRACKETED.fullmatch(line) or line.endswith(":**"):
        return None
    head, colon, rest = line.partition(":" if ":" in line else "\N{FULLWIDTH COLON}")
    return (head, rest) if colon and head else None


class Line(NamedTuple):
    """`entry` is None unless the line can be read as someone's list."""

    number: int
    indent: int
    text: str
    entry: Entry | None = None

    @property
    def label(self) -> str:
        return self.text.strip("#*=-_[]: \t")


def _sections_of(lines: Sequence[Line], source: str) -> list[Section]:
    body = [line for line in lines if not line.text.startswith("#")]
    if titles := [line for line in body if _BRACKETED.fullmatch(line.text)]:
        return _split(body, titles, source)
    blank = [line for line in body if not (line.entry and line.entry.ties)]
    listed = {n for line in body if line.entry for n in line.entry.listed} if blank else set()
    candidates = [line for line in blank if _could_be_title(line, listed)]
    titles = [line for line in candidates if is_title(line.label)]
    if len(titles) > 2 and body[:2] == titles[:2]:
        body, candidates, titles = body[1:], candidates[1:], titles[1:]
    if len(titles) != 2 or any(line.entry for line in body if line.number < titles[0].number):
        found = _titles_by_position(body, candidates, source) or _headings(lines, titles)
        titles = found or _single_title(body, titles, source)
    return _split(sorted({line.number: line for line in body + titles}.values()), titles, source)


def _could_be_title(line: Line, listed: set[str]) -> bool:
    if line.entry is None:
        return line.label not in listed and not any(mark in line.text for mark in ">|\t")
    name, *partner = line.entry.names
    has_capacity = without_capacity(name) != name and name[-2].isdigit()
    return not (partner or has_capacity or name in listed or without_capacity(name) in listed)


def _titles_by_position(body: list[Line], candidates: list[Line], source: str) -> list[Line]:
    """The first line and one between the sides, if they look enough like titles."""
    if len(candidates) < 2 or candidates[0] is not body[0]:
        return []
    top, between = candidates[0], _boundaries(body)
    below = [line for line in candidates[1:] if line.number in between]
    outermost = [line for line in body if line.indent <= top.indent]
    if len(outermost) == 2 and outermost[1] in below:
        return outermost
    score = max(map(_title_score, below), default=NAME)
    if not (best := [line for line in below if _title_score(line) == score]):
        return []
    names = [name for line in body if line.entry for name in line.entry.names]
    # Without titles, no name may be on both sides.
    if _title_score(top) + score < SURE and len(set(names)) == len(names):
        if top.entry and best[0].entry:
            doubt = f"{top.label!r} and {best[0].label!r} are taken for people with empty lists"
            warn(f"{doubt}; if they are titles, write [{top.label}]", source, top.number)
        return []
    if len(best) > 1:
        doubt = f"either {best[0].label!r} or {best[1].label!r} could be the second title"
        raise InputError(f"{doubt}; put the titles in square brackets", source, best[0].number)
    if guess := next((line for line in (top, best[0]) if _title_score(line) == NAME), None):
        _warn_of_guess(guess, source)
    return [top, best[0]]


def _title_score(line: Line) -> int:
    if is_title(line.label):
        return SURE
    return LIKELY if is_side_word(line.label) or not line.entry else NAME


def _headings(lines: Sequence[Line], titles: list[Line]) -> list[Line]:
    """Two comments that name the sides, or two of Markdown's headings, each above its side."""
    comments = [line for line in lines if line.text.startswith("#")]
    named = [line for line in comments if is_title(line.label) or is_side_word(line.label)]
    marked = [line for line in comments if line.text.startswith("##") and line.label]
    others = {line.number for line in titles}
    start = next((line.number for line in lines if line.entry and line.number not in others), 0)
    for found in sorted(named + titles), marked * (not titles):
        above = [line for line in found if line.number < start]
        below = found[len(above) :]
        if above and len(below) == 1 and below[0].number in _boundaries(lines):
            return [above[-1], *below]
    return []


def _single_title(body: list[Line], titles: list[Line], source: str) -> list[Line]:
    """One title, at the top or between the sides."""
    if len(titles) != 1 or not (titles[0] is body[0] or titles[0].number in _boundaries(body)):
        return []
    if titles[0].entry and is_side_word(titles[0].label):
        _warn_of_guess(titles[0], source)
    return titles


def _warn_of_guess(title: Line, source: str) -> None:
    doubt = f"{title.label!r} is taken for a title, and not for someone with an empty list"
    warn(f"{doubt}; to be plain, give each side a title in square brackets", source, title.number)


def _boundaries(lines: Sequence[Line]) -> set[int]:
    """The lines that could divide the sides: everyone lists only people across the line."""
    first: dict[str, int] = {}
    last: dict[str, int] = {}
    for line in lines:
        for head in line.entry.names if line.entry else ():
            for name in head, without_capacity(head):
                first.setdefault(name, line.number)
                last[name] = line.number
    lists = [line.entry.listed & first.keys() if line.entry else set() for line in lines]
    end = lines[-1].number
    upper = accumulate((min(map(last.__getitem__, names), default=end) for names in lists), min)
    lower = accumulate((max(map(first.__getitem__, n), default=0) for n in lists[::-1]), max)
    return {
        line.number
        for line, before, after in zip(lines, upper, [*lower][::-1], strict=True)
        if after < line.number < before
    }


def _split(body: list[Line], titles: list[Line], source: str) -> list[Section]:
    numbers = {line.number for line in titles}
    preface = [*takewhile(lambda line: not line.entry and line.number not in numbers, body)]
    if len(preface) == 1 < len(body) and not titles:
        found = quoted(preface[0].text.encode())
        warn(f"{found} has no colon, so it is taken for a title", source, preface[0].number)
    elif not (titles and body[len(preface)].number in numbers):
        preface = []
    sections = [Section("", [])]
    for line in body[len(preface) :]:
        if line.number in numbers:
            sections.append(Section(line.label, []))
            if len(sections) > 3 or (sections[0].entries and len(sections) > 2):
                message = "there must be two titles, each above its side"
                raise InputError(message, source, line.number)
        elif line.entry:
            sections[-1].entries.append(line.entry)
        else:
            message = f"expected 'NAME: FIRST > SECOND', but found {quoted(line.text.encode())}"
            raise InputError(message, source, line.number)
    return sections if sections[0].entries or not titles else sections[1:]
