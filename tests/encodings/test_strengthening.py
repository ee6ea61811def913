"""A strengthened formula has the same solutions, whatever the floats propose."""

import io
from itertools import combinations
from random import Random

import numpy as np
import pytest

import cnfkit
from cnfkit import InputError, PseudoBoolean, read_constraints
from cnfkit.cnf.sums import Sums
from cnfkit.encodings.strengthening import cores, cuts, step
from cnfkit.encodings.strengthening.relaxation import Relaxation
from tests import oracles
from tests.problems.test_pseudo_boolean import Case, random_opb
from tests.support import sweep


def spelt(terms):
    return " ".join(f"{w:+} {'~' * (x < 0)}x{abs(x)}" for w, x in terms)


def random_program(rng, n=8):
    """Covering, packing and knapsack rows, whose relaxation says much but not all."""
    every, rows = list(oracles.assignments(range(1, n + 1))), []
    for _ in range(rng.randint(3, 9)):
        x = [rng.choice([1, 1, 1, -1]) * v for v in rng.sample(range(1, n + 1), rng.randint(2, 6))]
        weights = [rng.randint(1, most) for most in [rng.choice([1, 1, 3, 50])] for _ in x]
        relation = rng.choice([">=", ">=", "<=", "="][: 3 + (len(rows) == 0)])
        rows.append((dict(zip(x, weights, strict=True)), relation, max(sum(weights) // 3, 1)))
    most = rng.choice([1, 9, 1000, 2**70])
    goal = {v: rng.randint(-most // 3, most) for v in range(1, n + 1)}

    def total(terms, assignment):
        return sum(terms.get(literal, 0) for literal in assignment)

    def text(terms):
        return spelt((w, x) for x, w in terms.items())

    signs = {">=": [0, 1], "<=": [-1, 0], "=": [0]}
    values = {
        a: total(goal, a)
        for a in every
        if all(np.sign(total(row, a) - bound) in signs[how] for row, how, bound in rows)
    }
    lines = [f"min: {text(goal)};", *(f"{text(row)} {how} {k};" for row, how, k in rows)]
    return Case("\n".join([f"* #variable= {n} #constraint= {len(rows)}", *lines, ""]), values)


@pytest.fixture(params=["both", "duals", "cores", "few cores", "wrong duals"])
def methods(request, monkeypatch):
    if request.param == "cores":
        monkeypatch.setattr(step, "relaxed", lambda *given: None)
    elif request.param == "few cores":
        monkeypatch.setattr(cores, "_PROPAGATIONS", 40)
    elif request.param != "both":
        monkeypatch.setattr(cores, "_PROPAGATIONS", 0)
    if request.param == "wrong duals":
        bound, noise = Relaxation._bound, np.random.default_rng(1).normal

        def wrong(self, multipliers, *others):
            changed = multipliers * noise(1, 0.2, len(multipliers)) + noise(
                0, 0.1, len(multipliers)
            )
            return bound(self, changed, *others)

        monkeypatch.setattr(Relaxation, "_bound", wrong)


@pytest.mark.filterwarnings("ignore::cnfkit.CnfkitWarning")
@pytest.mark.parametrize("make", [random_program, random_opb])
@pytest.mark.parametrize("seed", sweep(range(8), quick=[0]))
def test_the_solutions_are_the_same(file, methods, make, seed):
    rng = Random(seed)
    for _ in range(15):
        case = make(rng)
        problem, wanted = PseudoBoolean(read_constraints(file(case.text))), set(case.values)
        if problem.system.goal is not None:
            sign = -1 if case.maximise else 1
            best = sorted({sign * value for value in case.values.values()}) or [0]
            k = rng.choice([best[0] - 1, *best[:4]])
            problem, wanted = (
                problem.at(sign * k),
                {a for a in wanted if sign * case.values[a] <= k},
            )
        formula = cnfkit.encode(problem, strengthen=True).formula
        assert oracles.projections(formula, range(1, problem.system.variables + 1)) == wanted


@pytest.mark.parametrize("seed", sweep(range(8), quick=[0]))
def test_groups_in_the_objective_keep_the_solutions(file, seed):
    """By default, the objective is rewritten wherever at most one of its literals is true."""
    rng, variables = Random(seed), range(1, 8)
    for _ in range(30):
        most, sign = rng.choice([1, 3, 40, 2**70]), rng.choice([1, -1])
        goal = [
            (rng.randint(-most, most), rng.choice([-v, v])) for v in rng.choices(variables, k=9)
        ]
        groups = [[rng.choice([-v, v, v]) for v in rng.sample(variables, 4)] for _ in range(2)]
        relations = rng.choices(["<=", "="], k=2)
        values = {
            a: sum(w for w, x in goal if x in a)
            for a in oracles.assignments(variables)
            if all(
                (how == "=") <= len({*a} & {*x}) <= 1
                for x, how in zip(groups, relations, strict=True)
            )
        }
        lines = [f"{'min' if sign > 0 else 'max'}: {spelt(goal)};"]
        lines += [
            f"{spelt((1, x) for x in g)} {how} 1;" for g, how in zip(groups, relations, strict=True)
        ]
        system = read_constraints(file("\n".join(["* #variable= 7 #constraint= 2", *lines, ""])))
        formula = cnfkit.encode(
            PseudoBoolean(system, k := rng.choice([0, *values.values()]))
        ).formula
        wanted = {a for a, value in values.items() if sign * value <= sign * k}
        assert oracles.projections(formula, variables) == wanted


def test_any_sum_of_rows_gives_a_valid_cut(file):
    rng, found = Random(1), 0
    for _ in range(40):
        case = random_program(rng)
        system = read_constraints(file(case.text))
        rows = Sums.joined([system.sums, Sums.from_clauses(system.clauses)]).over_variables()
        relaxation = Relaxation(rows, np.zeros(8, dtype=np.int64))
        multipliers = np.array([rng.choice([0, 0.5, rng.uniform(-9, 9)]) for _ in rows.lengths])
        if cut := cuts._gomory(relaxation, multipliers, np.array(rng.choices([True, False], k=8))):
            found += bool(case.values)
            for weights, bound in cut, cuts._scaled_down(*cut):
                assert all(weights @ (np.array(a) > 0) >= bound for a in case.values)
    assert found > 10


def test_unit_propagation_sees_what_the_relaxation_shows():
    """Twelve pigeons do not fit eleven holes, which takes resolution millions of steps."""
    assert [] in cnfkit.encode(cnfkit.Pigeonhole(12, 11), strengthen=True).formula
    assert [] not in cnfkit.encode(cnfkit.Pigeonhole(12, 11)).formula


@pytest.mark.parametrize("k", [2, 3, 4, 5])
def test_graph_problems_are_counted_and_decoded(file, k):
    graph = cnfkit.read_graph("gen:gnp:11:0.4:1")
    edges = {tuple(edge) for edge in np.sort(graph.edges).tolist()}
    sets = [s for s in oracles.subsets(range(11)) if edges.isdisjoint(combinations(s, 2))]
    stream = io.BytesIO()
    cnfkit.write(cnfkit.encode(cnfkit.IndependentSet(graph, k), strengthen=True), stream)
    stored = cnfkit.read_cnf(file(stream.getvalue()))
    assert cnfkit.count(stored).count == sum(len(s) >= k for s in sets)
    assert len(cnfkit.names(stored)) == 11


def test_a_formula_with_an_objective(sh, file):
    file("a + b + c >= 2\nc + d >= 1\nminimize 3*a + 4*b + 5*c + 2*d\n", "f.txt")
    counts = [sh(f"cnfkit formula f.txt -k {k} --strengthen --count").stdout for k in (7, 9)]
    assert [text.split()[-1] for text in counts] == ["0", "3"]


def test_a_proof_says_that_it_trusts_the_bounds(sh):
    assert "the bounds of --strengthen" in sh("cnfkit pigeonhole 9 --strengthen --certify").stdout


def test_quantifiers_are_refused(file):
    with pytest.raises(InputError, match="quantifiers"):
        cnfkit.encode(
            cnfkit.Propositional(cnfkit.read_formula(file("forall a. a | b"))), strengthen=True
        )
