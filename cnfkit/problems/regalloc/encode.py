"""The formula whose models are the schedules of a block.

Each step loads its operands, runs one operation, and may store the result. Nothing is gained by
loading a value before the step that reads it, or by storing it after the step that computes it. So
the cost does not depend on the time step, and learnt clauses carry over between orders.

    load[u]          the operand u is loaded just before its operation
    last_load[e]     the pinned result e is loaded at the very end
    in_memory[v]     the value v is stored
    runs[t, o]       step t runs the operation o
    done[t, o]       o has run before step t
    before[t, v, r]  v is in register r when step t has loaded its operands
    after[t, v, r]   v is in register r when step t has run its operation

The clauses say that only what is in memory is loaded; that each operation runs, after those whose
results it reads; that its operands and then its result are in registers; that nothing else enters a
register; and that the registers suffice. In a fixed order, the first three arrays may be enough.
The model is a variant of the red-blue pebble game of Hong and Kung (1981).
"""

from collections.abc import Iterable, Sequence
from itertools import compress

import numpy as np

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import FALSE, TRUE, Literals, bordered, clauses_by_key
from cnfkit.core.names import indexed
from cnfkit.core.objective import Objective, Scale
from cnfkit.core.problem import Layout, Values
from cnfkit.encodings.constraints import Constraints
from cnfkit.problems.regalloc.block import Block, Rules, ancestor_counts
from cnfkit.problems.regalloc.schedules import Schedule, Step

# The arrays that assign registers. Schedules that differ only in these count as one solution.
_REGISTER_VARIABLES = ("before", "after")


def encode(
    cnf: Formula, constraints: Constraints, block: Block, rules: Rules, k: int | None, named: bool
) -> Layout:
    """The schedules that cost at most k. Unless registers are `named`, they are only counted."""
    recompute = rules.recompute if block.operands else 0
    clauses = _Clauses(cnf, constraints, block, rules.keep_order, recompute)
    if named:
        clauses.by_registers(rules.registers)
    elif rules.keep_order and not recompute:
        clauses.by_live_ranges(rules.registers)
    else:
        clauses.by_sets(rules.registers)
    objective = clauses.objective(rules.load_cost, rules.store_cost)
    objective.restrict(cnf, constraints, k)
    return Layout(True, objective=objective, incidental=_REGISTER_VARIABLES if named else ())


def decode(block: Block, values: Values) -> Schedule:
    """The schedule in a model."""
    count, load = len(block.operands), values["load"]
    order = values["runs"].nonzero()[1].tolist() if "runs" in values else range(count)
    first_use = np.cumsum([0, *map(len, block.operands)])
    steps = []
    for time, index in enumerate(order):
        flags = load[time] if load.ndim == 2 else load[first_use[index] :]
        loads = list(compress(block.operands[index], flags))
        registers = []
        if "after" in values:
            rows = [*values["before"][time, loads], values["after"][time, block.inputs + index]]
            registers = [int(row.argmax()) for row in rows]
        steps.append(Step(index, loads, registers))
    return Schedule(steps, list(compress(block.ends, values["last_load"])))


def meanings(
    block: Block, names: Sequence[str], array: str, shape: tuple[int, ...]
) -> Iterable[str]:
    """Name an array's variables, given the values' names. An operation goes by its result."""
    results = names[block.inputs :]
    if array == "runs":
        return indexed(array, shape[0], results)
    if array in _REGISTER_VARIABLES:
        return indexed(array, shape[0], names, [f"R{r + 1}" for r in range(shape[2])])
    if array == "last_load":
        return indexed(array, [(names[value], f"R{r + 1}") for value, r in block.ends])
    if len(shape) == 1:
        uses = zip(results, block.operands, strict=True)
        return indexed(array, [(names[value], reader) for reader, row in uses for value in row])
    return indexed(array, *shape)


