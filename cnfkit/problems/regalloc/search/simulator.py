"""The cost of an order of the operations, kept up to date as the order changes.

The machine is simulated from a checkpoint before the change, until its registers hold what they
held in the old schedule.

An eviction is charged at once for its reload and its spill. So the cost of the steps between two
checkpoints depends on nothing outside them, and the total is always that of a real schedule.
"""

from collections.abc import Sequence

import cython
import numpy as np

from cnfkit.problems.regalloc.block import Block, flattened
from cnfkit.problems.regalloc.schedules import Schedule, Step

if not cython.compiled:
    from cnfkit.support.native import Int, Ints, ints_of, longs_of

# The steps from one checkpoint to the next.
STRIDE = 8


class Simulator:
    """It holds one schedule, and remembers the best that it has held.

    A last, dummy operation reads the pinned results. `best` leaves out the unavoidable cost.
    The attributes are described in simulator.pxd.
    """

    def __init__(self, block: Block, registers: Int, costs: tuple[int, int]) -> None:
        self.arrays: list[object] = []
        self.ends, self.cost, self.work = block.ends, 0, 0
        self.count, self.inputs = len(block.operands), block.inputs
        self.room, (self.load, self.store) = min(registers, len(block.values)), costs
        self.discount = 15 * self.store // max(self.load + self.store, 1)
        starts, items = flattened([*block.operands, list(dict(block.ends))])
        self.operand_starts, self.operands = self.own(starts), self.own(items)
        self.strides, self.uses = self.count // STRIDE + 1, len(items)
        starts, items = flattened(block.uses)
        self.reader_starts, self.readers = self.own(starts), self.own(items)
        self.spillable = self.own(np.logical_not(list(map(block.is_clean, block.values))))
        steps = np.zeros(self.count + 1)
        self.order, self.times = self.own(steps), self.own(steps)
        self.best_order = self.own(steps)
        self.held, self.next_use = self.own(np.zeros(self.room)), self.own(np.zeros(self.room))
        self.size, self.register_of = 0, self.own(np.full(len(block.values), -1))
        self.checkpoints = self.own(np.zeros(2 * self.strides * (self.room + 1)))
        self.loaded = self.own(np.zeros(2 * self.uses))
        self.best_loaded = self.own(np.zeros(self.uses))
        self.arrays.append(totals := np.zeros(2 * self.strides, np.int64))
        self.costs = longs_of(totals)
        for value in block.pinned:
            if block.uses[value]:
                self.checkpoints[0] += 1
                self.checkpoints[self.checkpoints[0]] = 2 * value + self.spillable[value]

    def start(self, order: Sequence[int]) -> int:
        """Take up this order, and forget the best so far. Returns the new `best`."""
        for time, operation in enumerate([*order, self.count]):
            self.order[time], self.times[operation] = operation, time
        self.accept(0, self.simulate(0, self.count, 16 - self.discount // 2))
        self.remember()
        return self.best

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

    def own(self, items: object) -> Ints:
        """A copy of the items, which lives as long as the simulator."""
        array = np.array(items, np.int32)
        self.arrays.append(array)
        return ints_of(array)

    def simulate(self, begin: Int, changed: Int, bias: Int) -> Int:
        """Make a trial of the present order, which has not changed after the time `changed`.

        It runs from checkpoint `begin` to one that agrees with the schedule's, and returns that.
        """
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

    def _restore(self, checkpoint: Int) -> Int:
        while self.size:
            self._release(self.size - 1)
        row = checkpoint * (self.room + 1)
        for index in range(row + 1, row + 1 + self.checkpoints[row]):
            entry = self.checkpoints[index]
            self._hold(entry, self._use_after(entry >> 1, checkpoint * STRIDE - 1))
        return 0

    def _agrees(self, checkpoint: Int) -> cython.bint:
        row = checkpoint * (self.room + 1)
        for index in range(row + 1, row + 1 + self.checkpoints[row]):
            register = self.register_of[self.checkpoints[index] >> 1]
            if register < 0 or self.held[register] != self.checkpoints[index]:
                return False
        return self.checkpoints[row] == self.size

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

    def _use_after(self, value: Int, time: Int) -> Int:
        """When the value is next read, or a time after the end."""
        soonest: Int = self.count + 1
        start, end = self.reader_starts[value], self.reader_starts[value + 1]
        for use in range(start, end):
            when: Int = self.times[self.readers[use]]
            soonest = min(soonest, when if when > time else soonest)
        self.work += end - start + 4
        return soonest

    def _hold(self, entry: Int, next_use: Int) -> Int:
        self.held[self.size], self.next_use[self.size] = entry, next_use
        self.register_of[entry >> 1] = self.size
        self.size += 1
        return 0

    def _release(self, register: Int) -> Int:
        self.size -= 1
        gone, moved = self.held[register], self.held[self.size]
        self.held[register], self.next_use[register] = moved, self.next_use[self.size]
        self.register_of[moved >> 1] = register
        self.register_of[gone >> 1] = -1
        return 0

    def saving(self, begin: Int, end: Int) -> Int:
        """How much less the trial costs than the schedule, between these checkpoints."""
        total: Int = 0
        for stride in range(begin, end):
            total += self.costs[stride] - self.costs[self.strides + stride]
        return total

    def accept(self, begin: Int, end: Int) -> Int:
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

    def remember(self) -> Int:
        self.best = self.cost
        for time in range(self.count + 1):
            self.best_order[time] = self.order[time]
        for use in range(self.uses):
            self.best_loaded[use] = self.loaded[use]
        self.work += self.count // 4
        return 0
