"""Random graphs in every format and style come back the same, or the message leads to them."""

import os
import re
from random import Random

import networkx as nx
import pytest

from tests.graphs.outcomes import advice, outcome
from tests.graphs.styles import NAMINGS, STYLES

ROUNDS = int(os.environ.get("CNFKIT_ROUNDS", 40))
# One line may be in doubt, as when a first edge happens to count the others. It is then named.
DOUBT = re.compile(r"line \d+: .* (give --format|quote it)")


def random_graph(random, style):
    n = random.randint(3, 14)
    seed, ring = random.randrange(10**9), nx.cycle_graph(n)
    shape = random.choice(
        [
            *(nx.gnp_random_graph(n, p, seed) for p in (0.2, 0.35, 0.5, 0.8)),
            random.choice([ring, nx.path_graph(n), nx.star_graph(n - 1), nx.complete_graph(n)]),
            nx.random_regular_graph(min(3, n - 1), n - n % 2 * (n > 3), seed),
        ]
    )
    if not style.isolated:
        shape.remove_nodes_from(list(nx.isolates(shape)))
    names = NAMINGS[random.choice(style.namings)](len(shape), random)
    renamed = dict(zip(random.sample(list(shape), len(shape)), names, strict=True))
    graph = nx.empty_graph(names)
    graph.add_edges_from((renamed[u], renamed[v]) for u, v in shape.edges)
    return graph


@pytest.mark.parametrize("name", STYLES)
def test_the_same_graph_or_a_way_to_it(file, name):
    style, read, faults = STYLES[name], [], []
    for seed in range(ROUNDS):
        random = Random(f"{name} {seed}")
        graph = random_graph(random, style)
        content = graph.size() > 1 and style.write(graph, random)
        if not content:
            continue
        path, expected = file(content), (set(graph), set(map(frozenset, graph.edges)))
        found, said = outcome(path, format=style.format)
        read.append(found == expected)
        if found == expected:
            continue
        ways = [outcome(path, **options)[0] for options in advice(said)]
        if (found and not DOUBT.search(said)) or (ways and expected not in ways):
            faults.append((content, said, "misread" if found else "misleading"))
    assert not faults
    assert sum(read) >= 0.9 * len(read)
