"""Parsing many integers at once."""

import cython
import numpy as np
from numpy.typing import NDArray

if not cython.compiled:
    from cnfkit.support.native import Bytes, Int, Longs, Word, bytes_of, longs_of


class NotAnInteger(Exception):
    def __init__(self, token: bytes, lines_before: int) -> None:
        self.token = token
        self.lines_before = lines_before


def parse_integers(text: bytes) -> NDArray[np.int64]:
    """The integers in `text`, which must hold nothing else but white space.

    One too large for 64 bits comes out as the largest that fits, for a range check to catch.
    """
    numbers = np.empty(len(text) // 2 + 1, dtype=np.int64)
    ended = text + b"\0"
    count = _scan(bytes_of(ended), len(text), longs_of(numbers))
    if count < 0:
        raise NotAnInteger(text[~count:].split(None, 1)[0], text.count(b"\n", 0, ~count))
    return numbers[:count]


def lines_before_token(text: bytes, index: int) -> int:
    """How many lines of `text` end before its token number `index`, counted from 0."""
    for number, line in enumerate(text.split(b"\n")):
        index -= len(line.split())
        if index < 0:
            return number
    raise IndexError(index)


@cython.cfunc
@cython.exceptval(check=False)
def _scan(text: Bytes, size: Int, numbers: Longs) -> Int:
    """Returns how many numbers it stored, or `~start` for the start of a token that is not one.

    `text[size]` must be NUL, which ends every run of digits. Each number but the last takes two
    bytes or more, so `numbers` needs room for `size // 2 + 1`.
    """
    largest: Word = 0x7FFFFFFFFFFFFFFF
    count: Int = 0
    at: Int = 0
    while at < size:
        negative: Int = text[at] == ord("-")
        at += negative
        first = at
        value: Word = 0
        while 0 <= (digit := cython.cast(Int, text[at]) - ord("0")) <= 9:
            value = (10 * value + digit) & (2 * largest + 1)
            at += 1
        if not (_is_space(text[at]) or at == size) or (at == first and negative):
            return ~(first - negative)
        if at > first:
            while at - first > 19 and text[first] == ord("0"):
                first += 1
            if at - first > 19 or value > largest:  # 19 digits cannot wrap round.
                value, negative = largest, 0
            numbers[count] = (1 - 2 * negative) * cython.cast(Int, value)
            count += 1
        at += 1
    return count


@cython.cfunc
@cython.exceptval(check=False)
def _is_space(byte: Int) -> cython.bint:
    return byte == ord(" ") or ord("\t") <= byte <= ord("\r")
