"""What came of reading a graph, in a form that a test can write down."""

import re

from cnfkit import InputError, read_graph
from cnfkit.support.errors import held_warnings


def outcome(path, **options):
    """The names and the edges, or None for a refusal; and all that was said."""
    with held_warnings() as said:
        try:
            graph = read_graph(path, **options)
        except InputError as error:
            return None, str(error)
    return shape(graph), " ".join(said)


def shape(graph):
    return set(graph.names), {frozenset(graph.names[v] for v in edge) for edge in graph.edges}


def sketch(text):
    """`a~b c` is an edge and a vertex. An underscore is a space."""
    parts = [part.replace("_", " ").split("~") for part in text.split()]
    return {name for part in parts for name in part}, {frozenset(p) for p in parts if len(p) == 2}


def advice(message):
    """The options that a message suggests, each as the keywords of `read_graph`."""
    pattern = r"--format (\w+)(?: --columns (\S+))?|--columns (\w+,\w+|1\.\.)"
    for format_, columns, alone in re.findall(pattern, message):
        yield {"format": format_ or None, "columns": columns or alone or ()}
