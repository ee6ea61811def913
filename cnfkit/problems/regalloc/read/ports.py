"""The `in` and `out` lines, such as `out x, y[0]:R2`."""

import re

from cnfkit.problems.regalloc.read.assignments import Assignments
from cnfkit.problems.regalloc.read.names import Names
from cnfkit.problems.regalloc.read.statements import Tokens
from cnfkit.problems.regalloc.read.syntax import Port
from cnfkit.support.registry import nearest
from cnfkit.text.scanning import END

_REGISTER = re.compile(r"[Rr]([1-9][0-9]{0,5})")


class Ports:
    """The inputs of all the `in` lines, or the results of all the `out` lines."""

    def __init__(self, source: str, names: Names, code: Assignments) -> None:
        self.ports: dict[Port, None] = {}
        self._source, self._names, self._code = source, names, code
        self._holders: dict[int, str] = {}
        self._seen: set[str] = set()

    def read(self, line: Tokens) -> None:
        stream = self._code.stream(line)
        is_input = stream.take().text == "in"
        while True:
            token = stream.peek()
            if token.kind != "name" and token.text not in ("*", "("):
                raise stream.unexpected("a name")
            place, register = self._code.expressions.place(stream, is_target=True), None
            if stream.accept(":"):
                if not (match := _REGISTER.fullmatch(stream.peek().text)):
                    raise stream.unexpected("a register, R1 or higher")
                stream.take()
                register = int(match[1]) - 1
            known = len(self._names.used)
            for name in self._names.elements(place) or [self._names.name_of(place)]:
                if is_input and name in self._seen:
                    raise token.error(f"the input {name!r} is declared twice", self._source)
                if not is_input and len(self._names.used) > known:
                    close = nearest(name, list(self._names.used)[:known])
                    hint = f"; did you mean {close!r}?" if close else ""
                    fault = f"the result {name!r} is not in the program{hint}"
                    raise token.error(fault, self._source)
                if register is not None and self._holders.setdefault(register, name) != name:
                    both = f"{self._holders[register]!r} and {name!r}"
                    raise token.error(f"R{register + 1} cannot hold both {both}", self._source)
                self._seen.add(name)
                self.ports[Port(name, register)] = None
            if stream.peek().kind == END:
                return
            stream.expect(",", "',' between names")
