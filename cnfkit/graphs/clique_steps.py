"""The two searches for large cliques, as steps that each yield an estimate of their seconds."""

from collections.abc import Callable, Generator

from cnfkit.graphs import clique_tabu, cliques
from cnfkit.graphs.graph import Graph

Found = Callable[[list[int]], None]


def tabu_search(graph: Graph, seed: int, found: Found) -> Generator[float, None, None]:
    """Pass ever larger cliques to `found`, without end."""
    for clique in clique_tabu.ever_larger_cliques(graph, seed):
        if clique is None:
            yield clique_tabu.SECONDS_PER_PAUSE
        else:
            found(clique)


def branch_and_bound(
    graph: Graph, seed: int, best_size: Callable[[], int], found: Found
) -> Generator[float, None, int]:
    """Pass each clique larger than `best_size()` to `found`. Returns an upper bound on the size."""
    search = cliques.CliqueSearch(graph, best_size(), seed)
    for clique in search:
        if clique is None:
            yield cliques.SECONDS_PER_PAUSE
        else:
            found(clique)
        search.lower_bound = best_size()
    return search.lower_bound
