"""For each check of the verifier, a certificate that it must refuse."""

from math import nan
from types import SimpleNamespace

import networkx as nx
import pytest

from cnfkit import CheckError, InputError
from cnfkit.verifier import cliques, colors, matchings
from tests.verifier.samples import checked, is_true

ONE, APART, EDGE = nx.empty_graph(1), nx.empty_graph(2), nx.path_graph(2)
PATH, TRIANGLE = nx.path_graph(3), nx.complete_graph(3)
TWO_EDGES = nx.Graph([(0, 1), (2, 3)])
DAMAGED = "a part is missing, or has the wrong form"


def certificate(problem, network, data=b"", **fields):
    record = {"format": "cnfkit certificate", "version": 1, "problem": problem, "bytes": len(data)}
    record |= {"vertices": [str(v + 1) for v in range(len(network))], "repeated_edges": "once"}
    record |= dict.fromkeys(["value", "solution", "bound", "witness"])
    return network, record | fields, bytes(data)


def solution(problem, network, value, **fields):
    return certificate(problem, network, value=value, solution=fields)


def witness(problem, network, bound, kind, data=b"", **fields):
    return certificate(problem, network, data, bound=bound, witness={"kind": kind, **fields})


def parts(problem, network, bound, *parts, reductions=(), data=b""):
    return witness(problem, network, bound, "parts", data, parts=parts, reductions=reductions)


def reduced(network, bound, *reductions, left=()):
    each_alone = classes(*([vertex] for vertex in left))
    return parts("independent-set", network, bound, each_alone, reductions=reductions)


def classes(*classes):
    return {"kind": "classes", "classes": classes}


def branches(order, trees):
    return {"kind": "branches", "order": order, "trees": trees}


def one_tree(bound, vertices):
    """For the cliques of EDGE. Its tree has no sets and no children."""
    trees = [None, {"vertices": vertices, "tree": [0, 2]}]
    return parts("clique", EDGE, bound, branches([0, 1], trees), data=[0, 0])


def mycielski(network, bound, clique, *steps):
    steps = [{"layers": layers, "apex": apex} for layers, apex in steps]
    return witness("color", network, bound, "mycielski", clique=clique, steps=steps)


def fractional(network, bound, data, **fields):
    """Unless `fields` say otherwise, each vertex weighs 1."""
    usual = {"vertices": list(network), "weights": [1] * len(network), "tree": [0, len(data)]}
    return witness("color", network, bound, "fractional", data, **usual | fields)


def refuted(network, colors, problem="color", data=b"0\n", **fields):
    usual = {"colors": colors, "vertices": list(network), "proof": [0, len(data)], "fixed": 0}
    usual |= {"ordered": 0, "at_most_one": False, "full_cliques": []}
    return witness(problem, network, colors + 1, "proof", data, **usual | fields)


def chosen(network, bound, classes, empty, kind="proof"):
    part = {"kind": kind, "classes": classes, "empty": empty, "proof": [0, 2]}
    return parts("clique", network, bound, part, data=b"0\n")


