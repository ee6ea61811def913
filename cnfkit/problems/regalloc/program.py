"""`Kernel`: a program as three-address code in single-assignment form.

Stored formulas hold the program's text and refer to its operations by number, so the order in
which they come out here is part of the file format.
"""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from cnfkit.problems.regalloc.parsing import BINARY, NEGATE, Operator, Port, Syntax, parse
from cnfkit.support.errors import InputError
from cnfkit.support.registry import nearest
from cnfkit.support.wording import counted
from cnfkit.text.source import PathName, Source, TextEncoding

# Puts a constant in a register. It is only needed where a result is a constant.
SET = "SET"
_SYMBOLS = {name: symbol for symbol, name in BINARY.items()}


class Constant(NamedTuple):
    number: int


class Operation(NamedTuple):
    """An argument is a value's number, or a constant. `statement` is the source of it."""

    name: str
    arguments: tuple[int | Constant, ...]
    statement: str

    @property
    def operands(self) -> list[int]:
        """The values that it reads, once each."""
        return list(dict.fromkeys(a for a in self.arguments if isinstance(a, int)))

    def renumbered(self, number: dict[int, int]) -> "Operation":
        arguments = tuple(number[a] if isinstance(a, int) else a for a in self.arguments)
        return self._replace(arguments=arguments)


class Output(NamedTuple):
    name: str
    value: int
    register: int | None


class Kernel:
    """Values are numbered with the inputs first: operation i gives the value `inputs + i`.

    `names` has each value's slot in memory, and `pinned` the register of each input that has one.
    `ends` has the (value, register) of each pinned result; the other results are `stored_anyway`.
    """

    def __init__(self, text: str, source: str = "the program") -> None:
        self.text = text
        self.syntax = parse(text, source)
        if not any(self.syntax):
            raise InputError("it has no statements; is it empty?", source)
        graph = _DataFlow(self.syntax, source)
        needed = graph.needed()
        number = {node: index for index, node in enumerate(needed)}
        operations = filter(None, (graph.nodes[node] for node in needed))
        self.operations = [operation.renumbered(number) for operation in operations]
        self.inputs = len(needed) - len(self.operations)
        labels = [graph.labels[node] for node in needed]
        self.names = _unique_names(labels, self.inputs, set(graph.given))
        self.outputs = [output._replace(value=number[output.value]) for output in graph.outputs]
        self.pinned = {number[node]: r for node, r in graph.pinned.items() if node in number}
        self.stored_anyway = {o.value for o in self.outputs if o.register is None}
        self.ends = sorted({(o.value, o.register) for o in self.outputs if o.register is not None})

    def __repr__(self) -> str:
        return f"<Kernel: {self.describe()}>"

    def describe(self) -> str:
        return f"{counted(len(self.operations), 'operation')} on {counted(self.inputs, 'input')}"

    def starts_in_memory(self, value: int) -> bool:
        return value < self.inputs and value not in self.pinned

    def ssa_lines(self) -> Iterator[str]:
        def port(name: str, register: int | None) -> str:
            return name if register is None else f"{name}:R{register + 1}"

        if self.inputs:
            ports = (port(self.names[v], self.pinned.get(v)) for v in range(self.inputs))
            yield "in " + ", ".join(ports)
        for value, (operator, arguments, _) in enumerate(self.operations, self.inputs):
            words = [self.names[a] if isinstance(a, int) else str(a.number) for a in arguments]
            expression = "-" * (operator == NEGATE) + f" {_SYMBOLS.get(operator)} ".join(words)
            yield f"{self.names[value]} = {expression}"
        if self.outputs:
            yield "out " + ", ".join(port(self.names[o.value], o.register) for o in self.outputs)


def read_program(path: PathName, *, text_encoding: TextEncoding = None) -> Kernel:
    """The program in a file, or on standard input for `-`."""
    source = Source(path, text_encoding)
    kernel = Kernel(source.text(), source.name)
    source.warn_of_guessed_names(kernel.names)
    return kernel


