"""Decimals that a float cannot hold, negative optima, and counts of thousands of digits."""

import json
import pickle
from decimal import Decimal
from fractions import Fraction
from itertools import product
from random import Random

import pytest

import cnfkit
from cnfkit import Clique, Graph, IndependentSet, Matching
from cnfkit.report.plain import json_line
from cnfkit.support.digits import as_float, with_point
from tests.problems import variants
from tests.problems.test_weighted import KINDS, on_edges, on_vertices
from tests.support import sweep

pytestmark = pytest.mark.usefixtures("warm_solvers")
VALUES = "objective", "lower_bound", "upper_bound"
FINE = "1.00000000000000001"


def instance(kind, random, draw):
    """A graph, and the value of each solution."""
    order = random.randint(6, 9)
    edges = variants.random_edges(random, order, 0.8 if kind is Clique else 0.3)
    weights = [draw() for _ in (edges if kind is Matching else range(order))]
    if kind is Matching:
        return on_edges(order, edges, weights), variants.matchings(edges, weights)
    values = variants.vertex_sets(edges, weights, joined=kind is Clique)
    return on_vertices(order, edges, weights), values


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", sweep(range(25), quick=range(2)))
def test_the_optimum_is_exact_and_can_be_given_back(kind, seed):
    random = Random(seed)
    graph, values = instance(
        kind, random, lambda: Fraction(random.randint(205 * 10**13, 225 * 10**13), 10**15)
    )
    best, result = max(values.values()), cnfkit.solve(kind(graph, weighted=True), jobs=1)
    assert {Fraction(str(getattr(result, key))) for key in VALUES} == {best}
    assert result.objective == result.lower_bound == result.upper_bound == pytest.approx(best + 0.0)
    digits, floats = (json.loads(json_line(result), parse_float=to) for to in (Decimal, float))
    assert digits["objective"] == digits["lower_bound"] <= best == digits["upper_bound"]
    dumped = json.loads(json.dumps(result.as_dict()))
    for k in result.objective, digits["upper_bound"], floats["objective"], dumped["upper_bound"]:
        assert cnfkit.solve(kind(graph, k, True), jobs=1).status == "SAT"
    assert cnfkit.solve(kind(graph, best + Fraction(1, 10**15), True), jobs=1).status == "UNSAT"


def test_as_a_plain_float_a_bound_errs_on_the_safe_side():
    for units in range(8 * 10**15, 8 * 10**15 + 50):
        lower, upper = with_point(units, 15), with_point(units, 15, up=True)
        exact = Fraction(units, 10**15)
        assert Fraction(json.dumps(lower)) <= exact <= Fraction(json.dumps(upper))
        assert Fraction(f"{lower:,}") == exact == Fraction(str(pickle.loads(pickle.dumps(upper))))


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("g.dimacs", "p edge 2 1\ne 1 2 W\n"),
        ("g.dimacs", "p edge 2 1\ne 1 2 +W\n"),
        ("g.edges", "a b W\nb c 1\n"),
        ("g.edges", "a b {'weight': W}\nb c {'weight': 1}\n"),
        ("g.csv", "from,to,weight\na,b,W\n"),
        ("g.json", '[["a", "b", W], ["b", "c", 1]]'),
        ("g.json", "[('a', 'b', W), ('b', 'c', 1)]"),
        ("g.gml", "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 weight W ] ]"),
        ("g.dot", "graph { a -- b [weight=W] }"),
        ("g.net", "*Vertices 2\n*Edges\n1 2 W\n"),
        ("g.mtx", "%%MatrixMarket matrix coordinate real symmetric\n2 2 1\n2 1 W\n"),
        ("g.graph", "2 1 1\n2 W\n1 W\n"),
        ("g.tgf", "1\n2\n#\n1 2 W\n"),
        ("g.txt", "0 W 0\nW 0 1\n0 1 0\n"),
        ("g.adj", "a: b(W), c(1)\nb: a(W)\nc: a(1)\n"),
        ("g.lgl", "# a\nb W\n"),
        (
            "g.graphml",
            '<graphml><graph><node id="a"/><node id="b"/>'
            '<edge source="a" target="b" weight="W"/></graph></graphml>',
        ),
        (
            "g.gexf",
            '<gexf><graph><nodes><node id="a"/><node id="b"/></nodes>'
            '<edges><edge source="a" target="b" weight="W"/></edges></graph></gexf>',
        ),
    ],
)
def test_no_format_drops_digits_in_silence(tmp_path, name, text):
    (tmp_path / name).write_text(text.replace("W", FINE))
    named = {"g.graph": "metis", "g.tgf": "tgf", "g.lgl": "lgl", "g.txt": "matrix"}
    graph = cnfkit.read_graph(tmp_path / name, named.get(name))
    with pytest.warns(cnfkit.CnfkitWarning, match="rounded to 15"):
        assert cnfkit.solve(Matching(graph, weighted=True)).objective == 1


@pytest.mark.parametrize("weight", [FINE, Decimal(FINE), Fraction(FINE), Fraction(2, 9), "1e-400"])
def test_no_object_drops_digits_in_silence(weight):
    with pytest.warns(cnfkit.CnfkitWarning, match="rounded"):
        cnfkit.solve(Clique(on_vertices(1, [], [weight]), weighted=True))


def test_the_weights_of_vertices_are_rounded_with_a_warning(tmp_path, sh):
    (graph := tmp_path / "g.dimacs").write_text(f"p edge 2 1\nn 1 {FINE}\nn 2 1\ne 1 2\n")
    (weights := tmp_path / "w.csv").write_text(f"1,{FINE}\n2,1\n")
    for option in "--weighted", f"--weights {weights}":
        assert "rounded" in sh(f"cnfkit independent-set {graph} --count {option}").stderr


