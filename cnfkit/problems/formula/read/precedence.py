"""How tightly operators bind, and where notations disagree about that."""

from dataclasses import dataclass

from cnfkit.problems.formula.read.spellings import DOTS
from cnfkit.text.scanning import Token

_LEVELS = [
    ["not", "positive"],
    ["times"],
    ["plus", "minus"],
    ["compare"],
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
BINARY = LOOSENESS.keys() - {"not", "positive", "then", "else"}
ARITHMETIC = {"positive", "times", "plus", "minus", "compare"}

_SHIFTS = {">>", "<<"}
_STROKES = {"nand", "nor"}
_UNRANKED = {"not implies", "not iff", "xnor"}
# A chain of these is ambiguous: it may mean that all parts are equal, or ⊃ may group to the left.
_UNCHAINED = {
    *("≡", "⟺", r"\iff", r"\equiv", r"\Leftrightarrow", r"\Longleftrightarrow"),
    *("iff", "Iff", "IFF", "if and only if", "⊃", r"\supset"),
}
# Mixed with a single arrow, a double one is often meta-level implication, which binds last.
_SINGLE_ARROWS = {r"\to", r"\rightarrow", r"\leftrightarrow"}
_DOUBLE_ARROWS = {r"\implies", r"\Rightarrow", r"\Longrightarrow"}
# Two operators need comparing only if one has such a kind or spelling, or continues a line.
AMBIGUOUS = {"implied by", "⇔", *_SHIFTS, *_STROKES, *_UNRANKED, *_UNCHAINED, *_DOUBLE_ARROWS}
AMBIGUOUS |= DOTS


@dataclass(slots=True)
class Pending:
    """An operator or a bracket on the parser's stack, with the number of its operands."""

    kind: str
    token: Token
    operands: int = 1
    ambiguous: bool = False
    continues_line: bool = False


def need_brackets(left: Pending, right: Pending) -> bool:
    """Whether notations disagree on which of two adjacent operators binds more tightly."""
    kinds, spellings = {left.kind, right.kind}, {left.token.text, right.token.text}
    if kinds & ARITHMETIC:
        # A dot may be a product, and in Python `not` negates a whole comparison.
        other = right if left.kind in ARITHMETIC else left
        return other.kind not in ARITHMETIC and other.token.text in {*DOTS, "not", "NOT"}
    if left.kind not in BINARY:
        return left.token.text == "not" and right.kind in _SHIFTS
    if kinds & _UNRANKED or (spellings & _SINGLE_ARROWS and spellings & _DOUBLE_ARROWS):
        return True
    if kinds & _STROKES:
        return all(LOOSENESS[kind] <= LOOSENESS["or"] for kind in kinds)
    same_level = LOOSENESS[left.kind] == LOOSENESS[right.kind]
    return same_level and bool("implied by" in kinds or spellings & _UNCHAINED)


def warning(left: Pending, right: Pending) -> str | None:
    """A warning, if two operators group in a way that the writer may not have meant."""
    if left.kind == "not" or {left.kind, right.kind} & ARITHMETIC:
        return None
    if left.kind in BINARY and {left.kind, right.kind} & _SHIFTS:
        return "as in Python, >> and << bind more tightly than & and |, and group to the left"
    if left.kind == right.kind and "⇔" in (left.token.text, right.token.text):
        return "a ⇔ b ⇔ c is read as (a ⇔ b) ⇔ c, and not as sympy's Equivalent(a, b, c)"
    tight, loose = sorted([left, right], key=lambda pending: LOOSENESS[pending.kind])
    if tight.continues_line and not loose.continues_line and tight.kind != loose.kind:
        return "the operator that begins a line joins only its neighbours here, not whole lines"
    return None