class _DataFlow:
    """The data-flow graph, dead code included. A node is an operation, or None for an input."""

    def __init__(self, syntax: Syntax, source: str) -> None:
        self.nodes: list[Operation | None] = []
        self.labels: list[str | None] = []
        self.given: dict[str, int] = {}
        self._current: dict[str, int | Constant] = {}
        self._statements: dict[str, str] = {}
        for ports in syntax.inputs, syntax.outputs:
            _check_registers(ports, source, inputs=ports is syntax.inputs)
        self.pinned = {}
        for token, register in syntax.inputs:
            self._read(token.text)
            if register is not None:
                self.pinned[self.given[token.text]] = register
        for target, postfix, text in syntax.assignments:
            self._current[target] = value = self._evaluate(postfix, text)
            self._statements[target] = text
            if isinstance(value, int):
                self.labels[value] = self.labels[value] or target
        for token, _ in syntax.outputs:
            if token.text not in self._current:
                close = nearest(token.text, list(self._current))
                hint = f"; did you mean {close!r}?" if close else ""
                raise token.error(f"the result {token} is not in the program{hint}", source)
        wanted = [(port.token.text, port.register) for port in syntax.outputs]
        wanted = wanted or [(name, None) for name in self._statements]
        self.outputs = [Output(n, self._result(n), r) for n, r in dict.fromkeys(wanted)]

    def needed(self) -> list[int]:
        live = {output.value for output in self.outputs}
        for node in reversed(range(len(self.nodes))):
            if node in live and (operation := self.nodes[node]):
                live.update(operation.operands)
        return sorted(live, key=lambda node: (self.nodes[node] is not None, node))

    def _evaluate(self, postfix: list[str | int | Operator], text: str) -> int | Constant:
        stack: list[int | Constant] = []
        for item in postfix:
            if isinstance(item, Operator):
                count = 1 if item.name == NEGATE else 2
                operation = Operation(item.name, tuple(stack[-count:]), text)
                stack[-count:] = [self._add(operation, None)]
            else:
                stack.append(self._read(item) if isinstance(item, str) else Constant(item))
        return stack[0]

    def _read(self, name: str) -> int | Constant:
        if name not in self._current:
            self._current[name] = self.given[name] = self._add(None, name)
        return self._current[name]

    def _result(self, name: str) -> int:
        value = self._current[name]
        if not isinstance(value, Constant):
            return value
        # Copies of one constant are one value, though equal constants are not.
        node = self._add(Operation(SET, (value,), self._statements[name]), name)
        self._current |= {other: node for other, held in self._current.items() if held is value}
        return node

    def _add(self, operation: Operation | None, label: str | None) -> int:
        self.nodes.append(operation)
        self.labels.append(label)
        return len(self.nodes) - 1


def _check_registers(ports: list[Port], source: str, *, inputs: bool) -> None:
    holders: dict[int, str] = {}
    seen = set()
    for token, register in ports:
        if inputs and token.text in seen:
            raise token.error(f"the input {token} is declared twice", source)
        seen.add(token.text)
        if register is not None and holders.setdefault(register, token.text) != token.text:
            both = f"{holders[register]!r} and {token}"
            raise token.error(f"R{register + 1} cannot hold both {both}", source)


def _unique_names(labels: list[str | None], inputs: int, given: set[str]) -> list[str]:
    """A variable's input, or else its last value, keeps the name. Others get .1, .2 and so on."""
    last = {label: value for value, label in enumerate(labels)}
    versions: Counter[str] = Counter()
    names = []
    for value, label in enumerate(labels):
        if label and (value < inputs or (label not in given and last[label] == value)):
            names.append(label)
        else:
            stem = label or "t"
            versions[stem] += 1
            while (name := f"{stem}.{versions[stem]}") in last or name in given:
                versions[stem] += 1
            names.append(name)
    return names
