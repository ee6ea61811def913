"""Simulated annealing over the orders of the operations.

A move takes a few consecutive operations, and puts them beside one with which they share a value.
Whatever must precede or follow them is dragged along.
"""

import cython
import numpy as np

if not cython.compiled:
    from cnfkit.problems.regalloc.search.simulator import STRIDE, Simulator
    from cnfkit.support.native import Int, Ints, Longs, longs_of, random_below

# A move takes up to 2 ** (_SCALES - 1) operations. Beyond _REACH steps, a longer one is rarer.
_SCALES = cython.declare(Int, 7)
_REACH = cython.declare(Int, 100)


@cython.final
@cython.cclass
class Annealer:
    """It changes the order in a simulator, which keeps the best schedule."""

    cpu: Simulator
    random: Longs
    undo: Ints  # The order before the move.
    dragged: Ints

    def __init__(self, cpu: Simulator, seed: Int) -> None:
        cpu.arrays.append(random := np.array([seed], np.int64))
        self.cpu, self.random = cpu, longs_of(random)
        self.undo, self.dragged = cpu.own(np.zeros(cpu.count + 1)), cpu.own(np.zeros(cpu.count + 1))

    def run(self, work: Int, temperature: float) -> None:
        """Make moves until the work is spent. The temperature is in units of cost."""
        with cython.nogil:
            self.cpu.work = 0
            while self.cpu.work < work:
                self._try_move(self.cpu, temperature)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _try_move(self, cpu: Simulator, temperature: float) -> Int:
        random = self.random
        cpu.work += 20
        time: Int = random_below(random, cpu.count)
        target: Int = cpu.times[self._neighbour(cpu, cpu.order[time])]
        length: Int = 1 + random_below(random, 1 << random_below(random, _SCALES))
        first: Int = max(time - random_below(random, length), 0)
        last: Int = min(first + length, cpu.count) - 1
        target = min(target + random_below(random, 2), cpu.count)
        if first <= target <= last + 1:
            return 0
        low, high = min(first, target), max(last, target - 1)
        if random_below(random, high - low) > _REACH:
            return 0
        for time in range(low, high + 1):
            self.undo[time] = cpu.order[time]
        if target < first:
            self._drag(cpu, last, first, low, -1)
        else:
            self._drag(cpu, first, last, high, 1)
        begin: Int = max(low - random_below(random, 2 * STRIDE), 0) // STRIDE
        end: Int = cpu.simulate(begin, high, 16 - random_below(random, cpu.discount + 1))
        saving: Int = cpu.saving(begin, end)
        if saving >= 0 or random_below(random, 10**9) < 1e9 * 2.718 ** (saving / temperature):
            cpu.accept(begin, end)
            if cpu.cost < cpu.best:
                cpu.remember()
        else:
            for time in range(low, high + 1):
                cpu.order[time] = self.undo[time]
                cpu.times[self.undo[time]] = time
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _neighbour(self, cpu: Simulator, operation: Int) -> Int:
        """At random, an operation that makes or reads a value which this one makes or reads."""
        start, end = cpu.operand_starts[operation], cpu.operand_starts[operation + 1]
        use: Int = start + random_below(self.random, end - start + 1)
        value: Int = cpu.operands[use] if use < end else cpu.inputs + operation
        start, end = cpu.reader_starts[value], cpu.reader_starts[value + 1]
        use = start + random_below(self.random, end - start + (value >= cpu.inputs))
        return cpu.readers[use] if use < end else value - cpu.inputs

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _drag(self, cpu: Simulator, back: Int, front: Int, stop: Int, way: Int) -> Int:
        """Move the operations from `back` to `front` on to `stop`, with those that they push."""
        dragged, undo = self.dragged, self.undo
        free, time = back, back
        while time != stop + way:
            operation = undo[time]
            if dragged[operation] or (front - time) * way >= 0:
                dragged[operation] = 1
                value = cpu.inputs + operation
                if way > 0:
                    for use in range(cpu.reader_starts[value], cpu.reader_starts[value + 1]):
                        if cpu.times[cpu.readers[use]] <= stop:
                            dragged[cpu.readers[use]] = 1
                else:
                    for use in range(
                        cpu.operand_starts[operation], cpu.operand_starts[operation + 1]
                    ):
                        producer = cpu.operands[use] - cpu.inputs
                        if producer >= 0 and cpu.times[producer] >= stop:
                            dragged[producer] = 1
            else:
                cpu.order[free], cpu.times[operation] = operation, free
                free += way
            time += way
        time = back
        while time != stop + way:
            operation = undo[time]
            if dragged[operation]:
                cpu.order[free], cpu.times[operation], dragged[operation] = operation, free, 0
                free += way
            time += way
        return 0
