"""Possible misreadings that only the whole text can reveal."""

import re
import unicodedata
from collections.abc import Collection, Container, Iterator, Mapping

from cnfkit.problems.formula.read.spellings import CALLED, LETTER_V, RESERVED
from cnfkit.problems.formula.read.tokens import Tokens, is_minus
from cnfkit.text.scanning import Token

_LETTER = "[A-Za-z][0-9]*'*"
# Names such as `x12` and `Dragon.Ben` are the commonest, and are ruled out first to save time.
_ORDINARY = r"[a-z][0-9_]+$|[A-Za-z][a-uw-z][a-zA-Z0-9_.]*(?<!\.)$"
_SHAPE = re.compile(
    rf"(?!{_ORDINARY})(?:"
    r"(?P<constant>[TF])|(?P<letter_v>[p-s](?:[vV][p-s])+|[A-Z](?:v[A-Z])+)"
    r"|(?P<capitals>(?:[A-Z][0-9]*){2,})"
    rf"|(?P<product>(?:[A-Z][0-9]*'*){{2,}}|{_LETTER}(?:(?:\.|(?<=')){_LETTER})+)"
    rf"|(?P<call>(?:{CALLED})\[.*)|(?P<stop>.*\.)|(?P<prime>.*')|(?P<accent>[^\0-\x7f][0-9_]*)"
    ")"
)
_ADVICE = {
    "constant": "for a constant, write true or false",
    "letter_v": "for 'or', write |",
    "capitals": "for 'and', write &",
    "product": "for 'and', write &",
    "call": "to apply an operator, write round brackets",
    "stop": "if the full stop ends a sentence, leave it out",
    "prime": "for a negation, write ~ in front",
    "accent": "for a negation, write ~ in front",
}


class Doubts:
    """Operators that may be names, or parts of names. `check` judges them at the end."""

    def __init__(self, tokens: Tokens) -> None:
        self._tokens, self._source = tokens, tokens.source
        self._v_as_or: dict[str, Token] = {}
        self._before_dashes: list[Token] = []
        self._objectives: list[tuple[Token, Token]] = []
        self._hyphens: list[Token] = []
        self._spaced: set[int] = set()  # The lines in which some sign has a space on each side.

    def note_word(self, word: Token, begins_line: bool) -> None:
        """Note a word that was read as a binary operator."""
        if word.text in LETTER_V:
            self._v_as_or.setdefault(word.text, word)
        if begins_line and word.text not in RESERVED and is_minus(self._tokens.peek()):
            self._before_dashes.append(word)

    def note_objective(self, word: Token, letter: Token) -> None:
        """Note a line such as `minimize v - w`, which was read as `minimize | ~w`."""
        self._objectives.append((word, letter))

    def note_sign(self, sign: Token, last: Token) -> None:
        """Note a plus or a minus, and the token before it."""
        beside = self._tokens.beside(sign)
        if beside.isspace():
            self._spaced.add(sign.line)
        elif sign.text == "-" and last.kind == "name" and beside.isalnum():
            self._hyphens.append(sign)

    def check(
        self, names: Container[str], comparing_lines: Collection[int], warnings: dict[str, int]
    ) -> None:
        """Refuse `u v w` if `v` is a name too, a line `v - w >= 0`, and `New-York + Rome`."""
        for word, v in self._objectives:
            remedy = f'write "{v.text}" in quotes for an objective, or | for the operator'
            if comparing_lines or v.text in names:
                fact = f"{v} could begin the objective, or be an 'or' after the name {word}"
                raise v.error(f"{fact}; {remedy}", self._source)
            warnings.setdefault(f"{word} is read as a name, and {v} as 'or'; {remedy}", v.line)
        for word in self._before_dashes:
            if word.line in comparing_lines:
                fact = f"{word} could join this line to the one before, or be a name in a sum"
                remedy = "write the operator's symbol, or put the name in double quotes"
                raise word.error(f"{fact}; {remedy}", self._source)
        for letter, token in self._v_as_or.items():
            if letter in names:
                raise token.error(f"{token} is also a variable; for 'or', write |", self._source)
        for hyphen in self._hyphens:
            if hyphen.line in self._spaced:
                fact = "this dash could be a minus, or a hyphen within a name"
                remedy = "put spaces around it, or the name in double quotes"
                raise hyphen.error(f"{fact}; {remedy}", self._source)


def lookalikes(variables: Mapping[str, int], names: Collection[str]) -> Iterator[tuple[str, int]]:
    """Warnings of names such as `AB` or `pvq`, which other notations read as `A & B` or `p | q`.

    Each kind is warned of once. `variables` has the line of each variable as it was spelt, so
    quotes rule out a warning.
    """
    unsaid = set(_ADVICE.values())
    for match in filter(None, map(_SHAPE.fullmatch, variables)):
        name, shape = match[0], str(match.lastgroup)
        if _ADVICE[shape] in unsaid and _is_suspect(name, shape, names):
            unsaid.remove(_ADVICE[shape])
            fact = f"{name[:40]!r} is read as a variable of its own"
            advice = f"{_ADVICE[shape]}, or else put the name in double quotes"
            yield f"{fact}; {advice}", variables[name]


def _is_suspect(name: str, shape: str, names: Collection[str]) -> bool:
    """Whether the formula's other names suggest that this one was meant as an expression."""
    match shape:
        case "constant":
            others = [other for other in names if other not in ("T", "F")]
            return bool(others) and not any(re.fullmatch("[A-Z]", other) for other in others)
        case "capitals" | "product":
            known = [factor in names for factor in re.findall("[A-Za-z][0-9]*", name)]
            return all(known) if shape == "capitals" else any(known) or name[:-1] in names
        case "stop" | "prime":
            stem = name.rstrip(".'")
            return name[:-1] in names or stem in names or stem in RESERVED
        case "accent":
            plain = unicodedata.normalize("NFD", name).replace("\N{COMBINING MACRON}", "")
            return plain != name and plain in names
    return True
