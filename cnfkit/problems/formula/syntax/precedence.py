"""How tightly operators bind, and where notations disagree about that."""

from dataclasses import dataclass

from cnfkit.text.scanning import Token

_LEVELS = [
    ["not"],
    [">>", "<<"],
    ["and", "nand"],
    ["xor"],
    ["or", "nor"],
    ["implies", "implied by", "not implies"],
    ["iff", "not iff", "xnor"],
    ["else"],
    ["then"],
]
# What binds more loosely has a higher number. A branch of an `if` runs as far as it can.
LOOSENESS = {kind: number for number, level in enumerate(_LEVELS) for kind in level}
BINARY = LOOSENESS.keys() - {"not", "then", "else"}

_SHIFTS = {">>", "<<"}
_STROKES = {"nand", "nor"}
_UNRANKED = {"not implies", "not iff", "xnor"}
# A chain of these may say that all its parts are equal, or for horseshoes, may group to the left.
_UNCHAINED = {
    *("≡", "⟺", r"\iff", r"\equiv", r"\Leftrightarrow", r"\Longleftrightarrow"),
    *("iff", "Iff", "IFF", "if and only if", "⊃", r"\supset"),
}
# Beside a single arrow, a double one often speaks about whole formulas.
_SINGLE_ARROWS = {r"\to", r"\rightarrow", r"\leftrightarrow"}
_DOUBLE_ARROWS = {r"\implies", r"\Rightarrow", r"\Longrightarrow"}
# Two operators can be in dispute only if one has such a kind or spelling, or continues a line.
DISPUTED = {"implied by", "⇔", *_SHIFTS, *_STROKES, *_UNRANKED, *_UNCHAINED, *_DOUBLE_ARROWS}


@dataclass(slots=True)
class Pending:
    """An operator or a bracket, which is to take the last `operands` expressions."""

    kind: str
    token: Token
    operands: int = 1
    disputed: bool = False
    continues_line: bool = False


def need_brackets(left: Pending, right: Pending) -> bool:
    """Whether two operators that compete for an operand have no agreed order."""
    kinds, spellings = {left.kind, right.kind}, {left.token.text, right.token.text}
    if left.kind not in BINARY:
        return left.token.text == "not" and right.kind in _SHIFTS
    if kinds & _UNRANKED or (spellings & _SINGLE_ARROWS and spellings & _DOUBLE_ARROWS):
        return True
    if kinds & _STROKES:
        return all(LOOSENESS[kind] <= LOOSENESS["or"] for kind in kinds)
    same_level = LOOSENESS[left.kind] == LOOSENESS[right.kind]
    return same_level and bool("implied by" in kinds or spellings & _UNCHAINED)


def surprise(left: Pending, right: Pending) -> str | None:
    """What to warn of, if two operators have an order that the writer may not have meant."""
    if left.kind == "not":
        return None
    if left.kind in BINARY and {left.kind, right.kind} & _SHIFTS:
        return "as in Python, >> and << bind more tightly than & and |, and group to the left"
    if left.kind == right.kind and "⇔" in (left.token.text, right.token.text):
        return "a ⇔ b ⇔ c is read as (a ⇔ b) ⇔ c, and not as sympy's Equivalent(a, b, c)"
    tight, loose = sorted([left, right], key=lambda pending: LOOSENESS[pending.kind])
    if tight.continues_line and not loose.continues_line and tight.kind != loose.kind:
        return "the operator that begins a line joins only its neighbours here, not whole lines"
    return None
