"""Files of constraints, against brute force over the text that was written."""

import io
import random
from dataclasses import dataclass

import pytest

import cnfkit
from cnfkit import CheckError, CnfkitWarning, InputError, PseudoBoolean, read_constraints
from cnfkit.core.optimisation import Bounds
from cnfkit.core.options import EncodeOptions
from cnfkit.search.optimise.branch_and_bound import branch_and_bound
from tests import oracles
from tests.support import sweep

COMPARISONS = {
    ">=": lambda a, b: a >= b,
    "<=": lambda a, b: a <= b,
    "=": lambda a, b: a == b,
    "!=": lambda a, b: a != b,
    "≠": lambda a, b: a != b,
    ">": lambda a, b: a > b,
    "<": lambda a, b: a < b,
}


@dataclass
class Case:
    """A file's text, and the value of each of its solutions."""

    text: str
    values: dict
    maximise: bool = False

    @property
    def optimum(self):
        values = [value for value in self.values.values() if value is not None]
        return (max if self.maximise else min)(values, default=None)


def random_opb(rng, n=6, most=None):
    most = most or rng.choice([1, 5, 100, 2**62, 2**70])
    kind = rng.choice(["min", "max", "soft", None])

    def terms():
        def factors():
            size = rng.choice([1, 1, 1, 1, 2, 3])
            return [rng.choice((-1, 1)) * rng.randint(1, n) for _ in range(size)]

        return [(rng.randint(-most, most), factors()) for _ in range(rng.randint(1, n))]

    def spelt(terms):
        names = (" ".join("~" * (v < 0) + f"x{abs(v)}" for v in product) for _, product in terms)
        return " ".join(f"{w:+} {name}" for (w, _), name in zip(terms, names, strict=True))

    def total(terms, assignment):
        return sum(w for w, product in terms if set(product) <= set(assignment))

    every = list(oracles.assignments(range(1, n + 1)))
    values, lines = dict.fromkeys(every, 0), []
    if kind in ("min", "max"):
        goal = terms()
        values, lines = {a: total(goal, a) for a in every}, [f"{kind}: {spelt(goal)} ;"]
    count = rng.randint(1, 4)
    for _ in range(count):
        row, relation = terms(), rng.choice([*COMPARISONS, ">=", "<="])
        bound = total(row, rng.choice(every))
        cost = rng.choice([None, rng.randint(0, most)]) if kind == "soft" else None
        lines.append(f"{'' if cost is None else [cost]} {spelt(row)} {relation} {bound};")
        for a in [a for a in values if not COMPARISONS[relation](total(row, a), bound)]:
            if cost is None:
                del values[a]
            else:
                values[a] += cost
    if kind == "soft":
        top = rng.choice(["", rng.randint(1, 2 * most)])
        lines.insert(0, f"soft: {top} ;")
        values = {a: value for a, value in values.items() if not top or value < top}
    text = "\n".join([f"* #variable= {n} #constraint= {count}", *lines, ""])
    return Case(text, values if kind else dict.fromkeys(values), kind == "max")


def random_dimacs(rng, n=6):
    solutions, lines = set(oracles.assignments(range(1, n + 1))), []
    for _ in range(rng.randint(1, 5)):
        x = [rng.choice((-1, 1)) * rng.randint(1, n) for _ in range(rng.randint(1, 7))]
        k, relation = rng.randint(0, len(x)), rng.choice(["<=", ">="])
        weights, words = [rng.randint(1, 9) for _ in x], " ".join(map(str, x))
        pairs = " ".join(f"{w}*{literal}" for w, literal in zip(weights, x, strict=True))
        kind = rng.randrange(5)
        lines.append(
            [
                f"{words} 0",
                f"x{rng.choice(['', ' '])}{words} 0",
                f"k {k} {words} 0",
                f"{words} {relation} {k}",
                f"w {pairs} {relation} {4 * k}",
            ][kind]
        )
        for a in list(solutions):
            true = [w for w, literal in zip(weights, x, strict=True) if literal in a]
            compare = COMPARISONS[relation]
            verdicts = true, len(true) % 2, len(true) >= k, compare(len(true), k)
            if not [*verdicts, compare(sum(true), 4 * k)][kind]:
                solutions.remove(a)
    first = f"p {rng.choice(['cnf', 'knf', 'cnf+'])} {n} {len(lines)}"
    return Case("\n".join([first, *lines, ""]), dict.fromkeys(solutions))


def has_objective(problem):
    return problem.system.goal is not None


@pytest.mark.thinned(2)
@pytest.mark.parametrize("make", [random_opb, random_dimacs])
@pytest.mark.parametrize("seed", sweep(range(20), quick=[0]))
def test_the_formula_has_exactly_the_solutions_of_the_file(make, seed, file):
    rng = random.Random(seed)
    for _ in range(25):
        case = make(rng)
        problem, wanted = PseudoBoolean(read_constraints(file(case.text))), set(case.values)
        if has_objective(problem):
            k = rng.choice([0, *case.values.values()])
            problem = problem.at(k)
            wanted = {a for a, v in case.values.items() if (v >= k if case.maximise else v <= k)}
        assert oracles.projections(cnfkit.encode(problem).formula, range(1, 7)) == wanted, case.text
        stored = PseudoBoolean.from_record(problem.record())
        for assignment in oracles.assignments(range(1, 7)):
            solution = {"model": list(assignment)}
            if assignment in wanted:
                stored.check(solution)
                assert stored.objective(solution) == case.values[assignment]
            else:
                with pytest.raises(CheckError):
                    stored.check(solution)


