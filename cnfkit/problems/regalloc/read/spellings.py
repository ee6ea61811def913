"""Other ways to write an assignment: with a label, an arrow, an annotation, `++` or a macro."""

import re

from cnfkit.problems.regalloc.read.dialects import Dialect, is_type
from cnfkit.problems.regalloc.read.lists import call
from cnfkit.problems.regalloc.read.statements import (
    Tokens,
    is_enclosed,
    outermost,
    signs_in,
    split,
)
from cnfkit.problems.regalloc.read.tokens import is_doubled, touches
from cnfkit.text.scanning import Token

# FFTW's macros for a whole vector, and Intel's intrinsics.
_LOAD = re.compile(r"LDA?|_mm[0-9]*_loadu?_p[sd]")
_STORE = re.compile(r"STA?|_mm[0-9]*_storeu?_p[sd]")
# CasADi skips an argument or a result whose pointer is null.
_GUARDED_READ = re.compile(r"\S+ = (\w+ \[ [0-9]+ \]) \? \1 \[ [0-9]+ \] : 0")
_GUARDED_WRITE = re.compile(r"if \( (\w+ \[ [0-9]+ \])(?: != 0)? \) \1 \[ [0-9]+ \] = .*")


def in_standard_form(tokens: Tokens, dialect: Dialect) -> Tokens:
    """The statement as `target = value`, if it is an assignment, and without its label."""
    if tokens and tokens[-1].text == "SXFunction":  # The heading of CasADi's listing.
        return []
    if tokens and tokens[0].text == "(" and is_enclosed(tokens) and signs_in(tokens[1:-1]):
        tokens = tokens[1:-1]
    tokens = _without_vector_access(_without_guard(_without_colon(tokens, dialect)))
    if len(tokens) < 3 or signs_in(tokens) or tokens[0].text == "return":
        return tokens
    if tokens[0].text in ("in", "out") and tokens[1].text not in ("[", "<", ".", "->"):
        return tokens
    marks = list(outermost(tokens))
    for index, token in marks:
        if _are(tokens[index : index + 2], "<-"):
            return [*tokens[:index], _sign(token, "="), *tokens[index + 2 :]]
    for step, target in (tokens[:2], tokens[2:]), (tokens[-2:], tokens[:-2]):
        if is_doubled(*step) and target[0].kind == "name":
            one = step[1]._replace(kind="number", text="1")
            return [*target, _sign(step[0], step[0].text + "="), one]
    arrows = [index for index, token in marks[1:-1] if token.text in ("->", "→")]
    if arrows and all(token.text != "," for _, token in marks):
        return [*tokens[arrows[-1] + 1 :], _sign(tokens[arrows[-1]], "="), *tokens[: arrows[-1]]]
    return tokens


def _without_colon(tokens: Tokens, dialect: Dialect) -> Tokens:
    """For `L1: x = a`, `x: float = a` and `out: x`."""
    words = [token.text for token in tokens[:4]]
    if words[1:2] != [":"] or tokens[0].kind != "name" or words[0] in ("else", "try"):
        return tokens
    if words[0] in ("in", "out"):
        return [tokens[0], *tokens[2:]]
    if dialect.python or (words[3:] == ["="] and is_type(words[2])):
        signs = signs_in(tokens)
        return [tokens[0], *tokens[signs[0] :]] if signs else tokens
    return tokens[2:]


def _without_guard(tokens: Tokens) -> Tokens:
    """For `x = arg[0] ? arg[0][1] : 0` and `if (res[0] != 0) res[0][1] = x`."""
    words = [token.text for token in tokens[:20]]
    if _GUARDED_READ.fullmatch(text := " ".join(words)):
        return [*tokens[:2], *tokens[words.index("?") + 1 : -2]]
    return tokens[words.index(")") + 1 :] if _GUARDED_WRITE.fullmatch(text) else tokens


def _without_vector_access(tokens: Tokens) -> Tokens:
    """`x = LD(&a[0], ...)` is a copy of that element, and `ST(&a[0], x, ...)` assigns to it."""
    start = next((i + 1 for i, token in enumerate(tokens[:6]) if token.text == "="), 0)
    accesses = tokens[start:] and (_LOAD if start else _STORE).fullmatch(tokens[start].text)
    if not (accesses and (found := call(tokens[start:])) and found[1] and found[1][0].text == "&"):
        return tokens
    element, *rest = split(found[1][1:], ",")
    element = element[1:-1] if is_enclosed(element) else element
    if start:
        return [*tokens[:start], *element]
    return [*element, _sign(tokens[0], "="), *rest[0]] if rest else tokens


def _are(tokens: Tokens, text: str) -> bool:
    """Whether two tokens that touch spell the text."""
    return [token.text for token in tokens] == [*text] and touches(*tokens)


def _sign(token: Token, text: str) -> Token:
    return token._replace(kind="assign", text=text)
