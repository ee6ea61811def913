"""From text to the tokens of each line, without comments, and from a token to its number."""

import re
from collections.abc import Iterator
from contextlib import suppress

from cnfkit.problems.regalloc.read.dialects import Dialect
from cnfkit.problems.regalloc.read.syntax import BINARY, SHIFT_CALLS
from cnfkit.support.errors import warn
from cnfkit.text.scanning import Token

DIRECTIVE = "directive"
PASTE = "##"
_TOKEN = re.compile(
    r"\s*(?:(?P<name>(?:[^\W\d]|@(?=[0-9]))\w*(?:::[^\W\d]\w*)*(?:\.[0-9]+)*)"
    r"|(?P<number>0[xX](?:[\w.']|(?<=[pP])[-+])*|\.?[0-9](?:[\w']|\.(?!\.\.)|(?<=[eEdD])[-+](?=[0-9]))*)"
    r"|(?P<block>/\*|\"\"\"|''')|(?P<remark>#|//|\.\.\.(?! ?\))|\\\s*$)|(?P<string>\"[^\"]*\")"
    r"|(?P<assign>(?:<<<?|>>>?|\*\*|[-+*/%&|^:])?=(?![=>])|[←⟵≔])"
    r"|(?P<symbol><<<?|>>>?|\*\*|&&|\|\||[<>=!~]=|[-=]>|::|\.[*/^]|\S))"
)
_SPELLINGS = {".*": "*", "./": "/", ".^": "**", "~=": "!=", ":=": "=", "=>": "→", "⟶": "→"}
_SPELLINGS |= dict.fromkeys("←⟵≔", "=") | dict.fromkeys("\u00d7\u2217·⋅", "*")
_SPELLINGS |= {"\u2212": "-", "\u2013": "-", "÷": "/", "↑": "**", "≤": "<=", "≥": ">=", "≠": "!="}
_SPELLINGS |= {"⊕": "^", "¬": "!", "⋘": "<<<", "⋙": ">>>"}
_LINE_NUMBER = re.compile(
    r"\s*(?:\( ?[0-9]+ ?\)[.:]?|\[[0-9]+\]|[0-9]+(?: ?[.:)]|\s))\s*(?=[^\W\d]|\*\w+ ?:?=|$)"
)
_DIRECTIVE = re.compile(r"#\s*(?:define|undef|if|ifdef|ifndef|elif|else|endif)\b")
_PROSE = re.compile(r"\w\s+\w|[^-+*/%\w\s().,\[\]]|^\W*$")
_DENOMINATOR = re.compile(r"// ?[0-9]+\)")  # Julia writes a third as (1 // 3).
_WORD = re.compile(r"\w+")
_UNFINISHED = {*BINARY, *SHIFT_CALLS, *"=,([?~!"}
_INTEGER = re.compile(
    r"(0[xX][0-9a-fA-F]{1,128}|0[bB][01]{1,512}|[0-9]{1,160})(?:[uUlL]{0,3}|[iu][0-9]+)"
)
_OCTAL = re.compile(r"0[0-7]+")
_DECIMAL = re.compile(
    r"((?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eEdD][-+]?[0-9]+)?)(?:[fFlLqQ]?|f32|f64|[dw]p)"
)
_HEXADECIMAL = re.compile(r"(0[xX][0-9a-fA-F]*\.?[0-9a-fA-F]*[pP][-+]?[0-9]{1,3})[fFlL]?")


def is_unfinished(token: Token) -> bool:
    """Whether a statement cannot end with this token."""
    return token.text in _UNFINISHED or token.kind == "assign"


def touches(first: Token, second: Token) -> bool:
    return (second.line, second.column) == (first.line, first.column + len(first.text))


def is_doubled(first: Token, second: Token) -> bool:
    """Whether they spell `++` or `--`."""
    return first.text == second.text in ("+", "-") and touches(first, second)


