"""The source language: assignments, and `in` and `out` lines. Nothing here recurses."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from cnfkit.text.scanning import END, Token, scan

# By falling precedence, as in C and Python, with the instruction of each.
_LEVELS = [
    {"*": "MUL", "/": "DIV", "%": "MOD"},
    {"+": "ADD", "-": "SUB"},
    {"<<": "SHL", ">>": "SHR"},
    {"&": "AND"},
    {"^": "XOR"},
    {"|": "OR"},
]
BINARY = {symbol: name for level in _LEVELS for symbol, name in level.items()}
NEGATE = "NEG"
_LOOSENESS = {name: i for i, level in enumerate(_LEVELS, 1) for name in level.values()}
_LOOSENESS[NEGATE] = 0
_TOKEN = re.compile(
    r"#.*|(?P<number>[0-9][\w.]*)|(?P<name>[^\W\d]\w*(?:\.[0-9]+)*)|(?P<end>;)"
    r"|(?P<assign>(?:<<|>>|[-+*/%&|^])?=)|(?P<symbol><<|>>|\S)"
)
_INTEGER = re.compile(r"0[xX][0-9a-fA-F]{1,32}|[0-9]{1,40}")
_REGISTER = re.compile(r"[Rr]([1-9][0-9]{0,5})")


class Operator(NamedTuple):
    name: str


class Assignment(NamedTuple):
    """`postfix` holds variables' names, constants and operators. `text` is as it was typed."""

    target: str
    postfix: list[str | int | Operator]
    text: str


class Port(NamedTuple):
    """A name on an `in` or `out` line. Registers count from 0 here."""

    token: Token
    register: int | None


class Syntax(NamedTuple):
    assignments: list[Assignment]
    inputs: list[Port]
    outputs: list[Port]


def parse(text: str, source: str) -> Syntax:
    syntax, lines = Syntax([], [], []), text.split("\n")
    for first, *rest in _statements(text):
        if first.kind != "name":
            raise first.unexpected("a name to assign to, 'in' or 'out'", source)
        if rest[0].kind == "assign":
            postfix = _postfix(rest[1:], source)
            if operator := BINARY.get(rest[0].text[:-1]):
                postfix = [first.text, *postfix, Operator(operator)]
            end = rest[-2].column + len(rest[-2].text)
            typed = lines[first.line - 1][first.column - 1 : end - 1]
            syntax.assignments.append(Assignment(first.text, postfix, typed))
        elif first.text in ("in", "out"):
            (syntax.inputs if first.text == "in" else syntax.outputs).extend(_ports(rest, source))
        else:
            raise rest[0].unexpected("'='", source)
    return syntax


def _statements(text: str) -> Iterator[list[Token]]:
    """The tokens of each statement, including the one that ends it."""
    tokens: list[Token] = []
    for token in scan(text, _TOKEN):
        tokens.append(token)
        if token.kind == END:
            if len(tokens) > 1:
                yield tokens
            tokens = []


def _ports(tokens: list[Token], source: str) -> Iterator[Port]:
    stream = iter(tokens)
    for name in stream:
        if name.kind != "name":
            raise name.unexpected("a name", source)
        following, register = next(stream), None
        if following.text == ":":
            place = next(stream)
            if not (match := _REGISTER.fullmatch(place.text)):
                raise place.unexpected("a register, R1 or higher", source)
            following, register = next(stream), int(match[1]) - 1
        if following.text != "," and following.kind != END:
            raise following.unexpected("',' between names", source)
        yield Port(name, register)


def _postfix(tokens: list[Token], source: str) -> list[str | int | Operator]:
    """Dijkstra's shunting yard."""
    output: list[str | int | Operator] = []
    waiting: list[Operator | Token] = []

    def pop_operators(looseness: int) -> None:
        while waiting and isinstance(top := waiting[-1], Operator):
            if _LOOSENESS[top.name] > looseness:
                break
            waiting.pop()
            if top.name == NEGATE and isinstance(output[-1], int):
                output[-1] = -output[-1]  # A negative constant is a constant.
            else:
                output.append(top)

    wants_operand = True
    for token in tokens:
        if wants_operand and token.text in ("(", "-"):
            waiting.append(token if token.text == "(" else Operator(NEGATE))
        elif wants_operand:
            output.append(_operand(token, source))
            wants_operand = False
        elif token.text in BINARY:
            pop_operators(_LOOSENESS[BINARY[token.text]])
            waiting.append(Operator(BINARY[token.text]))
            wants_operand = True
        elif token.text == ")" or token.kind == END:
            pop_operators(len(_LEVELS))
            opening = waiting.pop() if waiting else None
            if token.kind == END and isinstance(opening, Token):
                raise opening.error("this '(' is never closed", source)
            if token.kind != END and opening is None:
                raise token.error("this ')' closes nothing", source)
        else:
            raise token.unexpected("an operator", source)
    return output


def _operand(token: Token, source: str) -> str | int:
    if token.kind == "name":
        return token.text
    if _INTEGER.fullmatch(token.text):
        return int(token.text, 16 if "x" in token.text.lower() else 10)
    raise token.unexpected("a name, a whole number or '('", source)
