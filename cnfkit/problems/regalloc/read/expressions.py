"""Expressions, by Dijkstra's shunting yard. Only subscripts recurse, and their depth is limited."""

import re
from dataclasses import dataclass
from functools import cached_property

from cnfkit.problems.regalloc.read.aliasing import Subscripts, Sum
from cnfkit.problems.regalloc.read.dialects import Dialect, is_c_type, width
from cnfkit.problems.regalloc.read.names import Names, Place
from cnfkit.problems.regalloc.read.refusals import branch, step_inside
from cnfkit.problems.regalloc.read.statements import BRACKETS, Stream
from cnfkit.problems.regalloc.read.syntax import (
    BINARY,
    LEVELS,
    SELECT,
    SHIFT_CALLS,
    UNARY,
    Operator,
    Postfix,
)
from cnfkit.problems.regalloc.read.tokens import number_in
from cnfkit.support.errors import warn
from cnfkit.text.scanning import END, Token

# The looser an operator, the lower its precedence.
_LOOSENESS = {symbol: 2 * level for level, symbols in enumerate(LEVELS) for symbol in symbols}
_LOOSENESS |= dict.fromkeys(SHIFT_CALLS, _LOOSENESS["<<"])
_UNARY_LOOSENESS = 1
_LOOSEST = 2 * len(LEVELS)
# Python compares after the operations on bits, and `not` comes after that in every language.
_PYTHON_LOOSENESS = dict.fromkeys(["<", "<=", ">", ">=", "==", "!="], _LOOSENESS["|"] + 1)
_NOT_LOOSENESS = _LOOSENESS["&&"] - 0.5
_BINARY_WORDS = {"mod": "%", "div": "/", "and": "&&", "or": "||", "xor": "^"}
_BINARY_WORDS |= {"leftrotate": "<<<", "rightrotate": ">>>", "leftshift": "<<", "rightshift": ">>"}
_XOR_LOOSENESS = _LOOSENESS["&&"] + 1  # As a word it comes after `and`, as `^` comes after `&`.
_UNARY_WORDS = {"minus": "-", "uminus": "-", "neg": "-", "not": "!"}
_MAX_DEPTH = 30
_TRUTHS = {"true": 1, "True": 1, "false": 0, "False": 0}
_AFTER_VARIABLE = {*"+-*/),", "", ";"}
_LITERAL_MACRO = re.compile(r"U?INT(?:[0-9]+|MAX)_C")
_TWIDDLE = re.compile(r"BYTWJ?[12]?")  # These macros of FFTW read the element at an address.
_KNOWN_FUNCTION = re.compile(
    r"(?i)(?:std::)?(?:sqrt|cbrt|pow|exp|log|sin|cos|a?tan|rational|int|float|double|scalar|real)"
)
_MODULE = re.compile(r"c?math|Math|j?np|numpy|sp|sympy|scipy|mpmath|torch|bits")


@dataclass
class _Waiting:
    """An operator, or an open bracket or `?`. `mark` is the length of the output when it came."""

    token: Token
    mark: int
    operator: Operator | None = None
    looseness: float = _LOOSEST + 1
    function: str | None = None
    commas: int = 0


