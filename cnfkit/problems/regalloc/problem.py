"""Run a straight-line program on a few registers, with the fewest loads and stores."""

from dataclasses import dataclass
from functools import cached_property, partial
from itertools import count
from typing import Annotated

from cnfkit.cnf.formula import Formula
from cnfkit.core.figures import Timeline
from cnfkit.core.objective import Objective
from cnfkit.core.optimisation import Bounds, Optimisation
from cnfkit.core.options import EncodeOptions
from cnfkit.core.portfolio import Method, Steps, Worker
from cnfkit.core.problem import Layout, Listing, Record, Report, Solution, Values, action, require
from cnfkit.encodings.constraints import Constraints
from cnfkit.problems.regalloc import machine
from cnfkit.problems.regalloc.encoder import PLACES, Encoder, schedule_in
from cnfkit.problems.regalloc.program import Kernel, read_program
from cnfkit.problems.regalloc.schedules import Schedule, assemble, stays_in
from cnfkit.problems.regalloc.sweep import Planner
from cnfkit.support.errors import InputError
from cnfkit.support.parameters import Argument, Option
from cnfkit.support.wording import counted

MAX_COST = 10**9
# A sweep keeps a trail for each state of each layer, and this many fit in a gigabyte.
_MAX_STATES = 4_000_000
# Up to this many operations, every order is worth a look from the start.
_SMALL = 40
_cost = partial(Option, metavar="C", most=MAX_COST, brief=False)


