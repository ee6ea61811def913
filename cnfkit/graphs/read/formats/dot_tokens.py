"""The tokens of DOT, split by the same rules as in Graphviz."""

import re
from collections.abc import Iterator

from cnfkit.support.errors import InputError, warn
from cnfkit.text.cursor import FileCursor
from cnfkit.text.source import Source, quoted

ID_KINDS = ("word", "string", "html")

_KEYWORD = "(?i:strict|graph|digraph|subgraph|node|edge)"
_LETTER = r"[^\x00-@\[-^`{-\x7f]"  # A to Z, the underscore, and all that is not ASCII.
_PLAIN_ID = re.compile(rf"{_LETTER}(?:{_LETTER}|[0-9])*|-?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)")
_IN_WORD = r"(?:[\w.]|[^\x00-\x7f]|-(?=[0-9.]))"
_ESCAPE = re.compile(r"\\.", re.DOTALL)
_ESCAPED = {'\\"': '"', "\\\n": ""}


def _html(depth: int) -> str:
    return rf"<[^<>]*(?:{_html(depth - 1)}[^<>]*)*>" if depth else "<[^<>]*>"


# A fast path: a whole statement such as `a -- "b" [x=1, y="z"];` or `a [x=1]` is one token.
_SIMPLE_ID = rf"""((?!{_KEYWORD}\b)[A-Za-z_]\w*|[0-9]+|"[^"\\]*")(?!{_IN_WORD})"""
_SIMPLE_VALUE = r'(?:"[^"\\]*"|-?[\w.]+(?![\w.]))'
_SIMPLE_ATTRIBUTE = re.compile(rf"(\w+)\s*=\s*({_SIMPLE_VALUE})", re.ASCII)
_SIMPLE_START = re.compile(rf"{_SIMPLE_ID}\s*(?:-[->]\s*{_SIMPLE_ID}\s*|(?=\[))", re.ASCII)
_SIMPLE_END = rf'(?:\[\s*(?:\w+\s*=\s*{_SIMPLE_VALUE}[\s,;]*)*\]\s*)?(?:;|(?=[\w"}}]))'
_TOKEN = re.compile(
    # After one of these marks, a name continues the statement.
    rf"(?<![-=>,:+\[])\s*(?P<simple>{_SIMPLE_START.pattern}{_SIMPLE_END})"
    r"|\s*(?:(?:(?://|#)[^\n]*|/\*.*?\*/)\s*)*"
    r"(?:(?P<mark>--|->|[][{}=;,:+])"
    rf"|(?P<keyword>{_KEYWORD}(?!{_IN_WORD}))"
    r'|(?P<string>"[^"\\]*(?:\\.[^"\\]*)*")'
    rf"|(?P<word>{_IN_WORD}+)"
    rf"|(?P<html>{_html(8)})"
    r'|(?P<unclosed>(?:["<]|/\*).*)|(?P<other>.)|\Z)',
    re.ASCII | re.DOTALL,
)


class Tokens(FileCursor):
    def __init__(self, source: Source) -> None:
        super().__init__(source.text(), _TOKEN, source.name, "DOT")
        self._has_split = False

    def keyword(self, *words: str) -> str | None:
        """Take the next token if it is one of these keywords, in capitals or not."""
        kind, text, _, _ = self.peek()
        return self.take().text.lower() if kind == "keyword" and text.lower() in words else None

    def take_id(self) -> str:
        """A name without its quotes. Strings that `+` joins are one name."""
        if self.peek().kind == "word":
            return self.take().text
        parts = []
        while self.peek().kind in ("string", "html"):
            kind, text, _, _ = self.take()
            if "\\" in text and kind == "string":
                text = _ESCAPE.sub(lambda escape: _ESCAPED.get(escape[0], escape[0]), text)
            parts.append(text[1:-1])
            if not self.accept("+"):
                return "".join(parts)
        raise self.unexpected("a string after '+'" if parts else "a name")

    def take_vertex(self) -> str:
        """As `take_id`, but Graphviz reads a word such as `1a` as the two names `1` and `a`."""
        word = self.peek()
        pieces = _PLAIN_ID.findall(word.text) if word.kind == "word" else []
        if len(pieces) > 1 and "".join(pieces) == word.text:
            self.take()
            for piece in reversed(pieces):
                self.put_back(word._replace(text=piece))
            if not self._has_split:
                self._has_split = True
                fact = f"as in Graphviz, {quoted(word.text.encode())} is split into several names"
                warn(f"{fact}; put quotes around it if it is one", self.source, word.line)
        return self.take_id()

    def take_simple_statements(self) -> Iterator[tuple[list[str], dict[str, str]]]:
        """For each in a run of them, its one or two vertices, and any weight or key."""
        while (token := self.take()).kind == "simple" and (ends := _SIMPLE_START.match(token.text)):
            has_relevant = "weight" in token.text or "key" in token.text
            pairs = _SIMPLE_ATTRIBUTE.findall(token.text, ends.end()) if has_relevant else ()
            vertices = [name.strip('"') for name in ends.groups() if name]
            yield vertices, {name: value.strip('"') for name, value in pairs}
        self.put_back(token)

    def unexpected(self, wanted: str) -> InputError:
        if (token := self.peek()).kind == "unclosed":
            opening = "/*" if token.text[0] == "/" else token.text[0]
            return self.error(f"{opening} is never closed", token)
        return super().unexpected(wanted)
