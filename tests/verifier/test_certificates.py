"""Making certificates, and verifying them, as users do."""

import json
import re
from itertools import chain, repeat
from random import Random

import networkx as nx
import pytest

import cnfkit
from cnfkit import CheckError, CnfkitWarning, InputError
from cnfkit.solvers.registry import SOLVERS
from cnfkit.verifier.claims import verified as claim_in
from tests.support import PROGRAMS, ROOT, needs, sweep
from tests.verifier.samples import PROBLEMS, SAMPLES, optimum, ours, parts_of, solve_by

STORED = ROOT / "tests/stored/certificate-1"
CLAIMS = json.loads((STORED / "claims.json").read_text())


@pytest.fixture
def path(tmp_path):
    return tmp_path / "c.cert"


@pytest.mark.parametrize("name", CLAIMS)
def test_each_stored_certificate_still_verifies(name):
    assert cnfkit.verify(STORED / f"{name}.col", STORED / f"{name}.cert").claim == CLAIMS[name]


@pytest.mark.thinned(2)
@pytest.mark.parametrize(("problem", "by"), SAMPLES)
def test_each_bound_hands_over_its_witness(monkeypatch, path, problem, by):
    network = SAMPLES[problem, by]
    assert solve_by(monkeypatch, problem, by, network, certificate=path).proved_by == by
    verified = cnfkit.verify(ours(network), path)
    assert (verified.objective, verified.optimal) == (optimum(problem, network), True)


@pytest.mark.thinned(8)
@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("problem", PROBLEMS)
def test_random_graphs_at_their_optimum_and_on_both_sides(path, problem, seed):
    random = Random(seed)
    for order in 0, 1, 2, 7, 8 if problem == "edge-color" else 26:
        network = nx.gnp_random_graph(order, random.choice([0.1, 0.2, 0.5, 0.8, 1]), seed)
        graph, best = ours(network), optimum(problem, network)
        better = -1 if "color" in problem else 1
        for k in None, best, max(best - better, 0), best + better, best + 3 * better:
            if k is not None and k < 0:
                continue
            result = cnfkit.solve(PROBLEMS[problem](graph, k), certificate=path)
            verified = cnfkit.verify(graph, path)
            if k is None:
                assert (result.status, verified.objective, verified.optimal) == (
                    "OPTIMAL",
                    best,
                    True,
                )
            elif better * k > better * best:
                bound = verified.upper_bound if better > 0 else verified.lower_bound
                assert (result.status, verified.objective) == ("UNSAT", None)
                assert better * best <= better * bound < better * k
            else:
                assert (result.status, verified.objective) == ("SAT", result.objective)


def test_every_reduction_of_an_independent_set_is_followed(path):
    rules = set()
    graphs = [nx.gnp_random_graph(60, 0.06, seed) for seed in range(12)]
    for network in [*graphs, nx.complete_bipartite_graph(4, 6), nx.hypercube_graph(4)]:
        graph = ours(nx.convert_node_labels_to_integers(network))
        result = cnfkit.solve(cnfkit.IndependentSet(graph), certificate=path)
        assert cnfkit.verify(graph, path).upper_bound == result.objective
        rules |= {rule for rule, *_ in parts_of(path.read_bytes())[0]["witness"]["reductions"]}
    assert rules == {"clique", "dominated", "fold"}


def test_from_the_command_line(sh):
    sh("cnfkit color gen:queen:6 --certificate c.gz")
    assert sh("cnfkit verify gen:queen:6 c.gz").stdout == "VERIFIED: the chromatic number is 7\n"
    verified = sh.json("gunzip < c.gz | cnfkit verify gen:queen:6 -")
    assert (verified["status"], verified["objective"]) == ("VERIFIED", 7)
    assert "c.gz: NOT VERIFIED: " in sh.error("cnfkit verify gen:complete:36 c.gz")
    assert "c.gz: NOT VERIFIED: " in sh.error("cnfkit verify gen:complete:36 c.gz --json")


