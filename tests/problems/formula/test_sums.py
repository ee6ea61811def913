from itertools import combinations
from random import Random

import numpy as np
import pytest

import cnfkit
from cnfkit import CheckError, CnfkitWarning, InputError, LimitError, Propositional
from cnfkit.core.encoded import encode_problem
from cnfkit.core.options import EncodeOptions
from cnfkit.encodings.registry import PB
from cnfkit.problems.formula.read.parsing import parse_formula
from tests.problems.formula import oracle
from tests.problems.formula.test_parsing import table
from tests.problems.formula.test_problem import every_method, problem_of
from tests.problems.support import decoded_solutions
from tests.support import sweep

# Many random bounds are out of their sum's reach.
pytestmark = pytest.mark.filterwarnings("ignore:.*each name counts as 0 or 1")

SCALES = [1, 7, 2**40, 10**25]
# It names every variable, in the oracle's order.
ALL_NAMES = "atleast", 0, [*oracle.NAMES]


def forests(seed, count, depth=2, scales=SCALES):
    random = Random(seed)
    for _ in range(count):
        scale = random.choice(scales)
        size = random.randint(1, 2)
        yield [ALL_NAMES, *(oracle.random_tree(random, depth, scale) for _ in range(size))]


def found(problem, **options):
    encoded = encode_problem(problem, EncodeOptions(**options), quiet=True)
    rows = (solution["values"] for solution in decoded_solutions(encoded))
    return sorted(rows, key=lambda row: [*row.values()])


def optimisations(seed, count, scales=SCALES):
    """Texts with an objective, each with the value of every solution and the best of those."""
    random = Random(seed)
    for forest in forests(seed, count, depth=1):
        terms = oracle.random_sum(random, 1, random.choice(scales))
        word, best = random.choice([("minimize", min), ("maximize", max)])
        lines = [*map(oracle.text, forest), f"{word} {oracle.sum_text(terms)}"]
        rows = [(oracle.total(terms, row), row) for row in oracle.solutions(forest, oracle.NAMES)]
        yield "\n".join(lines), rows, best((value for value, _ in rows), default=None)


@every_method
@pytest.mark.parametrize("seed", sweep(range(20), [0]))
def test_one_solution_for_each_row_of_the_truth_table(method, seed):
    for forest in forests(f"{method}{seed}", 40, depth=1 + (method != "distribute")):
        assert found(problem_of(forest), encoding=method) == oracle.solutions(forest, oracle.NAMES)


@pytest.mark.parametrize("pb", [encoding.name for encoding in PB])
def test_every_encoding_of_sums(pb):
    for forest in forests(pb, 6, scales=[1, 7]):
        assert found(problem_of(forest), pb=pb) == oracle.solutions(forest, oracle.NAMES)


def test_the_evaluation_of_one_row_and_of_whole_tables():
    rows = oracle.rows(oracle.NAMES)
    columns = [sum(row[name] << i for i, row in enumerate(rows)) for name in oracle.NAMES]
    for forest in forests("tables", 60):
        sentence = problem_of(forest).sentence
        assert table(sentence) == [all(oracle.holds(t, row) for t in forest) for row in rows]
        assert sentence.evaluate(columns, 2 ** len(rows) - 1) == [
            sum(oracle.holds(tree, row) << i for i, row in enumerate(rows)) for tree in forest
        ]


def test_the_disjunctive_form():
    for forest in forests("dnf", 40, depth=1):
        terms, rows = problem_of(forest).terms(), oracle.rows(oracle.NAMES)
        covered = [row for row in rows if any(term.items() <= row.items() for term in terms)]
        assert covered == oracle.solutions(forest, oracle.NAMES)


def test_distribute_gives_the_minimal_clauses_or_stops_at_the_limit():
    def clauses(text):
        return sorted(
            map(sorted, cnfkit.encode(Propositional(text), encoding="distribute").formula)
        )

    many = " + ".join(f"x{i}" for i in range(60))
    assert clauses(f"60*y + {many} >= 60") == [[1, v] for v in range(2, 62)]
    assert clauses("a + b + c + d <= 2") == sorted(map(sorted, combinations([-1, -2, -3, -4], 3)))
    with pytest.raises(LimitError):
        clauses(" + ".join(f"{i}*x{i}" for i in range(60)) + " >= 900")


