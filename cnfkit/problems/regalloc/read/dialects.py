"""Which language a program seems to be in. It matters only where two would read it differently."""

import re
from dataclasses import dataclass

from cnfkit.support.errors import InputError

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
        matlab = not (python or fortran or _RETURNS_VALUE.search(code)) and bool(
            _MATLAB.search(code)
        )
        return cls(False, python, fortran, matlab, like_c)
