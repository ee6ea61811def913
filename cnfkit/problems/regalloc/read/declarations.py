"""Declarations: `const double *p, x = 1`, `let x: f64 = 1` and `real*8 :: x`."""

from typing import NamedTuple

from cnfkit.problems.regalloc.read.dialects import is_type
from cnfkit.problems.regalloc.read.statements import Tokens, signs_in, split
from cnfkit.text.scanning import Token

_ANGLES = {"<": 1, ">": -1, ">>": -2, ">>>": -3}


class Declarator(NamedTuple):
    """`suffix` stands between the name and the `=`. `value` is None if there is no `=`."""

    name: Token
    is_pointer: bool
    is_reference: bool
    suffix: Tokens
    value: Tokens | None

    @property
    def is_array(self) -> bool:
        return self.is_pointer or any(token.text == "[" for token in self.suffix[:1])


def declarators(tokens: Tokens) -> list[Declarator]:
    """What the statement declares, which is nothing if it has not the form of a declaration."""
    start = _after_type(tokens)
    if start is None:
        return []
    found = list(map(_declarator, split(tokens[start:], ",")))
    return list(filter(None, found)) if all(found) else []


def parameters(tokens: Tokens) -> list[Declarator]:
    """Parse a function's parameters. Each may or may not have a type."""
    items = split(_untemplated(tokens), ",")
    return list(filter(None, (_declarator(item[_after_type(item) or 0 :]) for item in items)))


def _after_type(tokens: Tokens) -> int | None:
    """Where the first declarator starts."""
    if len(parts := split(tokens, "::")) == 2 and parts[0] and is_type(parts[0][0].text):
        return len(parts[0]) + 1
    if len(tokens) > 1 and tokens[0].text in ("let", "var") and tokens[1].kind == "name":
        return 1 + (tokens[1].text == "mut")
    names, depth = [], 0
    for index, token in enumerate(tokens):
        depth += _ANGLES.get(token.text, 0)
        if depth > 0 or token.text in _ANGLES:
            if token.kind == "assign":
                return None
        elif token.kind == "name":
            names.append(index)
        elif not names or token.text not in ("*", "**", "&", "4", "8"):
            break
    if len(names) < 2:
        return None
    marks = (i for i in range(names[-1]) if tokens[i].text in ("*", "**", "&"))
    return next((i for i in marks if tokens[i + 1].kind != "number"), names[-1])


def _declarator(tokens: Tokens) -> Declarator | None:
    left, *right = split(tokens, "=")
    marks = 0
    for index, token in enumerate(left):
        if token.text in ("*", "**", "&"):
            marks = index + 1
        elif token.kind != "name":
            break
    # Words such as `const` and `restrict` may follow a star.
    while marks and marks + 1 < len(left) and left[marks + 1].kind == "name":
        marks += 1
    if marks >= len(left) or left[marks].kind != "name":
        return None
    signs, suffix = {token.text[0] for token in left[:marks]}, left[marks + 1 :]
    if suffix and suffix[0].text not in ("[", "(", ":") and not is_type(suffix[0].text):
        return None
    if signs_in(suffix):
        return None
    value = tokens[len(left) + 1 :] if right else None
    return Declarator(left[marks], "*" in signs, "&" in signs, suffix, value)


def _untemplated(tokens: Tokens) -> Tokens:
    """Drop the arguments of templates, whose commas do not separate parameters."""
    kept, depth = [], 0
    for token in tokens:
        kept += [token] * (depth <= 0 and token.text != "<")
        depth += _ANGLES.get(token.text, 0)
    return kept
