"""The `named` format: a line for each person, with or without a title above each side.

Residents:
Ann: North > South = East
Bob + Cy: North + North > South + -
Hospitals:
North (2): Bob, Cy, Ann
"""

import re

from cnfkit.problems.stable_matching.read.entries import Entry, Parsed
from cnfkit.problems.stable_matching.read.notation import Notation, members
from cnfkit.problems.stable_matching.read.sections import from_sections
from cnfkit.problems.stable_matching.read.titles import BRACKETED, Line, sections_of

_COMMENT = re.compile(r"\s#(?!\S).*")
_RULE = re.compile(r"[-=_*]{3,}")
_BULLETS = ("- ", "* ", "\N{BULLET} ")


def read_named(text: str, source: str) -> Parsed:
    lines = []
    for number, raw in enumerate(text.split("\n"), 1):
        line = raw.strip()
        if "#" in line and not line.startswith("#"):
            line = _COMMENT.sub("", line).strip()
        if line and not _RULE.fullmatch(line):
            lines.append(Line(number, len(raw) - len(raw.lstrip()), line))
    lists = {line.number: parts for line in lines if (parts := _head_and_list(line.text))}
    if all(head.startswith(_BULLETS) for head, rest in lists.values() if rest):
        lists = {number: (_unbulleted(head), rest) for number, (head, rest) in lists.items()}
    notation = Notation([name for head, _ in lists.values() for name in members(head)])

    def with_entry(line: Line) -> Line:
        head, rest = lists[line.number]
        names = members(head)
        entry = Entry(line.number, names, notation.ties(rest, len(names)))
        return line._replace(entry=entry)

    lines = [with_entry(line) if line.number in lists else line for line in lines]
    return from_sections(sections_of(lines, source), source)


def _head_and_list(line: str) -> tuple[str, str] | None:
    if line.startswith("#") or BRACKETED.fullmatch(line) or line.endswith(":**"):
        return None
    head, colon, rest = line.partition(":" if ":" in line else "\N{FULLWIDTH COLON}")
    return (head, rest) if colon and head else None


def _unbulleted(head: str) -> str:
    return head[2:] if head.startswith(_BULLETS) else head
