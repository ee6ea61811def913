"""From the items of FlatZinc to a sentence.

Flattening gives each subexpression a variable, and a constraint that defines it. Unless such a
variable is shown, its definition takes its place here. So the sentence has the model's structure
again, and the encoder sees in which direction each part is needed.
"""

from dataclasses import dataclass
from typing import Any

from cnfkit.modelling.domain import BOOLEAN, UNBOUNDED, Domain
from cnfkit.modelling.grids import cell_names
from cnfkit.modelling.sentence import ObjectiveLine, Sentence, Shown
from cnfkit.problems.model.read.builtins import Builtin, FlatBuilder, builtin_named
from cnfkit.support.errors import InputError

_MOST_MEMBERS = 10_000_000  # In all sets together.
_WORDS = {"i": "an integer", "b": "a Boolean", "s": "a set", "c": "a constant", "d": "a set"}


@dataclass(slots=True, eq=False)
class Variable:
    """`kind` is "int", "bool" or "set". For a set, `node` has a node for each possible member."""

    name: str
    kind: str
    domain: Domain
    is_own: bool  # The model declared it, and not the flattening.
    line: int
    node: Any = None
    definition: "_Call | None" = None
    is_shown: bool = False
    is_visited: bool = False


@dataclass(slots=True)
class _Call:
    """If the builtin is a function, the last argument is its result."""

    name: str
    builtin: Builtin
    arguments: list[Any]
    line: int


