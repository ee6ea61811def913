"""Small graphs with a certificate of each kind, and optima that share no code with cnfkit."""

import json
import warnings
from functools import cache
from itertools import count

import networkx as nx
import pycosat

import cnfkit
from cnfkit.core.optimisation import Bounds
from cnfkit.verifier.claims import verified

PROBLEMS = {
    "color": cnfkit.Coloring,
    "edge-color": cnfkit.EdgeColoring,
    "clique": cnfkit.Clique,
    "independent-set": cnfkit.IndependentSet,
    "max-matching": cnfkit.Matching,
}
_CYCLES = nx.complement(nx.disjoint_union_all([nx.cycle_graph(5)] * 4))
# Each is named for its problem and for the bound that is to prove the optimum.
SAMPLES = {
    ("color", "clique"): nx.gnp_random_graph(9, 0.6, 1),
    ("color", "mycielski"): nx.mycielski_graph(4),
    ("color", "fractional"): nx.complement(nx.cycle_graph(19)),
    ("color", "solver"): nx.complement(nx.circulant_graph(13, [1, 5])),
    ("edge-color", "degree"): nx.wheel_graph(6),
    ("edge-color", "overfull"): nx.complete_graph(5),
    ("edge-color", "solver"): nx.petersen_graph(),
    ("clique", "reduction"): nx.gnp_random_graph(12, 0.35, 2),
    ("clique", "coloring"): nx.turan_graph(9, 3),
    ("clique", "partition"): _CYCLES,
    ("clique", "branch-and-bound"): nx.gnp_random_graph(24, 0.75, 3),
    ("clique", "solver"): nx.complement(nx.cycle_graph(9)),
    ("independent-set", "kernel"): nx.gnp_random_graph(18, 0.25, 5),
    ("independent-set", "clique-cover"): nx.cartesian_product(*[nx.complete_graph(3)] * 2),
    ("independent-set", "branch-and-bound"): nx.petersen_graph(),
    ("independent-set", "solver"): nx.petersen_graph(),
    ("max-matching", "blossom"): nx.Graph(
        map(tuple, ["01", "04", "07", "12", "23", "31", "45", "56", "64"])
    ),
}
SAMPLES = {key: nx.convert_node_labels_to_integers(graph) for key, graph in SAMPLES.items()}


def ours(network):
    return cnfkit.Graph(len(network), list(network.edges))


def optimum(problem, network):
    return _optimum(problem, len(network), tuple(network.edges))


@cache
def _optimum(problem, order, edges):
    network = nx.empty_graph(order)
    network.add_edges_from(edges)
    if problem == "max-matching":
        return len(nx.max_weight_matching(network))
    if problem in ("clique", "independent-set"):
        fits = network if problem == "clique" else nx.complement(network)
        return max(map(len, nx.find_cliques(fits)), default=0)
    if problem == "edge-color":
        network = nx.convert_node_labels_to_integers(nx.line_graph(network))
    clique = max(nx.find_cliques(network), key=len, default=[])

    def has_colouring(k):
        clauses = [[v * k + c + 1 for c in range(k)] for v in network]
        clauses += [[-u * k - c - 1, -v * k - c - 1] for u, v in network.edges for c in range(k)]
        clauses += [[v * k + c + 1] for c, v in enumerate(clique)]
        return pycosat.solve(clauses) != "UNSAT"

    return next(filter(has_colouring, count(len(clique))))


def solve_by(monkeypatch, problem, by, network, *, overstate=None, **options):
    """Let only one kind of bound count. Where it shows the value `overstate`, it claims more."""
    prove = Bounds.prove

    def only(bounds, dual, name, witness=None):
        if dual == overstate:
            dual += -1 if bounds.problem.maximise else 1
        if name == by:
            prove(bounds, dual, name, witness)

    with monkeypatch.context() as patch:
        patch.setattr(Bounds, "prove", only)
        return cnfkit.solve(PROBLEMS[problem](ours(network)), jobs=1, timeout=60, **options)


def parts_of(content):
    line, _, data = content.partition(b"\n")
    return json.loads(line), data


def checked(network, record, data):
    return verified(ours(network), iter([json.dumps(record).encode() + b"\n" + data]))


def claim_of(network, record, data):
    """The claim if it verifies, and None if it is refused with one of the two proper errors."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", cnfkit.CnfkitWarning)
            return checked(network, record, data)
    except (cnfkit.CheckError, cnfkit.InputError):
        return None


def is_true(claim, network):
    best = optimum(claim.problem, network)
    sign = 1 if claim.problem in ("color", "edge-color") else -1
    reached = claim.value is None or sign * claim.value >= sign * best
    return reached and (claim.bound is None or sign * claim.bound <= sign * best)
