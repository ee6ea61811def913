"""Covering the vertices by cliques. An independent set has at most one vertex of each."""

import numpy as np

from cnfkit.graphs.algorithms.blossom import maximum_matching
from cnfkit.graphs.algorithms.greedy_coloring import Colors, without_gaps
from cnfkit.graphs.graph import Graph
from cnfkit.graphs.weights import Units


def clique_cover(graph: Graph, weights: Units) -> Colors:
    """For each vertex the number of its clique. Heavy vertices of low degree come first."""
    order = np.lexsort((graph.degrees, -weights))
    ranked = graph.induced(order)
    cliques = [-1] * graph.order
    for first in range(graph.order):
        if cliques[first] < 0:
            cliques[first] = first
            candidates = {v for v in ranked.neighbours(first).tolist() if cliques[v] < 0}
            while candidates:
                vertex = min(candidates)
                cliques[vertex] = first
                candidates.intersection_update(ranked.neighbours(vertex).tolist())
    return without_gaps(np.array(cliques, dtype=np.intp)[np.argsort(order)])


def matching_cover(graph: Graph) -> Colors:
    """The cliques are the edges of a maximum matching, and single vertices."""
    cliques = np.arange(graph.order)
    for u, v in maximum_matching(graph)[0]:
        cliques[v] = u
    return without_gaps(cliques)


def smaller_cover(graph: Graph, components: Colors) -> Colors:
    """In each component, the greedy cover or that by a matching, whichever has fewer cliques."""
    ones = np.ones(graph.order, dtype=np.int64)
    greedy, matched = clique_cover(graph, ones), matching_cover(graph)
    saved = heaviest_of_each(greedy, ones) - heaviest_of_each(matched, ones)
    takes_matching = (np.bincount(components, saved) > 0)[components]
    return without_gaps(np.where(takes_matching, -1 - matched, greedy))


def heaviest_of_each(cliques: Colors, weights: Units) -> Units:
    """The weights, with 0 for every vertex but a heaviest one of its clique."""
    order = np.lexsort((-weights, cliques))
    heads = order[np.diff(cliques[order], prepend=-1) > 0]
    kept = np.zeros_like(weights)
    kept[heads] = weights[heads]
    return kept
