"""The check: run the code on symbolic values, and compare the results with the source's.

It takes the code as text and the source as parsed, and shares nothing with the encoder.
"""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from cnfkit.problems.regalloc.read.syntax import Operator, Port, Syntax
from cnfkit.support.errors import CheckError

_REGISTER = re.compile(r"R([1-9][0-9]*)")


class Run(NamedTuple):
    """`in_order` tells whether the source's operations all ran in the source's order."""

    loads: int
    stores: int
    repeats: int
    in_order: bool


def run(syntax: Syntax, code: Sequence[str], results: Mapping[str, str], registers: int) -> Run:
    """Raises CheckError unless each result ends in its register, or in its slot of `results`."""
    terms = _Terms()
    expected, operations = _evaluate_source(syntax, terms)
    pinned = {p.name: f"R{p.register + 1}" for p in syntax.inputs if p.register is not None}
    held = {register: terms.of(name) for name, register in pinned.items()}
    memory = {name: terms.of(name) for name in terms.inputs if name not in pinned}

    def register(word: str) -> str:
        if not ((match := _REGISTER.fullmatch(word)) and int(match[1]) <= registers):
            raise KeyError(word)
        return word

    done = []
    for number, line in enumerate(code, 1):
        try:
            match words_of(line):
                case ["LOAD", target, slot]:
                    held[register(target)] = memory[slot]
                case ["STORE", slot, origin]:
                    memory[slot] = held[register(origin)]
                case [name, target, *words]:
                    values = [
                        held[register(w)] if w[0] == "R" else terms.of(_number(w)) for w in words
                    ]
                    held[register(target)] = (
                        values[0] if name == "SET" else terms.of(name, len(values), *values)
                    )
                    done += [held[target]] * (name != "SET")
                case _:
                    raise KeyError(line)
        except (LookupError, ValueError):
            raise CheckError(f"instruction {number}, {line!r}, cannot run") from None
    for (name, place), term in expected.items():
        found = memory.get(results.get(name, "")) if place is None else held.get(f"R{place + 1}")
        if found != term:
            raise CheckError(f"the result {name!r} does not end with its right value")
    names, remaining = [line.split()[0] for line in code], iter(done)
    in_order = all(term in remaining for term in operations)
    return Run(names.count("LOAD"), names.count("STORE"), len(done) - len(operations), in_order)


def words_of(line: str) -> list[str]:
    """An instruction's name and operands. The name of a slot may have commas, but no spaces."""
    return [word.removesuffix(",") for word in line.split()]


def _number(word: str) -> int | float:
    return int(word) if word.lstrip("-").isdigit() else float(word)


class _Terms:
    """A number for each distinct expression."""

    def __init__(self) -> None:
        self._numbers: dict[tuple[str | float, ...], int] = {}
        self.inputs: set[str] = set()

    def of(self, *parts: str | float) -> int:
        return self._numbers.setdefault(parts, len(self._numbers))


def _evaluate_source(syntax: Syntax, terms: _Terms) -> tuple[dict[Port, int], list[int]]:
    """The term of each (result, register), and the terms of the operations that are not dead."""
    # Each term is paired with the position of the operation that computed it, or -1.
    variables: dict[str, tuple[int, int]] = {}
    made: list[tuple[int, tuple[int, ...]]] = []

    def read(name: str) -> tuple[int, int]:
        if name not in variables:
            terms.inputs.add(name)
        return variables.get(name) or (terms.of(name), -1)

    for targets, postfix, _ in syntax.assignments:
        stack: list[tuple[int, int]] = []
        for item in postfix:
            if isinstance(item, Operator):
                operands = [stack.pop() for _ in range(item.arity)][::-1]
                term = terms.of(item.name, len(operands), *(term for term, _ in operands))
                made.append((term, tuple(origin for _, origin in operands)))
                stack.append((term, len(made) - 1))
            else:
                stack.append(read(item) if isinstance(item, str) else (terms.of(item), -1))
        variables.update(zip(targets, stack, strict=True))
    ends = {port: read(port.name) for port in syntax.outputs}
    needed = {origin for _, origin in ends.values()}
    for position in reversed(range(len(made))):
        if position in needed:
            needed.update(made[position][1])
    operations = [term for position, (term, _) in enumerate(made) if position in needed]
    return {port: term for port, (term, _) in ends.items()}, operations
