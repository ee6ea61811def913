"""Numbers, as C, Python and Fortran write them."""

import re
from contextlib import suppress

from cnfkit.text.scanning import Token

_INTEGER = re.compile(
    r"(0[xX][0-9a-fA-F]{1,128}|0[bB][01]{1,512}|[0-9]{1,160})(?:[uUlL]{0,3}|[iu][0-9]+)"
)
_OCTAL = re.compile(r"0[0-7]+")
_DECIMAL = re.compile(
    r"((?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eEdD][-+]?[0-9]+)?)(?:[fFlLqQ]?|f32|f64|[dw]p)"
)
_HEXADECIMAL = re.compile(r"(0[xX][0-9a-fA-F]*\.?[0-9a-fA-F]*[pP][-+]?[0-9]{1,3})[fFlL]?")


def number_in(token: Token, source: str, *, octal: bool) -> int | float:
    """`octal` says whether a leading 0 makes it so."""
    text = token.text.replace("_", "").replace("'", "")[:600]
    if match := _INTEGER.fullmatch(text):
        if octal and _OCTAL.fullmatch(match[1]):
            return int(match[1], 8)
        return int(match[1], 10 if match[1].isdigit() else 0)
    if match := _DECIMAL.fullmatch(text):
        return float(match[1].lower().replace("d", "e"))
    with suppress(ValueError):
        if match := _HEXADECIMAL.fullmatch(text):
            return float.fromhex(match[1])
    raise token.error(f"{token} is not a number; a product needs its '*'", source)
