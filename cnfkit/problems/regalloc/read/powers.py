"""Whether `^` is C's exclusive or, or the power of MATLAB, Maple and many textbooks."""

from cnfkit.problems.regalloc.read.dialects import Dialect
from cnfkit.problems.regalloc.read.type_words import is_c_type
from cnfkit.support.errors import warn
from cnfkit.text.scanning import Token

_ON_BITS = {"&", "|", "~", "<<", ">>", "^=", "&=", "|=", "<<=", ">>="}
_ON_BITS |= {"<<<", ">>>", "<<<=", ">>>="}
_ON_REALS = {"sin", "cos", "tan", "exp", "log", "ln", "sqrt"}


def with_powers(lines: list[list[Token]], source: str, dialect: Dialect) -> list[list[Token]]:
    """The lines, with `**` for each `^` if the program seems to compute with real numbers."""
    tokens = [token for line in lines for token in line]
    carets = [index for index, token in enumerate(tokens[:-1]) if token.text == "^"]
    if not carets or dialect.python:
        return lines
    if not dialect.matlab:
        if any(t.text in _ON_BITS or t.text[:2] == "0x" or is_c_type(t.text) for t in tokens):
            return lines
        squares = [index for index in carets if tokens[index + 1].text in ("2", "3", "4")]
        if dialect.plain:
            for index in squares:
                if {token.text for token in tokens[max(index - 2, 0) : index + 3]} & {*"+-*/"}:
                    fact = "'^' is read as an exclusive or, as in C; write a power as '**'"
                    warn(fact, source, tokens[index].line)
                    break
            return lines
        if not (squares or any(map(_is_real, tokens))):
            return lines
        warn("'^' is read as a power, and not as an exclusive or", source, tokens[carets[0]].line)
    return [[t._replace(text="**") if t.text == "^" else t for t in line] for line in lines]


def _is_real(token: Token) -> bool:
    return token.text.lower() in _ON_REALS or (token.kind == "number" and "." in token.text)
