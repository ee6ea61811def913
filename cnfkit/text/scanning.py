"""Tokens that know their line and column, for the small languages."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from cnfkit.support.errors import InputError

END = "end"


class Token(NamedTuple):
    """`kind` is the name of the group that matched, or END at the end of each line."""

    kind: str
    text: str
    line: int
    column: int

    def __str__(self) -> str:
        shown = self.text if len(self.text) <= 40 else self.text[:40] + "..."
        return repr(shown) if self.text else "the end of the line"

    def error(self, message: str, source: str) -> InputError:
        return InputError(message, source, self.line, self.column)

    def unexpected(self, wanted: str, source: str) -> InputError:
        return self.error(f"expected {wanted}, but found {self}", source)


def scan(text: str, pattern: re.Pattern[str]) -> Iterator[Token]:
    """What `pattern` finds in named groups. It must match all but white space and comments."""
    make = tuple.__new__  # Token() itself takes twice as long, and there may be millions.
    for number, line in enumerate(text.split("\n"), 1):
        for match in pattern.finditer(line):
            if kind := match.lastgroup:
                yield make(Token, (kind, match[0], number, match.start() + 1))
        yield Token(END, "", number, len(line.rstrip()) + 1)


def scan_whole(text: str, pattern: re.Pattern[str]) -> Iterator[Token]:
    """Unlike in `scan`, a match may span lines. There are no line ends and no columns."""
    line, counted, make = 1, 0, tuple.__new__
    for match in pattern.finditer(text):
        if kind := match.lastgroup:
            start = match.start(kind)
            line, counted = line + text.count("\n", counted, start), start
            yield make(Token, (kind, match[kind], line, 0))
