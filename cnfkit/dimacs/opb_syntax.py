"""Parsing one statement of OPB or WBO, in any of the spellings that solvers accept."""

import re
from dataclasses import dataclass, field

from cnfkit.cnf.sums import AT_LEAST, AT_MOST, EQUAL, HARD, UNEQUAL
from cnfkit.text.source import quoted

# Each relation, and what it adds to the bound.
RELATIONS = {
    b">=": (AT_LEAST, 0),
    b">": (AT_LEAST, 1),
    b"=": (EQUAL, 0),
    b"==": (EQUAL, 0),
    b"!=": (UNEQUAL, 0),
    b"<=": (AT_MOST, 0),
    b"<": (AT_MOST, -1),
    "≥".encode(): (AT_LEAST, 0),
    "≤".encode(): (AT_MOST, 0),
    "≠".encode(): (UNEQUAL, 0),
}

_LITERAL = rb"~?[A-Za-z_](?:[\w^]|[\[{][\w,.-]*[\]}])*"
_TERM = re.compile(
    rb"\s*(?P<signs>[-+]\s*[-+]?|)\s*(?P<number>[0-9]+(?![0-9.]|[eE][-+]?[0-9]))?"
    rb"(?P<factors>(?:\s*(?:\*\s*)?%s)*)" % _LITERAL
)
_FACTOR = re.compile(_LITERAL)
_OPENING = re.compile(
    rb"\s*(?:(?P<kind>min|max|soft|preserved)\s*:"
    rb"|(?:@\S+\s)?\s*(?:\[\s*\+?(?P<cost>[0-9]+)\s*\])?)",
    re.I,
)
_BOUND = re.compile(
    rb"\s*(?P<relation>%s)\s*(?P<sign>[-+]?)\s*(?P<number>[0-9]+)" % b"|".join(RELATIONS)
)
# Weights may be left out, so a title or another format's comment could pass for a product.
_PROSE = re.compile(rb"\s*(?!x[0-9])([A-Za-z_]\w*)(?:[ \t]*\n|[ \t]+\w)")
_NEGATION = re.compile(rb"[\s*]*[-!][A-Za-z_]")
_WORD = re.compile(rb"\S+")
_CAUSES = {
    rb"\.[0-9]|[0-9]\.|[0-9][eE][-+]?[0-9]": "numbers must be whole; scale the sum",
    rb"<?==>|<==": "reified constraints are not read",
    rb"\[": "a cost must be a whole number, and not negative",
    rb":": "an objective begins with 'min:' or 'max:', and a label with '@'",
    rb"#|%|//": "a comment begins with '*'",
}


class Fault(Exception):
    """What is wrong with a statement. `{}` in the message stands for the word at fault."""

    def __init__(self, message: str, word: bytes = b"", position: int | None = None) -> None:
        super().__init__(message.format(quoted(word)))
        self._word, self._position = word, position

    def line_in(self, text: bytes) -> int:
        """How many lines of the statement come before the fault."""
        start = max(text.find(self._word), len(text) - len(text.lstrip()))
        return text.count(b"\n", 0, start if self._position is None else self._position)


@dataclass
class Statement:
    """`kind` is a relation, or the word before a colon. A bound is moved into the `constant`."""

    kind: bytes = b""
    weights: list[int] = field(default_factory=list)
    products: list[list[bytes]] = field(default_factory=list)
    constant: int = 0
    cost: int = HARD
    top: int | None = None


def parse_statement(text: bytes) -> Statement | None:
    """The text has no semicolon. Returns None if it is blank."""
    if not text.strip():
        return None
    opening = _OPENING.match(text)
    assert opening
    statement = Statement((opening["kind"] or b"").lower(), cost=int(opening["cost"] or HARD))
    if not statement.kind and (prose := _PROSE.match(text)):
        raise Fault("{} has no weight; if this is a comment, begin it with '*'", prose[1])
    end = _read_terms(text, opening.end(), statement)
    if statement.kind == b"soft":
        if statement.products:
            raise Fault("'soft:' takes only the top cost; is its ';' missing?")
        statement.top = statement.constant if end > opening.end() else None
    if not statement.kind:
        if not (bound := _BOUND.match(text, end)):
            raise _unexpected(text, end, "a relation such as '>=', and a whole number")
        statement.kind, end = bound["relation"], bound.end()
        statement.constant -= _number(bound["sign"], bound["number"])
    if text[end:].strip():
        raise _unexpected(text, end, "';'")
    return statement


def _read_terms(text: bytes, position: int, statement: Statement) -> int:
    """Returns where they end."""
    while (term := _TERM.match(text, position)) and (term["number"] or term["factors"]):
        weight = _number(term["signs"], term["number"] or b"1")
        if factors := _FACTOR.findall(term["factors"]):
            statement.weights.append(weight)
            statement.products.append(factors)
        elif statement.kind:
            statement.constant += weight
        else:  # In a constraint, this is far more often a slip than a constant.
            hint = "; only '~' negates one" if _NEGATION.match(text, term.end()) else ""
            raise Fault("the weight {} has no variable" + hint, term[0], term.start("number"))
        position = term.end()
    return position


def _number(signs: bytes, digits: bytes) -> int:
    try:
        return (-1 if signs.count(b"-") % 2 else 1) * int(digits)
    except ValueError:
        raise Fault("the number {} has more digits than Python is set to read", digits) from None


def _unexpected(text: bytes, position: int, wanted: str) -> Fault:
    if not (word := _WORD.search(text, position)):
        return Fault(f"expected {wanted}, but found ';'", position=len(text))
    around = text[max(position - 1, 0) : word.end() + 8]
    cause = next((f"; {c}" for pattern, c in _CAUSES.items() if re.search(pattern, around)), "")
    found = text[word.start() :].split(b"\n", 1)[0]
    return Fault(f"expected {wanted}, but found {{}}{cause}", found, word.start())