def test_it_holds_for_the_same_graph_in_another_file(file, path):
    network = nx.mycielski_graph(4)
    dimacs = "p edge 11 20\n" + "".join(f"e {u + 1} {v + 1}\n" for u, v in network.edges)
    cnfkit.solve(cnfkit.Coloring(cnfkit.read_graph(file(dimacs))), certificate=path)
    edges = Random(0).sample(list(network.edges), 20)
    table = file("from,to\n" + "".join(f"{v + 1},{u + 1}\n" for u, v in edges), "g.csv")
    verified = cnfkit.verify(table, path)
    assert (verified.objective, verified.paired_by_name) == (4, True)
    from_zero = file("".join(f"{u} {v}\n" for u, v in edges), "g.edges")
    with pytest.warns(CnfkitWarning, match="paired in order"):
        verified = cnfkit.verify(from_zero, path)
    assert (verified.objective, verified.paired_by_name) == (4, False)


def test_a_search_that_ran_out_of_time_has_its_bounds_certified(path):
    graph = cnfkit.read_graph("gen:gnp:250:0.5:1")
    result = cnfkit.solve(cnfkit.Coloring(graph), certificate=path, timeout=1.5)
    verified = cnfkit.verify(graph, path)
    assert (result.status, verified.optimal) == ("FEASIBLE", False)
    assert (verified.lower_bound, verified.upper_bound) == (result.lower_bound, result.upper_bound)


def test_repeated_edges_are_part_of_the_claim(file, path):
    triangle = file("a b\na b\nb c\nb c\nc a\nc a\n", "g.edges")
    cnfkit.solve(cnfkit.EdgeColoring(cnfkit.read_graph(triangle), None, True), certificate=path)
    assert (
        cnfkit.verify(triangle, path).claim == "the chromatic index is 6, counting repeated edges"
    )
    with pytest.raises(CheckError, match="not those of the graph"):
        cnfkit.verify(file("a b\nb c\nc a\n", "h.edges"), path)


@pytest.mark.filterwarnings("ignore::cnfkit.CnfkitWarning")
@pytest.mark.parametrize(
    ("options", "claim", "repeats", "ignored"),
    [
        (
            {},
            "2, ignoring repeated edges and edge weights",
            "once",
            ["repeated edges", "edge weights"],
        ),
        (
            {"multigraph": True},
            "3, counting repeated edges, ignoring edge weights",
            "each",
            ["edge weights"],
        ),
        (
            {"weighted": True},
            "17, counting repeated edges, and an edge of weight w as w edges",
            "by weight",
            [],
        ),
    ],
)
def test_the_claim_says_how_edges_count(file, path, options, claim, repeats, ignored):
    graph = cnfkit.read_graph(file("a b 5\na b 5\nb c 7\n", "g.edges"))
    cnfkit.solve(cnfkit.EdgeColoring(graph, **options), certificate=path)
    verified = cnfkit.verify(graph, path).as_dict()
    assert verified["claim"] == f"the chromatic index is {claim}"
    assert (verified["repeated_edges"], verified["ignored"]) == (repeats, ignored)


def test_a_weight_that_the_format_defines_as_a_number_of_edges_is_not_ignored(file, path):
    graph = cnfkit.read_graph(file("0 3\n3 0\n"), "matrix")
    cnfkit.solve(cnfkit.EdgeColoring(graph, multigraph=True), certificate=path)
    assert cnfkit.verify(graph, path).claim == "the chromatic index is 3, counting repeated edges"


@pytest.mark.filterwarnings("ignore::cnfkit.CnfkitWarning")
@pytest.mark.parametrize(
    ("lines", "ignored"),
    [
        ("e 1 2\ne 1 1", ["self-loops"]),
        ("e 1 2 3", ["edge weights"]),
        ("e 1 2\nn 1 2\nn 2 2", ["vertex weights"]),
        ("e 1 2\nf 1 1\nf 2 1", ["lists of colours"]),
        ("e 1 2 1\ne 1 2 1\nn 1 1", []),
    ],
)
def test_the_claim_names_what_it_ignores_in_the_file(file, path, lines, ignored):
    cnfkit.solve(cnfkit.Coloring(cnfkit.Graph(2, [(0, 1)])), certificate=path)
    verified = cnfkit.verify(file(f"p edge 2 {lines.count('e')}\n{lines}\n"), path)
    assert (verified.ignored, verified.repeated_edges) == (ignored, None)
    assert verified.claim == ", ignoring ".join(["the chromatic number is 2", *ignored])


