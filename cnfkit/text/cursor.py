"""`Cursor`: the tokens of a text, for a parser to take one at a time."""

import re
from collections import deque
from collections.abc import Iterable

from cnfkit.support.errors import InputError
from cnfkit.text.scanning import END, Token, scan_whole
from cnfkit.text.source import quoted


class Cursor:
    """Tokens are scanned only when they are needed. After the last one comes `end`, for ever.

    `position` counts the tokens taken. For other messages, override `unexpected`.
    """

    def __init__(self, tokens: Iterable[Token], end: Token, source: str) -> None:
        self.end, self.source, self.position = end, source, 0
        self._tokens = iter(tokens)
        self._ahead: deque[Token] = deque()  # Scanned but not yet taken.

    def peek(self, ahead: int = 0) -> Token:
        while len(self._ahead) <= ahead:
            self._ahead.append(next(self._tokens, self.end))
        return self._ahead[ahead]

    def take(self) -> Token:
        self.position += 1
        return self._ahead.popleft() if self._ahead else next(self._tokens, self.end)

    def put_back(self, token: Token) -> None:
        self.position -= 1
        self._ahead.appendleft(token)

    def accept(self, *texts: str) -> Token | None:
        """Take the next token if it is one of these."""
        return self.take() if self.peek().text in texts else None

    def expect(self, text: str, wanted: str | None = None) -> Token:
        if self.peek().text != text:
            raise self.unexpected(wanted or repr(text))
        return self.take()

    def expect_kind(self, kind: str, wanted: str) -> Token:
        if self.peek().kind != kind:
            raise self.unexpected(wanted)
        return self.take()

    def unexpected(self, wanted: str) -> InputError:
        """The error for a next token that is not what is `wanted`."""
        return self.peek().unexpected(wanted, self.source)


class FileCursor(Cursor):
    """For a whole file in a `language` in which a line end is only white space."""

    def __init__(self, text: str, pattern: re.Pattern[str], source: str, language: str) -> None:
        last_line = text.count("\n", 0, len(text) - 1) + 1
        super().__init__(scan_whole(text, pattern), Token(END, "", last_line, 0), source)
        self._language = language

    def unexpected(self, wanted: str) -> InputError:
        text = self.peek().text
        found = quoted(text.encode()) if text else "the end of the file"
        return self.error(f"expected {wanted}, but found {found}", self.peek())

    def error(self, fault: str, token: Token) -> InputError:
        return InputError(f"this is not valid {self._language}: {fault}", self.source, token.line)