@pytest.mark.usefixtures("warm_solvers")
def test_tautology_backbone_why_and_quantifiers():
    random = Random(0)
    for forest in forests("questions", 12):
        rows, method = (
            oracle.solutions(forest, oracle.NAMES),
            random.choice(["tseitin", "switching"]),
        )
        refuted = cnfkit.solve(problem_of(forest, refute=True), encoding=method)
        assert refuted.facts == {"tautology": len(rows) == 32}
        facts = cnfkit.solve(problem_of(forest), encoding=method, backbone=True, why=True).facts
        if rows:
            fixed = {n: v for n, v in rows[0].items() if all(row[n] == v for row in rows)}
            assert facts["backbone"] == fixed
        else:
            assert not oracle.solutions([forest[x["line"] - 1] for x in facts["why"]], oracle.NAMES)
        prefix = [(random.random() < 0.4, name) for name in oracle.NAMES]
        lines = [f"{'forall' if universal else 'exists'} {name}" for universal, name in prefix]
        result = cnfkit.solve(Propositional("\n".join([*lines, *map(oracle.text, forest)])))
        truth = oracle.quantified(prefix, rows.__contains__, {})
        assert (result.status == "SAT", result.checked) == (truth, True)


@every_method
def test_a_bound_on_the_objective(method):
    for text, rows, best in optimisations(method, 12):
        for k in {value for value, _ in rows[:2]} | {(best or 0) - 1}:
            sign = 1 if "minimize" in text else -1
            expected = [row for value, row in rows if sign * value <= sign * k]
            assert found(Propositional(text, k=k), encoding=method) == expected


@pytest.mark.usefixtures("warm_solvers")
@pytest.mark.parametrize("strategy", ["auto", "up", "down", "binary", "maxsat"])
@pytest.mark.parametrize("seed", sweep(range(10), [0]))
def test_the_optimum_and_its_count(strategy, seed):
    scales = {"auto": SCALES, "binary": SCALES[:3], "maxsat": SCALES[:3]}.get(strategy, [1, 3])
    cases = optimisations(f"{strategy}{seed}", 4, scales)
    for (text, rows, best), method in zip(cases, Propositional.encodings, strict=True):
        options = {"strategy": strategy, "encoding": method, "jobs": 1}
        result = cnfkit.solve(Propositional(text), **options)
        assert (result.status, result.objective) == ("OPTIMAL" if rows else "UNSAT", best)
        optimal = [row for value, row in rows if value == best]
        assert cnfkit.count(Propositional(text), **options).count == len(optimal)


@pytest.mark.usefixtures("warm_solvers")
def test_files_remember_sums_and_the_objective(tmp_path):
    path, text = tmp_path / "sums", "3*a + 2*b - c <= 3\nminimize 1 - 4*a - 3*(b & ~c) + c"
    cnfkit.write(cnfkit.encode(Propositional(text), weighted=True), path)
    result = cnfkit.solve(cnfkit.read_cnf(path))
    assert (result.status, result.objective) == ("OPTIMAL", -3)
    cnfkit.write(cnfkit.encode(Propositional(text, k=-2)), path)
    assert cnfkit.read_cnf(path).problem == Propositional(text, k=-2)
    with pytest.warns(CnfkitWarning, match="objective is left out"):
        cnfkit.write(cnfkit.encode(Propositional(text)), path)
    assert cnfkit.count(cnfkit.read_cnf(path)).count == 6


def test_a_release_without_sums_finds_no_sentence_in_their_header():
    assert Propositional("a").record()["sentence"].keys() == {
        "names",
        "nodes",
        "constraints",
        "prefix",
    }
    for text in "a + b > 1", "a; minimize a":
        assert "sentence" not in Propositional(text).record()


@pytest.mark.usefixtures("warm_solvers")
def test_the_bound_can_be_part_of_a_conflict():
    why = cnfkit.solve(Propositional("maximize a + b\nc\n~a", k=2), why=True).facts["why"]
    assert why == [
        {"line": 3, "text": "~a"},
        {"line": 1, "text": "maximize a + b, with an objective of at least 2"},
    ]


@pytest.mark.usefixtures("warm_solvers")
def test_backbone_and_why_without_a_bound():
    for text, rows, best in optimisations("explained", 4, SCALES[:3]):
        optimal = [row for value, row in rows if value == best]
        fixed = {
            n: v for row in optimal[:1] for n, v in row.items() if all(r[n] == v for r in optimal)
        }
        assert cnfkit.solve(Propositional(text), backbone=True).facts.get("backbone", {}) == fixed
    why = cnfkit.solve(Propositional("maximize a\na + b > 1\nc\n~b"), why=True).facts["why"]
    assert [line["line"] for line in why] == [2, 4]


