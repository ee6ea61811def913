"""`Stream`: the tokens of an expression, to be taken one at a time."""

from cnfkit.problems.regalloc.read.statements import Tokens
from cnfkit.problems.regalloc.read.tokens import is_doubled
from cnfkit.text.scanning import END, Token


class Stream:
    """After the tokens it gives `end`, for ever."""

    def __init__(self, tokens: Tokens, end: Token, source: str) -> None:
        self.position = 0
        self._tokens, self._end, self._source = tokens, end._replace(kind=END), source

    def peek(self, ahead: int = 0) -> Token:
        index = self.position + ahead
        return self._tokens[index] if index < len(self._tokens) else self._end

    def take(self) -> Token:
        self.position += 1
        return self.peek(-1)

    def skip(self, count: int) -> None:
        self.position += count

    def expect(self, text: str) -> None:
        if (token := self.take()).text != text:
            raise token.unexpected(repr(text), self._source)

    def name(self, wanted: str = "a name") -> Token:
        if (token := self.take()).kind != "name":
            raise token.unexpected(wanted, self._source)
        return token

    def finish(self, wanted: str) -> None:
        if self.peek().kind != END:
            raise self.peek().unexpected(wanted, self._source)

    def since(self, position: int) -> str:
        """What has been taken, without spaces."""
        return "".join(token.text for token in self._tokens[position : self.position])

    def is_doubled(self) -> bool:
        """Whether `++` or `--` is next."""
        return is_doubled(self.peek(), self.peek(1))
