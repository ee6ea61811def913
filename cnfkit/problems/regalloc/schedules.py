"""A schedule says what runs when, and what is loaded for it. All the rest of the code follows."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from cnfkit.problems.regalloc.program import Kernel


class Step(NamedTuple):
    """`places` names registers: for the values loaded, and then for the result. It may be empty."""

    operation: int
    loads: Sequence[int]
    places: Sequence[int] = ()


class Schedule(NamedTuple):
    """`last_loads` are the pairs of `Kernel.ends` that are met by a load at the very end."""

    steps: Sequence[Step]
    last_loads: Sequence[tuple[int, int]] = ()


class Line(NamedTuple):
    """An instruction, its comment, and the register that it writes, with the value written."""

    code: str
    comment: str = ""
    writes: tuple[int, int] | None = None


def assemble(kernel: Kernel, schedule: Schedule, registers: int) -> list[Line]:
    """A value is stored as soon as it exists, if it is a result or is ever loaded."""
    steps, where = _placed(kernel, schedule, registers)
    # Where both ends are pinned, a result may have come to rest in the wrong register.
    last_loads = [
        end for end in kernel.ends if end in schedule.last_loads or where.get(end[0]) != end[1]
    ]
    loaded = {v for step in steps for v in step.loads} | {value for value, _ in last_loads}
    unsaved = {v for v in loaded | kernel.stored_anyway if not kernel.starts_in_memory(v)}
    where, lines = dict(kernel.pinned), []

    def load(value: int, register: int) -> None:
        where[value] = register
        lines.append(Line(f"LOAD R{register + 1}, {kernel.names[value]}", "", (register, value)))

    def save(value: int) -> None:
        if value in unsaved:
            unsaved.remove(value)
            why = "" if value in kernel.stored_anyway else "spill"
            lines.append(Line(f"STORE {kernel.names[value]}, R{where[value] + 1}", why))

    for value in kernel.pinned:
        save(value)
    for index, loads, places in steps:
        for value, register in zip(loads, places, strict=False):
            load(value, register)
        name, arguments, statement = kernel.operations[index]
        words = [f"R{where[a] + 1}" if isinstance(a, int) else str(a.number) for a in arguments]
        result = kernel.inputs + index
        where[result] = places[-1]
        lines.append(
            Line(f"{name} R{places[-1] + 1}, {', '.join(words)}", statement, (places[-1], result))
        )
        save(result)
    for value, register in last_loads:
        load(value, register)
    return lines


def _placed(
    kernel: Kernel, schedule: Schedule, registers: int
) -> tuple[list[Step], dict[int, int]]:
    """The steps with registers named, and where the values rest at the end.

    Lifetimes are intervals, so the first free register will always do.
    """
    keep = {
        value for value, register in kernel.ends if (value, register) not in schedule.last_loads
    }
    kept_after = []
    for index, loads, _ in reversed(schedule.steps):
        kept_after.append(keep)
        keep = (keep - {kernel.inputs + index} | {*kernel.operations[index].operands}) - {*loads}
    wishes, steps = dict(kernel.ends), []
    where = {value: register for value, register in kernel.pinned.items() if value in keep}

    def place(value: int, given: Sequence[int]) -> int:
        taken = set(where.values())
        free = [r for r in range(min(registers, len(taken) + len(wishes) + 1)) if r not in taken]
        if given:
            where[value] = given[0]
        elif value in wishes and wishes[value] not in taken:
            where[value] = wishes[value]
        else:
            where[value] = min(free, key=lambda register: register in wishes.values())
        return where[value]

    for (index, loads, given), keep in zip(schedule.steps, reversed(kept_after), strict=True):
        result = kernel.inputs + index
        places = [place(value, given[i:]) for i, value in enumerate(loads)]
        where = {v: register for v, register in where.items() if v in keep and v != result}
        steps.append(Step(index, loads, [*places, place(result, given[-1:])]))
        if result not in keep:
            del where[result]
    if kernel.pinned or any(step.places for step in schedule.steps):
        return steps, where
    # With no register fixed at the start, a renaming puts every result where it belongs.
    renamed = {register: wishes[value] for value, register in where.items()}
    used = sorted({register for step in steps for register in step.places} - renamed.keys())
    reserved = set(renamed.values())
    renamed |= zip(used, (r for r in range(registers) if r not in reserved), strict=False)
    steps = [step._replace(places=[renamed[r] for r in step.places]) for step in steps]
    return steps, {value: wishes[value] for value in where}


class Stay(NamedTuple):
    """A value in a register, from the instruction that writes it, or -1, until it is last read."""

    register: int
    first: int
    last: int
    name: str


def stays_in(code: Sequence[str], holds: Sequence[Mapping[str, str]]) -> list[Stay]:
    """`holds` has what is put in the registers at the start, and then by each instruction."""
    stays: list[Stay] = []
    present: dict[str, int] = {}
    for time, (line, written) in enumerate(zip(["", *code], holds, strict=True), -1):
        words = line.replace(",", " ").split()
        for register in words[2:] if words[:1] != ["LOAD"] else ():
            if register in present:
                last = time - (register in written)
                stays[present[register]] = stays[present[register]]._replace(last=last)
        for register, name in written.items():
            present[register] = len(stays)
            stays.append(Stay(int(register[1:]), time, time, name))
    return stays
