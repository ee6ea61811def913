# The C side of native.py, which says what each name means.

from cpython.buffer cimport PyBUF_C_CONTIGUOUS, PyBuffer_Release, PyObject_GetBuffer
from libc.stdint cimport int16_t, int32_t, int64_t, uint8_t, uint64_t

ctypedef int64_t Int
ctypedef int16_t Short
ctypedef uint64_t Word

ctypedef uint8_t* Bytes
ctypedef int16_t* Shorts
ctypedef int32_t* Ints
ctypedef int64_t* Longs
ctypedef uint64_t* Words

ctypedef fused Pointer:
    Bytes
    Shorts
    Ints
    Longs
    Words

# Typed memoryviews would do this too, but they take most of the time of a build.
cdef inline void* _start(object array, Int item_size) except? NULL:
    cdef Py_buffer view
    PyObject_GetBuffer(array, &view, PyBUF_C_CONTIGUOUS)
    cdef void* start = view.buf
    cdef bint fits = view.itemsize == item_size
    PyBuffer_Release(&view)
    if not fits:
        raise TypeError("the array's items have the wrong size")
    return start

cdef inline Bytes bytes_of(object array) except? NULL:
    return <Bytes> _start(array, 1)

cdef inline Shorts shorts_of(object array) except? NULL:
    return <Shorts> _start(array, 2)

cdef inline Ints ints_of(object array) except? NULL:
    return <Ints> _start(array, 4)

cdef inline Longs longs_of(object array) except? NULL:
    return <Longs> _start(array, 8)

cdef inline Words words_of(object array) except? NULL:
    return <Words> _start(array, 8)

cdef inline Pointer tail(Pointer items, Int start) noexcept nogil:
    return items + start

cdef inline void put_word(Bytes text, Int start, Word word) noexcept nogil:
    cdef Int index
    for index in range(8):  # Compilers make one store of this.
        text[start + index] = <uint8_t> (word >> 8 * index)

ctypedef void (*_Method)(void*, int) noexcept nogil

cdef inline void call_method(Word address, Word target, Int argument) noexcept nogil:
    (<_Method> <size_t> address)(<void*> <size_t> target, <int> argument)

cdef inline Word bit(Int index) noexcept nogil:
    return (<Word> 1) << (index & 63)

cdef extern from *:
    """
    #ifdef _MSC_VER
    #include <intrin.h>
    static int lowest_bit(uint64_t w) { unsigned long i; _BitScanForward64(&i, w); return i; }
    #else
    #define lowest_bit __builtin_ctzll
    #endif
    """
    Int lowest_bit(Word word) noexcept nogil

cdef inline Int random_below(Longs state, Int bound) noexcept nogil:
    state[0] = (<Word> state[0] * 25214903917ULL + 11) & 0xFFFFFFFFFFFFULL
    return (state[0] >> 17) * bound >> 31
