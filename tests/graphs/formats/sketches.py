"""Small graphs as short strings, to compare what a reader gives with what it should."""

from cnfkit.text.source import Source


def sketch(graph):
    """The names in order, and then the edges: `a b c: a-b b-c`."""
    edges = sorted("-".join(sorted(graph.names[v] for v in edge)) for edge in graph.edges)
    return " ".join([" ".join(graph.names) + ":", *edges])


def only_graph(module, path, encoding=None):
    (graph,) = module.read(Source(path, encoding))
    return graph


def sketches(module, path):
    return [sketch(graph) for graph in module.read(Source(path))]


def has_edges(graph, edges):
    found = {frozenset(graph.names[v] for v in edge) for edge in graph.edges}
    return found == {frozenset(map(str, edge)) for edge in edges}
