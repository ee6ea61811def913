"""From lines to statements, which may be wrapped, and helpers on runs of tokens."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from cnfkit.problems.regalloc.read.dialects import Dialect, is_c_type
from cnfkit.problems.regalloc.read.syntax import BINARY
from cnfkit.problems.regalloc.read.tokens import is_doubled, is_unfinished
from cnfkit.text.cursor import Cursor
from cnfkit.text.scanning import END, Token

Tokens: TypeAlias = Sequence[Token]

BRACKETS = {"(": ")", "[": "]", "{": "}"}
_CLOSERS = set(BRACKETS.values())
_CONTINUING = {*BINARY, *"?:=,{"}
_MAX_TEXT = 200


class Statement(NamedTuple):
    """`end` is a `;`, a brace, the colon of a `def`, or the end of a line."""

    tokens: Tokens
    end: Token


class Stream(Cursor):
    """A cursor on the tokens of one statement, or of a part of it."""

    def __init__(self, tokens: Tokens, end: Token, source: str) -> None:
        super().__init__(tokens, end, source)
        self._all = tokens

    def skip(self, count: int) -> None:
        for _ in range(count):
            self.take()

    def since(self, position: int) -> str:
        """What has been taken, without spaces."""
        return "".join(token.text for token in self._all[position : self.position])

    def is_doubled(self) -> bool:
        """Whether `++` or `--` is next."""
        return is_doubled(self.peek(), self.peek(1))


def statements(lines: Iterable[list[Token]], source: str, dialect: Dialect) -> Iterator[Statement]:
    """Only a brace has a statement without tokens. All brackets within a statement match."""
    tokens: list[Token] = []
    brackets: list[Token] = []
    for line in lines:
        if tokens and not brackets and not _goes_on(tokens, line, dialect):
            yield Statement(tokens, end_after(tokens))
            tokens = []
        for token in line:
            if not brackets and _ends(tokens, token):
                if tokens or token.text != ";":
                    yield Statement(tokens, token._replace(kind=END))
                tokens = []
                continue
            if token.text in BRACKETS:
                brackets.append(token)
            elif token.text in _CLOSERS:
                if not brackets:
                    raise token.error(f"this {token} closes nothing", source)
                if BRACKETS[(opening := brackets.pop()).text] != token.text:
                    raise opening.error(f"this {opening} is never closed", source)
            tokens.append(token)
    if brackets:
        raise brackets[-1].error(f"this {brackets[-1]} is never closed", source)
    if tokens:
        yield Statement(tokens, end_after(tokens))


def _ends(tokens: Tokens, token: Token) -> bool:
    if token.text == "{":
        return not tokens or tokens[-1].text not in ("=", "return")
    if token.text == ":":
        return len(tokens) > 2 and tokens[0].text == "def"
    return token.text in (";", "}")


def _goes_on(tokens: Tokens, line: Tokens, dialect: Dialect) -> bool:
    if dialect.plain or tokens[0].text in ("from", "import"):
        return False
    if is_unfinished(tokens[-1]) or (dialect.like_c and is_c_type(tokens[-1].text)):
        return True
    if tokens[-1].text == ":" and len(tokens) > 2:  # It is no label, but part of `c ? a : b`.
        return True
    if line[0].text in ("*", "+", "-"):  # Unless it is `*p = x` or `++i`.
        doubled = line[1:2] and is_doubled(*line[:2])
        return not (doubled or any(token.kind == "assign" for token in split(line, ";")[0]))
    return line[0].text in _CONTINUING


def end_after(tokens: Tokens) -> Token:
    return Token(END, "", tokens[-1].line, tokens[-1].column + len(tokens[-1].text))


def outermost(tokens: Tokens) -> Iterator[tuple[int, Token]]:
    """The tokens that no bracket encloses, the outer brackets included, with their indices."""
    depth = 0
    for index, token in enumerate(tokens):
        depth -= token.text in _CLOSERS
        if depth <= 0:
            yield index, token
        depth += token.text in BRACKETS


def signs_in(tokens: Tokens) -> list[int]:
    """Where a statement has `=`, `+=` and the like."""
    return [index for index, token in outermost(tokens) if token.kind == "assign"]


def split(tokens: Tokens, *separators: str) -> list[Tokens]:
    cuts = [index for index, token in outermost(tokens) if token.text in separators]
    return [tokens[start + 1 : stop] for start, stop in pairwise([-1, *cuts, len(tokens)])]


def is_enclosed(tokens: Tokens) -> bool:
    """Whether the first token is a bracket that the last one closes."""
    return bool(tokens) and tokens[0].text in BRACKETS and len(list(outermost(tokens))) == 2


def typed(tokens: Tokens) -> str:
    """The tokens on one line, spaced as they were typed. A very long text is cut short."""
    text = tokens[0].text
    for before, token in pairwise(tokens[:_MAX_TEXT]):
        gap = token.column - before.column - len(before.text)
        if token.line != before.line or gap < 0:  # It is wrapped, or comes from a macro.
            is_suffix = before.kind == "name" and token.text in ("(", "[")
            gap = not (is_suffix or before.text in ("(", "[") or token.text in (")", "]", ","))
        text += " " * min(gap, _MAX_TEXT) + token.text
    return text if max(len(text), len(tokens)) <= _MAX_TEXT else text[:_MAX_TEXT] + "..."