class _Clauses:
    """For each use of a value: operation `_reader` reads `_value` as its operand number `_slot`."""

    def __init__(
        self, cnf: Formula, constraints: Constraints, block: Block, in_order: bool, recompute: int
    ) -> None:
        self._cnf, self._constraints, self._block = cnf, constraints, block
        self._keep_order, self._recompute = in_order, recompute
        self._count = len(block.operands)
        self._steps = self._count + recompute
        operands = block.operands
        uses = [(i, v, slot) for i, row in enumerate(operands) for slot, v in enumerate(row)]
        self._reader, self._value, self._slot = np.array(uses, dtype=np.intp).reshape(-1, 3).T
        self._ends = np.array(block.ends, dtype=np.intp).reshape(-1, 2)
        # If operations may run twice, the load variables belong to the steps, not to the uses.
        slots = max([2, *map(len, operands)])
        self._loads = cnf.variables("load", *((self._steps, slots) if recompute else (len(uses),)))
        self._last_loads = cnf.variables("last_load", len(self._ends))
        self._spillable = np.array([v for v in block.values if not block.is_clean(v)], np.intp)
        self._in_memory = np.full(len(block.values), TRUE, dtype=np.int32)
        self._in_memory[self._spillable] = cnf.auxiliaries(len(self._spillable))
        cnf.add_each(-self._last_loads, self._in_memory[self._ends[:, 0]])
        if not recompute:
            cnf.add_each(-self._loads, self._in_memory[self._value])

    def objective(self, load_cost: int, store_cost: int) -> Objective:
        block = self._block
        loads = np.r_[self._loads.ravel(), self._last_loads]
        stores = self._in_memory[self._spillable]
        fixed = sum(not block.starts_in_memory(value) for value in block.stored_anyway)
        weights = np.repeat([load_cost, store_cost], [len(loads), len(stores)])
        return Objective(np.r_[loads, stores], weights, Scale(fixed * store_cost))

    def by_live_ranges(self, registers: int) -> None:
        """For a fixed order: between two uses, a value stays in a register or is reloaded."""
        block, count = self._block, self._count
        previous = {v: v - block.inputs for v in range(block.inputs, len(block.values))}
        previous |= dict.fromkeys(block.pinned, -1)
        gaps = []
        times = np.r_[self._reader, [count] * len(self._ends)].tolist()
        values = np.r_[self._value, self._ends[:, 0]].tolist()
        loads = np.r_[self._loads, self._last_loads].tolist()
        for time, value, load in zip(times, values, loads, strict=True):
            if value in previous:
                gaps.append((previous[value], time, value, -load))
            else:
                self._cnf.add([load])
            previous[value] = time
        start, end, live, kept = np.array(gaps, dtype=np.int32).reshape(-1, 4).T
        for time, operands in enumerate(block.operands):
            across = (start < time) & (time < end)
            self._constraints.at_most(kept[across], registers - len(operands))
            surviving = (start == time) & (live != block.inputs + time)
            if surviving.sum() >= len(operands):  # Else a dead operand's register is free.
                self._constraints.at_most(kept[across | surviving], registers - 1)

    def by_sets(self, registers: int) -> None:
        """Encode only the set of values that are in registers, and not which is in which."""
        shape = self._steps, len(self._block.values), 1
        self._cnf.reserve(8 * shape[0] * shape[1])
        before, after = self._cnf.auxiliaries(*shape), self._cnf.auxiliaries(*shape)
        self._track_values(before, after)
        for held in before, after:
            self._constraints.at_most(held[..., 0], registers)

    def by_registers(self, registers: int) -> None:
        """Encode which value is in which register, before and after each step's operation."""
        pins = [*self._block.pinned.values(), *self._ends[:, 1].tolist()]
        useful = min(registers, max([len(self._block.values), *(pin + 1 for pin in pins)]))
        shape = self._steps, len(self._block.values), useful
        self._cnf.reserve(4 * shape[0] * shape[1] * useful)
        before, after = (self._cnf.variables(name, *shape) for name in _REGISTER_VARIABLES)
        for held in before, after:  # First, so that a formula that is too large fails early.
            self._constraints.at_most(held, 1)
            self._constraints.at_most(held.transpose(0, 2, 1), 1)
        self._track_values(before, after)

    def _track_values(self, before: Literals, after: Literals) -> None:
        """The clauses that tie what the registers hold to the operations and the loads."""
        cnf, block, (runs, done) = self._cnf, self._block, self._timetable()
        steps, values, width = before.shape
        start = np.full((1, values, width), FALSE, dtype=np.int32)
        for value, register in block.pinned.items():
            start[0, value, register % width] = TRUE
        history = np.concatenate([start, after])
        previous, reading = history[:-1], runs[:, self._reader]
        loads = self._loads[:, self._slot] if self._recompute else self._loads
        if self._recompute:
            cnf.add_each(-reading, -loads, self._in_memory[self._value])
            for slot in range(self._loads.shape[1]):
                cnf.add_rows(np.c_[-self._loads[:, slot], reading[:, self._slot == slot]])

        # An operand is in a register, and unless it is loaded, it was there already.
        cnf.add_rows(np.concatenate([-reading[..., None], before[:, self._value]], axis=2))
        held, was_held = before[:, self._value], previous[:, self._value]
        cnf.add_each(-reading[..., None], loads[..., None], -held, was_held)
        # Frame axioms: only operands and the result enter a register.
        read = cnf.auxiliaries(steps, values)
        cells = np.arange(read.size).reshape(read.shape)
        keys = np.r_[cells.ravel(), cells[:, self._value].ravel()]
        cnf.add_chunk(clauses_by_key(keys, np.r_[-read.ravel(), reading.ravel()]))
        cnf.add_each(-before, previous, read[..., None])
        cnf.add_each(-after, before, bordered(runs, FALSE, (0, 0), (block.inputs, 0))[..., None])
        cnf.add_rows(np.concatenate([-runs[..., None], after[:, block.inputs :]], axis=2))
        cnf.add_each(self._last_loads, history[-1, self._ends[:, 0], self._ends[:, 1] % width])
        # Redundant, but it helps propagation: a value in a register has been computed.
        cnf.add_each(-after[:, block.inputs :], done[1:, :, None])
        if not self._recompute:
            for value in filter(block.starts_in_memory, np.unique(self._value).tolist()):
                cnf.add(self._loads[self._value == value])

    def _timetable(self) -> tuple[Literals, Literals]:
        """The variables `runs` and `done`, with the clauses that make them an order."""
        cnf, block, count, steps = self._cnf, self._block, self._count, self._steps
        runs = cnf.variables("runs", steps, count)
        done = bordered(cnf.auxiliaries(steps, count), FALSE, (1, 0), (0, 0))
        cnf.add_each(-done[:-1], done[1:])
        cnf.add_each(-runs, done[1:])
        cnf.add_each(-done[1:], done[:-1], runs)
        cnf.add_each(done[-1])
        self._constraints.at_most(runs, 1)
        cnf.add_rows(runs[:count])
        if self._recompute:
            # Steps to spare are idle at the end.
            for step in range(max(count, 1), steps):
                cnf.add_rows(np.c_[-runs[step], np.broadcast_to(runs[step - 1], (count, count))])
        else:
            cnf.add_each(-runs, -done[:-1])
        computed = self._value >= block.inputs
        first, second = self._value[computed] - block.inputs, self._reader[computed]
        if self._keep_order:
            first, second = np.arange(count)[:-1], np.arange(count)[1:]
        cnf.add_each(-done[1:, second], done[:-1, first])
        arcs = list(zip(first.tolist(), second.tolist(), strict=True))
        earliest = ancestor_counts(count, arcs)
        to_follow = ancestor_counts(count, ((b, a) for a, b in reversed(arcs)))
        time = np.arange(steps)[:, None]
        cnf.add_each(-done[1:][time < earliest])
        cnf.add_each(done[1:][time >= steps - 1 - to_follow])
        return runs, done
