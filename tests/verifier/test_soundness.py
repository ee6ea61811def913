"""No false claim may verify, whatever is done to a certificate, to its graph or to a bound."""

import copy
from itertools import combinations, product
from random import Random

import networkx as nx
import numpy as np
import pycosat
import pytest

import cnfkit
from cnfkit import CheckError
from cnfkit.core.optimisation import Bounds
from cnfkit.graphs.algorithms.bit_matrix import BitMatrices
from cnfkit.graphs.algorithms.heavy_search import HeavySearch
from cnfkit.verifier import cliques, colors
from cnfkit.verifier.drat import check_refutation
from cnfkit.verifier.tree import heaviest_clique
from tests.support import ROOT
from tests.verifier.samples import SAMPLES, claim_of, is_true, optimum, ours, parts_of, solve_by

STORED = ROOT / "tests/stored/certificate-1"
JUNK = [None, True, False, -1, 0, 1, 2**70, 1.0, "", "1", [], {}, [[]], [0], {"kind": "clique"}]


def stored(problem, by):
    graph = cnfkit.read_graph(STORED / f"{problem}-{by}.col")
    network = nx.empty_graph(graph.order)
    network.add_edges_from(graph.edges.tolist())
    return network, *parts_of((STORED / f"{problem}-{by}.cert").read_bytes())


def places(value, path=()):
    keys = value if isinstance(value, dict) else range(len(value)) if type(value) is list else ()
    for key in keys:
        yield path, key
        yield from places(value[key], (*path, key))


def changed(record, random):
    """Each part left out, given twice, moved by one, and replaced by values of other types."""
    for path, key in places(record):
        for change in ["drop", "twice", "up", "down", *random.sample(JUNK, 4)]:
            holder = result = copy.deepcopy(record)
            for step in path:
                holder = holder[step]
            if change == "drop":
                del holder[key]
            elif change == "twice" and isinstance(holder, list):
                holder.append(holder[key])
            elif change in ("up", "down") and type(holder[key]) is int:
                holder[key] += 1 if change == "up" else -1
            elif change in ("twice", "up", "down"):
                continue
            else:
                holder[key] = change
            yield result


def overstated(record):
    """The same witness, for a bound that the certificate's own solution beats."""
    beyond = 1 if record["problem"] in ("color", "edge-color") else -1
    return record | {"bound": record["bound"] + beyond, "value": None, "solution": None}


@pytest.mark.thinned(4)
@pytest.mark.parametrize(("problem", "by"), SAMPLES)
def test_no_change_of_a_part_shows_a_false_claim(problem, by):
    network, record, data = stored(problem, by)
    assert claim_of(network, record, data)
    assert not claim_of(network, overstated(record), data)
    refused = 0
    for start in record, overstated(record):
        for other in changed(start, Random(0)):
            claim = claim_of(network, other, data)
            assert claim is None or is_true(claim, network), other
            refused += claim is None
    assert refused > 100


@pytest.mark.parametrize(("problem", "by"), SAMPLES)
def test_no_junk_stands_for_a_solution_or_a_witness(problem, by):
    network, record, data = stored(problem, by)
    for junk in JUNK:
        for part, number in ("solution", "value"), ("witness", "bound"):
            false = {"value": None, "bound": None, part: junk, number: junk}
            assert not claim_of(network, record | false, data)


@pytest.mark.thinned(2)
@pytest.mark.parametrize(("problem", "by"), [key for key in SAMPLES if stored(*key)[2]])
def test_no_change_of_a_byte_shows_a_false_claim(problem, by):
    network, record, data = stored(problem, by)
    random = Random(0)
    for place in random.sample(range(len(data)), min(len(data), 60)):
        for byte in 0, data[place] ^ 1, random.randrange(256):
            other = data[:place] + bytes([byte]) + data[place + 1 :]
            assert not claim_of(network, overstated(record), other)


@pytest.mark.thinned(3)
@pytest.mark.parametrize(("problem", "by"), SAMPLES)
def test_on_another_graph_only_a_true_claim_verifies(problem, by):
    network, record, data = stored(problem, by)
    bound_alone = record | {"value": None, "solution": None}
    random, pairs, false = Random(0), list(combinations(network, 2)), 0
    flips = [[pair] for pair in pairs] + [random.sample(pairs, 5) for _ in range(30)]
    for flipped in [*random.sample(flips, min(len(flips), 120)), pairs, list(network.edges)]:
        other = nx.symmetric_difference(
            network, nx.compose(nx.empty_graph(network), nx.Graph(flipped))
        )
        false += optimum(problem, other) != record["value"]
        for each in record, bound_alone:
            claim = claim_of(other, each, data)
            assert claim is None or is_true(claim, other), flipped
    assert false


@pytest.mark.thinned(3)
@pytest.mark.parametrize(("problem", "by"), SAMPLES)
def test_a_false_bound_planted_in_each_method_is_caught(monkeypatch, problem, by):
    """A solution that beats the bound would give it away, so that guard is taken out."""
    network = SAMPLES[problem, by]
    best = optimum(problem, network)

    def update(bounds, **changes):
        bounds.known = bounds.known._replace(**changes)

    monkeypatch.setattr(Bounds, "_update", update)
    monkeypatch.setattr(Bounds, "closed", property(lambda bounds: bounds._beats(best, bounds.dual)))
    monkeypatch.setattr(Bounds, "settles", lambda bounds, k: bounds.closed or bounds.reaches(k))
    with pytest.raises(CheckError, match="the verifier rejects the answer: the witness shows"):
        solve_by(monkeypatch, problem, by, network, overstate=best, certify=True)


