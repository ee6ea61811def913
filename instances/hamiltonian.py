"""A cycle through every vertex of a graph. after[v] is the vertex that follows v."""

from cnfkit import circuit, integers, read_graph, table


def model(graph="gen:grid:4:4"):
    graph = read_graph(graph)
    after = integers("after", 0, graph.order - 1, shape=graph.order)
    arcs = [*graph.edges, *(edge[::-1] for edge in graph.edges)]
    yield circuit(after)
    yield [table([after[v]], [[w] for u, w in arcs if u == v]) for v in range(graph.order)]
