"""A graph written in every format and style, by code that shares nothing with the readers.

Each style takes a networkx graph and a random generator, and returns the file's content. `STYLES`
also says which vertices the style can write: any names, or numbers from a base.
"""

import csv
import io
import json
from typing import NamedTuple

import networkx as nx
import numpy as np
import openpyxl

WORDS = [
    "Oak",
    "Elm",
    "Ash",
    "Yew",
    "Fir",
    "Pine",
    "Birch",
    "Maple",
    "Cedar",
    "Larch",
    "Alder",
    "Hazel",
    "Rowan",
    "Beech",
    "Lime",
    "Holly",
]
PHRASES = [
    f"{a} {b}" for a in ("São", "New", "St.", "Port") for b in ("Tomé", "York", "Ives", "Ray")
]
NAMINGS = {
    "from 1": lambda n, random: [str(v + 1) for v in range(n)],
    "from 0": lambda n, random: [str(v) for v in range(n)],
    "sparse": lambda n, random: [str(v) for v in random.sample(range(20, 900), n)],
    "letters": lambda n, random: list("ABCDEFGHIJKLMNOP"[:n]),
    "codes": lambda n, random: [f"CS{101 + v}" for v in range(n)],
    "words": lambda n, random: random.sample(WORDS, n),
    "phrases": lambda n, random: random.sample(PHRASES + WORDS[:4], n),
    "tags": lambda n, random: ["#" * random.randint(0, 1) + w for w in random.sample(WORDS, n)],
}
ANY = tuple(NAMINGS)[:-1]
SINGLE = ("from 1", "from 0", "sparse", "letters", "codes", "words")
NUMBERED = ("from 1", "from 0")
HEADERS = [
    ("source", "target"),
    ("From", "To"),
    ("node1", "node2"),
    ("exam_a", "exam_b"),
    ("Node 1", "Node 2"),
    ("FromNodeId", "ToNodeId"),
    ("home_team", "away_team"),
    ("Course", "Clashes with"),
]


class Style(NamedTuple):
    write: object
    namings: tuple
    isolated: bool
    format: str | None


STYLES = {}


def style(namings=ANY, isolated=True, format=None):
    def register(write):
        STYLES[write.__name__] = Style(write, namings, isolated, format)
        return write

    return register


def edges(graph, random):
    listed = [list(edge) for edge in graph.edges]
    if random.random() < 0.5:
        random.shuffle(listed)
        listed = [random.sample(edge, 2) for edge in listed]
    return listed


def lone(graph):
    return [[vertex] for vertex in nx.isolates(graph)]


def weight(random, kind):
    return {"whole": random.randint(1, 9), "real": round(random.uniform(0.1, 9), 2), "one": 1}[kind]


def weighted(graph, random):
    kind = random.choice(["whole", "real", "one"])
    return [[*edge, weight(random, kind)] for edge in edges(graph, random)]


def spaced(rows, separator=" "):
    return [separator.join(map(str, row)) for row in rows]


def text(lines, random, comment="#"):
    """With comments here and there, and any line ends."""
    lines = list(lines)
    for _ in range(random.choice([0, 0, 1, 2]) if comment else 0):
        remark = random.choice(["made by a script", "5 7", "a, b; c", "Nodes: 5 Edges: 7"])
        lines.insert(random.randint(0, len(lines)), f"{comment} {remark}")
    return "".join(line + random.choice(["\n", "\r\n"]) for line in lines)


def sheet(rows, random, title=True):
    """As a spreadsheet saves it: delimited text, or now and then a workbook."""
    if title and random.random() < 0.2:
        rows = [["Clashes of the spring term"], *[[]] * random.randint(0, 1), *rows]
    if random.random() < 0.08:
        book, stream = openpyxl.Workbook(), io.BytesIO()
        for row in rows:
            book.active.append([int(c) if str(c).isdigit() else c or None for c in row])
        book.save(stream)
        return stream.getvalue()
    stream, width = io.StringIO(), max(map(len, rows)) * random.randint(0, 1)
    quoting = random.choice([csv.QUOTE_MINIMAL] * 3 + [csv.QUOTE_ALL])
    writer = csv.writer(stream, delimiter=random.choice(",,;\t"), quoting=quoting)
    writer.writerows([*row, *[""] * (width - len(row))] for row in rows)
    return stream.getvalue()


def written(writer, graph, **settings):
    stream = io.BytesIO()
    writer(graph, stream, **settings)
    return stream.getvalue()


def entries(graph):
    return nx.to_numpy_array(graph, dtype=int).tolist()


@style(SINGLE)
def edge_list(graph, random):
    return text(
        spaced(edges(graph, random) + lone(graph), random.choice([" ", "\t", "  "])), random
    )


@style(SINGLE)
def weighted_edge_list(graph, random):
    return text(spaced(weighted(graph, random) + lone(graph)), random, random.choice("#%"))


@style(SINGLE, isolated=False)
def edges_with_times(graph, random):
    rows = [[*row, 1_600_000_000 + 60 * i] for i, row in enumerate(weighted(graph, random))]
    return text(spaced(rows), random, "%")


