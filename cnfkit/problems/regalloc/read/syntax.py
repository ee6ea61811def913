"""A program as it has been read: assignments to plain names, with its inputs and its results."""

from typing import NamedTuple, TypeAlias

# By falling precedence, as in C, with the instruction of each.
LEVELS = [
    {"**": "POW"},
    {"*": "MUL", "/": "DIV", "%": "MOD"},
    {"+": "ADD", "-": "SUB"},
    {"<<": "SHL", ">>": "SHR"},
    {"<": "LT", "<=": "LE", ">": "GT", ">=": "GE"},
    {"==": "EQ", "!=": "NE"},
    {"&": "AND"},
    {"^": "XOR"},
    {"|": "OR"},
    {"&&": "LAND"},
    {"||": "LOR"},
]
BINARY = {symbol: name for level in LEVELS for symbol, name in level.items()}
# The rotations of cryptographers. They bind like `<<`, and are calls.
SHIFT_CALLS = {"<<<": "rotl", ">>>": "rotr"}
UNARY = {"-": "NEG", "~": "NOT", "!": "LNOT"}
SELECT = "SELECT"
# Puts a constant in a register. It is only needed where a result is a constant.
SET = "SET"
INSTRUCTIONS = {*BINARY.values(), *UNARY.values(), SELECT, SET, "LOAD", "STORE"}


class Operator(NamedTuple):
    """One of the `INSTRUCTIONS`, or a function."""

    name: str
    arity: int

    @classmethod
    def call(cls, function: str, arity: int) -> "Operator":
        return cls(function + "_" * (function in INSTRUCTIONS), arity)


# Variables' names, constants and operators.
Postfix: TypeAlias = list[str | int | float | Operator]


class Assignment(NamedTuple):
    """`postfix` leaves a value for each target, and all are assigned at once."""

    targets: list[str]
    postfix: Postfix
    text: str


class Port(NamedTuple):
    """An input or a result. Registers count from 0 here."""

    name: str
    register: int | None = None


class Syntax(NamedTuple):
    """`inputs` has only those that are declared by `in`, but `outputs` has every result."""

    assignments: list[Assignment]
    inputs: list[Port]
    outputs: list[Port]