def test_a_deleted_reason_does_not_let_a_false_step_pass_as_rat():
    """This "proof" that a path needs three colours deletes the reason of a unit."""
    proof = b"d -1 -3 0\nd -3 -5 0\n3 0\n0\n"
    witness = {"kind": "proof", "colors": 2, "vertices": [0, 1, 2], "fixed": 1, "ordered": 0}
    witness |= {"at_most_one": False, "full_cliques": [], "proof": [0, len(proof)]}
    with pytest.raises(CheckError, match="rejects the proof"):
        colors.fewest_for_vertices(neighbours(nx.path_graph(3)), witness, memoryview(proof))


def test_a_true_step_of_rat_is_accepted():
    check_refutation([[1, 2], [-1, 2], [1, -2], [-1, -2]], memoryview(b"3 0\n-3 2 0\n2 0\n0\n"))


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        ([{"kind": "proof", "classes": [[]] * 3000, "empty": 2999}], "no vertex"),
        ([{"kind": "classes", "classes": [[0]]}] * 2, "may not use"),
    ],
)
def test_parts_cannot_be_larger_than_their_graph(parts, message):
    witness = {"kind": "parts", "reductions": [], "parts": parts}
    with pytest.raises(CheckError, match=message):
        cliques.largest_clique({0: set()}, witness, memoryview(b""))


def test_two_vertices_cannot_share_a_name():
    with pytest.raises(cnfkit.InputError, match="a name of its own"):
        cnfkit.Graph(2, [], names=[1, "1"])


def neighbours(network):
    return {vertex: set(network[vertex]) for vertex in network}


@pytest.mark.parametrize("seed", range(4))
def test_the_colouring_formula_has_a_model_exactly_if_there_is_a_colouring(seed):
    random = Random(seed)
    for _ in range(40):
        network = nx.gnp_random_graph(8, random.random(), random)
        needed, every = optimum("color", network), list(nx.enumerate_all_cliques(network))
        for k in needed - 1, needed, needed + 1:
            clique = random.choice(every)[: random.randint(0, k)]
            rest = random.sample([v for v in network if v not in clique], 8 - len(clique))
            facts = {
                "fixed": len(clique),
                "ordered": random.randint(0, len(rest)),
                "at_most_one": random.random() < 0.5,
                "full_cliques": [each for each in every if len(each) == k][:8],
            }
            clauses = list(colors._coloring(neighbours(network), clique + rest, k, facts))
            assert (pycosat.solve(clauses) != "UNSAT") == (k >= needed)


@pytest.mark.parametrize("problem", ["clique", "independent-set"])
def test_the_formula_of_a_choice_has_a_model_exactly_if_there_is_a_solution(problem):
    for seed in range(60):
        network = nx.gnp_random_graph(9, 0.5, seed)
        color = nx.greedy_color(network if problem == "clique" else nx.complement(network))
        classes = [[v for v in color if color[v] == c] for c in set(color.values())]
        parts = cliques._Parts(neighbours(network), memoryview(b""), joined=problem == "clique")
        for empty in range(len(classes)):
            clauses = list(parts._choice(classes, [v for each in classes for v in each], empty))
            reachable = len(classes) - empty <= optimum(problem, network)
            assert (pycosat.solve(clauses) != "UNSAT") == reachable


def heaviest(network, weights):
    return max(sum(weights[v] for v in clique) for clique in nx.find_cliques(network))


def bound_by(tree, network, weights):
    try:
        return heaviest_clique(ours(network).matrix(), weights, memoryview(bytes(tree)))
    except CheckError:
        return None


def test_a_recorded_tree_shows_the_heaviest_clique():
    for seed in range(30):
        network, random = nx.gnp_random_graph(70, 0.4, seed), Random(seed)
        weights = [random.randint(1, 1000) for _ in network]
        best, each = heaviest(network, weights), np.array(weights)
        matrix = BitMatrices(ours(network)).matrix(np.arange(70, dtype=np.int32))
        search = HeavySearch(matrix, each, np.cumsum(each), best, True)
        while not search.finished:
            assert search.run(best, 1000) is None
        assert bound_by(search.tree, network, weights) == best


def test_every_short_tree_that_is_accepted_is_right():
    """Among them are sets that share a vertex, and free sets with too few partners."""
    sets = [[1, *gaps, 0] for gaps in ([1], [2], [3], [1, 1], [1, 2], [2, 1])]
    free = [[*each, *partners, 0] for each in sets for partners in ([], [1], [2], [1, 1])]
    accepted = 0
    for network in nx.path_graph(3), nx.complete_graph(3), nx.Graph([(0, 2), (1, 2)]):
        for first, second, third, fourth in product(sets, sets[:3], free, [[], *free[1::8]]):
            tree = [*first, *second, 0, *third, *fourth, 0]
            for weights in [1, 1, 1], [2, 1, 1]:
                if (bound := bound_by(tree, network, weights)) is not None:
                    assert bound >= heaviest(network, weights), tree
                    accepted += 1
    assert accepted