@pytest.mark.thinned(2)
@pytest.mark.parametrize("strategy", ["auto", "down", "maxsat"])
@pytest.mark.parametrize("seed", sweep(range(10), quick=[0]))
def test_the_optimum_and_the_count(strategy, seed, file, warm_solvers):
    rng = random.Random(f"{strategy}{seed}")
    for _ in range(8):
        case = random_opb(rng, most=None if strategy != "maxsat" else 1000)
        problem = PseudoBoolean(read_constraints(file(case.text)))
        if has_objective(problem):
            result = cnfkit.solve(problem, strategy=strategy)
            assert result.status == ("OPTIMAL" if case.values else "UNSAT")
            assert result.objective == case.optimum
            assert cnfkit.count(problem).count == [*case.values.values()].count(case.optimum)
        else:
            assert cnfkit.solve(problem).status == ("SAT" if case.values else "UNSAT")
            assert cnfkit.count(problem).count == len(case.values)


@pytest.mark.parametrize("seed", sweep(range(20), quick=[0]))
def test_branch_and_bound_alone(seed, file):
    rng, searched = random.Random(seed), 0
    for _ in range(20):
        case = random_opb(rng, n=8, most=rng.choice([3, 1000, 2**36]))
        problem = PseudoBoolean(read_constraints(file(case.text)))
        optimising = has_objective(problem)
        problem = problem if optimising else problem.for_any_solution()
        bounds = Bounds(problem, deciding=not optimising)
        for _ in branch_and_bound(bounds, EncodeOptions()):
            pass
        if bounds.closed:
            searched += 1
            assert bounds.known.infeasible == (not case.values), case.text
            assert not optimising or bounds.known.primal == case.optimum, case.text
    assert searched > 16


def test_false_multipliers_cannot_give_a_false_bound(file, monkeypatch):
    from highspy import Highs

    rng, honest = random.Random(1), Highs.getSolution

    def lying(highs):
        solution = honest(highs)
        solution.row_dual = [y * rng.uniform(-1, 3) + rng.random() for y in solution.row_dual]
        return solution

    monkeypatch.setattr(Highs, "getSolution", lying)
    cases = [random_opb(rng, most=50) for _ in range(30)]
    for case in [case for case in cases if case.optimum is not None]:
        problem = PseudoBoolean(read_constraints(file(case.text)))
        bounds = Bounds(problem)
        list(branch_and_bound(bounds, EncodeOptions()))
        assert bounds.interval[case.maximise] == case.optimum


def test_counting_beats_clause_learning_on_pigeons(file):
    written = io.BytesIO()
    cnfkit.write(cnfkit.as_opb(cnfkit.Pigeonhole(30, 29)), written, plain=True)
    result = cnfkit.solve(PseudoBoolean(read_constraints(file(written.getvalue().decode()))))
    assert (result.status, result.proved_by) == ("UNSAT", "linear-programming")


def test_a_cnf_says_that_it_leaves_the_objective_out(file):
    problem = PseudoBoolean(read_constraints(file("min: +1 x1 ;\n+1 x1 +1 x2 >= 1 ;\n")))
    with pytest.warns(CnfkitWarning, match="leaves the objective out"):
        cnfkit.encode(problem)


def test_k_needs_an_objective(file):
    with pytest.raises(InputError, match="has none"):
        PseudoBoolean(read_constraints(file("+1 x1 >= 1 ;\n")), 3)


@pytest.mark.parametrize("stated", [cnfkit.encode, cnfkit.as_opb, cnfkit.as_knf])
def test_unequal_sums_keep_their_count_when_written(stated, file, tmp_path, warm_solvers):
    text = "+1 x1 +2 x2 != 3 ;\n+1 x1 x3 +1 x2 != 1 ;\n+1 x3 != 7 ;\n"
    cnfkit.write(stated(PseudoBoolean(read_constraints(file(text)))), tmp_path / "f")
    assert cnfkit.count(cnfkit.read_cnf(tmp_path / "f")).count == 3


def test_a_projection_counts(file):
    system = read_constraints(file("p cnf 4 1\nc ind 1 2 0\nx1 2 3 0\n"))
    assert cnfkit.count(PseudoBoolean(system)).count == 4


def test_why_names_the_constraints_that_conflict(file, warm_solvers):
    text = "p cnf 5 6\n4 5 0\nx4 5 0\nx1 2 0\n-3 0\nk 1 4 5 0\nk 2 1 2 3 0\n"
    result = cnfkit.solve(PseudoBoolean(read_constraints(file(text))), why=True)
    assert result.facts["why"] == {"constraints": ["clause 2", "XOR 2", "sum 2"]}


@pytest.mark.parametrize(
    ("text", "conflict"),
    [
        ("2 x1 3 x2 >= 4;\n1 x3 >= 1;\n1 x1 x2 = 0;\n", ["sum 1", "sum 3"]),
        ("1 x1 2 x2 != 3;\n1 x3 != 0;\n1 x1 x2 != 0;\n", ["sum 1", "sum 3"]),
        ("soft: 2;\n[2] 1 x1 >= 1;\n[2] 1 x2 >= 1;\n1 x2 = 0;\n", ["sum 2", "sum 3"]),
        ("min: 1 x1 -1 x2;\n1 x1 1 x2 >= 1;\n1 x1 -1 x2 >= 0;\n", ["sum 2"]),
    ],
)
def test_why_with_products_costs_and_an_optimum_of_zero(text, conflict, file, warm_solvers):
    result = cnfkit.solve(PseudoBoolean(read_constraints(file(text))), why=True, jobs=1)
    assert result.facts["why"] == {"constraints": conflict}


def test_a_backbone_has_the_names_of_the_file(file, warm_solvers):
    problem = PseudoBoolean(read_constraints(file("* c\n2 ann 3 ~bo 1 cy >= 5;")))
    assert cnfkit.solve(problem, backbone=True).facts["backbone"] == {"ann": True, "bo": False}
