"""Calls as statements: `f(&x, &y, a)`, `x, y = f(a)`, and `param a` with `call f, 1`."""

from collections.abc import Sequence
from itertools import chain

from cnfkit.problems.regalloc.read.assignments import Assignments
from cnfkit.problems.regalloc.read.names import Names, Place
from cnfkit.problems.regalloc.read.statements import Tokens, is_enclosed, split
from cnfkit.problems.regalloc.read.syntax import Operator, Postfix
from cnfkit.support.errors import warn
from cnfkit.text.scanning import Token

# FFTW's macros and Fortran's statement that declare a constant.
_DECLARING = {"DK", "DVK", "parameter"}
_MAX_RESULTS = 16


class Calls:
    def __init__(self, source: str, names: Names, code: Assignments) -> None:
        self._source, self._names, self._code = source, names, code
        self._passed: list[Postfix] = []
        self._warned = False

    def assign(self, places: Sequence[Place], function: Token, arguments: Sequence[Tokens]) -> None:
        """An instruction has one result, so a call with several is an operation for each."""
        if len(places) > _MAX_RESULTS:
            raise function.error(f"{function} has more than {_MAX_RESULTS} results", self._source)
        operands = [self._code.value(argument) for argument in arguments]
        names = [function.text]
        if len(places) > 1:
            operands = [self._code.saved(operand) for operand in operands]
            names = [f"{function.text}.{number + 1}" for number in range(len(places))]
            if not self._warned:
                self._warned = True
                fact = f"{function} has {len(places)} results; each is read as one operation"
                warn(fact, self._source, function.line)
        calls = ([*chain(*operands), Operator.call(name, len(operands))] for name in names)
        self._code.add(places, list(chain(*calls)))

    def as_statement(self, function: Token, inside: Tokens) -> None:
        """Its results are the arguments that have an `&`."""
        code = self._code
        if function.text in _DECLARING and len(pair := split(inside, ",", "=")) == 2:
            was_preamble, code.is_preamble = code.is_preamble, True
            code.assign(code.target(pair[0]), pair[1])
            code.is_preamble = was_preamble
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
        self.assign(places, function, operands)

    def pass_on(self, tokens: Tokens) -> None:
        """Keep an operand for a later `call`."""
        self._passed.append(self._code.saved(self._code.value(tokens)))

    def with_passed(self, place: Place, function: Token, rest: Tokens) -> None:
        """`rest` follows the function's name, and may say how many operands it has."""
        count = len(self._passed)
        if rest:
            number = "".join(token.text for token in rest).lstrip(",")[:9]
            if not number.isdecimal() or int(number) > count:
                raise rest[-1].unexpected("the number of lines of 'param'", self._source)
            count = int(number)
        operands = [self._passed.pop() for _ in range(count)][::-1]
        self._code.add([place], [*chain(*operands), Operator.call(function.text, count)])

    def _result(self, function: Token, tokens: Tokens) -> Place:
        place = self._code.target(tokens[1:-1] if is_enclosed(tokens) else tokens)
        if place.path or not self._names.is_unused(place):
            fault = f"{function} may read {place.text} as well as write it"
            raise place.root.error(f"{fault}; assign its result with '='", self._source)
        return place
