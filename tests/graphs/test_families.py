from itertools import combinations, product

import networkx as nx
import pytest

from cnfkit import InputError, LimitError, read_graph


def as_networkx(graph):
    twin = nx.empty_graph(graph.order)
    twin.add_edges_from(graph.edges.tolist())
    return twin


def queens(n):
    pairs = combinations(product(range(n), repeat=2), 2)
    return nx.Graph(
        ((a, b), (c, d)) for (a, b), (c, d) in pairs if a == c or b == d or abs(a - c) == abs(b - d)
    )


@pytest.mark.parametrize(
    ("spec", "expected"),
    [
        ("petersen", nx.petersen_graph()),
        ("complete:0", nx.empty_graph(0)),
        ("complete:5", nx.complete_graph(5)),
        ("cycle:7", nx.cycle_graph(7)),
        ("mycielski:1", nx.mycielski_graph(1)),
        ("mycielski:5", nx.mycielski_graph(5)),
        ("queen:1", nx.empty_graph(1)),
        ("queen:5", queens(5)),
        ("grid:3:4", nx.grid_2d_graph(3, 4)),
        ("kneser:5:2", nx.petersen_graph()),
        ("kneser:4:3", nx.empty_graph(4)),
        ("gnp:6:1:0", nx.complete_graph(6)),
        ("gnp:6:0:0", nx.empty_graph(6)),
        ("gnp:1:0.5:0", nx.empty_graph(1)),
    ],
)
def test_against_networkx(spec, expected):
    assert nx.is_isomorphic(as_networkx(read_graph(f"gen:{spec}")), expected)


def test_the_flower_snark_is_cubic_with_girth_five_and_no_three_edge_colouring():
    flower = as_networkx(read_graph("gen:flower:5"))
    assert sorted(degree for _, degree in flower.degree) == [3] * 20
    assert min(map(len, nx.minimum_cycle_basis(flower))) == 5
    # Three edge colours would split it into a perfect matching and even cycles.
    for matching in nx.find_cliques(nx.complement(nx.line_graph(flower))):
        if len(matching) == 10:
            assert not nx.is_bipartite(nx.restricted_view(flower, [], matching))


@pytest.mark.parametrize(("n", "p"), [(400, 0.5), (400, 0.03), (100_000, 1e-5)])
def test_a_random_graph_has_its_density_and_follows_its_seed(n, p):
    first, again, other = (read_graph(f"gen:gnp:{n}:{p}:{s}").edges.tolist() for s in (1, 1, 2))
    assert first == again != other
    mean = p * n * (n - 1) / 2
    assert abs(len(first) - mean) < 4 * mean**0.5


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ("peterson", "did you mean 'petersen'"),
        ("grid:3", "gen:grid:A:B"),
        ("cycle:2", "from 3"),
        ("cycle:x", "whole number"),
        ("gnp:5:1.5:0", "probability"),
        ("gnp:5:nan:0", "probability"),
    ],
)
def test_a_wrong_name_or_parameter(spec, message):
    with pytest.raises(InputError, match=message):
        read_graph(f"gen:{spec}")


@pytest.mark.parametrize(
    "spec",
    [
        "complete:100000",
        "mycielski:99999999",
        "queen:999",
        "kneser:9999999:99999",
        "gnp:99999:.5:1",
    ],
)
def test_a_huge_graph_is_refused(spec):
    with pytest.raises(LimitError):
        read_graph(f"gen:{spec}")
