"""Verifying a certificate, and putting what it shows into words."""

from collections.abc import Callable, Iterator
from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np

from cnfkit.graphs.attributes import Floats
from cnfkit.graphs.graph import Graph
from cnfkit.graphs.read.files import read_graph
from cnfkit.support.errors import CheckError, InputError
from cnfkit.support.wording import counted
from cnfkit.text.source import PathName, Source
from cnfkit.verifier.claims import MINIMISED, Claim, verified

# For each problem: its optimum, a solution, and what the value of a solution counts.
_WORDS = {
    "color": ("chromatic number", "colouring", "colour", "colours"),
    "edge-color": ("chromatic index", "colouring of the edges", "colour", "colours"),
    "clique": ("clique number", "clique", "vertex", "vertices"),
    "independent-set": ("independence number", "independent set", "vertex", "vertices"),
    "max-matching": ("size of a maximum matching", "matching", "edge", "edges"),
}
_COUNTING: dict[str | None, str] = {
    "each": ", counting repeated edges",
    "by weight": ", counting repeated edges, and an edge of weight w as w edges",
}


@dataclass(frozen=True)
class Verified:
    """What a certificate shows. `objective` is the value of its solution, if it has one.

    `ignored` lists what the graph's file has, and the claim takes no account of.
    """

    problem: str
    status: str
    claim: str
    objective: int | None
    lower_bound: int | None
    upper_bound: int | None
    optimal: bool
    input: dict[str, Any]
    repeated_edges: str | None = None
    ignored: list[str] = field(default_factory=list)
    paired_by_name: bool = True

    def lines(self) -> Iterator[str]:
        yield f"{self.status}: {self.claim}"

    def as_dict(self) -> dict[str, Any]:
        return asdict(self)


def verify(graph: Graph | PathName | Callable[[], Graph], certificate: PathName) -> Verified:
    """Check a certificate against a graph, the file of one, or a function that reads one.

    Raises CheckError if its claim is not shown, and InputError if it is damaged.
    """
    source = Source(certificate)
    if not source.opening().lstrip("\ufeff").startswith("{"):
        raise source.error(
            "it is not a certificate; give the graph first, and then its certificate"
        )
    if not isinstance(graph, Graph):
        graph = graph() if callable(graph) else read_graph(graph)
    try:
        claim = verified(graph, source.pieces())
    except CheckError as error:
        raise CheckError(f"{source.name}: NOT VERIFIED: {error}") from None
    except InputError as error:
        raise error if error.source else source.error(error.fact) from None
    value, bound = claim.value, claim.bound
    lower, upper = (bound, value) if claim.problem in MINIMISED else (value, bound)
    read = graph.input()
    words = _in_words(claim) + _COUNTING.get(claim.repeated_edges, "")
    if ignored := _ignored(graph, claim.repeated_edges):
        words += f", ignoring {' and '.join(ignored)}"
    reading = claim.repeated_edges, ignored, claim.paired_by_name
    return Verified(
        claim.problem, "VERIFIED", words, value, lower, upper, value == bound, read, *reading
    )


def _ignored(graph: Graph, repeats: str | None) -> list[str]:
    attributes = graph.attributes
    weights_count = repeats == "by weight" or (repeats == "each" and attributes.weights_count)
    found = {
        "self-loops": graph.origin.had_loops,
        "repeated edges": repeats == "once" and graph.origin.repeated,
        "edge weights": not weights_count and _not_all_one(attributes.arc_weights),
        "vertex weights": _not_all_one(attributes.vertex_weights),
        "lists of colours": attributes.allowed,
    }
    return [name for name, is_there in found.items() if is_there]


def _not_all_one(weights: Floats | None) -> bool:
    return weights is not None and bool((np.nan_to_num(weights, nan=1) != 1).any())


def _in_words(claim: Claim) -> str:
    optimum, solution, one, many = _WORDS[claim.problem]
    value, bound = claim.value, claim.bound
    if value is not None and bound is not None:
        low, high = sorted((value, bound))
        return f"the {optimum} is " + (f"{low:,}" if low == high else f"from {low:,} to {high:,}")
    if value is not None:
        article = "an" if solution[0] == "i" else "a"
        return f"there is {article} {solution} with {counted(value, one, many)}"
    than = "fewer" if claim.problem in MINIMISED else "more"
    return f"there is no {solution} with {than} than {counted(bound or 0, one, many)}"
