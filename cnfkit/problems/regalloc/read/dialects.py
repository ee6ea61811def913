"""Where the languages differ: which one a program is in, its words for types, and its `^`."""

import re
from dataclasses import dataclass

from cnfkit.support.errors import InputError, warn
from cnfkit.text.scanning import Token

_NAME = r"[^\W\d]\w*(?:\.[0-9]+)*"
_OPERAND = rf"[-(\s]*(?:{_NAME}|0[xX][0-9a-fA-F]+|[0-9]+)[)\s]*"
_OPERATOR = r"(?:[-+*/%&|^]|<<|>>)"
_PLAIN = re.compile(
    rf"{_NAME}\s*{_OPERATOR}?={_OPERAND}(?:{_OPERATOR}{_OPERAND})*|(?:in|out)(?:\s[\w\s,:.]*)?|"
)


def _line(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"^[ \t]*(?:{pattern})", re.MULTILINE)


_PYTHON = _line(r"def \w+ ?\(|import \w|from [\w.]+ import ")
_FORTRAN = _line(
    r"(?i:implicit none|subroutine \w|real\*[48][ ,]+[a-z]|real\b[^\n]{0,80}::|double precision \w)"
)
_FORTRAN_CONTINUATION = re.compile(r"^ {5}@|&[ \t]*\n[ \t]*[-+*/&]", re.MULTILINE)
_MATLAB = re.compile(r"^[ \t]*function [^\n(=]*=|[^\W\d]\w{0,9} ?\.[*/^]|[)\]] ?\.[*/^]", re.M)
_RETURNS_VALUE = _line(r"return [^\s;%]")  # As Julia does, and MATLAB cannot.
_LIKE_C = re.compile(r";[ \t]*(?:$|//)|/\*|^[ \t]*//", re.MULTILINE)
_COMMENT = re.compile(r"(?:#|//).*|/\*(?s:.*?)(?:\*/|\Z)")
_LLVM = _line(
    r"define [^\n@]*@|target (?:triple|datalayout) =|; ModuleID|%[\w.]+ = (?:tail call|[a-z][\w.]*)"
    r" (?:\w+ ){0,4}(?:i[0-9]+|double|float|ptr|<[0-9]+|%)(?!\w*[-+*/(])"
)

_C_TYPE = re.compile(
    r"void|bool|char|short|int|long|float|double|signed|unsigned|auto|const|constexpr|static|inline"
    r"|register|volatile|extern|size_t|__int128|__m[0-9]+[di]?|(?:\w*_)?u?int[0-9]+(?:_[tT])?"
)
_OTHER_TYPE = re.compile(r"real|integer|complex|[fiu](?:8|16|32|64|128)|float(?:32|64)|\w+_[tT]")
_BITS = {"char": 8, "short": 16, "int": 32, "unsigned": 32, "long": 64, "float": 200, "double": 300}
_SIZED_TYPE = re.compile(r"(?:(?:\w*_)?u?int|[iu](?!1$))(1|8|16|32|64|128)(?:_[tT])?")
# These show whether a program computes on bits or on real numbers.
_ON_BITS = {"&", "|", "~", "<<", ">>", "^=", "&=", "|=", "<<=", ">>="}
_ON_BITS |= {"<<<", ">>>", "<<<=", ">>>="}
_ON_REALS = {"sin", "cos", "tan", "exp", "log", "ln", "sqrt"}


@dataclass(frozen=True)
class Dialect:
    """A `plain` program has only `in`, `out` and assignments with C's arithmetic on integers.

    No word is reserved in it, and every `#` starts a comment.
    """

    plain: bool = False
    python: bool = False
    fortran: bool = False
    matlab: bool = False
    like_c: bool = False  # It has semicolons or comments as C has.

    @classmethod
    def of(cls, text: str, source: str) -> "Dialect":
        lines = (line.partition("#")[0].split(";") for line in text.split("\n"))
        if all(_PLAIN.fullmatch(statement.strip()) for line in lines for statement in line):
            return cls(plain=True)
        code = _COMMENT.sub(lambda comment: "\n" * comment[0].count("\n"), text)
        if found := _LLVM.search(code):
            line = code.count("\n", 0, found.start()) + 1
            raise InputError("this is LLVM IR, which is not read; give its source", source, line)
        python = bool(_PYTHON.search(code))
        like_c = bool(_LIKE_C.search(text))
        continued = not like_c and _FORTRAN_CONTINUATION.search(code)
        fortran = not python and bool(continued or _FORTRAN.search(code))
        is_other = python or fortran or _RETURNS_VALUE.search(code)
        matlab = not is_other and bool(_MATLAB.search(code))
        return cls(False, python, fortran, matlab, like_c)


def width(word: str) -> int:
    """The bits of a type, or 0 if they are not known. Floating types rank above all integers."""
    return int(sized[1]) if (sized := _SIZED_TYPE.fullmatch(word[-60:])) else _BITS.get(word, 0)


def is_c_type(word: str) -> bool:
    return bool(_C_TYPE.fullmatch(word[-60:]))


def is_type(word: str) -> bool:
    """These include words, such as `real`, that may also name a variable."""
    return is_c_type(word) or bool(_OTHER_TYPE.fullmatch(word[-60:]))


def with_powers(lines: list[list[Token]], source: str, dialect: Dialect) -> list[list[Token]]:
    """Replace each `^` by `**` if it seems to be MATLAB's power, and not C's exclusive or."""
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
