"""From a schedule, which is an order of operations and their loads, to code with registers."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

from cnfkit.core.problem import Solution
from cnfkit.problems.regalloc.block import Block
from cnfkit.problems.regalloc.machine import words_of
from cnfkit.problems.regalloc.program import Kernel


class Step(NamedTuple):
    """`places` has the registers of the loaded values and then of the result, or is empty."""

    operation: int
    loads: Sequence[int]
    places: Sequence[int] = ()


class Schedule(NamedTuple):
    """`last_loads` are the pinned results, of `Kernel.ends`, that are reloaded at the very end."""

    steps: Sequence[Step]
    last_loads: Sequence[tuple[int, int]] = ()


def assemble(kernel: Kernel, schedule: Schedule, registers: int) -> Solution:
    """The code, as a solution. A result or a spilled value is stored as soon as it is computed."""
    steps, where = _assign_registers(kernel, schedule, registers)
    # If both inputs and results are pinned, a result may end in the wrong register. Reload it.
    last_loads = [e for e in kernel.ends if e in schedule.last_loads or where.get(e[0]) != e[1]]
    loaded = {v for step in steps for v in step.loads} | {value for value, _ in last_loads}
    unsaved = {v for v in loaded | kernel.stored_anyway if not kernel.starts_in_memory(v)}
    where = dict(kernel.pinned)
    # Each instruction, its comment, and the name of the value that it puts in a register.
    lines: list[tuple[str, str, dict[str, str]]] = []

    def load(value: int, register: int) -> None:
        where[value] = register
        target, name = f"R{register + 1}", kernel.names[value]
        lines.append((f"LOAD {target}, {name}", "", {target: name}))

    def save(value: int) -> None:
        if value in unsaved:
            unsaved.remove(value)
            why = "" if value in kernel.stored_anyway else "spill"
            lines.append((f"STORE {kernel.names[value]}, R{where[value] + 1}", why, {}))

    for value in kernel.pinned:
        save(value)
    for index, loads, places in steps:
        for value, register in zip(loads, places, strict=False):
            load(value, register)
        name, arguments, statement = kernel.operations[index]
        words = [f"R{where[a] + 1}" if isinstance(a, int) else str(a.number) for a in arguments]
        result = kernel.inputs + index
        where[result] = places[-1]
        target = f"R{places[-1] + 1}"
        code = f"{name} {', '.join([target, *words])}"
        lines.append((code, statement, {target: kernel.names[result]}))
        save(result)
    for value, register in last_loads:
        load(value, register)
    start = {f"R{register + 1}": kernel.names[v] for v, register in kernel.pinned.items()}
    names = [code.split()[0] for code, _, _ in lines]
    return {
        "code": [code for code, _, _ in lines],
        "loads": names.count("LOAD"),
        "stores": names.count("STORE"),
        "comments": [comment for _, comment, _ in lines],
        "results": {o.name: kernel.names[o.value] for o in kernel.outputs if o.register is None},
        "holds": [start, *(written for _, _, written in lines)],
    }


def order_of(kernel: Kernel, solution: Solution) -> list[int]:
    """The operations, in the order in which the code first runs them."""
    operation = {name: index for index, name in enumerate(kernel.names[kernel.inputs :])}
    lines = zip(solution["code"], solution["holds"][1:], strict=True)
    computed = (written.values() for line, written in lines if not line.startswith("LOAD "))
    return list(dict.fromkeys(operation[name] for name in chain(*computed)))


def _kept_values(block: Block, schedule: Schedule) -> list[set[int]]:
    """The values that must be in registers before each step's loads, and at the end."""
    kept = [{value for value, _ in set(block.ends).difference(schedule.last_loads)}]
    for index, loads, _ in reversed(schedule.steps):
        kept.append((kept[-1] - {block.inputs + index} | {*block.operands[index]}) - {*loads})
    return kept[::-1]


def _assign_registers(
    kernel: Kernel, schedule: Schedule, registers: int
) -> tuple[list[Step], dict[int, int]]:
    """The steps with their registers filled in, and the register of each value at the end.

    Live ranges are intervals, so the first free register will always do.
    """
    keep, *kept_after = _kept_values(kernel, schedule)
    pins, steps = dict(kernel.ends), []
    where = {value: register for value, register in kernel.pinned.items() if value in keep}

    def place(value: int, given: Sequence[int]) -> int:
        taken = set(where.values())
        free = [r for r in range(min(registers, len(taken) + len(pins) + 1)) if r not in taken]
        if given:
            where[value] = given[0]
        elif value in pins and pins[value] not in taken:
            where[value] = pins[value]
        else:
            where[value] = min(free, key=lambda register: register in pins.values())
        return where[value]

    for (index, loads, given), keep in zip(schedule.steps, kept_after, strict=True):
        result = kernel.inputs + index
        places = [place(value, given[i:]) for i, value in enumerate(loads)]
        where = {v: register for v, register in where.items() if v in keep and v != result}
        steps.append(Step(index, loads, [*places, place(result, given[-1:])]))
        if result not in keep:
            del where[result]
    if kernel.pinned or any(step.places for step in schedule.steps):
        return steps, where
    # With no register fixed at the start, a renaming puts every result where it belongs.
    renamed = {register: pins[value] for value, register in where.items()}
    used = sorted({register for step in steps for register in step.places} - renamed.keys())
    reserved = set(renamed.values())
    renamed |= zip(used, (r for r in range(registers) if r not in reserved), strict=False)
    steps = [step._replace(places=[renamed[r] for r in step.places]) for step in steps]
    return steps, {value: pins[value] for value in where}


class LiveRange(NamedTuple):
    """A value in a register, from the instruction that writes it (-1 if none) to its last use."""

    register: int
    first: int
    last: int
    name: str


def live_ranges(solution: Solution) -> list[LiveRange]:
    """Its `holds` has what is put in the registers at the start, and then by each instruction."""
    code, holds = solution["code"], solution["holds"]
    ranges: list[LiveRange] = []
    present: dict[str, int] = {}
    for time, (line, written) in enumerate(zip(["", *code], holds, strict=True), -1):
        words = words_of(line)
        for register in words[2:] if words[:1] != ["LOAD"] else ():
            if register in present:
                last = time - (register in written)
                ranges[present[register]] = ranges[present[register]]._replace(last=last)
        for register, name in written.items():
            present[register] = len(ranges)
            ranges.append(LiveRange(int(register[1:]), time, time, name))
    return ranges