class Scanner:
    def __init__(self, text: str, source: str, dialect: Dialect) -> None:
        self._text, self._source, self._dialect = text, source, dialect
        self._last = self._before_directive = Token("symbol", ";", 0, 0)
        self._block: Token | None = None  # The start of a comment that is still open.
        self._earlier: set[str] = set()  # The tokens of the lines so far.
        self._warned = False

    def lines(self) -> Iterator[list[Token]]:
        """A line that is marked as continued is joined to the next. A directive is marked first."""
        tokens: list[Token] = []
        for number, line in enumerate(self._text.split("\n"), 1):
            start = 0
            if self._dialect.fortran and (mark := re.match(r" {5}[@$]|\s*&", line)):
                start = mark.end()
            elif not (tokens and self._continued(tokens)):
                if tokens:
                    yield self._finished(tokens)
                tokens = []
                if not is_unfinished(self._last) and (label := _LINE_NUMBER.match(line)):
                    start = 0 if self._block else label.end()
            if start and tokens:
                self._continued(tokens)
            self._scan(line.lower() if self._dialect.fortran else line, number, start, tokens)
        if self._block:
            raise self._block.error("this comment is never closed", self._source)
        if tokens:
            yield self._finished(tokens)

    def _finished(self, tokens: list[Token]) -> list[Token]:
        if tokens[0].kind == DIRECTIVE:
            self._last = self._before_directive
        self._earlier.update(token.text for token in tokens)
        return tokens

    def _continued(self, tokens: list[Token]) -> bool:
        """Remove the mark that continues a line, if there is one."""
        mark = tokens[-1]
        after_operator = len(tokens) > 1 and is_unfinished(tokens[-2])
        is_ampersand = mark.text == "&" and (self._dialect.fortran or after_operator)
        return (mark.kind == "remark" or is_ampersand) and bool(tokens.pop())

    def _scan(self, line: str, number: int, position: int, tokens: list[Token]) -> None:
        while True:
            if self._block:
                closing = "*/" if self._block.text == "/*" else self._block.text
                if (position := line.find(closing, position)) < 0:
                    return
                position, self._block = position + len(closing), None
            if not (match := _TOKEN.match(line, position)):
                return
            kind, position = match.lastgroup or "", match.end()
            text = match[kind]
            token = Token(kind, _SPELLINGS.get(text, text), number, match.start(kind) + 1)
            if kind == "block":
                self._block = token
                continue
            if line.startswith(PASTE, position - 1) and text == "#" and _defines(tokens):
                token, position = token._replace(kind="symbol", text=PASTE), position + 1
            elif text == "#":
                if tokens or self._dialect.plain or not _DIRECTIVE.match(line, position - 1):
                    return
                token, self._before_directive = token._replace(kind=DIRECTIVE), self._last
            elif text == "//":
                if not (tokens and self._divides(line, token)):
                    return
                token = token._replace(kind="symbol", text="/")
            elif kind == "remark":
                tokens.append(token)
                return
            elif text in ("%", "!") and self._is_comment(text, line, position, not tokens):
                return
            tokens.append(token)
            self._last = token

    def _is_comment(self, mark: str, line: str, position: int, first: bool) -> bool:
        """For MATLAB's `%` and Fortran's `!`, which are operators elsewhere."""
        if self._dialect.matlab if mark == "%" else self._dialect.fortran:
            return True
        rest = line[position : position + 200]
        if re.match(r"\w+ ?=", rest):
            return False
        ended = self._last.text == ";"
        return ended or (first and not is_unfinished(self._last) and bool(_PROSE.search(rest)))

    def _divides(self, line: str, token: Token) -> bool:
        """Whether `//` is Python's division, and not the start of a comment."""
        start = token.column - 1
        is_fraction = self._last.kind == "number" and _DENOMINATOR.match(line, start)
        if self._dialect.python or is_fraction:
            return True
        before, rest = line[max(start - 2, 0) : start], line[start + 2 : start + 200]
        rest = rest.partition("#")[0].strip()
        after_operand = self._last.kind in ("name", "number") or self._last.text in (")", "]")
        if self._dialect.like_c or not after_operand or before.isspace() or _PROSE.search(rest):
            return False
        word = _WORD.findall(rest)[0]
        divides = word[0].isdigit() or len(word) <= 2 or word in self._earlier
        if not self._warned:
            self._warned = True
            kind = "a division; use '#' for a comment" if divides else "a comment, not a division"
            warn(f"'// {rest[:20]}' is read as {kind}", self._source, token.line)
        return divides


def _defines(tokens: list[Token]) -> bool:
    return len(tokens) > 2 and tokens[0].kind == DIRECTIVE and tokens[1].text == "define"


def number_in(token: Token, source: str, *, octal: bool) -> int | float:
    """A number as C, Python or Fortran writes it. If `octal`, a leading 0 means base 8."""
    text = token.text.replace("_", "").replace("'", "")[:600]
    if match := _INTEGER.fullmatch(text):
        if octal and _OCTAL.fullmatch(match[1]):
            return int(match[1], 8)
        return int(match[1], 10 if match[1].isdigit() else 0)
    if match := _DECIMAL.fullmatch(text):
        return float(match[1].lower().replace("d", "e"))
    with suppress(ValueError):
        if match := _HEXADECIMAL.fullmatch(text):
            return float.fromhex(match[1])
    raise token.error(f"{token} is not a number; a product needs its '*'", source)
