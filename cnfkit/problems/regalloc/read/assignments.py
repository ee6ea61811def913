"""Collecting the assignments of a program, and what they make its results."""

from collections.abc import Sequence
from itertools import chain, pairwise

from cnfkit.problems.regalloc.read import lists
from cnfkit.problems.regalloc.read.dialects import Dialect
from cnfkit.problems.regalloc.read.expressions import ExpressionReader
from cnfkit.problems.regalloc.read.names import Names, Place
from cnfkit.problems.regalloc.read.refusals import step_inside
from cnfkit.problems.regalloc.read.statements import (
    Stream,
    Tokens,
    end_after,
    is_enclosed,
    outermost,
    split,
    typed,
)
from cnfkit.problems.regalloc.read.syntax import Assignment, Operator, Postfix
from cnfkit.text.scanning import END, Token

# FFTW's macros and Fortran's statement that declare a constant.
_DECLARING = {"DK", "DVK", "parameter"}
_MAX_RESULTS = 16


class Assignments:
    """`at` is the statement being read. Outside the function, `is_preamble`: nothing is a result.

    The `effects` are what a caller would see: the elements, fields and exported variables that are
    assigned, and what is returned.
    """

    def __init__(self, source: str, dialect: Dialect, names: Names) -> None:
        self.made: list[Assignment] = []
        self.variables: dict[str, None] = {}
        self.effects: dict[str, None] = {}
        self.exported: set[str] = set()
        self.is_preamble = False
        self.at: Tokens = ()
        self.expressions = ExpressionReader(source, dialect, names)
        self._passed: list[Postfix] = []
        self._source, self._dialect, self._names = source, dialect, names

    def stream(self, tokens: Tokens) -> Stream:
        return Stream(tokens, end_after(tokens or self.at), self._source)

    def target(self, tokens: Tokens) -> Place:
        if len(tokens) == 1 and tokens[0].kind == "name":
            return Place.of(tokens[0])
        stream = self.stream(tokens)
        place = self.expressions.place(stream, is_target=True)
        if stream.is_doubled() and not self._dialect.plain:
            raise step_inside(stream.peek(), self._source)
        stream.expect_kind(END, "'='")
        return place

    def value(self, tokens: Tokens) -> Postfix:
        stream = self.stream(tokens)
        postfix = self.expressions.read(stream)
        stream.expect_kind(END, "an operator")
        return postfix

    def place_in(self, tokens: Tokens) -> Place | None:
        """The place, if the tokens are a variable with nothing but fields and subscripts."""
        if is_enclosed(tokens) and tokens[0].text == "(":
            tokens = tokens[1:-1]
        marks = [token for _, token in outermost(tokens)]
        marks = marks[bool(marks) and marks[0].text == "*" :]
        if not marks or marks[0].kind != "name":
            return None
        inner = {"[", "]", ".", "->", *"()" * self._names.has_elements(marks[0].text)}
        if all(b.text in inner or a.text in (".", "->") for a, b in pairwise(marks)):
            return self.target(tokens)
        return None

    def assign(self, place: Place, tokens: Tokens, *, declaring: bool = False) -> None:
        """The value may be a list, whose items become the elements, or another array."""
        names, dialect, is_variable = self._names, self._dialect, not self._names.is_element(place)
        if dialect.plain:
            self.add([place], self.value(tokens))
        elif is_variable and lists.is_blank_array(tokens):
            names.create_array(place.root, zeroed=True)
        elif lists.items(tokens) is not None and (dialect.python or not split(tokens, ",")[1:]):
            found = list(lists.leaves(tokens))
            postfix = [item for _, leaf in found for item in self.value(leaf)]
            if is_variable:
                names.create_array(place.root, zeroed=declaring)
            self.add([place.element(at) for at, _ in found], postfix, declaring=declaring)
        else:
            origin = self.place_in(tokens) if is_variable else None
            if not (origin and names.is_array(place)):
                self.add([place], self.value(tokens))
            if origin:
                names.share(place.root, origin)

    def update(self, place: Place, symbol: str, value: Postfix) -> None:
        self.add([place], [self._names.read(place), *value, self.expressions.binary(symbol)])

    def add_results(self, tokens: Tokens) -> None:
        """Make results of a value, an array, or the items of a list."""
        for _, leaf in lists.leaves(tokens):
            if (place := self.place_in(leaf)) and (elements := self._names.elements(place)):
                self.effects |= dict.fromkeys(elements)
                continue
            match postfix := self.value(leaf):
                case [str(name)]:
                    pass
                case _:
                    self._record([name := self._names.fresh("result")], postfix, typed(leaf))
            self.effects[name] = None

    def call(self, places: Sequence[Place], function: Token, arguments: Sequence[Tokens]) -> None:
        """An instruction has one result, so a call with several is an operation for each."""
        if len(places) > _MAX_RESULTS:
            raise function.error(f"{function} has more than {_MAX_RESULTS} results", self._source)
        operands = [self.value(argument) for argument in arguments]
        names = [function.text]
        if len(places) > 1:
            operands = [self._saved(operand) for operand in operands]
            names = [f"{function.text}.{number + 1}" for number in range(len(places))]
            fact = f"{function} has {len(places)} results; each is read as one operation"
            self.expressions.warn_once("results", fact, function)
        calls = ([*chain(*operands), Operator.call(name, len(operands))] for name in names)
        self.add(places, list(chain(*calls)))

    def call_alone(self, function: Token, inside: Tokens) -> None:
        """A call as a statement, such as `f(&x, &y, a)`. Its results have an `&`."""
        if function.text in _DECLARING and len(pair := split(inside, ",", "=")) == 2:
            was_preamble, self.is_preamble = self.is_preamble, True
            self.assign(self.target(pair[0]), pair[1])
            self.is_preamble = was_preamble
            return
        places, operands = [], []
        for argument in split(inside, ","):
            if argument and argument[0].text == "&":
                places.append(self._result(function, argument[1:]))
            else:
                operands.append(argument)
        if not places:
            fault = f"{function} has no result, but a call must be a pure operation"
            raise function.error(f"{fault}, as in 'x = f(a, b)'", self._source)
        self.call(places, function, operands)

    def pass_on(self, tokens: Tokens) -> None:
        """`param a` keeps an operand for a later `call f, 1`."""
        self._passed.append(self._saved(self.value(tokens)))

    def call_with_passed(self, place: Place, function: Token, rest: Tokens) -> None:
        """`rest` follows the function's name, and may say how many operands it has."""
        count = len(self._passed)
        if rest:
            number = "".join(token.text for token in rest).lstrip(",")[:9]
            if not number.isdecimal() or int(number) > count:
                raise rest[-1].unexpected("the number of lines of 'param'", self._source)
            count = int(number)
        operands = [self._passed.pop() for _ in range(count)][::-1]
        self.add([place], [*chain(*operands), Operator.call(function.text, count)])

    def add(self, places: Sequence[Place], postfix: Postfix, *, declaring: bool = False) -> None:
        targets = [self._names.write(place) for place in places]
        self._record(targets, postfix, typed(self.at))
        for place, name in zip(places, [] if self.is_preamble else targets, strict=False):
            self.variables[name] = None
            if name in self.exported or (self._names.is_element(place) and not declaring):
                self.effects[name] = None

    def _result(self, function: Token, tokens: Tokens) -> Place:
        place = self.target(tokens[1:-1] if is_enclosed(tokens) else tokens)
        if place.path or not self._names.is_unused(place):
            fault = f"{function} may read {place.text} as well as write it"
            raise place.root.error(f"{fault}; assign its result with '='", self._source)
        return place

    def _saved(self, postfix: Postfix) -> Postfix:
        """Compute a value now, to be used later."""
        name = self._names.fresh("operand")
        self._record([name], postfix, typed(self.at))
        return [name]

    def _record(self, targets: list[str], postfix: Postfix, text: str) -> None:
        self.made.append(Assignment(targets, postfix, text))
        if not self._dialect.plain:
            self.expressions.subscripts.assign(targets, postfix)
