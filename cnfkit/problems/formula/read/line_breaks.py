"""Whether a line goes on from the one before it."""

from cnfkit.problems.formula.read.precedence import BINARY
from cnfkit.problems.formula.read.spellings import (
    BRACKETS,
    CLOSERS,
    DASHES,
    FUNCTIONS,
    LETTER_V,
    MEANINGS,
    RESERVED,
    SIGNS,
    WORDS,
)
from cnfkit.problems.formula.read.tokens import Tokens, begins_operand, is_minus
from cnfkit.text.scanning import END

# Only these can continue the line before, apart from a minus.
_CONTINUING = {text for text, meaning in MEANINGS.items() if meaning in {*BINARY, "then", "else"}}


def begins_with_operator(tokens: Tokens) -> bool:
    """Whether the next line begins with a binary operator, and not with a name or a call."""
    if (first := tokens.peek()).text not in _CONTINUING:
        return False
    second = tokens.peek(1)
    glued = second.text == "(" and second.column == first.column + len(first.text)
    if glued and WORDS.get(first.text) in FUNCTIONS and first.text not in LETTER_V:
        return False
    return first.text in RESERVED or first.text in SIGNS or begins_operand(second)


def subtracts(tokens: Tokens, *, after_bound: bool) -> bool:
    """Whether a line that begins with a dash is subtracted from the sum that ends the line before.

    It is if it could not be a constraint. A line such as `-c` could be either, and is refused,
    unless it comes `after_bound`: the number that ends a comparison.
    """
    line, kinds, depth = [tokens.take()], set(), 0
    while line[-1].kind != END:
        token = line[-1]
        depth += (token.text in BRACKETS) - (token.text in CLOSERS)
        if token.kind == "number" or (token.text in DASHES and len(line) > 1):
            kinds.add("sum" if depth == 0 else "inner sum")
        elif (meaning := MEANINGS.get(token.text)) in ("plus", "times", "compare"):
            kind = "comparison" if meaning == "compare" else "sum"
            kinds.add(kind if depth == 0 else f"inner {kind}")
        elif depth == 0 and meaning in BINARY and not is_minus(token):
            kinds.add("connective")
        line.append(tokens.take())
    for token in reversed(line):
        tokens.put_back(token)
    if kinds & {"comparison", "connective"}:
        return False
    if "sum" in kinds or kinds == {"inner sum"}:
        return True
    if after_bound:
        return False
    fact = "this line could be subtracted from the sum before it, or be a negated constraint"
    raise line[0].error(f"{fact}; move the dash to the end of that line, or write ~", tokens.source)
