"""Simulated annealing over the orders of the operations.

A move takes a few consecutive operations, and puts them beside one with which they share a value.
Whatever must precede or follow them is dragged along. The machine is then simulated from a
checkpoint before the change, until its registers hold what they held in the old schedule.

An eviction is charged at once for its reload and its spill. So the cost of the steps between two
checkpoints depends on nothing outside them, and the total is always that of a real schedule.
"""

from collections.abc import Sequence

import cython
import numpy as np

from cnfkit.problems.regalloc.block import Block, flattened
from cnfkit.problems.regalloc.schedules import Schedule, Step

if not cython.compiled:
    from cnfkit.support.native import Int, Ints, Longs, ints_of, longs_of, random_below

# The steps from one checkpoint to the next.
STRIDE = cython.declare(Int, 8)
# A move takes up to 2 ** (_SCALES - 1) operations. Beyond _REACH steps, a longer one is rarer.
_SCALES = cython.declare(Int, 7)
_REACH = cython.declare(Int, 100)


@cython.final
@cython.cclass
class Annealer:
    """It holds one schedule, and remembers the best that it has held.

    A last, dummy operation reads the pinned results. `best` leaves out the unavoidable cost.
    """

    ends: list[tuple[int, int]]
    arrays: list[object]
    count: Int
    inputs: Int
    room: Int
    load: Int
    store: Int
    discount: Int  # The most, in sixteenths, that is taken off the distance of a dirty value.
    operand_starts: Ints
    operands: Ints
    reader_starts: Ints
    readers: Ints
    spillable: Ints
    random: Longs

    order: Ints
    times: Ints  # The inverse of `order`.
    undo: Ints
    dragged: Ints

    # The registers in use are the first `size`. Each holds twice its value, plus 1 if it is dirty.
    size: Int
    held: Ints
    next_use: Ints
    register_of: Ints

    # Each of these has the schedule in its first half, and the one on trial in its second.
    checkpoints: Ints  # For each: `size`, and then `held`.
    costs: Longs  # For each checkpoint: the cost up to the next one.
    loaded: Ints  # For each operand.
    strides: Int
    uses: Int

    cost: Int
    best = cython.declare(Int, visibility="readonly")
    best_order: Ints
    best_loaded: Ints
    work: Int

    def __init__(self, block: Block, registers: Int, costs: tuple[int, int], seed: Int) -> None:
        self.ends, self.arrays, self.cost, self.work = block.ends, [], 0, 0
        self.count, self.inputs = len(block.operands), block.inputs
        self.room, (self.load, self.store) = min(registers, len(block.values)), costs
        self.discount = 15 * self.store // max(self.load + self.store, 1)
        ends, readers = dict(block.ends), list(block.readers)
        for value in ends:
            readers[value] = [*readers[value], self.count]
        starts, items = flattened([*block.operands, list(ends)])
        self.operand_starts, self.operands = self._own(starts), self._own(items)
        self.strides, self.uses = self.count // STRIDE + 1, len(items)
        starts, items = flattened(readers)
        self.reader_starts, self.readers = self._own(starts), self._own(items)
        self.spillable = self._own(np.logical_not(list(map(block.is_clean, block.values))))
        steps = np.zeros(self.count + 1)
        self.order, self.times, self.undo = self._own(steps), self._own(steps), self._own(steps)
        self.dragged, self.best_order = self._own(steps), self._own(steps)
        self.held, self.next_use = self._own(np.zeros(self.room)), self._own(np.zeros(self.room))
        self.size, self.register_of = 0, self._own(np.full(len(block.values), -1))
        self.checkpoints = self._own(np.zeros(2 * self.strides * (self.room + 1)))
        self.loaded = self._own(np.zeros(2 * self.uses))
        self.best_loaded = self._own(np.zeros(self.uses))
        totals, random = np.zeros(2 * self.strides, np.int64), np.array([seed], np.int64)
        self.arrays += totals, random
        self.costs, self.random = longs_of(totals), longs_of(random)
        for value in block.pinned:
            if readers[value]:
                self.checkpoints[0] += 1
                self.checkpoints[self.checkpoints[0]] = 2 * value + self.spillable[value]

    def start(self, order: Sequence[int]) -> int:
        """Take up this order, and forget the best so far. Returns the new `best`."""
        for time, operation in enumerate([*order, self.count]):
            self.order[time], self.times[operation] = operation, time
        self._accept(0, self._simulate(0, self.count, 16 - self.discount // 2))
        self._remember()
        return self.best

    def run(self, work: Int, temperature: float) -> None:
        """Make moves until the work is spent. The temperature is in units of cost."""
        with cython.nogil:
            self.work = 0
            while self.work < work:
                self._try_move(temperature)

    def schedule(self) -> Schedule:
        """The best since `start`."""
        steps = []
        for time in range(self.count + 1):
            operation = self.best_order[time]
            uses = range(self.operand_starts[operation], self.operand_starts[operation + 1])
            loads = [self.operands[use] for use in uses if self.best_loaded[use]]
            steps.append(Step(operation, loads))
        last = steps.pop().loads
        return Schedule(steps, [end for end in self.ends if end[0] in last])

    @cython.cfunc
    def _own(self, items: object) -> Ints:
        array = np.array(items, np.int32)
        self.arrays.append(array)
        return ints_of(array)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _try_move(self, temperature: float) -> Int:
        random = self.random
        self.work += 20
        time: Int = random_below(random, self.count)
        target: Int = self.times[self._neighbour(self.order[time])]
        length: Int = 1 + random_below(random, 1 << random_below(random, _SCALES))
        first: Int = max(time - random_below(random, length), 0)
        last: Int = min(first + length, self.count) - 1
        target = min(target + random_below(random, 2), self.count)
        if first <= target <= last + 1:
            return 0
        low, high = min(first, target), max(last, target - 1)
        if random_below(random, high - low) > _REACH:
            return 0
        for time in range(low, high + 1):
            self.undo[time] = self.order[time]
        if target < first:
            self._drag(last, first, low, -1)
        else:
            self._drag(first, last, high, 1)
        begin: Int = max(low - random_below(random, 2 * STRIDE), 0) // STRIDE
        end: Int = self._simulate(begin, high, 16 - random_below(random, self.discount + 1))
        saving: Int = 0
        for stride in range(begin, end):
            saving += self.costs[stride] - self.costs[self.strides + stride]
        if saving >= 0 or random_below(random, 10**9) < 1e9 * 2.718 ** (saving / temperature):
            self._accept(begin, end)
            if self.cost < self.best:
                self._remember()
        else:
            for time in range(low, high + 1):
                self.order[time] = self.undo[time]
                self.times[self.undo[time]] = time
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _neighbour(self, operation: Int) -> Int:
        """At random, an operation that makes or reads a value which this one makes or reads."""
        start, end = self.operand_starts[operation], self.operand_starts[operation + 1]
        use: Int = start + random_below(self.random, end - start + 1)
        value: Int = self.operands[use] if use < end else self.inputs + operation
        start, end = self.reader_starts[value], self.reader_starts[value + 1]
        use = start + random_below(self.random, end - start + (value >= self.inputs))
        return self.readers[use] if use < end else value - self.inputs

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _drag(self, back: Int, front: Int, stop: Int, way: Int) -> Int:
        """Move the operations from `back` to `front` on to `stop`, with those that they push."""
        dragged, undo = self.dragged, self.undo
        free, time = back, back
        while time != stop + way:
            operation = undo[time]
            if dragged[operation] or (front - time) * way >= 0:
                dragged[operation] = 1
                value = self.inputs + operation
                if way > 0:
                    for use in range(self.reader_starts[value], self.reader_starts[value + 1]):
                        if self.times[self.readers[use]] <= stop:
                            dragged[self.readers[use]] = 1
                else:
                    for use in range(
                        self.operand_starts[operation], self.operand_starts[operation + 1]
                    ):
                        producer = self.operands[use] - self.inputs
                        if producer >= 0 and self.times[producer] >= stop:
                            dragged[producer] = 1
            else:
                self.order[free], self.times[operation] = operation, free
                free += way
            time += way
        time = back
        while time != stop + way:
            operation = undo[time]
            if dragged[operation]:
                self.order[free], self.times[operation], dragged[operation] = operation, free, 0
                free += way
            time += way
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _simulate(self, begin: Int, changed: Int, bias: Int) -> Int:
        """Run from checkpoint `begin` to one after time `changed` that agrees, and return that."""
        self._restore(begin)
        for stride in range(begin, self.strides):
            trial = self.strides + stride
            if stride * STRIDE > changed and self._agrees(stride):
                return stride
            row = trial * (self.room + 1)
            self.checkpoints[row] = self.size
            for register in range(self.size):
                self.checkpoints[row + 1 + register] = self.held[register]
            self.costs[trial] = 0
            for time in range(stride * STRIDE, min((stride + 1) * STRIDE, self.count + 1)):
                self.costs[trial] += self._step(time, bias)
        return self.strides

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _restore(self, checkpoint: Int) -> Int:
        while self.size:
            self._release(self.size - 1)
        row = checkpoint * (self.room + 1)
        for index in range(row + 1, row + 1 + self.checkpoints[row]):
            entry = self.checkpoints[index]
            self._hold(entry, self._use_after(entry >> 1, checkpoint * STRIDE - 1))
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _agrees(self, checkpoint: Int) -> cython.bint:
        row = checkpoint * (self.room + 1)
        for index in range(row + 1, row + 1 + self.checkpoints[row]):
            register = self.register_of[self.checkpoints[index] >> 1]
            if register < 0 or self.held[register] != self.checkpoints[index]:
                return False
        return self.checkpoints[row] == self.size

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _step(self, time: Int, bias: Int) -> Int:
        """Load the operands and run the operation. Returns the cost of the evictions."""
        operation = self.order[time]
        start, end = self.operand_starts[operation], self.operand_starts[operation + 1]
        cost: Int = 0
        for use in range(start, end):
            value = self.operands[use]
            self.loaded[self.uses + use] = self.register_of[value] < 0
            if self.register_of[value] < 0:
                cost += self._make_room(time, bias)
                self._hold(2 * value, time)
        for use in range(start, end):
            register = self.register_of[self.operands[use]]
            self.next_use[register] = self._use_after(self.operands[use], time)
            if self.next_use[register] > self.count:
                self._release(register)
        if operation < self.count:
            cost += self._make_room(time, bias)
            result = self.inputs + operation
            following = self._use_after(result, time)
            if following <= self.count:
                self._hold(2 * result + self.spillable[result], following)
        return cost

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _make_room(self, time: Int, bias: Int) -> Int:
        """Evict the value that is needed last. A dirty one's distance counts `bias` sixteenths."""
        if self.size < self.room:
            return 0
        furthest: Int = 0
        for register in range(self.size):
            weight = bias if self.held[register] & 1 else 16
            furthest = max(furthest, (self.next_use[register] - time) * weight << 24 | register)
        victim = furthest & 0xFFFFFF
        cost = self.load + self.store * (self.held[victim] & 1)
        self._release(victim)
        self.work += self.size
        return cost

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _use_after(self, value: Int, time: Int) -> Int:
        """When the value is next read, or a time after the end."""
        soonest: Int = self.count + 1
        start, end = self.reader_starts[value], self.reader_starts[value + 1]
        for use in range(start, end):
            when: Int = self.times[self.readers[use]]
            soonest = min(soonest, when if when > time else soonest)
        self.work += end - start + 4
        return soonest

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _hold(self, entry: Int, next_use: Int) -> Int:
        self.held[self.size], self.next_use[self.size] = entry, next_use
        self.register_of[entry >> 1] = self.size
        self.size += 1
        return 0

    @cython.cfunc
    @cython.inline
    @cython.nogil
    @cython.exceptval(check=False)
    def _release(self, register: Int) -> Int:
        self.size -= 1
        gone, moved = self.held[register], self.held[self.size]
        self.held[register], self.next_use[register] = moved, self.next_use[self.size]
        self.register_of[moved >> 1] = register
        self.register_of[gone >> 1] = -1
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _accept(self, begin: Int, end: Int) -> Int:
        """Make the trial between these checkpoints part of the schedule."""
        width = self.room + 1
        for index in range(begin * width, end * width):
            self.checkpoints[index] = self.checkpoints[self.strides * width + index]
        for stride in range(begin, end):
            self.cost += self.costs[self.strides + stride] - self.costs[stride]
            self.costs[stride] = self.costs[self.strides + stride]
        for time in range(begin * STRIDE, min(end * STRIDE, self.count + 1)):
            operation = self.order[time]
            for use in range(self.operand_starts[operation], self.operand_starts[operation + 1]):
                self.loaded[use] = self.loaded[self.uses + use]
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _remember(self) -> Int:
        self.best = self.cost
        for time in range(self.count + 1):
            self.best_order[time] = self.order[time]
        for use in range(self.uses):
            self.best_loaded[use] = self.loaded[use]
        self.work += self.count // 4
        return 0
