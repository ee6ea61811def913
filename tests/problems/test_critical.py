"""`color --why`, against colouring by brute force."""

import random
from collections import Counter
from itertools import combinations, product

import pytest

import cnfkit
from cnfkit import CnfkitWarning, Coloring, Graph, read_graph
from cnfkit.search.explain import unsat_core
from cnfkit.support.deadline import Expired
from tests.support import sweep

pytestmark = pytest.mark.usefixtures("warm_solvers")
RULES = ["none", "lists", "size", "both", "names"]


def colourable(vertices, edges, k, allowed, size, palette):
    for colors in product(*(allowed.get(v, palette) for v in vertices)):
        color, classes = dict(zip(vertices, colors, strict=True)), Counter(colors)
        proper = all(color[u] != color[v] for u, v in edges if u in color and v in color)
        if proper and len(classes) <= k and max(classes.values(), default=0) <= (size or 99):
            return True
    return False


@pytest.mark.parametrize(
    ("rules", "first"), sweep(product(RULES, range(0, 80, 8)), [(r, 0) for r in RULES])
)
def test_the_subgraph_is_critical(rules, first):
    explained = 0
    for draw in map(random.Random, range(first, first + 8)):
        vertices, k = list("abcdefg"), draw.choice([1, 2, 2, 3, 3])
        edges = draw.sample(list(combinations(vertices, 2)), draw.randint(4, 6 + 3 * k))
        palette = list("WXYZ") if rules == "names" else list(range(1, k + 1))
        listed = draw.sample(vertices, 4) if rules in ("lists", "both", "names") else []
        allowed = {v: draw.sample(palette, draw.randint(1, len(palette))) for v in listed}
        size = draw.randint(2, 3) if rules in ("size", "both") else None
        names = palette if rules == "names" else None
        problem = Coloring(Graph.from_edges(edges, vertices), k, allowed, size, names)
        facts, terms = cnfkit.solve(problem, why=True).facts, (edges, k, allowed, size, palette)
        assert ("why" in facts) != colourable(vertices, *terms)
        if "why" in facts:
            why, explained = facts["why"]["vertices"], explained + 1
            assert not colourable(why, *terms)
            assert all(colourable(rest, *terms) for rest in combinations(why, len(why) - 1))
    assert explained


def test_a_subgraph_without_a_triangle_is_found_among_others():
    hard = read_graph("gen:mycielski:4")
    edges = [(f"m{u}", f"m{v}") for u, v in hard.edges.tolist()]
    edges += [*read_graph("gen:grid:8:8").edges.tolist(), ("m0", 9), ("m1", 20), ("m1", 0)]
    why = cnfkit.solve(Coloring(Graph.from_edges(edges), 3), why=True).facts["why"]
    assert sorted(why["vertices"]) == sorted(f"m{v}" for v in range(11))


def test_an_optimum_is_explained_by_what_rules_out_one_colour_less():
    result = cnfkit.solve(Coloring(read_graph("gen:queen:5")), why=True, jobs=1)
    assert len(result.facts["why"]["vertices"]) == result.objective == 5
    assert "why" not in cnfkit.solve(Coloring(Graph(0)), why=True, jobs=1).facts


def test_lists_alone_may_conflict():
    problem = Coloring(Graph.from_edges(["ab", "bc", "cd"]), None, {"a": 1, "b": [1, 2], "c": 2})
    assert cnfkit.solve(problem, why=True, jobs=1).facts["why"] == {"vertices": ["a", "b", "c"]}


def test_a_search_that_is_cut_short_claims_no_minimum(monkeypatch):
    without = unsat_core.ByParts._without

    def until_smaller(search, *parts):
        if len(search.members) < 10:
            raise Expired
        return without(search, *parts)

    monkeypatch.setattr(unsat_core.ByParts, "_without", until_smaller)
    with pytest.warns(CnfkitWarning, match="did not finish"):
        result = cnfkit.solve(Coloring(read_graph("gen:petersen"), 2), why=True)
    assert (result.status, result.reason, "why" in result.facts) == ("UNSAT", "timeout", False)
    assert 5 <= len(result.facts["conflict"]["vertices"]) < 10
