"""What the inner loops need in order to run both compiled by Cython and as plain Python.

A module is compiled if a `.pxd` file stands beside it. There, these names come from native.pxd:
`Int` is a 64-bit integer, `Ints` a pointer to 32-bit ones, and so on. C checks no index, and a
pointer does not keep its array alive. Uncompiled, a pointer is a memoryview, which does both.
"""

import os
from functools import cache
from importlib.machinery import EXTENSION_SUFFIXES
from typing import Any, TypeAlias

Int: TypeAlias = int
Short: TypeAlias = int
Word: TypeAlias = int  # 64 bits of a bitset.

Bytes: TypeAlias = memoryview
Shorts: TypeAlias = memoryview
Ints: TypeAlias = memoryview
Longs: TypeAlias = memoryview
Words: TypeAlias = memoryview


def _pointer(array: Any) -> memoryview:
    """The start of a contiguous array of one dimension."""
    return memoryview(array)


bytes_of = shorts_of = ints_of = longs_of = words_of = _pointer


def tail(items: memoryview, start: Int) -> memoryview:
    return items[start:]


def put_word(text: Bytes, start: Int, word: Word) -> None:
    """Write the eight bytes of a word, lowest first."""
    text[start : start + 8] = word.to_bytes(8, "little")


def call_method(address: Word, target: Word, argument: Int) -> None:
    """Call the C++ method `void method(int)` at an address, on the object at `target`."""
    from ctypes import CFUNCTYPE, c_int, c_void_p

    CFUNCTYPE(None, c_void_p, c_int)(address)(target, argument)


def bit(index: Int) -> Word:
    """The mask of an element within its word, which is word `index >> 6` of a bitset."""
    return 1 << (index & 63)


def lowest_bit(word: Word) -> Int:
    return (word & -word).bit_length() - 1


def random_below(state: Longs, bound: Int) -> Int:
    """The next number of drand48's generator, whose state is `state[0]`, scaled to the bound."""
    state[0] = (state[0] * 25214903917 + 11) & 0xFFFFFFFFFFFF
    return (state[0] >> 17) * bound >> 31


@cache
def is_compiled() -> bool:
    """Whether every inner loop was compiled when cnfkit was installed."""
    for _, folders, files in os.walk(os.path.dirname(os.path.dirname(__file__))):
        folders[:] = set(folders) - {"__pycache__"}
        loops = {name[:-4] for name in files if name.endswith(".pxd")} - {"native"}
        if not all(any(loop + end in files for end in EXTENSION_SUFFIXES) for loop in loops):
            return False
    return True