@style(SINGLE, isolated=False)
def both_directions(graph, random):
    return text(spaced([u, v] for u in graph for v in graph[u]), random)


@style(SINGLE, isolated=False)
def networkx_edge_list(graph, random):
    graph = graph.copy()
    for u, v in graph.edges:
        graph[u][v].update(random.choice([{}, {"weight": 2}, {"weight": 0.5, "kind": "a, b"}]))
    return written(nx.write_edgelist, graph, delimiter=random.choice(" ,\t"))


@style(NUMBERED, isolated=False)
def numpy_edges(graph, random):
    stream = io.BytesIO()
    np.savetxt(stream, np.array(edges(graph, random), dtype=int), delimiter=random.choice(" ,"))
    return stream.getvalue()


@style(SINGLE, isolated=False)
def punctuated_edges(graph, random):
    form = random.choice(
        ["({}, {})", "{} -> {}", "{}--{};", "[{}, {}],", "{} - {}", "('{}', '{}')"]
    )
    return text((form.format(*edge) for edge in edges(graph, random)), random)


@style()
def csv_without_header(graph, random):
    return sheet(random.choice([edges, weighted])(graph, random) + lone(graph), random, title=False)


@style(tuple(NAMINGS))
def csv_with_header(graph, random):
    alone = [row for row in lone(graph) if not row[0].startswith("#")]
    if len(alone) < len(lone(graph)):
        return None
    header, rows = list(random.choice(HEADERS)), edges(graph, random)
    if random.random() < 0.5:
        header, rows = [*header, random.choice(["weight", "km"])], weighted(graph, random)
    return sheet([header, *rows, *alone], random)


@style()
def csv_with_index(graph, random):
    title, base = random.choice([("", 0), ("", 1), ("id", 1), ("Unnamed: 0", 0), ("edge_id", 101)])
    header = random.choice([*HEADERS, ("V1", "V2"), ("u", "v"), ("who", "whom")])
    rows = [[base + i, *row] for i, row in enumerate(edges(graph, random) + lone(graph))]
    return sheet([[title, *header], *rows], random)


@style(isolated=False)
def csv_with_other_columns(graph, random):
    rows = [
        [f"2020-01-{i % 28 + 1:02}", random.choice(["road", "sea"]), *edge, "as agreed, twice"]
        for i, edge in enumerate(edges(graph, random))
    ]
    return sheet([["date", "kind", *random.choice(HEADERS[:-1]), "note"], *rows], random)


@style(isolated=False)
def pandas_default_titles(graph, random):
    return sheet([["", 0, 1], *([i, *edge] for i, edge in enumerate(edges(graph, random)))], random)


@style(isolated=False)
def r_write_table(graph, random):
    rows = ([f'"{i + 1}"', *(f'"{v}"' for v in e)] for i, e in enumerate(edges(graph, random)))
    return text(['"V1" "V2"', *spaced(rows)], random, None)


@style(isolated=False)
def markdown(graph, random):
    rows = [random.choice(HEADERS), ("---", "---"), *edges(graph, random)]
    return text((f"| {u} | {v} |" for u, v in rows), random, None)


@style(NUMBERED)
def counted_edges(graph, random):
    if graph.degree(next(iter(graph))) == 0 and "0" in graph:
        return None  # Nothing would show that the vertices count from 0.
    n, m = len(graph), graph.size()
    top = random.choice([[f"{n} {m}"], [f"{n}", f"{m}"], [f"{n}"], ["My graph", f"{n} {m}"]])
    return text(top + spaced(random.choice([edges, weighted])(graph, random)), random)


@style(("from 1",))
def metis(graph, random):
    code = random.choice(["", "", "0", "1", "011", "10"])
    rows = [
        [3] * (int(code or 0) >= 10)
        + [c for v in graph[u] for c in [v, 2][: 1 + code.endswith("1")]]
        for u in graph
    ]
    return text(spaced([[len(graph), graph.size(), code], *rows]), random, "%")


@style(("from 1",))
def dimacs_and_pace(graph, random):
    kind, form = random.choice([("edge", "e {} {}"), ("sp", "a {} {} 7"), ("tw", "{} {}")])
    lines = (form.format(*edge) for edge in edges(graph, random))
    return text([f"p {kind} {len(graph)} {graph.size()}", *lines], random, "c")


@style(("from 1",))
def binary_dimacs(graph, random):
    preamble = f"c a graph\np edge {len(graph)} {graph.size()}\n"
    rows = [np.packbits(row[: u + 1]).tobytes() for u, row in enumerate(entries(graph))]
    return f"{len(preamble)}\n{preamble}".encode() + b"".join(rows)


@style(("from 1",))
def matrix_market(graph, random):
    n, field = len(graph), random.choice(["pattern", "real", "array"])
    if field == "array":
        banner, rows = "array integer general", [[n, n], *([e] for r in entries(graph) for e in r)]
    else:
        listed = edges(graph, random) if field == "pattern" else weighted(graph, random)
        banner, rows = f"coordinate {field} symmetric", [[n, n, graph.size()], *listed]
    return f"%%MatrixMarket matrix {banner}\n" + text(spaced(rows), random, "%")


