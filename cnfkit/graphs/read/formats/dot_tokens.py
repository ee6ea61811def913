"""The tokens of DOT, split by the same rules as in Graphviz."""

import re
from collections.abc import Iterator

from cnfkit.support.errors import InputError, warn
from cnfkit.text.source import Source, quoted

_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")
_LETTER = r"[^\x00-@\[-^`{-\x7f]"  # A to Z, the underscore, and all that is not ASCII.
_PLAIN_ID = re.compile(rf"{_LETTER}(?:{_LETTER}|[0-9])*|-?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)")
_IN_WORD = r"(?:[\w.]|[^\x00-\x7f]|-(?=[0-9.]))"
_ESCAPE = re.compile(r"\\.", re.DOTALL)
_ESCAPED = {'\\"': '"', "\\\n": ""}


def _html(depth: int) -> str:
    return rf"<[^<>]*(?:{_html(depth - 1)}[^<>]*)*>" if depth else "<[^<>]*>"


_TOKEN = re.compile(
    r"\s*(?:(?:(?://|#)[^\n]*|/\*.*?\*/)\s*)*"
    r"(?:(?P<mark>--|->|[][{}=;,:+]|\Z)"
    rf"|(?P<name>[A-Za-z_]\w*(?!{_IN_WORD}))"
    r'|(?P<string>"[^"\\]*(?:\\.[^"\\]*)*")'
    rf"|(?P<numeral>[0-9]+(?!{_IN_WORD}))"
    rf"|(?P<word>{_IN_WORD}+)"
    rf"|(?P<html>{_html(8)})"
    r"|(?P<other>.))",
    re.ASCII | re.DOTALL,
)
# A fast path: one match reads a whole statement such as `a -- "b" [x=1, y="z"];`.
_SIMPLE_ID = rf"""((?!(?i:{"|".join(_KEYWORDS)})\b)[A-Za-z_]\w*|[0-9]+|"[^"\\]*")(?!{_IN_WORD})"""
_SIMPLE_VALUE = r'(?:"[^"\\]*"|-?[\w.]+(?![\w.]))'
_SIMPLE_ATTRIBUTE = re.compile(rf"(\w+)\s*=\s*({_SIMPLE_VALUE})", re.ASCII)
_SIMPLE_EDGE = re.compile(
    rf"\s*{_SIMPLE_ID}\s*-[->]\s*{_SIMPLE_ID}\s*"
    rf"(?:\[\s*((?:\w+\s*=\s*{_SIMPLE_VALUE}[\s,;]*)*)\]\s*)?"
    r'(?:;|(?=[\w"}]))',
    re.ASCII,
)


class Tokens:
    """A cursor. `kind` is "id", a keyword in lower case, a mark such as "--", or "" at the end."""

    kind: str

    def __init__(self, source: Source) -> None:
        self._source = source
        self._text = source.text()
        self._matches = _TOKEN.finditer(self._text)
        self._pieces: list[str] = []
        self._has_split = False
        self.advance()

    def advance(self) -> None:
        self._match = match = next(self._matches)
        self._group = group = match.lastgroup or ""
        self._token = token = match[group]
        if group == "mark" or group == "other":
            self.kind = token
        elif group == "name" and token.lower() in _KEYWORDS:
            self.kind = token.lower()
        else:
            self.kind = "id"

    def accept(self, kind: str) -> bool:
        if self.kind != kind:
            return False
        self.advance()
        return True

    def expect(self, kind: str) -> None:
        if not self.accept(kind):
            raise self.unexpected(repr(kind))

    def take_id(self) -> str:
        """A name without its quotes. Strings that `+` joins are one name."""
        if self.kind != "id":
            raise self.unexpected("a name")
        if self._group not in ("string", "html"):
            word = self._token
            self.advance()
            return word
        parts = []
        while self._group in ("string", "html"):
            part = self._token[1:-1]
            if "\\" in part and self._group == "string":
                part = _ESCAPE.sub(lambda escape: _ESCAPED.get(escape[0], escape[0]), part)
            parts.append(part)
            self.advance()
            if not self.accept("+"):
                return "".join(parts)
        raise self.unexpected("a string after '+'")

    def take_vertex(self) -> str:
        """As `take_id`, but Graphviz reads a word such as `1a` as the two names `1` and `a`."""
        if self._group == "word":
            pieces = _PLAIN_ID.findall(self._token)
            if len(pieces) > 1 and "".join(pieces) == self._token:
                self._warn_of_split()
                self._group, self._pieces = "piece", pieces[::-1]
        if self._group != "piece":
            return self.take_id()
        piece = self._pieces.pop()
        if not self._pieces:
            self.advance()
        return piece

    def take_simple_edges(self) -> Iterator[tuple[str, str, dict[str, str]]]:
        """The ends of each edge in a run of simple statements, and any weight or key."""
        start = end = self._match.end() - len(self._token)
        while not self._pieces and (edge := _SIMPLE_EDGE.match(self._text, end)):
            u, v, listed = edge.groups("")
            has_relevant = "weight" in listed or "key" in listed
            pairs = _SIMPLE_ATTRIBUTE.findall(listed) if has_relevant else ()
            yield u.strip('"'), v.strip('"'), {name: value.strip('"') for name, value in pairs}
            end = edge.end()
        if end > start:
            self._matches = _TOKEN.finditer(self._text, end)
            self.advance()

    def _warn_of_split(self) -> None:
        if not self._has_split:
            self._has_split = True
            fact = f"as in Graphviz, {quoted(self._token.encode())} is split into several names"
            warn(f"{fact}; put quotes around it if it is one", self._source.name, self.line())

    def rest(self) -> str:
        return self._text[self._match.end() - len(self._token) :]

    def line(self) -> int:
        return self._text.count("\n", 0, len(self._text) - max(len(self.rest()), 1)) + 1

    def unexpected(self, wanted: str) -> InputError:
        if self.kind in ('"', "<") or self.rest().startswith("/*"):
            return self.error(f"{'/*' if self.kind == '/' else self.kind} is never closed")
        found = quoted(self._token.encode()) if self.kind else "the end of the file"
        return self.error(f"expected {wanted}, but found {found}")

    def error(self, fault: str) -> InputError:
        return self._source.error(f"this is not valid DOT: {fault}", self.line())
