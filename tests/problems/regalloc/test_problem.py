from dataclasses import replace
from itertools import combinations, permutations, product

import pytest

import cnfkit
from cnfkit import CheckError, Kernel, RegisterAllocation
from cnfkit.core.encoded import encode_problem
from cnfkit.core.options import EncodeOptions
from cnfkit.problems.regalloc.search import belady
from cnfkit.problems.regalloc.search.beam_search import BeamSearch
from cnfkit.support.steps import run_to_end
from tests.encodings.test_meaning import every_choice
from tests.problems.regalloc.oracle import Toy
from tests.problems.support import decoded_solutions
from tests.search.test_optimising import optimum
from tests.support import sweep

every_model = pytest.mark.parametrize("encoding", RegisterAllocation.encodings)
both_orders = pytest.mark.parametrize("keep_order", [False, True])
SHAPES = {
    "plain": ({}, {}),
    "weighted": ({}, {"load_cost": 2, "store_cost": 3}),
    "free stores": ({}, {"store_cost": 0}),
    "recompute": ({"unary": 0.5}, {"recompute": 1}),
    "pinned inputs": ({"pins_in": 2}, {}),
    "pinned results": ({"pins_out": 2}, {}),
    "pinned both": ({"pins_in": 2, "pins_out": 2}, {}),
    "pinned and recompute": ({"pins_in": 1, "pins_out": 1}, {"recompute": 2}),
}


def solutions(problem, limit=1, **options):
    return decoded_solutions(encode_problem(problem, EncodeOptions(**options), quiet=True), limit)


def is_the_optimum(problem, cost, **options):
    below = cost and solutions(problem.at(cost - 1), **options)
    return solutions(problem.at(cost), **options) and not below


@pytest.mark.thinned(6)
@pytest.mark.usefixtures("warm_solvers")
@both_orders
@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("seeds", sweep([range(2), range(2, 14)], quick=[range(2)]), ids=str)
def test_the_optimum_is_that_of_exhaustive_search(shape, keep_order, seeds):
    drawing, settings = SHAPES[shape]
    for seed in seeds:
        registers = 3 if seed % 4 == 3 else 2
        toy = Toy.drawn(seed, 3, 7 - registers, registers=registers, **drawing)
        cost = toy.cheapest(registers, keep_order, **settings)
        problem = RegisterAllocation(
            Kernel(toy.text()), registers, keep_order=keep_order, **settings
        )
        for encoding in problem.encodings:
            assert is_the_optimum(problem, cost, encoding=encoding), (encoding, toy.text())
        strategy = "maxsat" if seed % 5 == 0 else "auto"
        assert optimum(cnfkit.solve(problem, strategy=strategy, jobs=1)) == cost, toy.text()


@pytest.mark.usefixtures("warm_solvers")
@both_orders
@pytest.mark.parametrize("seed", sweep(range(24), quick=range(2)))
def test_calls_with_any_number_of_operands(seed, keep_order):
    toy, recompute = Toy.with_calls(seed, 4, 4, 3), seed % 2
    cost = toy.cheapest(3, keep_order, recompute)
    problem = RegisterAllocation(Kernel(toy.text()), 3, None, keep_order, recompute)
    for encoding in problem.encodings:
        assert is_the_optimum(problem, cost, encoding=encoding)
    assert optimum(cnfkit.solve(problem, jobs=1)) == cost