def test_a_decimal_too_large_to_round_is_refused():
    with pytest.raises(cnfkit.InputError, match="if it has decimals"):
        Matching(Graph.from_edges([(0, 1, f"{2**52}.5")]), weighted=True)


def test_zeros_are_no_lost_digits():
    assert [as_float(t) for t in ("2.5" + "0" * 30, "0.0", "0e99999999999999999999")] == [2.5, 0, 0]


@pytest.mark.parametrize("k", ["1e-07", "-0.5"])
def test_k_takes_any_number_that_json_prints(tmp_path, sh, k):
    (graph := tmp_path / "g.edges").write_text("a b 0.0000001\n")
    assert sh.json(f"cnfkit max-matching {graph} --weighted -k {k} --solve")["status"] == "SAT"


def check_questions(subject, assume, best, count):
    options = {"assume": assume, "jobs": 1}
    assert cnfkit.count(subject, **options).count == count
    listed = list(cnfkit.solutions(subject, **options))
    assert [result.objective for result in listed] == [best] * count
    assert [result.objective for result in cnfkit.sample(subject, 2, **options)] == [best] * 2
    result = cnfkit.solve(subject, backbone=True, why=True, **options)
    assert (result.status, result.objective) == ("OPTIMAL", best)
    assert cnfkit.solve(subject, certify=True, **options).objective == best
    return result.facts.get("backbone")


@pytest.mark.filterwarnings("ignore::cnfkit.CnfkitWarning")
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", sweep(range(6), quick=range(1)))
def test_an_assumption_makes_the_optimum_of_a_graph_negative(tmp_path, kind, seed):
    random = Random(seed)
    edges = [(0, 1), (0, 4), (1, 2), (2, 3), (3, 4)]
    weights = [Fraction(-19, 2), *(random.randint(-1, 2) for _ in range(4))]
    if kind is Matching:
        graph, conflict = on_edges(5, edges, weights), lambda a, b: {*edges[a]} & {*edges[b]}
    else:
        graph = on_vertices(5, edges, weights)
        conflict = lambda a, b: ((a, b) in edges) == (kind is IndependentSet)  # noqa: E731
    sets = ([0, *(i + 1 for i in range(4) if bits[i])] for bits in product((0, 1), repeat=4))
    values = [
        sum(weights[i] for i in chosen)
        for chosen in sets
        if not any(conflict(a, b) for a in chosen for b in chosen if a < b)
    ]
    problem = kind(graph, weighted=True)
    cnfkit.write(cnfkit.encode(problem, weighted=True), tmp_path / "f")
    for subject in problem, cnfkit.read_cnf(tmp_path / "f"):
        check_questions(subject, [1], max(values), values.count(max(values)))


@pytest.mark.filterwarnings("ignore::cnfkit.CnfkitWarning")
@pytest.mark.parametrize("assume", [[], [1]])
@pytest.mark.parametrize("seed", sweep(range(6), quick=range(1)))
def test_a_negative_optimum_of_opb(tmp_path, seed, assume):
    random = Random(seed)
    weights = [random.randint(-2, 1), -3, *(random.randint(-2, 1) for _ in range(2))]
    terms = " ".join(f"{weight:+} x{i}" for i, weight in enumerate(weights, 1))
    (tmp_path / "f.opb").write_text(f"min: {terms} ;\n-1 x1 -1 x2 -1 x3 -1 x4 >= -2 ;\n")
    models = [x for x in product((0, 1), repeat=4) if sum(x) <= 2 and (x[0] or not assume)]
    values = {x: sum(w * bit for w, bit in zip(weights, x, strict=True)) for x in models}
    optima = [x for x in models if values[x] == min(values.values())]
    fixed = {str(i + 1): bool(optima[0][i]) for i in range(4) if len({x[i] for x in optima}) == 1}
    problem = cnfkit.PseudoBoolean(cnfkit.read_constraints(tmp_path / "f.opb"))
    cnfkit.write(cnfkit.encode(problem, weighted=True), tmp_path / "f")
    for subject in problem, cnfkit.read_cnf(tmp_path / "f"):
        assert check_questions(subject, assume, values[optima[0]], len(optima)) == fixed


@pytest.mark.parametrize("cubes", sweep([None, 2], quick=[None]))
def test_ganak_gives_a_count_of_thousands_of_digits(tmp_path, cubes):
    pytest.importorskip("pyganak")
    clauses = "".join(f"1 {other} 0\n" for other in range(2, 15001))
    (tmp_path / "f").write_text(f"p cnf 15000 15000\n1 0\n{clauses}")
    options = {"cubes": cubes, "checkpoint": cubes and tmp_path / "saved"}
    for _ in range(2 if cubes else 1):
        result = cnfkit.count(cnfkit.read_cnf(tmp_path / "f"), **options)
        assert result.count == 2**14999 == Decimal(str(result.count))
    assert json.loads(json_line(result), parse_int=Decimal)["count"] == 2**14999
    assert str(result.count) in repr(result)


@pytest.mark.slow
def test_bench_keeps_a_long_count_and_reads_it_again(tmp_path, sh):
    (tmp_path / "f").write_text("p cnf 440000 1\n1 0\n")
    for _ in range(2):
        sh("cnfkit bench 'solve {file} --count' -p file=f")
    _, row = (tmp_path / "results.csv").read_text().splitlines()
    count = max(row.split(","), key=len)
    assert (len(count), count[-9:]) == (132453, f"{pow(2, 439999, 10**9):09}")
