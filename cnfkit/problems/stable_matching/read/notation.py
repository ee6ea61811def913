"""How people write a list on one line: `A > B = C`, `A ≻ B ~ C` or `A, (B, C)`."""

import re
from collections.abc import Collection
from functools import cache

from cnfkit.problems.stable_matching.read.entries import Choice

_RANK_SIGNS = (
    "\N{SUCCEEDS}\N{MUCH GREATER-THAN}\N{RIGHTWARDS ARROW}\N{RIGHTWARDS DOUBLE ARROW}"
    "\N{CONTAINS AS NORMAL SUBGROUP}\N{SINGLE RIGHT-POINTING ANGLE QUOTATION MARK}"
    "\N{RIGHT-POINTING DOUBLE ANGLE QUOTATION MARK}\N{FULLWIDTH GREATER-THAN SIGN}"
    "\N{FULLWIDTH COMMA}\N{IDEOGRAPHIC COMMA};"
)
_TIE_SIGNS = (
    "~\N{TILDE OPERATOR}\N{ALMOST EQUAL TO}\N{ASYMPTOTICALLY EQUAL TO}\N{IDENTICAL TO}"
    "\N{FULLWIDTH TILDE}\N{FULLWIDTH EQUALS SIGN}"
)
# A dash that follows no name stands for no post.
_ARROW = re.compile(r"=>|(?<=[^\s+>,=])\s*->")
_BRACKETED = re.compile(r"(?:^|(?<=[>,]))\s*[({]([^(){}>]*)[)}]\s*(?=[>,]|$)")


class Notation:
    """Parses the lists of one file. A symbol that occurs in someone's name is not a separator."""

    def __init__(self, names: Collection[str]) -> None:
        letters = set("".join(names))
        signs = dict.fromkeys(_RANK_SIGNS, ">") | dict.fromkeys(_TIE_SIGNS, "=")
        self._signs = {ord(sign): plain for sign, plain in signs.items() if sign not in letters}
        self._arrows = not any(name.endswith("-") for name in names)
        self._brackets = not any(name.startswith(("(", "{")) for name in names)
        # The same few names come up again and again.
        self._tie = cache(lambda text, size: [choice(part, size) for part in text.split("=")])

    def ties(self, text: str, size: int) -> list[list[Choice]]:
        """The list of one person if `size` is 1, and of a couple if it is 2."""
        text = text.translate(self._signs)
        if self._arrows and ("=>" in text or "->" in text):
            text = _ARROW.sub(">", text)
        # Brackets around a whole list, or around a couple's posts, need not mean a tie.
        bracketed = self._brackets and size == 1 and ("(" in text or "{" in text)
        if bracketed and not _BRACKETED.fullmatch(text):
            text = _BRACKETED.sub(lambda tie: tie[1].replace(",", "="), text)
        ranks = filter(str.strip, text.replace(",", ">").split(">"))
        return [self._tie(rank, size) for rank in ranks]


def members(head: str) -> tuple[str, ...]:
    parts = tuple(part.strip() for part in head.split("+"))
    return parts if len(parts) == 2 and all(parts) else (head.strip(),)


def choice(text: str, size: int) -> Choice:
    if size == 1:
        name = text.strip()
        return (None if name == "-" else name,)
    return tuple(None if part == "-" else part for part in members(text))
