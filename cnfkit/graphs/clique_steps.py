"""The two searches for large cliques, in short steps that yield an estimate of their seconds."""

from collections.abc import Callable, Generator, Iterable

from cnfkit.graphs import clique_tabu, cliques
from cnfkit.graphs.graph import Graph

Found = Callable[[list[int]], None]


def tabu_search(graph: Graph, seed: int, found: Found) -> Generator[float, None, None]:
    """It passes ever larger cliques to `found`, and never ends."""
    return _steps(
        clique_tabu.ever_larger_cliques(graph, seed), clique_tabu.SECONDS_PER_PAUSE, found
    )


def branch_and_bound(
    graph: Graph, seed: int, best_size: Callable[[], int], found: Found
) -> Generator[float, None, int]:
    """It passes cliques above `best_size()` to `found`, and returns a size that none exceeds."""
    search = cliques.CliqueSearch(graph, best_size(), seed)

    def catching_up() -> Iterable[list[int] | None]:
        for clique in search:
            yield clique
            search.beat = best_size()

    yield from _steps(catching_up(), cliques.SECONDS_PER_PAUSE, found)
    return search.beat


def _steps(
    search: Iterable[list[int] | None], seconds: float, found: Found
) -> Generator[float, None, None]:
    for clique in search:
        if clique is None:
            yield seconds
        else:
            found(clique)