class Translation:
    """`line` is that of the item in hand."""

    def __init__(self) -> None:
        self.line = 1
        self._builder = FlatBuilder()
        self._variables: list[Variable] = []
        self._calls: list[_Call] = []
        self._shown: list[tuple[str, list[tuple[int, int]], list[Any]]] = []
        self._objective: tuple[Any, bool, int] | None = None
        self._members = 0
        self._arrays: dict[tuple[str, int], list[Any]] = {}  # A large one may be used many times.

    def variable(self, name: str, kind: str, domain: Domain, is_own: bool) -> Variable:
        self._variables.append(Variable(name, kind, domain, is_own, self.line))
        return self._variables[-1]

    def restrict(self, name: str, values: list[Any], kind: str, domain: Domain) -> None:
        """A declaration with a value: each value must be of its kind, and in its domain."""
        for value in values:
            if _kind_of(value) != kind:
                raise InputError(f"{name!r} is given a value that is not {_WORDS[kind[0]]}")
            if kind != "bool" and domain is not UNBOUNDED:
                self.constrain("set_in" if kind == "int" else "set_subset", [value, domain], None)

    def show(self, name: str, axes: list[tuple[int, int]], values: list[Any]) -> None:
        self._shown.append((name, axes, list(values)))
        for value in values:
            if type(value) is Variable:
                value.is_shown = True

    def aim_at(self, value: Any, maximise: bool) -> None:
        self._objective = value, maximise, self.line

    def constrain(self, name: str, arguments: list[Any], defined: Any) -> None:
        builtin = builtin_named(name, len(arguments))
        if name in ("array_int_maximum", "array_int_minimum"):
            arguments.reverse()  # These alone have their result first.
        if (
            name == "int_lin_eq"
            and type(defined) is Variable
            and (rest := _solved(defined, *arguments))
        ):
            builtin, arguments = builtin_named("cnfkit_sum", 4), [*rest, defined]
        self._calls.append(call := _Call(name, builtin, arguments, self.line))
        if builtin.is_function and type(result := arguments[-1]) is Variable:
            is_free = result.definition is None and not result.is_shown
            if is_free and result.kind[0] == builtin.takes[-1] != "s":
                result.definition = call

    def finish(self) -> Sentence:
        builder = self._builder
        if not self._shown:
            self._shown = [(each.name, [], [each]) for each in self._variables if each.is_own]
        for name, axes, values in self._shown:
            for at, cell in enumerate(cell_names(name, axes) if values else ()):
                if type(value := values[at]) in (
                    int,
                    bool,
                ):  # As a variable, it can be asked about.
                    domain = Domain.between(int(value), int(value))
                    value = values[at] = self.variable(cell, _kind_of(value), domain, True)
                if type(value) is Variable and value.node is None:
                    value.name, value.definition = cell, None
                    self._declare(value)
        for variable in self._variables:
            if variable.node is None:
                self._resolve(variable)
        for call in self._calls:
            result = call.arguments[-1] if call.builtin.is_function else None
            if type(result) is not Variable or result.definition is not call:
                self._impose(call)
        builder.sentence.shown = [
            Shown(name, axes, [*map(self._cell, values)]) for name, axes, values in self._shown
        ]
        if self._objective:
            value, maximise, self.line = self._objective
            term = [self._node("i", value)]
            builder.optimise(ObjectiveLine(maximise, 0, [1], term, self.line, "the objective"))
        return builder.sentence

    def _resolve(self, first: Variable) -> None:
        """Give it a node, after those of its definition. In a circle, one stays a variable."""
        stack = [first]
        while stack:
            if (variable := stack[-1]).node is not None:
                stack.pop()
            elif (call := variable.definition) is None:
                self._declare(variable)
            elif variable.is_visited:
                variable.node = self._apply(call)
                if variable.kind == "int" and variable.domain is not UNBOUNDED:
                    self._builder.confine(variable.node, variable.domain)
            else:
                variable.is_visited = True
                for argument in call.arguments[:-1]:
                    for other in argument if type(argument) is list else [argument]:
                        if type(other) is Variable and other.node is None:
                            other.definition = None if other.is_visited else other.definition
                            stack.append(other)

    def _declare(self, variable: Variable) -> None:
        builder, name, domain = self._builder, variable.name, variable.domain
        self.line = variable.line
        if variable.kind == "set":
            if domain is UNBOUNDED:
                raise InputError(f"{name!r} is a set with no bounds; declare its possible members")
            variable.node = {x: builder.declare(f"{x} in {name}") for x in self._listed(domain)}
        elif variable.kind == "bool":
            variable.node = builder.declare(name)
            builder.place = self.line, f"the value of {name}"
            builder.confine(variable.node, domain)
        else:
            variable.node = builder.declare(name, domain or BOOLEAN)
            if not domain:
                builder.require(builder.false, self.line, f"the domain of {name}")

    def _apply(self, call: _Call) -> Any:
        """What the builtin gives for its arguments, leaving out a function's result."""
        self.line, builtin = call.line, call.builtin
        self._builder.place = call.line, call.name
        kinds = builtin.takes[: -1 if builtin.is_function else None]
        return builtin.build(self._builder, *map(self._node, kinds, call.arguments))

    def _impose(self, call: _Call) -> None:
        node, builder = self._apply(call), self._builder
        if call.builtin.is_function:
            node = builder.equal(node, self._node(call.builtin.takes[-1], call.arguments[-1]))
        builder.require(node, call.line, call.name)

    def _node(self, kind: str, value: Any) -> Any:
        """An argument in the form that builtins.py describes."""
        given, builder = type(value), self._builder
        if given is Variable:
            if value.kind[0] == kind or (kind, value.kind) == ("i", "bool"):
                return value.node
            if kind in "de" and value.kind == ("set" if kind == "d" else "int"):
                return value.node if kind == "d" else (value.node, value.domain)
        elif given is list and kind.isupper():
            if kind == "C" and {*map(type, value)} <= {int}:
                return value
            if (key := (kind, id(value))) not in self._arrays:
                self._arrays[key] = [self._node(kind.lower(), item) for item in value]
            return self._arrays[key]
        elif given is bool and kind in "bi":
            return builder.true if value else builder.false
        elif given is int and kind in "cie":
            node = value if kind == "c" else builder.constant(value)
            return (node, Domain.between(value, value)) if kind == "e" else node
        elif given is Domain and kind in "ds":
            return value if kind == "d" else dict.fromkeys(self._listed(value), builder.true)
        wanted = "an array" if kind.isupper() else _WORDS.get(kind, "an integer")
        found = repr(value.name) if given is Variable else "an array" if given is list else value
        raise InputError(f"expected {wanted}, but found {found}")

    def _cell(self, value: Any) -> Any:
        node = self._node(_kind_of(value)[0], value)
        return list(node.items()) if isinstance(node, dict) else node

    def _listed(self, domain: Domain) -> list[int]:
        self._members += domain.size
        if self._members > _MOST_MEMBERS:
            raise InputError(
                f"the sets may have more than {_MOST_MEMBERS:,} members, which is the limit"
            )
        return domain.values()


def _kind_of(value: Any) -> str:
    kinds: dict[type, str] = {int: "int", bool: "bool", Domain: "set"}
    return value.kind if type(value) is Variable else kinds.get(type(value), "array")


def _solved(unknown: Variable, weights: Any, terms: Any, k: Any) -> list[Any] | None:
    """The weights, terms and constant of the sum that an equation makes the unknown equal to."""
    if not (type(weights) is type(terms) is list and len(weights) == len(terms)):
        return None
    if {type(k), *map(type, weights)} != {int} or unknown not in terms:
        return None
    place = terms.index(unknown)
    if abs(sign := weights[place]) != 1:
        return None
    others = [-sign * weight for weight in weights[:place] + weights[place + 1 :]]
    return [others, terms[:place] + terms[place + 1 :], sign * k]
