"""Random graphs in every format and style come back the same, or the message leads to them."""

import os
import re
from random import Random

import networkx as nx
import pytest

from cnfkit.graphs.read.formats import FORMATS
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


@pytest.mark.thinned(3)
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
        advised = (
            options | {"format": options["format"] or style.format} for options in advice(said)
        )
        ways = [outcome(path, **options)[0] for options in advised]
        if (found and not DOUBT.search(said)) or (ways and expected not in ways):
            faults.append((content, said, "misread" if found else "misleading"))
    assert not faults
    assert sum(read) >= 0.9 * len(read)


CELLS = [
    "0",
    "1",
    "1",
    "2",
    "3",
    "10",
    "",
    "a",
    "b",
    "x",
    "2.0",
    "-1",
    "NA",
    "#a",
    "a b",
    "1,2",
    "END",
]
TOPS = ["from,to", ",a,b", "id,name,neighbours", "student,exam", "# id,u,v", "#", "# a", "3", "3 2"]


@pytest.mark.thinned(4)
@pytest.mark.parametrize("format_", [None, *(n for n, f in FORMATS.items() if f.is_table)])
def test_any_small_table_gives_a_graph_or_a_message(file, format_):
    random = Random(format_ or "")
    for _ in range(5 * ROUNDS):
        cells, mark = random.sample(CELLS, random.randint(1, 6)), random.choice(" ,;\t")
        head, widths = random.choice([mark, mark, ": ", " -> "]), random.choices(range(5), k=2)
        rows = (random.choices(cells, k=random.choice(widths)) for _ in range(random.randint(1, 6)))
        lines = [mark.join(row).replace(mark, head, 1) for row in rows]
        top = [random.choice(TOPS).replace(",", mark)] * random.randint(0, 1)
        columns = random.choice([(), (), (), (2, 1), ("a", "b"), (1, 2, 3)])
        found, said = outcome(file("\n".join(top + lines)), format=format_, columns=columns)
        assert all(edge <= found[0] for edge in found[1]) if found else said