# Each claim is untrue, and would be verified if one check were missing.
FALSE = [
    # Solutions
    ("have one colour", solution("color", EDGE, 1, colors={"1": 1, "2": 1})),
    (DAMAGED, solution("color", EDGE, 1, colors={"1": nan, "2": nan})),
    ("has the value 2", solution("color", EDGE, 1, colors={"1": 1, "2": 2})),
    ("not those of the graph", solution("edge-color", PATH, 1, edges=[["1", "2", 1]])),
    ("both have colour", solution("edge-color", PATH, 1, edges=[["1", "2", 1], ["2", "3", 1]])),
    ("are not joined", solution("clique", APART, 2, vertices=["1", "2"])),
    ("are joined", solution("independent-set", EDGE, 2, vertices=["1", "2"])),
    ("are not joined", solution("max-matching", APART, 1, edges=[["1", "2"]])),
    ("share a vertex", solution("max-matching", PATH, 2, edges=[["1", "2"], ["2", "3"]])),
    # Colours
    ("shows the bound 2", witness("color", EDGE, 3, "clique", vertices=[0, 1])),
    ("not joined", witness("color", PATH, 3, "clique", vertices=[0, 1, 2])),
    ("not joined", mycielski(APART, 2, [0, 1])),
    ("step is missing", mycielski(PATH, 3, [0, 1], ([], 2))),
    ("step is missing", mycielski(PATH, 3, [0, 1], ([[[0, 0], [1, 0]]], 1))),
    ("step is missing", mycielski(PATH, 3, [0, 1], ([[[0, 1], [1, 1]]], 0))),
    (DAMAGED, fractional(ONE, 2, [1, 1, 0, 0, 0], weights=[1.9])),
    ("not joined", refuted(PATH, 2, vertices=[0, 2, 1], fixed=2)),
    ("not full", refuted(PATH, 2, fixed=1, full_cliques=[[0]])),
    ("not joined", refuted(PATH, 2, fixed=1, full_cliques=[[0, 2]])),
    ("proof", refuted(PATH, 2)),
    ("graph lacks", refuted(EDGE, 1, "edge-color", edges=[[0, 1], [0, 1]])),
    ("graph lacks", refuted(TWO_EDGES, 1, "edge-color", edges=[[0, 1], [1, 2]], vertices=[0, 1])),
    # Reductions
    ("not joined", reduced(APART, 1, ["clique", 0, 1])),
    ("not joined", reduced(APART, 1, ["dominated", 0, 1], left=[1])),
    ("not dominated", reduced(PATH, 1, ["dominated", 0, 1], ["clique", 1, 2])),
    ("cannot be folded", reduced(nx.empty_graph(3), 2, ["fold", 0, 1, 2], left=[2])),
    # Parts
    ("shows the bound 2", parts("clique", EDGE, 1, classes([0], [1]))),
    ("in no part", parts("clique", EDGE, 1, classes([0]))),
    ("class are joined", parts("clique", EDGE, 1, classes([0, 1]))),
    ("class are not joined", parts("independent-set", APART, 1, classes([0, 1]))),
    (DAMAGED, parts("clique", EDGE, 1, branches([0, 1], [None]))),
    ("leaves out", one_tree(1, [])),
    ("proof", chosen(EDGE, 1, [[0], [1]], 0)),
    # Trees
    ("chosen together", fractional(APART, 2, [1, 1, 1, 0, 0, 0])),
    ("no conflict", fractional(APART, 2, [1, 1, 0, 0, 1, 2, 0, 1, 0, 0])),
    ("cannot pay", fractional(EDGE, 6, [1, 1, 0, 0, 5, 2, 0, 1, 0, 0], weights=[1, 5])),
    ("cannot pay", fractional(PATH, 3, [1, 2, 0, 0, 1, 1, 0, 1, 0, 1, 3, 0, 1, 0, 0])),
    # Matchings
    ("shows the bound 1", witness("max-matching", EDGE, 0, "barrier", vertices=[])),
]

