"""Formatting literals as text, without a Python call for each.

Every literal is looked up in a table of fixed-width tokens, padded with NUL bytes, and one
`bytes.translate` then deletes the padding.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from cnfkit.cnf.literals import Literals

# A sign, six digits and a space fill one 64-bit word.
_ONE_WORD = 999_999
_LOW_DIGITS = 4
_LOW = 10**_LOW_DIGITS


def clause_formatter(variables: int) -> Callable[[Literals], bytes]:
    """A function from a chunk of clauses over 1..variables to its lines of DIMACS."""
    if variables <= _ONE_WORD:
        table = _words(_literal_tokens(variables))
        return lambda chunk: _unpadded(table.take(chunk, mode="wrap"))
    return _TwoWordFormatter(variables)


class _TwoWordFormatter:
    """Looks up the high and low digits separately, so that its tables fit in the cache."""

    def __init__(self, variables: int) -> None:
        high = _digits(variables // _LOW + 1)
        high[0] = 0
        self._high = _words(high)
        self._minus = _words(np.array([[ord("-"), 0, 0, 0, 0, 0, 0, 0]], dtype=np.uint8))
        # After high digits the low ones keep their zeros; alone, they are a short literal.
        padded = _digits(_LOW)
        padded[:, -1 - _LOW_DIGITS : -1] |= ord("0")
        padded[:, -1] = ord(" ")
        self._low = _words(np.concatenate([_literal_tokens(_LOW - 1)[:_LOW], padded]))

    def __call__(self, chunk: Literals) -> bytes:
        size = np.abs(chunk)
        high = size // _LOW
        words = np.empty((len(chunk), 2), dtype=np.uint64)
        words[:, 0] = self._high.take(high) | (self._minus * (chunk < 0))
        words[:, 1] = self._low.take(size - (high - (high > 0)) * _LOW)
        return _unpadded(words)


def _digits(count: int) -> NDArray[np.uint8]:
    """The numbers below `count`, eight bytes each, with the first and the last byte left free."""
    table = np.zeros((count, 8), dtype=np.uint8)
    numbers = np.arange(count, dtype=np.int32)
    for place in range(len(str(count - 1))):
        start = 10**place if place else 0
        table[start:, 6 - place] = numbers[start:] // 10**place % 10 + ord("0")
    return table


def _literal_tokens(variables: int) -> NDArray[np.uint8]:
    """Tokens indexed by literal, with -v counting from the end, and 0 ending the line."""
    positive = _digits(variables + 1)
    table = np.concatenate([positive, positive[:0:-1]])
    table[variables + 1 :, 0] = ord("-")
    table[:, -1] = ord(" ")
    table[0, -1] = ord("\n")
    return table


def _words(tokens: NDArray[np.uint8]) -> NDArray[np.uint64]:
    return tokens.view(np.uint64).ravel()


def _unpadded(words: NDArray[np.uint64]) -> bytes:
    return words.tobytes().translate(None, b"\0")
