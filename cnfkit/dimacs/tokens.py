"""Formatting literals as text, by looking up their digits five at a time."""

import cython
import numpy as np

from cnfkit.cnf.literals import Literals

if not cython.compiled:
    from cnfkit.support.native import (
        Bytes,
        Int,
        Ints,
        Word,
        Words,
        bytes_of,
        ints_of,
        put_word,
        words_of,
    )

_ROOM = len("-214740000") + 8  # The most that a literal takes, since whole words are written.
# The token of each number below 100,000, or 0 until it is needed. From its lowest byte, a token has
# the number's digits and what follows them in DIMACS. Its highest byte counts those.
_TOKENS = np.zeros(100_000, dtype=np.uint64)


def as_text(chunk: Literals) -> bytes:
    """The lines of DIMACS for a chunk of clauses."""
    literals = np.ascontiguousarray(chunk, dtype=np.int32)
    text = np.empty(_ROOM * len(literals), dtype=np.uint8)
    size = _spell(ints_of(literals), len(literals), words_of(_TOKENS), bytes_of(text))
    return text[:size].tobytes()


@cython.cfunc
@cython.exceptval(check=False)
def _spell(literals: Ints, count: Int, tokens: Words, text: Bytes) -> Int:
    """Returns the length of the text."""
    five_zeros: Word = 0x3030303030
    end: Int = 0
    for index in range(count):
        literal: Int = literals[index]
        text[end] = ord("-")
        end += literal < 0
        variable: Word = -literal if literal < 0 else literal
        if variable < 100_000:
            token = _token(tokens, variable)
            put_word(text, end, token)
            end += token >> 56
        else:
            high, low = _token(tokens, variable // 100_000), _token(tokens, variable % 100_000)
            put_word(text, end, high)
            end += (high >> 56) - 1
            put_word(text, end, five_zeros)
            put_word(text, end + 6 - (low >> 56), low)
            text[end + 5] = ord(" ")
            end += 6
    return end


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _token(tokens: Words, number: Word) -> Word:
    if not tokens[number]:
        token: Word = ord(" ") if number else ord("\n")
        length: Word = 1
        rest = number
        while rest or length == 1:
            token, rest, length = token << 8 | ord("0") + rest % 10, rest // 10, length + 1
        tokens[number] = token | length << 56
    return tokens[number]