def test_a_graph_that_leaves_the_question_open_is_refused(file, path):
    edge = cnfkit.read_graph(file("1 2 2\n", "g.edges"))
    cnfkit.solve(cnfkit.EdgeColoring(edge, weighted=True), certificate=path)
    with pytest.raises(InputError, match="several graphs"):
        cnfkit.verify(file("A_\nA?\n", "g.g6"), path)
    with pytest.raises(InputError, match="not a number of edges"):
        cnfkit.verify(file("p edge 2 1\ne 1 2 2.5\n"), path)
    with pytest.raises(cnfkit.LimitError, match="edges, which is the limit"):
        cnfkit.verify(file(f"p edge 2 1\ne 1 2 {2**50}\n"), path)


OPTIONS = [
    {"strategy": "binary"},
    {"amo": "ladder"},
    {"encoding": "order"},
    {"symmetry": False},
    {"weighted": True},
]


@pytest.mark.parametrize("options", sweep(OPTIONS, quick=OPTIONS[:1]), ids=str)
@pytest.mark.parametrize("k", [None, 3])
def test_a_search_of_the_users_choice_is_certified_too(options, k):
    graph = ours(nx.chvatal_graph())
    if k is not None and "strategy" in options:
        options = {"amo": "pairwise"}
    result = cnfkit.solve(cnfkit.Coloring(graph, k), certify=True, **options)
    assert result.status == ("OPTIMAL" if k is None else "UNSAT")
    assert (result.certified, result.facts["certified_against"]) == (True, "problem")


@pytest.mark.parametrize("solver", sweep([s.name for s in SOLVERS if s.proves], quick=["cadical"]))
def test_each_solvers_proof_can_be_a_witness(solver):
    if solver in PROGRAMS:
        needs(solver)
    snark = cnfkit.EdgeColoring(cnfkit.read_graph("gen:flower:5"))
    result = cnfkit.solve(snark, certify=True, solver=solver)
    assert (result.objective, result.proved_by, result.certified) == (4, "solver", True)


def test_a_solver_that_lies_is_found_out(sh):
    liar = sh.script("liar", 'echo 0 > "$1"; echo s UNSATISFIABLE')
    line = f"cnfkit color gen:queen:6 -k 7 --amo ladder --certify --solver-cmd '{liar} {{proof}}'"
    assert re.search("rejects|there is a solution", sh.error(line))


def test_certify_says_what_it_was_checked_against(sh):
    assert "against the problem" in sh("cnfkit color gen:queen:5 --certify").stdout
    assert "against the formula" in sh("cnfkit pigeonhole 4 --certify").stdout
    limited = cnfkit.Coloring(cnfkit.read_graph("gen:cycle:5"), 2, class_size=3)
    assert cnfkit.solve(limited, certify=True).facts["certified_against"] == "formula"


def test_a_problem_without_witnesses_is_refused(path):
    weighted = cnfkit.Clique(cnfkit.Graph(2).with_weights({1: 2, 2: 3}), None, True)
    for subject in cnfkit.Pigeonhole(3, 2), weighted, cnfkit.encode(cnfkit.Pigeonhole(3, 2)):
        with pytest.raises(InputError, match="--certificate is for color"):
            cnfkit.solve(subject, certificate=path)
    assert not path.exists()


def test_a_wrong_path_shows_before_the_search(tmp_path):
    with pytest.raises(cnfkit.OutputError, match="cannot be written"):
        cnfkit.solve(lambda: pytest.fail("it was read"), certificate=tmp_path / "no/c.cert")


