"""The parts of the search in free order, each against exhaustive search or the interpreter."""

from functools import partial
from itertools import islice, permutations
from random import Random
from runpy import run_path

import networkx as nx
import pytest

import cnfkit
from cnfkit import Kernel, RegisterAllocation
from cnfkit.graphs.algorithms.max_flow import FlowNetwork
from cnfkit.problems.regalloc.schedules import order_of
from cnfkit.problems.regalloc.search import lower_bounds, orders, wavefronts
from cnfkit.problems.regalloc.search.annealing import Annealer
from cnfkit.problems.regalloc.search.beam_search import BeamSearch
from cnfkit.problems.regalloc.search.simulator import Simulator
from cnfkit.support.native import is_compiled
from cnfkit.support.steps import run_to_end
from tests.problems.regalloc.oracle import Toy
from tests.search.test_optimising import optimum
from tests.support import ROOT, sweep

kernels = run_path(str(ROOT / "scripts/kernels.py"))
COSTS = [(1, 1), (2, 3), (3, 1), (1, 0), (0, 1)]


def last(search):
    bounds = []
    run_to_end(search(bounds.append))
    return max(bounds, default=0)


def swept(kernel, registers, costs):
    found = run_to_end(BeamSearch(kernel, registers, *costs).run(None, 10**6, None))
    assert found.cost == found.lower_bound
    return found.cost


def every_bound(kernel, registers, costs):
    """That of each search of the wavefronts, and then that of all the parts together."""
    block = kernel.part(range(len(kernel.operations)), kernel.values)
    searches = [*wavefronts.searches(block, registers, *costs)]
    searches.append(partial(lower_bounds.search, block, registers, *costs))
    return [kernel.unavoidable(*costs) + last(search) for search in searches]


@pytest.mark.parametrize("seeds", sweep([range(10), range(10, 150)], quick=[range(10)]), ids=str)
def test_no_bound_passes_the_optimum_of_exhaustive_search(seeds):
    for seed in seeds:
        registers, costs = 2 + (seed % 4 == 3), COSTS[seed % 5]
        toy = Toy.drawn(seed, 3, 6, pins_in=seed % 3 // 2, pins_out=seed % 7 // 6)
        toy = Toy.with_calls(seed, 4, 5, 3) if registers == 3 else toy
        kernel, cost = Kernel(toy.text()), toy.cheapest(registers, False, 0, *costs)
        assert max(every_bound(kernel, registers, costs)) <= cost, toy.text()
        if not (toy.pins_in and toy.pins_out):
            assert swept(kernel, registers, costs) == cost, toy.text()


@pytest.mark.parametrize("seeds", sweep([range(8), range(8, 150)], quick=[range(8)]), ids=str)
def test_cuts_and_sums_of_parts_stay_below_the_sweep(seeds, monkeypatch):
    monkeypatch.setattr(lower_bounds, "_MAX_FOR_SWEEP", 8)
    gains = 0
    for seed in seeds:
        registers, costs = 2 + seed % 2, COSTS[seed % 5]
        toy = Toy.with_calls(seed, 5, 13, registers) if seed % 3 else Toy.drawn(seed, 4, 12)
        kernel = Kernel(toy.text())
        bound = max(every_bound(kernel, registers, costs))
        assert bound <= swept(kernel, registers, costs), toy.text()
        gains += bound > kernel.unavoidable(*costs)
    assert gains > len(seeds) / 2


@pytest.mark.parametrize("seed", range(5))
def test_the_lightest_wavefront_is_that_of_the_best_permutation(seed):
    kernel = Kernel(Toy.drawn(seed, 4, 6).text())
    heaviest = []
    for order in permutations(range(6)):
        if all(p in order[:time] for time, o in enumerate(order) for p in kernel.producers[o]):
            block = kernel.part(order, kernel.values)
            heaviest.append(max(wavefronts.in_order(block, [1] * len(block.values))))
    assert last(next(wavefronts.searches(kernel, 0, 1, 0))) == min(heaviest)


@pytest.mark.parametrize("seed", range(10))
def test_minimum_cuts_are_those_of_networkx(seed):
    random, graph = Random(seed), nx.gnm_random_graph(20, 70, seed, directed=True)
    arcs = [(a, b, random.randint(0, 9)) for a, b in graph.edges]
    graph.add_weighted_edges_from(arcs, weight="capacity")
    graph.add_edges_from([("s", 0), ("s", 1), ("s", 2), (18, "t"), (19, "t")])
    assert FlowNetwork(20, arcs).cut([0, 1, 2, 1], [18, 19]) == nx.minimum_cut_value(
        graph, "s", "t"
    )


@pytest.mark.parametrize("seed", range(10))
def test_annealing_counts_the_cost_of_a_real_schedule(seed):
    registers, costs = 3 + seed % 3, COSTS[seed % 5]
    pins = {"pins_in": 2} if seed % 4 else {"pins_out": 2}
    toy = Toy.drawn(seed, 5, 40, **pins) if seed % 2 == 0 else Toy.with_calls(seed, 5, 40, 3)
    problem = RegisterAllocation(Kernel(toy.text()), registers, None, False, 0, *costs)
    cpu = Simulator(problem.program, registers, costs)
    annealer = Annealer(cpu, seed)
    for order in islice(orders.drawn(problem.program, registers, Random(seed)), 4):
        start = cpu.start(order)
        annealer.run(100_000, 0.5)
        solution = problem.solution_of(cpu.schedule())
        problem.check(solution)
        assert problem.objective(solution) - problem.trivial()[0] == cpu.best <= start


@pytest.mark.parametrize(
    ("name", "size", "most"), [("fft", 32, 256), ("fft", 64, 572), ("matmul", 6, 189)]
)
def test_tiles_are_found_under_other_names_and_in_another_order(name, size, most):
    kernel = Kernel(kernels["disguised"](kernels[name](size), seed=1))
    drawn = islice(orders.drawn(kernel, 16, Random(0)), orders.VARIETY)
    assert kernel.unavoidable(1, 1) + min(map(Simulator(kernel, 16, (1, 1)).start, drawn)) <= most


def test_the_order_of_a_solution_is_that_of_its_schedule():
    problem = RegisterAllocation(Kernel(Toy.drawn(1, 6, 30, pins_out=1).text()), 3)
    order = next(orders.drawn(problem.program, 3, Random(0)))
    cpu = Simulator(problem.program, 3, (1, 1))
    cpu.start(order)
    assert order_of(problem.program, problem.solution_of(cpu.schedule())) == order != sorted(order)


@pytest.mark.slow
@pytest.mark.skipif(not is_compiled(), reason="it would take minutes")
@pytest.mark.usefixtures("warm_solvers")
def test_a_small_transform_is_solved_to_the_end():
    result = cnfkit.solve(RegisterAllocation(Kernel(kernels["fft"](8)), 8), jobs=1)
    assert (optimum(result), result.proved_by) == (38, "cuts")


def test_a_call_of_many_operands_leaves_the_sweep_incomplete_and_not_wrong():
    lines = [f"t{i} = -a{i}" for i in range(24)]
    lines.append(f"x = f({', '.join(f'b{i}' for i in range(12))})")
    kernel = Kernel(
        "\n".join([*lines, f"y = x + {' + '.join(f't{i}' for i in range(24))}", "out y"])
    )
    beam = BeamSearch(kernel, 24, 1, 1)
    found = run_to_end(beam.run(range(len(kernel.operations)), 1, None))
    assert found.lower_bound == beam.unavoidable < found.cost
