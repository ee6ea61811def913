"""Parsing many integers at once, with NumPy."""

import re

import numpy as np
from numpy.typing import NDArray

_INTEGER = re.compile(rb"-?[0-9]+")
_ALPHABET = b"0123456789- \t\n\v\f"


class NotAnInteger(Exception):
    def __init__(self, token: bytes, lines_before: int) -> None:
        self.token = token
        self.lines_before = lines_before


def parse_integers(text: bytes) -> NDArray[np.int64]:
    """The integers in `text`, which must hold nothing else but white space.

    One too large for 64 bits comes out as some other huge number, for a range check to catch.
    """
    if text.translate(None, _ALPHABET) or not _signs_are_in_place(text):
        raise _first_bad_token(text)
    if not text or text.isspace():  # NumPy would make up a number.
        return np.empty(0, dtype=np.int64)
    numbers = np.fromstring(text, dtype=np.int64, sep=" ")
    return np.maximum(numbers, -np.iinfo(np.int64).max, out=numbers)  # So that abs() is safe.


def lines_before_token(text: bytes, index: int) -> int:
    """How many lines of `text` end before its token number `index`, counted from 0."""
    for number, line in enumerate(text.split(b"\n")):
        index -= len(line.split())
        if index < 0:
            return number
    raise IndexError(index)


def _signs_are_in_place(text: bytes) -> bool:
    """Whether each minus begins a number. NumPy would accept `1-2` and `- 2`."""
    if text.endswith(b"-"):
        return False
    codes = np.frombuffer(text, dtype=np.uint8)
    minus = codes == ord("-")
    misplaced = (minus[1:] & (codes[:-1] > ord(" "))) | (minus[:-1] & (codes[1:] < ord("0")))
    return not misplaced.any()


def _first_bad_token(text: bytes) -> NotAnInteger:
    return next(
        NotAnInteger(token, number)
        for number, line in enumerate(text.split(b"\n"))
        for token in line.split()
        if not _INTEGER.fullmatch(token)
    )
