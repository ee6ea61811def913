"""What a certificate claims: a solution has some value, and no solution passes some bound."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from cnfkit.graphs.graph import Graph
from cnfkit.graphs.multigraph import multiplicities
from cnfkit.support.errors import InputError, warn
from cnfkit.verifier import cliques, colors, matchings, solutions
from cnfkit.verifier.certificate import Neighbours, Record, read, require, whole

MINIMISED = ("color", "edge-color")


@dataclass(frozen=True)
class Claim:
    """A checked solution has the `value`, and none is better than the `bound`.

    `repeated_edges` is how the certificate counts edges, if its problem is edge-color.
    """

    problem: str
    value: int | None
    bound: int | None
    repeated_edges: str | None
    paired_by_name: bool


def verified(graph: Graph, pieces: Iterator[bytes]) -> Claim:
    """Raises CheckError if the claim is not shown, and InputError if the file is no certificate."""
    size = len(graph.edges) + 50 * graph.order
    longest_line = (1 << 24) + size * (64 + 12 * max(map(len, graph.names), default=0))
    try:
        return _verified(graph, *read(pieces, longest_line))
    except InputError:
        raise
    except (AttributeError, LookupError, TypeError, ValueError):
        raise InputError("it is damaged: a part is missing, or has the wrong form") from None


def _verified(given: Graph, record: Record, data: memoryview) -> Claim:
    problem, solution, witness = record["problem"], record["solution"], record["witness"]
    numbers = {name: number for number, name in enumerate(record["vertices"])}
    require(len(numbers) == len(record["vertices"]), "it names a vertex twice")
    places = _places(given.names, numbers)
    graph: Neighbours = {vertex: set() for vertex in places}
    edges = [(places[u], places[v]) for u, v in given.edges.tolist()]
    for u, v in edges:
        graph[u].add(v)
        graph[v].add(u)

    # For each problem: the check of a solution, and that of a witness.
    checks: dict[str, tuple[Callable[[], int], Callable[[], int]]] = {
        "color": (
            lambda: solutions.coloring(graph, numbers, solution),
            lambda: colors.fewest_for_vertices(graph, witness, data),
        ),
        "edge-color": (
            lambda: solutions.edge_coloring(copies, numbers, solution),
            lambda: colors.fewest_for_edges(graph, copies, witness, data),
        ),
        "clique": (
            lambda: solutions.vertex_set(graph, numbers, solution, joined=True),
            lambda: cliques.largest_clique(graph, witness, data),
        ),
        "independent-set": (
            lambda: solutions.vertex_set(graph, numbers, solution, joined=False),
            lambda: cliques.largest_independent_set(graph, witness, data),
        ),
        "max-matching": (
            lambda: solutions.matching(graph, numbers, solution),
            lambda: matchings.largest_matching(graph, witness),
        ),
    }
    require(problem in checks, "it is for a problem that this release cannot verify")
    repeats = None
    if problem == "edge-color":
        repeats = record["repeated_edges"]
        copies = Counter(dict(zip(map(frozenset, edges), _copies(given, repeats), strict=True)))

    value_of_solution, bound_of_witness = checks[problem]
    value, bound = record["value"], record["bound"]
    require(value is not None or bound is not None, "it claims nothing")
    # Neither would be checked, and yet a reader of the file would take it for verified.
    require(value is not None or solution is None, "it has a solution, but no value")
    require(bound is not None or witness is None, "it has a witness, but no bound")
    if value is not None:
        found = value_of_solution()
        require(found == whole(value), f"the solution has the value {found}, and not {value}")
    if bound is not None:
        shown = bound_of_witness()
        holds = whole(bound) <= shown if problem in MINIMISED else whole(bound) >= shown
        require(holds, f"the witness shows the bound {shown}, and not {bound}")
    if value is not None and bound is not None:  # Only a fault in the verifier can fail this.
        is_beaten = value < bound if problem in MINIMISED else value > bound
        require(not is_beaten, "the solution beats the bound")
    return Claim(problem, value, bound, repeats, numbers.keys() == set(given.names))


def _places(names: list[str], numbers: dict[str, int]) -> list[int]:
    """The certificate's number for each vertex of the input.

    Any one-to-one pairing is sound, since all that follows is checked on the input's edges.
    `Graph` sees to it that the input's names differ.
    """
    sizes = f"{len(numbers):,} vertices, and this one has {len(names):,}"
    require(len(names) == len(numbers), f"it is for a graph of {sizes}")
    if all(name in numbers for name in names):
        return [numbers[name] for name in names]
    warn("the certificate has other names for the vertices, so they are paired in order")
    pairs = dict(zip(_in_order(names), _in_order(list(numbers)), strict=True))
    return [numbers[pairs[name]] for name in names]


def _in_order(names: list[str]) -> list[str]:
    are_numbers = all(name.isdecimal() for name in names)
    return sorted(names, key=lambda name: (len(name), name)) if are_numbers else names


def _copies(graph: Graph, repeats: str) -> list[int]:
    if repeats == "once":
        return [1] * len(graph.edges)
    weighted = {"each": False, "by weight": True}[repeats]
    return list(map(int, multiplicities(graph, weighted=weighted)))
