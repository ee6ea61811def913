"""`Kernel`: a program as three-address code in single-assignment form.

Stored formulas hold the program's text and refer to its operations by number, so the order in
which they come out here is part of the file format.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Annotated, NamedTuple, TypeAlias

from cnfkit.problems.regalloc.block import Block
from cnfkit.problems.regalloc.read.parsing import parse
from cnfkit.problems.regalloc.read.syntax import (
    BINARY,
    SELECT,
    SET,
    UNARY,
    Operator,
    Postfix,
    Syntax,
)
from cnfkit.support.parameters import Option
from cnfkit.support.wording import counted
from cnfkit.text.source import PathName, Source, TextEncoding

_SYMBOLS = {name: symbol for symbol, name in [*BINARY.items(), *UNARY.items()]}
FunctionName: TypeAlias = Annotated[
    str | None, Option("The function to read, in a file of several.", metavar="NAME", brief=False)
]


class Constant(NamedTuple):
    number: int | float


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


class Kernel(Block):
    """A block with names. `names` has each value's slot in memory.

    `function` says which function of the text is the program, if there are several.
    """

    def __init__(self, text: str, source: str = "the program", function: str | None = None) -> None:
        self.text, self.function = text, function
        self.syntax = parse(text, source, function)
        graph = _DataFlow(self.syntax)
        needed = graph.needed()
        number = {node: index for index, node in enumerate(needed)}
        operations = filter(None, (graph.nodes[node] for node in needed))
        self.operations = [operation.renumbered(number) for operation in operations]
        inputs = len(needed) - len(self.operations)
        labels = [graph.labels[node] for node in needed]
        self.names = _unique_names(labels, inputs, set(graph.given))
        self.outputs = [output._replace(value=number[output.value]) for output in graph.outputs]
        super().__init__(
            inputs,
            [operation.operands for operation in self.operations],
            stored_anyway={o.value for o in self.outputs if o.register is None},
            pinned={number[node]: r for node, r in graph.pinned.items() if node in number},
            ends=sorted({(o.value, o.register) for o in self.outputs if o.register is not None}),
        )

    def __repr__(self) -> str:
        return f"<Kernel: {self.describe()}>"

    def describe(self) -> str:
        return f"{counted(len(self.operations), 'operation')} on {counted(self.inputs, 'input')}"

    def ssa_lines(self) -> Iterator[str]:
        def port(name: str, register: int | None) -> str:
            return name if register is None else f"{name}:R{register + 1}"

        if self.inputs:
            ports = (port(self.names[v], self.pinned.get(v)) for v in range(self.inputs))
            yield "in " + ", ".join(ports)
        for value, (operator, arguments, _) in enumerate(self.operations, self.inputs):
            words = [self.names[a] if isinstance(a, int) else str(a.number) for a in arguments]
            yield f"{self.names[value]} = {_expression(operator, words)}"
        if self.outputs:
            yield "out " + ", ".join(port(self.names[o.value], o.register) for o in self.outputs)


def read_program(
    path: PathName, *, function: FunctionName = None, text_encoding: TextEncoding = None
) -> Kernel:
    """The program in a file, or on standard input for `-`."""
    source = Source(path, text_encoding)
    kernel = Kernel(source.text(), source.name, function)
    source.warn_of_guessed_names(kernel.names)
    return kernel


def _expression(operator: str, words: Sequence[str]) -> str:
    if operator == SET:
        return words[0]
    if operator == SELECT:
        return "{} ? {} : {}".format(*words)
    if operator not in _SYMBOLS:
        return f"{operator}({', '.join(words)})"
    if len(words) == 1:
        return _SYMBOLS[operator] + words[0]
    base = f"({words[0]})" if operator == "POW" and words[0][0] == "-" else words[0]
    return f"{base} {_SYMBOLS[operator]} {words[1]}"


class _DataFlow:
    """The data-flow graph, dead code included. A node is an operation, or None for an input."""

    def __init__(self, syntax: Syntax) -> None:
        self.nodes: list[Operation | None] = []
        self.labels: list[str | None] = []
        self.given: dict[str, int] = {}
        self._current: dict[str, int | Constant] = {}
        self._statements: dict[str, str] = {}
        # Copies of one constant are one value, though equal constants are not.
        self._sets: dict[int, int] = {}
        self.pinned = {}
        for name, register in syntax.inputs:
            self._read(name)
            if register is not None:
                self.pinned[self.given[name]] = register
        for targets, postfix, text in syntax.assignments:
            for target, value in zip(targets, self._evaluate(postfix, text), strict=True):
                self._current[target], self._statements[target] = value, text
                if isinstance(value, int):
                    self.labels[value] = self.labels[value] or target
        self.outputs = [Output(n, self._result(n), register) for n, register in syntax.outputs]

    def needed(self) -> list[int]:
        live = {output.value for output in self.outputs}
        for node in reversed(range(len(self.nodes))):
            if node in live and (operation := self.nodes[node]):
                live.update(operation.operands)
        return sorted(live, key=lambda node: (self.nodes[node] is not None, node))

    def _evaluate(self, postfix: Postfix, text: str) -> list[int | Constant]:
        stack: list[int | Constant] = []
        for item in postfix:
            if isinstance(item, Operator):
                first = len(stack) - item.arity
                stack[first:] = [self._add(Operation(item.name, tuple(stack[first:]), text), None)]
            else:
                stack.append(self._read(item) if isinstance(item, str) else Constant(item))
        return stack

    def _read(self, name: str) -> int | Constant:
        if name not in self._current:
            self._current[name] = self.given[name] = self._add(None, name)
        return self._current[name]

    def _result(self, name: str) -> int:
        value = self._read(name)
        if not isinstance(value, Constant):
            return value
        if id(value) not in self._sets:
            operation = Operation(SET, (value,), self._statements[name])
            self._sets[id(value)] = self._add(operation, name)
        return self._sets[id(value)]

    def _add(self, operation: Operation | None, label: str | None) -> int:
        self.nodes.append(operation)
        self.labels.append(label)
        return len(self.nodes) - 1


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
