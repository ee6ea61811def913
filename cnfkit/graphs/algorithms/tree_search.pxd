from cnfkit.support.native cimport *

cdef class TreeSearch:
    cdef readonly bytearray tree
    cdef readonly Int work
    cdef object arrays, pending
    cdef Int width, depth, written, room, last_rank
    cdef bint recording
    cdef Words rows, settled, branches
    cdef Ints path, ranks
    cdef Bytes buffer

    cdef Int _descend(self, Int depth) noexcept nogil
    cdef void _begin_node(self, Int depth) noexcept nogil
    cdef void _put(self, Int number) noexcept nogil
    cdef void _put_rank(self, Int rank) noexcept nogil
    cdef void _end_list(self) noexcept nogil