def test_bounds_without_a_witness_are_not_called_certified():
    problem = cnfkit.Coloring(cnfkit.read_graph("gen:gnp:150:0.5:1"))
    with pytest.warns(CnfkitWarning, match="witness did not finish"):
        assert not cnfkit.solve(problem, certify=True, strategy="binary", timeout=0.5).certified


def test_a_tree_that_grows_too_large_is_given_up(monkeypatch, path):
    monkeypatch.setattr("cnfkit.graphs.algorithms.exact_cliques._MAX_TREE_BYTES", 10)
    graph = ours(SAMPLES["clique", "branch-and-bound"])
    with pytest.warns(CnfkitWarning, match="too large"):
        result = cnfkit.solve(cnfkit.Clique(graph), certificate=path, jobs=1)
    assert result.proved_by != "branch-and-bound"
    assert cnfkit.verify(graph, path).optimal


def test_the_search_goes_on_if_the_solvers_formula_is_too_large(monkeypatch, path):
    monkeypatch.setattr("cnfkit.core.certificate_formulas.MAX_CLAUSES", 10)
    graph = cnfkit.read_graph("gen:gnp:200:0.7:1")
    assert cnfkit.solve(cnfkit.Clique(graph), certificate=path, jobs=1).status == "OPTIMAL"


GOOD = (STORED / "color-solver.cert").read_bytes()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "not a certificate"),
        (b"p edge 3 3\n", "give the graph first"),
        (b'{"format": ' + b"[" * 100_000, "not JSON"),
        (b'{"problem": "color"}', "not a certificate"),
        (GOOD[:100], "not JSON"),
        (GOOD[:-1], "cut short"),
        (GOOD + b"0\n", "runs on"),
        (GOOD.replace(b'"version":1', b'"version":2'), "upgrade cnfkit"),
        (GOOD.replace(b'"version":1', b'"version":0'), "damaged"),
        (GOOD.replace(b"\n", b"\r\n"), "line ends"),
        (GOOD.replace(b'cliques":[]', b'cliques":[%b[]]' % (b"[]," * 99)), "more cliques than"),
        (GOOD.replace(b'"bytes":', b'"bytes":99999999'), "which is the limit"),
        (GOOD.replace(b'"fixed"', b'"mixed"'), "a part is missing"),
        (GOOD[:-12] + b"999999999 0\n", "not DRAT"),
        (GOOD[:-2] + b"\0\n", "not DRAT"),
        (GOOD[:-1] + b"-", "not DRAT"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_damaged_file_gets_a_clear_refusal(file, content, message):
    with pytest.raises((InputError, CheckError), match=rf"c\.cert: .*{message}"):
        cnfkit.verify(STORED / "color-solver.col", file(content, "c.cert"))


def test_a_line_end_that_an_editor_adds_does_no_harm(file):
    assert cnfkit.verify(STORED / "color-solver.col", file(GOOD + b"\r\n")).optimal


def test_a_certificate_without_data_may_be_saved_again_as_json(file):
    record = json.loads((STORED / "color-mycielski.cert").read_text())
    text = "\ufeff" + json.dumps(record, indent=2).replace("\n", "\r\n")
    assert cnfkit.verify(STORED / "color-mycielski.col", file(text)).optimal


def test_an_endless_file_is_refused():
    graph = cnfkit.read_graph(STORED / "color-solver.col")
    for start, message in (b"{", "too long"), (GOOD, "runs on"), (b"\0", "not a certificate"):
        with pytest.raises(InputError, match=message):
            claim_in(graph, chain([start], repeat(b" " * 2**20)))


def test_drat_trim_checks_the_proof_if_it_is_there(sh):
    line = f"PATH=$PWD:$PATH cnfkit verify {STORED}/color-solver.col {STORED}/color-solver.cert"
    sh.script("drat-trim", r"printf '\rs NOT VERIFIED\n'")
    assert "drat-trim rejects the proof" in sh.error(line)
    sh.script("drat-trim", "echo s TIMEOUT")
    assert "gave no verdict" in sh.error(line)
