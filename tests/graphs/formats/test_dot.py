import random
import subprocess

import pytest

from cnfkit import CnfkitWarning, InputError
from cnfkit.graphs.read.formats import dot
from cnfkit.support.errors import LimitError
from cnfkit.text.source import Source
from tests.graphs.formats.sketches import only_graph, sketches
from tests.support import needs


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("graph { -1 -- 2; 2 -- 3 [a=b;c=d]; 3 -- -1 }", "-1 2 3: -1-2 -1-3 2-3"),
        ("graph { subgraph s {b; c}; b -- c; a -- subgraph s {} }", "b c a: a-b a-c b-c"),
        ("graph { subgraph s {a} subgraph t { b -- subgraph s {c} } }", "a b c: b-c"),
        ("graph { .5--1.; 1.0 }", "1.0 .5 1.: .5-1."),
        (
            'graph { "a" + "b" -- <c<i>d</i>> -- "e\\"\\\nf" }',
            'ab c<i>d</i> e"f: ab-c<i>d</i> c<i>d</i>-e"f',
        ),
        ('digraph { a:p:n -> "b:c":s; a }', "a b:c: a-b:c"),
        ('graph { a -- bc:p; a -- "b" + "c"; a -- subgraph {d} }', "a bc d: a-bc a-d"),
        ("graph { a -- /* ; */ b -- c; d, e [x=1] // f -- g;\n }", "d e a b c: a-b b-c"),
        ("graph { a,b -- c }", "a b c: a-c b-c"),
        ('STRICT DiGraph "G" { NODE [a=b] rankdir=LR; "node" -> é }', "node é: node-é"),
        ("# 1\ngraph { a // -- b\n /* c -- d */ -- e # f\n }", "a e: a-e"),
        ('graph { a [label=<<b>x -- "y</b>>, tip="]; // z"] [w=1e5] }', "a:"),
        ("graph { a.b -> c [bold];; };", "a.b c: a.b-c"),
        ("graph { z -- y; subgraph s {k} {u} subgraph s {r} b }", "b z y k r u: y-z"),
        ("graph {" + "{" * 200 + "a" + "}" * 200 + "-- b }", "a b: a-b"),
    ],
)
def test_spellings(file, text, expected):
    assert sketches(dot, file(text)) == [expected]


def test_several_graphs(file):
    assert sketches(dot, file("graph {a--b} digraph {c}")) == ["a b: a-b", "c:"]


@pytest.mark.parametrize(
    ("text", "repeated", "weighted"),
    [
        ("graph { a--b a--b }", 1, False),
        ('graph { a--b [label="weight=2"] b--c }', 0, False),
        ("strict graph { a--b a--b }", 0, False),
        ("graph { a--b [key=1] a--b [key=1] }", 0, False),
        ("graph { a--b [key=1] a--b [key=2] }", 1, False),
        ('graph { a--b [weight="2.5"] b--c }', 0, True),
        ("graph { edge [weight=2] a--b { b--c } }", 0, False),
        ("graph { { edge [weight=2] a--b } b--c }", 0, True),
    ],
)
def test_repeats_and_weights(file, text, repeated, weighted):
    origin = only_graph(dot, file(text)).origin
    assert (origin.repeated, origin.weighted) == (repeated, weighted)


@pytest.mark.parametrize(
    ("text", "expected", "note"),
    [
        ("graph {\n1a -- b }", "1 a b: a-b", "line 2: .*'1a' is split"),
        ("graph { a-1 -- b }", "a -1 b: -1-b", "put quotes"),
        ("graph { a -- b }\nThe end", "a b: a-b", "line 2: the text after"),
    ],
)
def test_doubts(file, text, expected, note):
    with pytest.warns(CnfkitWarning, match=note):
        assert sketches(dot, file(text)) == [expected]


def test_a_declared_charset_is_no_guess(file):
    source = Source(file("graph { charset=latin1; é }".encode("latin-1")))
    (graph,) = dot.read(source)
    source.warn_of_guessed_names(graph.names)
    assert graph.names == ["é"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("graph {\n a -- }", "line 2: this is not valid DOT: expected a name"),
        ("graph { a -- b\n", "line 1: .*the end of the file"),
        ('graph { a -- "b }', "never closed"),
        ("graph { a /* }", "never closed"),
        ("graph { a [ b -- c ] }", "found '--'"),
        ("graph { a-b }", "not valid DOT"),
        ("graph { a } b -- c }", "after the graph's closing brace"),
        ("graph " + "{" * 5000, "nested more than"),
    ],
)
def test_faults(file, text, message):
    with pytest.raises(InputError, match=message):
        sketches(dot, file(text))


def test_a_product_past_the_limit(file):
    side = "{" + " ".join(map(str, range(8000))) + "}"
    with pytest.raises(LimitError, match="edges"):
        sketches(dot, file(f"graph {{ {side} -- {side} }}"))


NAMES = [
    "a",
    '"a"',
    "<b>",
    "b:p",
    'c:"p":n',
    '"d"+"e"',
    "de",
    "-1",
    ".5",
    "1a",
    "x1.2",
    '"\\""',
    "é",
]
GAPS = [" ", "\n", " /* } */ ", " // a\n", "\n# b\n"]


def random_statements(rng, arrow, depth):
    def end():
        if depth and rng.random() < 0.3:
            head = rng.choice(["", "subgraph", "subgraph s", 'SubGraph "s"', "subgraph t"])
            return f"{head} {{ {random_statements(rng, arrow, depth - 1)} }}"
        return ", ".join(rng.choices(NAMES, k=rng.choice([1, 1, 2])))

    def statement():
        if rng.random() < 0.15:
            return rng.choice(["node [shape=box]", "rank=same", "EDGE [weight=2]"])
        chain = f" {arrow}{rng.choice(GAPS)}".join(end() for _ in range(rng.randint(1, 3)))
        return chain + rng.choice(["", "", " [key=k]", ' [label="a -- b"; weight=3]'])

    return "".join(statement() + rng.choice([";", *GAPS]) for _ in range(rng.randint(0, 4)))


@pytest.mark.filterwarnings("ignore::cnfkit.support.errors.CnfkitWarning")
def test_it_agrees_with_graphviz(file):
    needs("gvpr")
    rng = random.Random(1)
    heads = [("graph", "--"), ("digraph", "->"), ("strict graph", "--"), ("strict digraph", "->")]
    texts = [f"{head} {{ {random_statements(rng, arrow, 3)} }}\n" for head, arrow in heads * 100]
    path = file("".join(texts))
    script = 'N { print($.name) } E { print($.tail.name, " ", $.head.name) } END_G { print("=") }'
    listing = subprocess.run(["gvpr", script, path], capture_output=True, encoding="utf-8").stdout
    listings = listing.split("=\n")[:-1]
    for text, lines, graph in zip(texts, listings, dot.read(Source(path)), strict=True):
        ours = [[name] for name in graph.names] + [[graph.names[v] for v in e] for e in graph.edges]
        theirs = {frozenset(line.split()) for line in lines.splitlines()}
        assert set(map(frozenset, ours)) == theirs, text