LEAF = [1, 1, 0, 0, 0]  # The tree of one vertex.
# These checks keep to the format, limit the work, guard memory, or give a clearer message.
MALFORMED = [
    # The file
    ("not a certificate", certificate("color", ONE, format="other")),
    (DAMAGED, certificate("color", ONE, version=1.0)),
    (DAMAGED, certificate("color", ONE, bytes=False)),
    ("cannot verify", certificate("dominating-set", ONE)),
    ("names a vertex twice", certificate("color", ONE, vertices=["1", "1"])),
    ("for a graph of 2 vertices", certificate("color", ONE, vertices=["1", "2"])),
    ("claims nothing", certificate("color", ONE)),
    ("no value", certificate("color", ONE, bound=0, solution={"colors": {}})),
    ("no bound", certificate("color", ONE, value=1, witness={"kind": "clique"})),
    (DAMAGED, certificate("edge-color", ONE, repeated_edges="twice")),
    ("past the end", fractional(ONE, 1, LEAF, tree=[0, 6])),
    ("past the end", fractional(ONE, 1, LEAF, tree=[5, 0])),
    (DAMAGED, fractional(ONE, 1, LEAF, tree=[-5, 5])),
    # Solutions
    (DAMAGED, solution("color", ONE, True, colors={"1": 1})),
    ("not every vertex", solution("color", ONE, 1, colors={"1": 1, "2": 1})),
    (DAMAGED, solution("edge-color", EDGE, 1, edges=[["1", "2", "red"]])),
    ("vertex twice", solution("clique", ONE, 1, vertices=["1", "1"])),
    # Colours
    (DAMAGED, witness("color", ONE, 0.5, "clique", vertices=[0])),
    (DAMAGED, witness("color", ONE, 1, "clique", vertices=[False])),
    ("unknown kind", witness("color", ONE, 1, "degree")),
    ("unknown kind", witness("edge-color", ONE, 0, "clique")),
    ("may not use", witness("color", ONE, 1, "clique", vertices=[1])),
    ("may not use", witness("edge-color", ONE, 0, "degree", vertex=1)),
    ("vertex twice", witness("edge-color", EDGE, 1, "overfull", vertices=[0, 1, 1])),
    ("vertex twice", refuted(PATH, 1, "edge-color", edges=[[0, 1, 1], [1, 2]], vertices=[0, 1])),
    ("more Mycielski steps", mycielski(ONE, 1, [], ([], 0), ([], 0))),
    ("may not use", mycielski(ONE, 1, [], ([], 1))),
    (DAMAGED, mycielski(EDGE, 2, [0], ([[[0.0, 0]]], 1))),
    (DAMAGED, mycielski(EDGE, 2, [0], ([[[0, 0.0]]], 1))),
    ("vertex twice", fractional(ONE, 1, [2, 1, 0, 0, 0, 0, 0], vertices=[0, 0], weights=[1, 1])),
    ("one weight", fractional(ONE, 1, LEAF, weights=[1, 0])),
    (DAMAGED, fractional(ONE, 1, [0, 0, 0, 0], weights=[1 << 40])),
    ("vertex twice", refuted(EDGE, 1, vertices=[0, 1, 0])),
    ("no more vertices than colours", refuted(EDGE, 2)),
    ("fixes too much", refuted(EDGE, 1, fixed=2)),
    ("fixes too much", refuted(EDGE, 1, ordered=3)),
    (DAMAGED, refuted(EDGE, True)),
    (DAMAGED, refuted(EDGE, 1, fixed=True)),
    (DAMAGED, refuted(EDGE, 1, ordered=-1)),
    # Reductions. Folding a triangle would join a vertex to itself.
    ("cannot be folded", reduced(TRIANGLE, 2, ["fold", 0, 1, 2], left=[2])),
    ("vertex twice", reduced(EDGE, 1, ["fold", 0, 1, 1])),
    ("unknown kind", reduced(ONE, 1, ["twin", 0], left=[0])),
    ("not joined", parts("clique", APART, 2, classes([0, 1]), reductions=[[0, 1]])),
    # Parts
    (DAMAGED, parts("clique", ONE, 1.5, classes([0]))),
    ("unknown kind", witness("clique", ONE, 1, "other", reductions=[], parts=[classes([0])])),
    ("unknown kind", chosen(ONE, 1, [[0]], 0, kind="other")),
    ("may not use", parts("clique", ONE, 1, classes([1]))),
    ("may not use", parts("clique", ONE, 2, classes([0]), branches([0], [None]))),
    ("vertex twice", one_tree(2, [0, 0])),
    ("too many classes", chosen(ONE, 1, [[0]], 1)),
    (DAMAGED, chosen(ONE, 1, [[0]], False)),
    # Trees
    ("runs on", fractional(ONE, 1, [*LEAF, 0])),
    ("cut short", fractional(ONE, 1, LEAF[:-1])),
    ("too large", fractional(ONE, 1, [129, *[128] * 5, 0, *LEAF[1:]])),
    ("more sets than", fractional(ONE, 1, [1, 0, *LEAF])),
    ("does not have", fractional(ONE, 1, [1, 2, 0, 0, 0])),
    ("does not have", fractional(EDGE, 1, [1, 1, 0, 0, 1, 2, 0, 2, 0, 0])),
    # Matchings
    ("unknown kind", witness("max-matching", EDGE, 1, "other", vertices=[])),
    ("vertex twice", witness("max-matching", EDGE, 2, "barrier", vertices=[0, 0])),
]


def messages(cases):
    return ["damaged" if message == DAMAGED else message for message, _ in cases]


@pytest.mark.parametrize(("message", "case"), FALSE, ids=messages(FALSE))
def test_a_false_claim_is_refused(message, case):
    network, record, _ = case
    assert not is_true(SimpleNamespace(**record), network)
    with pytest.raises((CheckError, InputError), match=message):
        checked(*case)


@pytest.mark.parametrize(("message", "case"), MALFORMED, ids=messages(MALFORMED))
def test_a_certificate_that_breaks_the_format_is_refused(message, case):
    with pytest.raises((CheckError, InputError), match=message):
        checked(*case)


@pytest.mark.parametrize(
    ("message", "case"),
    [
        ("tree has too many", fractional(EDGE, 2, [0, 0] * 3)),
        ("part has too many", parts("independent-set", EDGE, 1, branches([0, 1], [None] * 2))),
        ("too large", refuted(PATH, 1, "edge-color", edges=[[0, 1], [1, 2]], vertices=[0, 1])),
    ],
)
def test_a_witness_past_a_limit_is_refused(monkeypatch, message, case):
    assert checked(*case)
    monkeypatch.setattr(cliques, "_MAX_MATRIX", 1)
    monkeypatch.setattr(colors, "MAX_CLAUSES", 1)
    with pytest.raises(CheckError, match=message):
        checked(*case)


def test_a_false_bound_that_got_through_is_not_printed_as_a_range(monkeypatch):
    monkeypatch.setattr(matchings, "largest_matching", lambda *_: 0)
    network, record, data = solution("max-matching", EDGE, 1, edges=[["1", "2"]])
    with pytest.raises(CheckError, match="the solution beats the bound"):
        checked(network, record | {"bound": 0, "witness": {}}, data)