@style(("from 1",))
def konect(graph, random):
    top = f"% sym positive\n% {graph.size()} {len(graph)} {len(graph)}\n"
    return top + text(spaced(weighted(graph, random), random.choice(" \t")), random, "%")


@style(("from 0",))
def nauty(graph, random):
    writer = random.choice([nx.to_graph6_bytes, nx.to_sparse6_bytes])
    return writer(nx.relabel_nodes(graph, int), header=random.random() < 0.5)


@style(SINGLE)
def lists_with_a_mark(graph, random):
    form, separator = random.choice(
        [
            ("{}: {}", " "),
            ("{}: {}", ", "),
            ("{} -> {}", ", "),
            ("  {} : {};", " "),
            ("{}: [{}]", ", "),
        ]
    )
    title = ["Adjacency lists of the graph"] * (random.random() < 0.2)
    return text(title + [form.format(u, separator.join(graph[u])) for u in graph], random)


@style(SINGLE)
def lists_in_rows(graph, random):
    return text(spaced(([u, *graph[u]] for u in graph), random.choice(" \t,")), random)


@style()
def lists_in_a_cell(graph, random):
    separator = random.choice([", ", ";", "|"])
    header = random.choice([["region", "neighbours"], ["Exam", "Clashes with"], ["id", "friends"]])
    return sheet([header, *([u, separator.join(graph[u])] for u in graph)], random)


@style(SINGLE)
def networkx_lists(graph, random):
    return written(nx.write_adjlist, graph)


@style(("from 1",))
def bare_matrix(graph, random):
    form, separator = random.choice(
        [("{}", " "), ("{}", ","), ("{}", ""), ("[{}],", ", "), ("{}", "\t")]
    )
    top = random.choice([[], [], [str(len(graph))], ["Adjacency matrix:"]])
    return text(top + [form.format(row) for row in spaced(entries(graph), separator)], random)


@style()
def labelled_matrix(graph, random):
    no, yes = random.choice([(0, 1), (0, 1), ("", "x"), ("FALSE", "TRUE"), (0, 2.5), ("", 1)])
    rows = [
        [u, *(yes if e else no for e in row)] for u, row in zip(graph, entries(graph), strict=True)
    ]
    return sheet([[random.choice(["", "", "name"]), *graph], *rows], random)


@style(("letters", "codes", "words", "phrases"))
def matrix_with_one_side_labelled(graph, random):
    if random.random() < 0.5:
        return sheet([list(graph), *entries(graph)], random)
    return sheet([[u, *row] for u, row in zip(graph, entries(graph), strict=True)], random, False)


def cliques_of(graph):
    """In an order that does not depend on the hashes of the names."""
    place = {vertex: index for index, vertex in enumerate(graph)}
    cliques = sorted(sorted(map(place.get, clique)) for clique in nx.find_cliques(graph))
    return [[list(graph)[index] for index in clique] for clique in cliques]


@style(SINGLE, format="groups")
def groups(graph, random):
    return text(spaced(cliques_of(graph), random.choice(" ,")), random)


@style(format="groups")
def enrolments(graph, random):
    cliques = cliques_of(graph)
    if random.random() < 0.5:
        rows = [[i + 1, exam] for i, clique in enumerate(cliques) for exam in clique]
        return sheet([["Student", "Exam"], *rows], random)
    header = ["student_id", *(f"exam{i + 1}" for i in range(max(map(len, cliques))))]
    return sheet([header, *([f"S{i}", *clique] for i, clique in enumerate(cliques))], random)


@style(("words", "phrases"))
def tgf(graph, random):
    number = {vertex: index + 1 for index, vertex in enumerate(graph)}
    rows = [[number[v], v] for v in graph], [map(number.get, e) for e in edges(graph, random)]
    return text([*spaced(rows[0]), "#", *spaced(rows[1])], random, None)


@style(("words", "codes"))
def lgl(graph, random):
    suffix, order = random.choice(["", " 0.5"]), list(graph)
    lists = (
        [f"# {u}", *(v + suffix for v in graph[u] if order.index(v) > order.index(u))]
        for u in graph
    )
    return text((line for lines in lists for line in lines), random, None)


@style()
def networkx_markup(graph, random):
    return written(
        random.choice([nx.write_gml, nx.write_graphml, nx.write_gexf, nx.write_pajek]), graph
    )


@style()
def dot(graph, random):
    lines = [f'"{v}";' for v in graph] + [f'"{u}" -- "{v}" [w=1]' for u, v in edges(graph, random)]
    return text(["graph G {", *lines, "}"], random, "//")


@style()
def json_and_python(graph, random):
    lists = nx.to_dict_of_lists(graph)
    node_link = {
        "nodes": [{"id": v} for v in graph],
        "links": [{"source": u, "target": v} for u, v in graph.edges],
    }
    indent = random.choice([None, 2])
    return random.choice(
        [json.dumps(lists, indent=indent), json.dumps(node_link, indent=indent), f"graph = {lists}"]
    )
