"""Reading a variable, an element or a field: `x`, `a[i + 1][2]`, `p->x`, `*p` or `m(1, 2)`."""

from collections.abc import Callable

from cnfkit.problems.regalloc.read.aliasing import Subscripts, Sum
from cnfkit.problems.regalloc.read.dialects import Dialect
from cnfkit.problems.regalloc.read.names import Names, Place
from cnfkit.problems.regalloc.read.statements import BRACKETS, Stream
from cnfkit.problems.regalloc.read.syntax import Postfix
from cnfkit.support.errors import warn

_MAX_DEPTH = 30


class PlaceReader:
    def __init__(
        self, source: str, dialect: Dialect, names: Names, expression: Callable[[Stream], Postfix]
    ) -> None:
        self.subscripts = Subscripts()
        self._source, self._dialect, self._names = source, dialect, names
        self._expression = expression
        self._depth = 0
        self._warned = False

    def is_enclosed_pointer(self, stream: Stream) -> bool:
        """Whether `(*p)` is next."""
        return [stream.peek(i).text for i in (0, 1, 3)] == ["(", "*", ")"]

    def read(self, stream: Stream, *, is_target: bool = False) -> Place:
        start = stream.position
        path: list[str | Sum] = []
        last: list[str | Sum] = []
        if stream.peek().text == "&":
            fault = "an address is no operand; give the element itself"
            raise stream.peek().error(fault, self._source)
        if self.is_enclosed_pointer(stream):
            stream.skip(2)
            root = stream.expect_kind("name", "a name")
            stream.skip(1)
            path.append(Sum.of(0))
        elif stream.peek().text == "*" and stream.peek(1).text == "(":
            stream.skip(2)
            root = stream.expect_kind("name", "the name of a pointer")
            if stream.peek().text not in ("+", "-", ")"):
                raise stream.unexpected("'+' or ')' after a pointer")
            path.append(Sum.of(0) if stream.peek().text == ")" else self._subscript(stream))
            stream.expect(")")
        else:
            last = [Sum.of(0)] if stream.accept("*") else []
            wanted = "a name to assign to" if is_target else "a name, a number or '('"
            root = stream.expect_kind("name", wanted)
        steps = self._suffixes(stream, is_target or self._names.has_elements(root.text))
        # `--show-ssa` prints earlier values of an element as `a[0].1`.
        if path + steps and stream.peek().text[:1] == "." and stream.peek().text[1:].isdigit():
            stream.take()
            return Place.of(root._replace(text=stream.since(start)))
        return Place(root, (*path, *steps, *last), stream.since(start))

    def _suffixes(self, stream: Stream, in_parentheses: bool) -> list[str | Sum]:
        steps: list[str | Sum] = []
        while mark := stream.accept("[", "(", ".", "->"):
            if mark.text == "(" and not in_parentheses:
                raise mark.error("a method is not read; write it as a function", self._source)
            if mark.text in (".", "->"):
                steps += [
                    *[Sum.of(0)] * (mark.text == "->"),
                    stream.expect_kind("name", "a field").text,
                ]
                in_parentheses = False
                continue
            if mark.text == "(":  # These may count from 1, so `a(1)` may be `a[0]`.
                steps.append(self.subscripts.unknown("("))
            steps.append(self._subscript(stream))
            while stream.accept(","):
                steps.append(self._subscript(stream))
            stream.expect(BRACKETS[mark.text])
        return steps

    def _subscript(self, stream: Stream) -> Sum:
        first, start = stream.peek(), stream.position
        if stream.accept(":"):
            return self.subscripts.unknown(":")
        if self._depth == _MAX_DEPTH:
            raise first.error("subscripts are nested too deeply", self._source)
        self._depth += 1
        postfix = self._expression(stream)
        self._depth -= 1
        names = [item for item in postfix if isinstance(item, str)]
        computed = any(self.subscripts.is_computed(n) or not n.isidentifier() for n in names)
        (value,) = self.subscripts.values(postfix)
        if computed and value.terms and not self._warned:
            self._warned = True
            fact = "an element is read as a name, so its subscript is not an operand"
            warn(f"{fact}: here, {stream.since(start)[:40]}", self._source, first.line)
        counts_from_end = self._dialect.python and value.constant < 0
        return self.subscripts.unknown(value) if counts_from_end else value