@both_orders
@pytest.mark.parametrize("seed", sweep(range(20), quick=range(3)))
def test_the_sweep_and_the_solver_agree_on_longer_programs(seed, keep_order):
    registers, costs = 2 + seed % 3, (1 + seed % 2, 1 + seed % 5 // 2)
    toy = Toy.drawn(seed, 4, 22 if keep_order else 9, pins_in=seed % 2, registers=registers)
    kernel = Kernel(toy.text())
    beam = BeamSearch(kernel, registers, *costs)
    cost = run_to_end(
        beam.run(range(len(kernel.operations)) if keep_order else None, 10**6, None)
    ).lower_bound
    assert is_the_optimum(RegisterAllocation(kernel, registers, None, keep_order, 0, *costs), cost)
    assert not keep_order or belady.lower_bound(kernel, registers, *costs) <= cost


@every_choice
@every_model
def test_every_encoding(choice, encoding):
    toy = Toy.drawn(1, 3, 4)
    problem = RegisterAllocation(Kernel(toy.text()), 2)
    assert is_the_optimum(problem, toy.cheapest(2), encoding=encoding, **choice)


def tree(depth, name="x"):
    return f"({tree(depth - 1, name + 'l')} + {tree(depth - 1, name + 'r')})" if depth else name


@pytest.mark.parametrize(("h", "n"), [(h, n) for h in (1, 2, 3, 4) for n in range(2, h + 2)])
def test_the_closed_form_for_trees(h, n):
    result = cnfkit.solve(RegisterAllocation(Kernel(f"y = {tree(h)}"), n))
    assert optimum(result) == 2**h + 2 * (2 ** (h - n + 1) - 1) + 1


def schedules(toy, registers, keep_order):
    """Each order, with each choice of loads, for which the values that must stay do fit."""
    count = len(toy.operations)
    for order in [range(count)] if keep_order else permutations(range(count)):
        reads = [toy.operations[i] for i in order]
        if any(
            v >= toy.inputs and v - toy.inputs not in order[:t]
            for t in range(count)
            for v in reads[t]
        ):
            continue
        subsets = [[s for n in range(3) for s in combinations(row, n)] for row in reads]
        for loads in product(*subsets):
            held, fits = set(), True
            for t in reversed(range(count)):
                before = held - {toy.inputs + order[t]} | {*reads[t]}
                fits &= max(len(before), len(held | {toy.inputs + order[t]})) <= registers
                held = before - {*loads[t]}
            if fits and not held:
                yield order, loads


@every_model
@both_orders
@pytest.mark.parametrize("seed", range(4))
def test_one_model_for_each_schedule(encoding, keep_order, seed):
    toy, registers = Toy.drawn(seed, 2, 4), 2 + seed % 2
    problem = RegisterAllocation(Kernel(toy.text()), registers, keep_order=keep_order)
    found = solutions(problem, 10**5, encoding=encoding, counting=True)
    assert len(found) == len(list(schedules(toy, registers, keep_order)))


@pytest.mark.parametrize(
    ("text", "registers", "cost"),
    [
        ("x = y*z; w = x+y", 2, 4),
        ("x = y", 0, 0),
        ("x = -5; y = x", 1, 1),
        ("x = 2 + 3", 1, 1),
        ("x = y*y", 1, 2),
        ("x = a + b; y = a + b", 2, 5),
        ("dead = a * b; x = c + 1; out x", 1, 2),
        ("in y:R1; out y:R2", 2, 2),
        ("in y:R1; out y", 1, 1),
        ("in y:R2; x = y + 1; out x:R1", 2, 0),
        ("x = a + 1; y = x; out x:R1, y:R2", 2, 3),
        ("a = a + 1; t = a * (a - t); out a, t", 2, 4),
    ],
)
@every_model
def test_corner_cases(text, registers, cost, encoding):
    problem = RegisterAllocation(Kernel(text), registers)
    assert is_the_optimum(problem, cost, encoding=encoding)
    assert optimum(cnfkit.solve(problem)) == cost


@pytest.mark.parametrize(
    ("text", "why"),
    [
        ("x = y*z", "MUL in 'x = y*z' needs 2 registers"),
        ("x = 1; out x:R2", "pinned to register R2"),
    ],
)
@pytest.mark.parametrize("settings", [{}, {"k": 9}])
def test_too_few_registers(text, why, settings):
    for strategy in ["auto"] if settings else ["auto", "down", "maxsat"]:
        result = cnfkit.solve(RegisterAllocation(Kernel(text), 1, **settings), strategy=strategy)
        assert result.status == "UNSAT"
        assert why in result.reason


GOOD = ["LOAD R1, a", "LOAD R2, b", "SUB R2, R1, R2", "STORE x, R2", "NEG R1, R1", "STORE y, R1"]


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ([line.replace("R1, R2", "R2, R1") for line in GOOD], "'x' does not end with"),
        ([line.replace("R2", "R3") for line in GOOD], "instruction 2"),
        (["LOAD R1, x", *GOOD[1:]], "instruction 1"),
        ([*GOOD[:5], "STORE x, R1"], "'x' does not end with"),
        ([*GOOD, "NEG R1, R1"], "run again"),
        ([*GOOD, "LOAD R1, a"], "miscounted"),
        (["LOAD R1, a", "NEG R2, R1", "STORE y, R2", *GOOD[1:4]], "source's order"),
    ],
)
def test_the_interpreter_rejects_what_is_wrong(code, message):
    problem = RegisterAllocation(Kernel("x = a - b; y = -a"), 2, keep_order=True)
    solution = {"code": GOOD, "loads": 2, "stores": 2, "results": {"x": "x", "y": "y"}}
    problem.check(solution)
    with pytest.raises(CheckError, match=message):
        problem.check(solution | {"code": code})
    with pytest.raises(CheckError, match="more than 3"):
        replace(problem, k=3).check(solution)
