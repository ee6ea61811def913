"""Colour a graph with k colours, so that no two classes differ in size by more than one."""

from cnfkit import integers, read_graph


def model(graph="gen:petersen", k=3):
    graph = read_graph(graph)
    color = integers("color", 1, k, shape=graph.order)
    yield [color[u] != color[v] for u, v in graph.edges]
    for size in ((color == c).sum() for c in range(1, k + 1)):
        yield (graph.order // k <= size) & (size <= -(-graph.order // k))
