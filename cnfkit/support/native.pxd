# The C side of native.py, which says what each name means.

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

cdef inline Bytes bytes_of(const uint8_t[::1] array) except? NULL:
    return <Bytes> &array[0]

cdef inline Shorts shorts_of(const int16_t[::1] array) except? NULL:
    return <Shorts> &array[0]

cdef inline Ints ints_of(const int32_t[::1] array) except? NULL:
    return <Ints> &array[0]

cdef inline Longs longs_of(const int64_t[::1] array) except? NULL:
    return <Longs> &array[0]

cdef inline Words words_of(const uint64_t[::1] array) except? NULL:
    return <Words> &array[0]

cdef inline Pointer tail(Pointer items, Int start) noexcept nogil:
    return items + start

cdef inline void put_word(Bytes text, Int start, Word word) noexcept nogil:
    cdef Int index
    for index in range(8):  # Compilers make one store of this.
        text[start + index] = <uint8_t> (word >> 8 * index)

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
