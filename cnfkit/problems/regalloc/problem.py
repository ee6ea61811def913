"""Run a straight-line program on a few registers, with the fewest loads and stores."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Annotated

from cnfkit.cnf.formula import Formula
from cnfkit.core.figures import Timeline
from cnfkit.core.objective import Objective
from cnfkit.core.optimisation import Bounds, Optimisation
from cnfkit.core.options import EncodeOptions
from cnfkit.core.portfolio import Worker
from cnfkit.core.problem import Layout, Listing, Record, Report, Solution, Values, action, require
from cnfkit.encodings.constraints import Constraints
from cnfkit.problems.regalloc import encode, machine
from cnfkit.problems.regalloc.block import Rules
from cnfkit.problems.regalloc.program import Kernel, read_program
from cnfkit.problems.regalloc.schedules import Schedule, assemble, live_ranges
from cnfkit.problems.regalloc.search.belady import furthest_next_use
from cnfkit.support.errors import InputError, held_warnings
from cnfkit.support.parameters import Argument, Option
from cnfkit.support.wording import counted

MAX_COST = 10**9
_cost = partial(Option, metavar="C", most=MAX_COST, brief=False)


@dataclass(frozen=True)
class RegisterAllocation(Optimisation):
    """Allocate registers with the fewest loads and stores."""

    program: Annotated[
        Kernel,
        Argument(
            "is straight-line code, such as 'x = (a + b) * c' or the body of a C function.",
            read=read_program,
        ),
    ]
    registers: Annotated[int, Option("The number of registers.", flags="-r --registers")]
    k: Annotated[
        int | None, Option("Cost at most K. Without it, the optimum.", flags="-k", metavar="K")
    ] = None
    keep_order: Annotated[bool, Option("Run the operations in the order of the source.")] = False
    recompute: Annotated[int, Option("Allow N operations more.", brief=False)] = 0
    load_cost: Annotated[int, _cost("What a load costs (default 1).")] = 1
    store_cost: Annotated[int, _cost("What a store costs (default 1).")] = 1

    name = "regalloc"
    examples = (
        "instances/determinant.tac -r 3 --solve",
        "instances/butterfly.tac -r 4 -k 11 --keep-order > butterfly.cnf",
        "instances/horner.tac --show-ssa",
    )
    encodings = ("sets", "registers")
    needs_k = False
    counts_optima = True

    def __post_init__(self) -> None:
        if min(self.registers, self.k or 0, self.recompute, self.load_cost, self.store_cost) < 0:
            raise InputError("registers, costs and steps cannot be negative")
        if max(self.load_cost, self.store_cost) > MAX_COST:
            raise InputError(f"a load or a store cannot cost more than {MAX_COST:,}")
        if self.recompute and self._pinned_twice:
            raise InputError("with --recompute, a value can be pinned to one register only")

    def input(self) -> Record:
        sizes = {"operations": len(self.program.operations), "inputs": self.program.inputs}
        return {"format": "program", **sizes}

    @action(Option("Only print the program in single-assignment form.", brief=False))
    def show_ssa(self) -> Report:
        return Report(list(self.program.ssa_lines()))

    def goal(self) -> str:
        cost = "" if self.k is None else f" that costs at most {self.k:,}"
        registers = counted(self.registers, "register")
        return f"way to run {self.program.describe()} in {registers}{cost}"

    def obstacle(self) -> str | None:
        kernel = self.program
        few = f"there {'is' if self.registers == 1 else 'are'} {self.registers}"
        for value, register in [*kernel.pinned.items(), *kernel.ends]:
            if register >= self.registers:
                return f"{kernel.names[value]} is pinned to register R{register + 1}, but {few}"
        for operation in kernel.operations:
            if (needed := max(len(operation.operands), 1)) > self.registers:
                needs = f"needs {counted(needed, 'register')} at once"
                return f"{operation.name} in '{operation.statement}' {needs}, but {few}"
        return None

    def trivial(self) -> tuple[int, Solution | None]:
        least = self.program.unavoidable(self.load_cost, self.store_cost)
        return least, None if self.obstacle() else self._baseline

    def portfolio(self, bounds: Bounds, options: EncodeOptions) -> list[Worker]:
        from cnfkit.problems.regalloc.search.portfolio import Portfolio

        if self.obstacle():
            bounds.refute(None, "registers")
            return []
        return Portfolio(self.program, self._rules, bounds, options.seed).workers()

    def encode(self, cnf: Formula, constraints: Constraints, options: EncodeOptions) -> Layout:
        kernel = self.program
        if self.obstacle():
            cnf.add([])
            return Layout(True, objective=Objective(cnf.auxiliaries(0)))
        # If both inputs and results are pinned, a solution by sets may have no valid registers.
        needs_names = bool(kernel.pinned and kernel.ends) or self._pinned_twice
        named = options.encoding == "registers" or needs_names
        return encode.encode(cnf, constraints, kernel, self._rules, self.k, named)

    def decode(self, values: Values, notes: Record) -> Solution:
        return self.solution_of(encode.decode(self.program, values))

    def meanings(self, name: str, shape: tuple[int, ...], notes: Record) -> Iterable[str]:
        return encode.meanings(self.program, self.program.names, name, shape)

    def check(self, solution: Solution) -> None:
        syntax, claimed = self.program.syntax, (solution["loads"], solution["stores"])
        run = machine.run(syntax, solution["code"], solution["results"], self.registers)
        require((run.loads, run.stores) == claimed, "loads or stores are miscounted")
        require(run.repeats <= self.recompute, "too many operations are run again")
        require(run.in_order or not self.keep_order, "the operations are not in the source's order")
        if self.k is not None:
            require(self.objective(solution) <= self.k, f"it costs more than {self.k}")

    def objective(self, solution: Solution) -> int:
        return int(self.load_cost * solution["loads"] + self.store_cost * solution["stores"])

    def listing(self, solution: Solution) -> Listing:
        traffic = f"{counted(solution['loads'], 'load')} and {counted(solution['stores'], 'store')}"
        pairs = list(zip(solution["code"], solution["comments"], strict=True))
        slots = solution["results"].items()
        moved = [f"The result {name} is in the slot {at}." for name, at in slots if name != at]
        baseline = f"Furthest-next-use would have cost {self.objective(self._baseline):,}."
        width = max(map(len, solution["code"]), default=0)
        ranges = live_ranges(solution)
        used = sorted({stay.register for stay in ranges})
        cells = [[""] * len(used) for _ in pairs]
        for register, first, last, name in ranges:
            for row in cells[max(first, 0) : last + 1]:
                row[used.index(register)] = name
        return Listing(
            f"cost {self.objective(solution):,}, in {traffic}",
            ["code", *(f"R{register}" for register in used), "source"],
            [[code, *row, comment] for (code, comment), row in zip(pairs, cells, strict=True)],
            key_columns=1,
            remarks=[*moved, baseline],
            text=[f"{code:{width}}  # {comment}" if comment else code for code, comment in pairs]
            + [f"# {line}" for line in moved],
        )

    def figure(self, solution: Solution) -> Timeline:
        code, ranges = solution["code"], live_ranges(solution)
        used = sorted({stay.register for stay in ranges})
        bars = []
        for register, first, last, name in ranges:
            loaded = first >= 0 and code[first].startswith("LOAD")
            bars.append((used.index(register), max(first, 0), last, name, 2 if loaded else 1))
        return Timeline([f"R{register}" for register in used], code, bars, ["computed", "loaded"])

    def solution_of(self, schedule: Schedule) -> Solution:
        return assemble(self.program, schedule, self.registers)

    def record(self) -> Record:
        text, function = self.program.text, self.program.function
        return super().record() | {"program": text} | ({"function": function} if function else {})

    @classmethod
    def from_record(cls, record: Record) -> "RegisterAllocation":
        settings = dict(record)
        with held_warnings():  # They were given when the formula was written.
            settings["program"] = Kernel(record["program"], function=settings.pop("function", None))
        return cls(**settings)

    @property
    def _rules(self) -> Rules:
        costs = self.load_cost, self.store_cost
        return Rules(self.registers, *costs, self.keep_order, self.recompute)

    @property
    def _pinned_twice(self) -> bool:
        return len(dict(self.program.ends)) < len(self.program.ends)

    @cached_property
    def _baseline(self) -> Solution:
        return self.solution_of(furthest_next_use(self.program, self.registers))
