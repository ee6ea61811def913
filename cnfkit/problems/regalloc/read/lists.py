"""Lists of expressions: `a, b`, `[a, b]`, `{a, b}`, `Matrix([[a], [b]])` and `cse`'s output."""

import re
from collections.abc import Iterator
from itertools import pairwise

from cnfkit.problems.regalloc.read.statements import Tokens, is_enclosed, outermost, split
from cnfkit.problems.regalloc.read.tokens import touches
from cnfkit.text.scanning import Token

_MAKER = re.compile(r"(?:Immutable|ImmutableDense|MutableDense)?Matrix|array|reshape")
_EMPTY_MAKERS = {"zeros", "zeros_like", "empty", "empty_like"}
_MAX_DEPTH = 8


def items(tokens: Tokens) -> list[Tokens] | None:
    """The items of a list, or None if the tokens are something else."""
    if len(parts := split(tokens, ",", ";")) == 1:
        made = call(tokens)
        if made and _MAKER.fullmatch(made[0].text) and is_enclosed(split(made[1], ",")[0]):
            tokens = split(made[1], ",")[0]
        if not is_enclosed(tokens):
            return None
        parts = split(tokens[1:-1], ",", ";")
        if len(parts) == 1 and tokens[0].text == "(":
            return None
        if tokens[0].text == "[" and len(split(tokens[1:-1], ",")) == 1:
            parts = [item for row in parts for item in _apart_by_spaces(row)]
    return parts if parts[-1] else parts[:-1]


def leaves(tokens: Tokens, at: tuple[int, ...] = ()) -> Iterator[tuple[tuple[int, ...], Tokens]]:
    """Each expression of nested lists, with its subscripts. What is no list is its own leaf."""
    parts = items(tokens) if len(at) < _MAX_DEPTH else None
    if parts is None:
        yield at, tokens
    for index, part in enumerate(parts or ()):
        yield from leaves(part, (*at, index))


def is_blank_array(tokens: Tokens) -> bool:
    """Whether it is such as `numpy.zeros(3)` or `[0.0] * 3`."""
    shape = "".join(token.text for token in tokens[:5])
    repeated = len(tokens) == 5 and shape.startswith(("[0]*", "[0.]*", "[0.0]*", "[None]*"))
    return repeated or bool((made := call(tokens)) and made[0].text in _EMPTY_MAKERS)


def replacements(tokens: Tokens) -> list[list[Tokens]] | None:
    """The pairs of `(x0, a + b)` or `[(x0, a + b), ...]`, or None if it is not of that form."""
    parts = items(tokens)
    if parts is None:
        return None
    pairs = []
    for part in [tokens] if tokens[0].text == "(" and len(parts[0]) == 1 else parts:
        pair = items(part) if part and part[0].text == "(" else None
        if not pair or len(pair) != 2 or [token.kind for token in pair[0]] != ["name"]:
            return None
        pairs.append(pair)
    return pairs


def _apart_by_spaces(row: Tokens) -> list[Tokens]:
    """In MATLAB and Julia, `[a -b c]` has three items, and `[a - b]` has one."""
    starts = [0]
    for (_, before), (index, token) in pairwise(outermost(row)):
        ends = before.kind in ("name", "number") or before.text in (")", "]")
        is_sign = token.text == "-" and index + 1 < len(row) and touches(token, row[index + 1])
        begins = is_sign or token.kind in ("name", "number") or token.text == "("
        if ends and begins and not touches(before, token):
            starts.append(index)
    return [row[start:stop] for start, stop in pairwise([*starts, len(row)])]


def call(tokens: Tokens) -> tuple[Token, Tokens] | None:
    """The function and the arguments of `f(...)` or `module.f(...)`."""
    start = 2 * (len(tokens) > 2 and tokens[1].text == ".")
    rest = tokens[start + 1 :]
    return (tokens[start], rest[1:-1]) if is_enclosed(rest) and rest[0].text == "(" else None