@pytest.mark.parametrize("seed", sweep(range(8), [0]))
def test_a_knapsack_with_a_bonus(seed):
    random = Random(seed)
    items = [(random.randint(10, 99), random.randint(10, 999)) for _ in range(30)]
    weights, values = (
        " + ".join(f"{item[side]}*x{i}" for i, item in enumerate(items)) for side in (0, 1)
    )
    text = f"{weights} <= 700\nmaximize {values} + 900*(x0 xor x1) - 5"
    (w0, v0), (w1, v1), *rest = items
    best = {0: 0, w0 + w1: v0 + v1, w0: v0 + 900}
    best[w1] = max(best.get(w1, 0), v1 + 900)
    for weight, value in rest:
        for load, gain in list(best.items()):
            if load + weight <= 700:
                best[load + weight] = max(best.get(load + weight, 0), gain + value)
    method = Propositional.encodings[seed % 3]
    result = cnfkit.solve(Propositional(text), encoding=method, jobs=1)
    assert (result.status, result.objective) == ("OPTIMAL", max(best.values()) - 5)


@pytest.mark.usefixtures("warm_solvers")
def test_an_optimum_of_zero_has_a_proof_if_less_is_conceivable(tmp_path):
    result = cnfkit.solve(Propositional("a -> b; minimize b - a"), proof=tmp_path / "proof")
    assert result.objective == 0
    assert (tmp_path / "proof").exists()


def test_what_does_not_go_together():
    with pytest.raises(InputError, match="there is none"):
        Propositional("a + b > 0", k=1)
    with pytest.raises(InputError, match="nothing to optimise"):
        cnfkit.encode(Propositional("a + b > 0"), weighted=True)
    with pytest.raises(InputError, match="tautology"):
        Propositional("a; minimize a", refute=True)
    with pytest.warns(CnfkitWarning, match="objective is left out"):
        assert Propositional("a; minimize b").terms() == [{"a": True}]


def test_the_check_evaluates_sums_and_the_bound():
    solution = {"values": {"a": True, "b": False}}
    with pytest.raises(CheckError, match="line 2 is false"):
        Propositional("a\n3*a - b < 3").check(solution)
    with pytest.raises(CheckError, match="misses the bound"):
        Propositional("minimize b - a", k=-2).check(solution)


@pytest.mark.parametrize(
    "code",
    [
        *("3*a + 2*b - c <= 4", "2 - a*2 > -b + +c", "2*(a - 3*(b - c)) == -4", "a + b != c + 1"),
        *("sum([a, b, c]) >= 2", "1 < a + b", "a <= b", "a == b + c", "b + c == a", "a != 0"),
        *("2*(a | b) + (c ^ d) + True > 2", "(a + b > 0) + (c - d < 0) == 1", "a + a - a >= 1"),
        *("(a + b >= 1) == (c + d >= 1)", f"{10**30}*a + b > {10**30}"),
        *("np.int64(3) <= np.int8(2)*a + b", "np.dot([3, -2, 1], [a, b, c]) >= np.int64(1)"),
    ],
)
def test_python_operators(code):
    symbols = dict(zip(oracle.NAMES, cnfkit.symbols([*oracle.NAMES]), strict=True))
    expected = [eval(code, {"np": np}, row) for row in oracle.rows(oracle.NAMES)]
    assert table(Propositional(eval(code, {"np": np}, symbols)).sentence) == expected


def test_an_objective_in_python():
    a, b = cnfkit.symbols("a b")
    built = Propositional([a + ~b <= 1, cnfkit.maximize(2 * a - (a & b) + 1)]).sentence
    parsed = parse_formula("a + ~b <= 1\nmaximize 2*a - (a & b) + 1")
    assert (built.nodes, built.objective[:5]) == (parsed.nodes, parsed.objective[:5])
    many = cnfkit.symbols(f"x{i}" for i in range(5000))
    assert Propositional(cnfkit.minimize(sum(many))).sentence.objective.weights == [1] * 5000


def test_expressions_are_still_keys_and_misuse_is_explained():
    a, b = cnfkit.symbols("a b")
    assert {a: 1, b: 2, a + b: 3}[b] == 2
    with pytest.raises(TypeError, match=r"\(1 <= s\) & \(s <= 2\)"):
        _ = 1 <= a + b <= 2
    for misuse, message in [
        (lambda: a / b, "no fractions"),
        (lambda: a + b == 0.5, "whole number, not float"),
        (lambda: a + b <= 1 | a, "in brackets"),
        (lambda: -a | b, "negate with ~"),
        (lambda: Propositional(a + b), "compare a sum"),
        (lambda: Propositional([cnfkit.minimize(a), cnfkit.maximize(b)]), "only one"),
    ]:
        with pytest.raises(InputError, match=message):
            misuse()
