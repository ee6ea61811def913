"""Operators that may be names, or parts of names. Only the rest of the text can tell."""

from collections.abc import Collection, Container

from cnfkit.problems.formula.read.spellings import LETTER_V, RESERVED
from cnfkit.problems.formula.read.tokens import Tokens, is_minus
from cnfkit.text.scanning import Token


class Doubts:
    def __init__(self, tokens: Tokens, source: str) -> None:
        self._tokens, self._source = tokens, source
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