@dataclass(frozen=True)
class RegisterAllocation(Optimisation):
    """Allocate registers with the fewest loads and stores."""

    program: Annotated[
        Kernel,
        Argument(
            "has lines such as 'x = (a + b) * c', and perhaps 'in a:R1' and 'out x'.",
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
        return (
            f"way to run {self.program.describe()} in {counted(self.registers, 'register')}{cost}"
        )

    def obstacle(self) -> str | None:
        kernel, few = (
            self.program,
            f"there {'is' if self.registers == 1 else 'are'} {self.registers}",
        )
        for value, register in [*kernel.pinned.items(), *kernel.ends]:
            if register >= self.registers:
                return f"{kernel.names[value]} is pinned to register R{register + 1}, but {few}"
        for operation in kernel.operations:
            if (needed := max(len(operation.operands), 1)) > self.registers:
                needs = counted(needed, "register")
                return (
                    f"{operation.name} in '{operation.statement}' needs {needs} at once, but {few}"
                )
        return None

    def trivial(self) -> tuple[int, Solution | None]:
        return self._planner.unavoidable, None if self.obstacle() else self._baseline

    def portfolio(self, bounds: Bounds, options: EncodeOptions) -> list[Worker]:
        if self.obstacle():
            bounds.refute(None, "registers")
        elif self.keep_order and not self.recompute:
            bounds.prove(self._planner.limit_in_order(), "furthest-next-use")
        return [
            Worker.heuristic(self._sweeps(bounds), 3),
            Worker(Method.PRIMAL, 0.5),
            Worker(Method.MAXSAT, 3),
        ]

    def encode(self, cnf: Formula, constraints: Constraints, options: EncodeOptions) -> Layout:
        kernel = self.program
        if self.obstacle():
            cnf.add([])
            return Layout(True, objective=Objective(cnf.auxiliaries(0)))
        recompute = self.recompute if kernel.operations else 0
        encoder = Encoder(cnf, constraints, kernel, self.keep_order, recompute)
        # With pins at both ends, not every choice of sets can be given registers afterwards.
        named = (
            options.encoding == "registers" or (kernel.pinned and kernel.ends) or self._pinned_twice
        )
        if named:
            encoder.by_registers(self.registers)
        elif self.keep_order and not recompute:
            encoder.by_gaps(self.registers)
        else:
            encoder.by_sets(self.registers)
        objective = encoder.objective(self.load_cost, self.store_cost)
        objective.restrict(cnf, constraints, self.k)
        return Layout(True, objective=objective, incidental=PLACES if named else ())

    def decode(self, values: Values, notes: Record) -> Solution:
        return self._solution(schedule_in(self.program, values))

    def check(self, solution: Solution) -> None:
        run = machine.run(
            self.program.syntax, solution["code"], solution["results"], self.registers
        )
        require(
            run[:2] == (solution["loads"], solution["stores"]), "loads or stores are miscounted"
        )
        require(run.repeats <= self.recompute, "too many operations are run again")
        require(run.in_order or not self.keep_order, "the operations are not in the source's order")
        require(
            self.k is None or self.objective(solution) <= self.k, f"it costs more than {self.k}"
        )

    def objective(self, solution: Solution) -> int:
        return int(self.load_cost * solution["loads"] + self.store_cost * solution["stores"])

    def listing(self, solution: Solution) -> Listing:
        traffic = f"{counted(solution['loads'], 'load')} and {counted(solution['stores'], 'store')}"
        pairs = list(zip(solution["code"], solution["comments"], strict=True))
        slots = solution["results"].items()
        moved = [
            f"The result {name} is in the slot {slot}." for name, slot in slots if name != slot
        ]
        width = max(map(len, solution["code"]), default=0)
        stays = stays_in(solution["code"], solution["holds"])
        used = sorted({stay.register for stay in stays})
        cells = [[""] * len(used) for _ in pairs]
        for register, first, last, name in stays:
            for row in cells[max(first, 0) : last + 1]:
                row[used.index(register)] = name
        return Listing(
            f"cost {self.objective(solution):,}, in {traffic}",
            ["code", *(f"R{register}" for register in used), "source"],
            [[code, *row, comment] for (code, comment), row in zip(pairs, cells, strict=True)],
            key_columns=1,
            remarks=[
                *moved,
                f"Furthest-next-use would have cost {self.objective(self._baseline):,}.",
            ],
            text=[f"{code:{width}}  # {comment}" if comment else code for code, comment in pairs]
            + [f"# {line}" for line in moved],
        )

    def figure(self, solution: Solution) -> Timeline:
        code, stays = solution["code"], stays_in(solution["code"], solution["holds"])
        used = sorted({stay.register for stay in stays})
        bars = [
            (
                used.index(register),
                max(first, 0),
                last,
                name,
                2 if first >= 0 and code[first].startswith("LOAD") else 1,
            )
            for register, first, last, name in stays
        ]
        return Timeline([f"R{register}" for register in used], code, bars, ["computed", "loaded"])

    def record(self) -> Record:
        return super().record() | {"program": self.program.text}

    @classmethod
    def from_record(cls, record: Record) -> "RegisterAllocation":
        settings: Record = record | {"program": Kernel(record["program"])}
        return cls(**settings)

    @property
    def _pinned_twice(self) -> bool:
        return len(dict(self.program.ends)) < len(self.program.ends)

    @cached_property
    def _planner(self) -> Planner:
        return Planner(self.program, self.registers, self.load_cost, self.store_cost)

    @cached_property
    def _baseline(self) -> Solution:
        return self._solution(self._planner.furthest_next_use(self._planner.source_order))

    def _sweeps(self, bounds: Bounds) -> Steps:
        """Ever wider, until one is exhaustive. They know nothing of recomputing."""
        planner, operations = self._planner, len(self.program.operations)

        def offer(schedule: Schedule | None) -> None:
            if schedule:
                bounds.offer(self._solution(schedule))

        for width in (4**power for power in count()):
            if width * operations > _MAX_STATES:
                return
            greedy = not self.keep_order and operations > _SMALL
            order = planner.source_order if self.keep_order else None
            found = yield from planner.sweep(
                order, width, None if greedy else bounds.primal, greedy=greedy
            )
            offer(found.schedule)
            if greedy and found.schedule:
                order_found = [step.operation for step in found.schedule.steps]
                offer((yield from planner.sweep(order_found, 4 * width, bounds.primal)).schedule)
            if not self.recompute:
                bounds.prove(found.limit, "sweep")
            yield 0.001

    def _solution(self, schedule: Schedule) -> Solution:
        kernel = self.program
        lines = assemble(kernel, schedule, self.registers)
        names = [line.code.split()[0] for line in lines]
        writes = [
            {f"R{w[0] + 1}": kernel.names[w[1]]} if (w := line.writes) else {} for line in lines
        ]
        start = {f"R{register + 1}": kernel.names[v] for v, register in kernel.pinned.items()}
        return {
            "code": [line.code for line in lines],
            "loads": names.count("LOAD"),
            "stores": names.count("STORE"),
            "comments": [line.comment for line in lines],
            "results": {
                o.name: kernel.names[o.value] for o in kernel.outputs if o.register is None
            },
            "holds": [start, *writes],
        }
