"""Telling the words of a type from names, where the grammar does not."""

import re

_OF_C = re.compile(
    r"void|bool|char|short|int|long|float|double|signed|unsigned|auto|const|constexpr|static|inline"
    r"|register|volatile|extern|size_t|__int128|__m[0-9]+[di]?|(?:\w*_)?u?int[0-9]+(?:_[tT])?"
)
_OF_OTHERS = re.compile(r"real|integer|complex|[fiu](?:8|16|32|64|128)|float(?:32|64)|\w+_[tT]")
_BITS = {"char": 8, "short": 16, "int": 32, "unsigned": 32, "long": 64, "float": 200, "double": 300}
_SIZED = re.compile(r"(?:(?:\w*_)?u?int|[iu](?!1$))(1|8|16|32|64|128)(?:_[tT])?")


def width(word: str) -> int:
    """The bits of a type, or 0 if they are not known. Floating types rank above all integers."""
    return int(sized[1]) if (sized := _SIZED.fullmatch(word[-60:])) else _BITS.get(word, 0)


def is_c_type(word: str) -> bool:
    return bool(_OF_C.fullmatch(word[-60:]))


def is_type(word: str) -> bool:
    """These include words, such as `real`, that may also name a variable."""
    return is_c_type(word) or bool(_OF_OTHERS.fullmatch(word[-60:]))
