cimport cython

from cnfkit.support.native cimport *

cdef Int STRIDE

@cython.final
cdef class Simulator:
    cdef list ends, arrays
    cdef Int count, inputs, room, load, store, strides, uses, cost, work
    cdef readonly Int best
    cdef Int discount  # The most, in sixteenths, that is taken off the distance of a dirty value.
    cdef Ints operand_starts, operands, reader_starts, readers, spillable, best_order, best_loaded
    cdef Ints order, times  # Each is the inverse of the other.

    # The registers in use are the first `size`. Each holds twice its value, plus 1 if it is dirty.
    cdef Int size
    cdef Ints held, next_use, register_of

    # Each of these has the schedule in its first half, and the one on trial in its second.
    cdef Ints checkpoints  # For each: `size`, and then `held`.
    cdef Longs costs  # For each checkpoint: the cost up to the next one.
    cdef Ints loaded  # For each operand.

    cdef Ints own(self, object items)
    cdef Int simulate(self, Int begin, Int changed, Int bias) noexcept nogil
    cdef Int saving(self, Int begin, Int end) noexcept nogil
    cdef Int accept(self, Int begin, Int end) noexcept nogil
    cdef Int remember(self) noexcept nogil
    cdef Int _restore(self, Int checkpoint) noexcept nogil
    cdef bint _agrees(self, Int checkpoint) noexcept nogil
    cdef Int _step(self, Int time, Int bias) noexcept nogil
    cdef inline Int _make_room(self, Int time, Int bias) noexcept nogil
    cdef inline Int _use_after(self, Int value, Int time) noexcept nogil
    cdef inline Int _hold(self, Int entry, Int next_use) noexcept nogil
    cdef inline Int _release(self, Int register) noexcept nogil