class ExpressionReader:
    """`types` are the words that the program's declarations have shown to be types."""

    def __init__(self, source: str, dialect: Dialect, names: Names) -> None:
        self.subscripts = Subscripts()
        self.types: set[str] = set()
        self._source, self._dialect, self._names = source, dialect, names
        self._has_octal = dialect.like_c and not (dialect.matlab or dialect.fortran)
        self._warned: set[str] = set()
        self._depth = 0

    def read(self, stream: Stream) -> Postfix:
        """Up to the end, or to a comma or a closing bracket that is not its own."""
        output: Postfix = []
        waiting: list[_Waiting] = []
        while True:
            self._operand(stream, output, waiting)
            while stream.peek().text == ")" and self._unwind(output, waiting, _LOOSEST):
                stream.take()
                opening = self._bracket(waiting)
                waiting.pop()
                if opening.function:
                    output.append(Operator.call(opening.function, opening.commas + 1))
            token = stream.peek()
            symbol = _BINARY_WORDS.get(token.text.lower(), token.text)
            if symbol in _LOOSENESS:
                self._binary(stream, symbol, output, waiting)
            elif symbol == "?":
                self._unwind(output, waiting, _LOOSEST - 1)
                waiting.append(_Waiting(token, len(output)))
            elif not self._unwind(output, waiting, _LOOSEST):
                if token.kind == END or symbol in (",", ")", "]"):
                    return output
                raise token.unexpected("an operator", self._source)
            elif symbol == ":" and waiting[-1].token.text == "?":
                waiting[-1].operator, waiting[-1].looseness = Operator(SELECT, 3), _LOOSEST
            elif symbol == "," and self._bracket(waiting).function:
                waiting[-1].commas += 1
            else:
                raise token.unexpected("an operator", self._source)
            stream.take()

    def place(self, stream: Stream, *, is_target: bool = False) -> Place:
        """A variable, an element or a field: `x`, `a[i + 1][2]`, `p->x`, `*p` or `m(1, 2)`."""
        start = stream.position
        path: list[str | Sum] = []
        last: list[str | Sum] = []
        if stream.peek().text == "&":
            fault = "an address is no operand; give the element itself"
            raise stream.peek().error(fault, self._source)
        if _is_enclosed_pointer(stream):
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

    def warn_once(self, kind: str, fact: str, at: Token) -> None:
        """Each kind of guess gets one warning."""
        if kind not in self._warned:
            self._warned.add(kind)
            warn(fact, self._source, at.line)

    def binary(self, symbol: str) -> Operator:
        if symbol == ">>>" and (self.types or self._has_c_types):  # It is Java's shift.
            return Operator.call("ushr", 2)
        return Operator(BINARY.get(symbol) or SHIFT_CALLS[symbol], 2)

    def _operand(self, stream: Stream, output: Postfix, waiting: list[_Waiting]) -> None:
        """Whatever opens before an operand, and then the operand."""
        while True:
            token, after = stream.peek(), stream.peek(1)
            if token.kind == "name" and after.text in _AFTER_VARIABLE and token.text not in _TRUTHS:
                output.append(self._names.read(Place.of(stream.take())))  # The usual case, quickly.
                return
            is_prefix = after.kind in ("name", "number") or (token.text, after.text) == ("not", "(")
            word = token.text.lower() if is_prefix else ""
            if (symbol := _UNARY_WORDS.get(word, token.text)) in UNARY or symbol == "+":
                if not self._dialect.plain and stream.is_doubled():
                    raise step_inside(token, self._source)
                looseness = _NOT_LOOSENESS if word == "not" else _UNARY_LOOSENESS
                if symbol != "+":
                    operator = Operator(UNARY[symbol], 1)
                    waiting.append(_Waiting(token, len(output), operator, looseness))
                stream.take()
            elif token.text == "(" and not _is_enclosed_pointer(stream):
                if not self._skip_cast(stream):
                    waiting.append(_Waiting(stream.take(), len(output)))
            elif token.kind == "number":
                output.append(number_in(stream.take(), self._source, octal=self._has_octal))
                return
            elif token.text in _TRUTHS and not self._dialect.plain:
                output.append(_TRUTHS[stream.take().text])
                return
            elif (function := self._function(stream)) is None:
                output.append(self._names.read(self.place(stream)))
                return
            elif stream.peek(1).text == ")" and function:
                stream.skip(2)
                output.append(Operator.call(function, 0))
                return
            else:
                waiting.append(_Waiting(stream.take(), len(output), function=function))
                stream.skip(stream.peek().text == "&" and bool(_TWIDDLE.fullmatch(function)))

    def _binary(
        self, stream: Stream, symbol: str, output: Postfix, waiting: list[_Waiting]
    ) -> None:
        token = stream.peek()
        # In `a--b` the second sign is unary, as code generators print it.
        if not self._dialect.plain and stream.is_doubled():
            after = stream.peek(2)
            if symbol == "+" or not (after.kind in ("name", "number") or after.text == "("):
                raise step_inside(token, self._source)
        looseness = _XOR_LOOSENESS if token.text.lower() == "xor" else _LOOSENESS[symbol]
        may_chain = self._dialect.python and symbol in _PYTHON_LOOSENESS
        if may_chain:
            looseness = _PYTHON_LOOSENESS[symbol]
        if symbol != "**" or self._dialect.matlab:  # Only MATLAB groups powers from the left.
            self._unwind(output, waiting, looseness - 0.25)
            if may_chain and waiting and waiting[-1].looseness == looseness:
                fault = "comparisons cannot be chained; join them with 'and'"
                raise token.error(fault, self._source)
            self._unwind(output, waiting, looseness)
        waiting.append(_Waiting(token, len(output), self.binary(symbol), looseness))

    def _unwind(self, output: Postfix, waiting: list[_Waiting], looseness: float) -> bool:
        """Apply the waiting operators that are no looser. Returns whether anything still waits."""
        while waiting and (operator := waiting[-1].operator) and waiting[-1].looseness <= looseness:
            top = waiting.pop()
            if operator.name == SELECT and len(output) > top.mark + 2:
                raise branch(top.token, self._source)  # Only one of its sides would be computed.
            if operator.name == "NEG" and isinstance(output[-1], int | float):
                output[-1] = -output[-1]  # A negative constant is a constant.
            else:
                output.append(operator)
        return bool(waiting)

    def _bracket(self, waiting: list[_Waiting]) -> _Waiting:
        if waiting[-1].token.text == "?":
            raise waiting[-1].token.error("this '?' has no ':'", self._source)
        return waiting[-1]

    def _suffixes(self, stream: Stream, in_parentheses: bool) -> list[str | Sum]:
        steps: list[str | Sum] = []
        while mark := stream.accept("[", "(", ".", "->"):
            if mark.text == "(" and not in_parentheses:
                raise mark.error("a method is not read; write it as a function", self._source)
            if mark.text in (".", "->"):
                if mark.text == "->":
                    steps.append(Sum.of(0))
                steps.append(stream.expect_kind("name", "a field").text)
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
        postfix = self.read(stream)
        self._depth -= 1
        names = [item for item in postfix if isinstance(item, str)]
        computed = any(self.subscripts.is_computed(n) or not n.isidentifier() for n in names)
        (value,) = self.subscripts.values(postfix)
        if computed and value.terms:
            fact = "an element is read as a name, so its subscript is not an operand"
            self.warn_once("subscript", f"{fact}: here, {stream.since(start)[:40]}", first)
        counts_from_end = self._dialect.python and value.constant < 0
        return self.subscripts.unknown(value) if counts_from_end else value

    def _function(self, stream: Stream) -> str | None:
        """Take a function's name if a call starts here. A mere conversion has the name ""."""
        token, length = stream.peek(), 1
        if token.kind != "name":
            return None
        if token.text == "static_cast":
            length = next((i + 1 for i in range(12) if stream.peek(i).text == ">"), 1)
        while _MODULE.fullmatch(token.text) and stream.peek(length).text == ".":
            length += 2
        is_array = not self._dialect.python and self._names.has_elements(token.text)
        if is_array or stream.peek(length).text != "(":
            return None
        name = stream.peek(length - 1).text
        if name == ">" and length > 3:
            self._warn_if_narrowing(token, [stream.peek(i).text for i in range(2, length - 1)])
        stream.skip(length)
        if name == ">" or _LITERAL_MACRO.fullmatch(name):
            return ""
        self._warn_if_like_element(token, name, stream)
        return name

    def _warn_if_like_element(self, token: Token, name: str, stream: Stream) -> None:
        length = 1
        while stream.peek(length).text.isdigit() and stream.peek(length + 1).text == ",":
            length += 2
        whole_numbers = stream.peek(length).text.isdigit() and stream.peek(length + 1).text == ")"
        if whole_numbers and not _KNOWN_FUNCTION.match(name):
            advice = "if it is an array, write its subscripts in square brackets"
            self.warn_once("call", f"{name!r} is read as a function; {advice}", token)

    def _skip_cast(self, stream: Stream) -> bool:
        """A cast is a copy. `(x) - y` is one only if x is surely a type."""
        length = 1
        while stream.peek(length).kind == "name":
            length += 1
        if self._dialect.plain or length == 1 or stream.peek(length).text != ")":
            return False
        if stream.peek(1).text in self._names.used:
            return False
        after, words = stream.peek(length + 1), [stream.peek(i).text for i in range(1, length)]
        if after.text in ("-", "+", "*"):
            is_cast = words[-1] in self.types or is_c_type(words[-1])
        else:
            is_operand = after.kind in ("name", "number") or after.text in ("(", "~", "!")
            has_operator = after.text in _BINARY_WORDS or words[0] in _UNARY_WORDS
            is_cast = is_operand and not has_operator
        if is_cast:
            self._warn_if_narrowing(stream.peek(), words)
            stream.skip(length + 1)
        return is_cast

    def _warn_if_narrowing(self, at: Token, type_words: list[str]) -> None:
        widths = [width(word) for word in type_words if word not in ("unsigned", "int")]
        bits = max(widths or [width(type_words[0])])
        if 0 < bits < self._widest:
            fact = f"the cast to {' '.join(type_words)} is read as a copy, but may change the value"
            self.warn_once("cast", f"{fact}; to count it, write it as a call or a mask", at)

    @cached_property
    def _has_c_types(self) -> bool:
        return any(map(is_c_type, self._names.words))

    @cached_property
    def _widest(self) -> int:
        """The width of the widest type that a value may have."""
        return max(width("long"), *map(width, self._names.words))


def _is_enclosed_pointer(stream: Stream) -> bool:
    """Whether `(*p)` is next."""
    return [stream.peek(i).text for i in (0, 1, 3)] == ["(", "*", ")"]
