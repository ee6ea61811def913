"""A reader for each format of graph file. Each module opens with a sample of its format.

A format with a signature has `read(source)`, which yields the file's graphs. One without has
`fit(table, hints)`, which reads a table or raises `FormatMismatch`. Modules are imported lazily.
"""

from typing import NamedTuple


class Format(NamedTuple):
    module: str
    summary: str
    is_table: bool = False


FORMATS = {
    "dimacs": Format("dimacs", "'p edge' and 'e' lines, or 'p sp' and 'a' lines"),
    "pace": Format("dimacs", "A line such as 'p tw 5 7', and two numbers a line"),
    "binary": Format("binary", "Binary DIMACS"),
    "edges": Format("edges", "Two names a row, and perhaps a weight", True),
    "table": Format("edges", "An edge a row below a header, with any other columns", True),
    "counted": Format("counted", "The counts, and then an edge a row", True),
    "bipartite": Format(
        "bipartite", "An edge a row, where the two columns name different things", True
    ),
    "neighbours": Format("neighbours", "A vertex a row, and then its neighbours", True),
    "groups": Format("groups", "Each row lists things that all conflict", True),
    "matrix": Format("matrix", "An adjacency matrix, with or without labels", True),
    "metis": Format("metis", "The counts, and a line of neighbours for each vertex", True),
    "tgf": Format("tgf", "The Trivial Graph Format", True),
    "lgl": Format("lgl", "The format of the Large Graph Layout", True),
    "mtx": Format("mtx", "Matrix Market"),
    "konect": Format("konect", "KONECT's edge lists, which begin '% sym', '% asym' or '% bip'"),
    "pajek": Format("pajek", "Pajek's .net and .paj"),
    "graph6": Format("graph6", "nauty's matrix on one line"),
    "sparse6": Format("graph6", "nauty's list of edges on one line"),
    "digraph6": Format("graph6", "nauty's matrix of a directed graph"),
    "gml": Format("gml", "The Graph Modelling Language"),
    "graphml": Format("graphml", "GraphML"),
    "gexf": Format("gexf", "Gephi's GEXF"),
    "dot": Format("dot", "Graphviz's DOT"),
    "json": Format(
        "json", "Nodes and links, or neighbours by name, in JSON or as Python writes them"
    ),
}
