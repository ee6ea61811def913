"""The workers that search for the cheapest schedule."""

from collections.abc import Iterator, Sequence
from itertools import count
from random import Random

from cnfkit.core.optimisation import Bounds
from cnfkit.core.portfolio import Method, Steps, Worker, with_decaying_share
from cnfkit.problems.regalloc.block import Rules
from cnfkit.problems.regalloc.program import Kernel
from cnfkit.problems.regalloc.schedules import Schedule, assemble, order_of
from cnfkit.problems.regalloc.search import belady, lower_bounds, orders
from cnfkit.problems.regalloc.search.annealing import Annealer
from cnfkit.problems.regalloc.search.beam_search import BeamSearch
from cnfkit.problems.regalloc.search.simulator import Simulator
from cnfkit.support.steps import STEP_SECONDS, run_while, work_per_step

# The beam search keeps a path for each state of each layer, and this many fit in a gigabyte.
_MAX_STATES = 4_000_000
# Above this many operations, neither the sweep over all orders nor the solver is likely to finish.
_SMALL = 100
# Up to this many, both finish at once.
_TINY = 24
# The simulator's checkpoints take a byte for each step and register.
_MAX_CHECKPOINTS = 1 << 28
_WORK_PER_STEP = work_per_step(per_second=4e8)
_WORK_PER_OPERATION = 40_000  # In the first round of annealing. Each is longer than the last.
_ROUND_GROWTH = 1.2
_SECONDS_PER_OPERATION = 2e-5  # For a pass over the program in Python.
_MAX_DELAY = 40  # Seconds before the solver is given the whole program.


class Portfolio:
    """The lower bounds here hold only if no operation is run twice."""

    def __init__(self, kernel: Kernel, rules: Rules, bounds: Bounds, seed: int) -> None:
        self._kernel, self._rules, self._bounds, self._random = kernel, rules, bounds, Random(seed)
        self._count = len(self._kernel.operations)
        self._costs = rules.load_cost, rules.store_cost
        self._unavoidable = self._kernel.unavoidable(*self._costs)
        self._pass_seconds = _SECONDS_PER_OPERATION * self._count
        self._least_in_order = belady.lower_bound(self._kernel, rules.registers, *self._costs)
        if rules.keep_order:
            self._prove(self._least_in_order, "furthest-next-use")

    def workers(self) -> list[Worker]:
        rules, steps = self._rules, self._count
        workers = [Worker.heuristic(self._in_source_order(), 3)]
        share, delay = 1.0, 0.0
        if steps and not rules.keep_order:
            workers = [*self._reordering(), *workers]
            share = 1 if steps <= _SMALL else 0.1
            # The formula has a variable for each step and value, and a MaxSAT step may be long.
            size = steps * len(self._kernel.values)
            delay = min(3 + size * 6e-5, _MAX_DELAY) if steps > _TINY else 0
        workers.append(Worker(Method.PRIMAL, 0.5 * share, delay=delay))
        workers.append(Worker(Method.MAXSAT, 3 * share, delay=delay))
        return workers

    def _reordering(self) -> Iterator[Worker]:
        room = min(self._rules.registers, len(self._kernel.values))
        if self._count <= _SMALL:
            yield Worker.heuristic(self._sweep(None), 3)
            yield Worker.heuristic(self._anneal(), 1, compiled=True)
        elif self._count * room < _MAX_CHECKPOINTS:
            yield Worker.on_every_core(self._anneal, 6)
        if not self._rules.recompute:
            yield Worker.heuristic(with_decaying_share(self._cut(), 4), 4)

    def _in_source_order(self) -> Steps:
        """The search of --keep-order. In free order it runs too, while it could still win."""
        if not self._rules.keep_order:
            yield 2 * self._pass_seconds  # The first new orders may show that it cannot.
        steps, least = self._sweep(range(self._count)), self._least_in_order
        yield from run_while(lambda: self._bounds.primal > least, steps, lambda _: None)

    def _sweep(self, order: Sequence[int] | None) -> Steps:
        """Widen the beam until it is exhaustive."""
        beam = BeamSearch(self._kernel, self._rules.registers, *self._costs)
        for width in (4**power for power in count()):
            if width * self._count > _MAX_STATES:
                return
            found = yield from beam.run(order, width, self._bounds.primal)
            if found.schedule:
                self._offer(found.schedule)
            if order is None or self._rules.keep_order:
                self._prove(found.lower_bound, "sweep")
            if found.lower_bound >= self._bounds.primal:
                return
            yield 0.001

    def _anneal(self) -> Steps:
        """Anneal the best of some new orders, and then the best schedule so far, by turns."""
        random, registers = Random(self._random.getrandbits(48)), self._rules.registers
        cpu = Simulator(self._kernel, registers, self._costs)
        annealer = Annealer(cpu, random.getrandbits(48))
        drawn = orders.drawn(self._kernel, registers, random)
        work = _WORK_PER_OPERATION * min(self._count, 2000)
        for turn in count():
            starts = [] if turn else [list(range(self._count))]
            for _ in range(0 if turn % 2 else orders.VARIETY // (2 if turn else 1)):
                starts.append(next(drawn))
                cpu.start(starts[-1])
                self._offer_best_of(cpu)
                yield self._pass_seconds
            cpu.start(min(starts or [order_of(self._kernel, self._bounds.best)], key=cpu.start))
            heat = random.uniform(0.05, 0.25) * (sum(self._costs) or 1)
            steps = int(work * _ROUND_GROWTH ** min(turn, 40)) // _WORK_PER_STEP + 1
            for step in range(steps):
                annealer.run(_WORK_PER_STEP, heat * (1 - 0.8 * step / steps))
                # Writing out the code takes long enough to be worth doing only now and then.
                if (steps - 1 - step) % (1 + self._count // 20) == 0:
                    self._offer_best_of(cpu)
                yield STEP_SECONDS

    def _cut(self) -> Steps:
        """The bounds on parts are better if the parts come from a good order, so wait for one."""
        yield 8 * self._pass_seconds
        whole = self._kernel.part(order_of(self._kernel, self._bounds.best), self._kernel.values)
        yield from lower_bounds.search(
            whole,
            self._rules.registers,
            *self._costs,
            found=lambda extra: self._prove(self._unavoidable + extra, "cuts"),
        )

    def _offer_best_of(self, cpu: Simulator) -> None:
        if self._unavoidable + cpu.best < self._bounds.primal:
            self._offer(cpu.schedule())

    def _offer(self, schedule: Schedule) -> None:
        self._bounds.offer(assemble(self._kernel, schedule, self._rules.registers))

    def _prove(self, cost: int, by: str) -> None:
        if not self._rules.recompute:
            self._bounds.prove(cost, by)
