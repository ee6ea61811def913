"""One-sided markets, priorities and supervisors, against exhaustive search."""

from dataclasses import replace
from random import Random

import networkx as nx
import pytest

import cnfkit
from cnfkit import CheckError, CnfkitWarning, InputError, StableMatching, market_from, read_market
from cnfkit.problems.stable_matching.objectives import OBJECTIVES
from cnfkit.problems.stable_matching.search import portfolio
from cnfkit.problems.stable_matching.search.gale_shapley import redrawn_matchings
from cnfkit.problems.stable_matching.search.pruning import pruned
from cnfkit.problems.stable_matching.stability import assignment_of
from cnfkit.support.errors import held_warnings
from tests.problems.stable_matching.oracle import Projects
from tests.problems.stable_matching.test_problem import found_in, in_order, models
from tests.search.test_optimising import optimum
from tests.support import sweep

KINDS = {
    "strict": {},
    "ties": {"ties": 0.5},
    "one-sided": {"ties": 1},
    "own lists": {"ties": 0.3, "own_lists": True},
}
every_kind = pytest.mark.parametrize("kind", KINDS)


@pytest.fixture(params=sweep([1, 15], quick=[1]))
def schemes(request, tmp_path):
    def draw(kind, count):
        paths = [tmp_path / name for name in ("students.csv", "projects.csv", "lecturers.csv")]
        for seed in range(count * request.param):
            toy = Projects.drawn(seed, **KINDS[kind])
            if toy.lecturers and any(toy.wishes.values()):
                for path, text in zip(paths, toy.tables(), strict=True):
                    path.write_text(text)
                with held_warnings():
                    market = read_market(paths[0], hospitals=paths[1], supervisors=paths[2])
                yield toy, market

    return draw


@every_kind
def test_one_model_for_each_stable_matching(schemes, kind):
    for seed, (toy, market) in enumerate(schemes(kind, 12)):
        encoding, tolerated = StableMatching.encodings[seed % 3], seed % 4 == 3
        problem = StableMatching(market, max_blocking=int(tolerated))
        problem = StableMatching.from_record(problem.record())
        assert models(problem, encoding=encoding) == in_order(toy.stable(None, tolerated)), toy


@every_kind
def test_the_check_finds_just_the_blocking_pairs(schemes, kind):
    for toy, market in schemes(kind, 8):
        problem = StableMatching(market, max_blocking=99)
        for post in toy.matchings():
            solution = problem.solution_of(assignment_of(market, post.items()))
            named = [(tuple(b["residents"]), tuple(b["hospitals"])) for b in solution["blocking"]]
            assert named == toy.blocking(post)
            assert list(problem.summary(solution)["summary"]["unplaced"]) == solution["unmatched"]


@pytest.mark.parametrize("kind", ["strict", "ties", "one-sided"])
def test_pruning_and_proposals_keep_to_stable_matchings(schemes, kind):
    dropped = 0
    for toy, market in schemes(kind, 15):
        stable, smaller = in_order(toy.stable()), pruned(market)
        dropped += smaller != market
        assert models(StableMatching(smaller)) == stable, toy
        for (step,) in found_in(4, redrawn_matchings, market, 0, [0] * len(toy.wishes)):
            assert sorted(map(tuple, StableMatching(market).solution_of(step)["pairs"])) in stable
    assert dropped > 3


@pytest.mark.usefixtures("warm_solvers")
@pytest.mark.filterwarnings("ignore:--objective")
@every_kind
def test_the_optimum(schemes, kind):
    for seed, (toy, market) in enumerate(schemes(kind, 7)):
        objective, k = OBJECTIVES[seed % 5], seed % 3 if seed % 5 else None
        values = [toy.value(post, objective) for post in toy.stable() if len(post) >= (k or 0)]
        result = cnfkit.solve(StableMatching(market, k, objective), jobs=1)
        if values:
            assert optimum(result) == (max if objective == "size" else min)(values), toy
        else:
            assert result.status == "UNSAT"


def test_with_one_side_the_most_are_placed_and_then_the_ranks_are_least(schemes):
    for toy, market in schemes("one-sided", 20):

        def merit(post, toy=toy):
            return len(post), -sum(toy.wishes[r,][h,] for r, h in post.items())

        result = cnfkit.solve(StableMatching(market))
        assert optimum(result) == len(result.solution["pairs"])
        assert merit(dict(result.solution["pairs"])) == max(map(merit, toy.matchings()))


@pytest.mark.parametrize("seed", sweep(range(5), quick=[0]))
def test_a_flow_agrees_with_networkx(seed):
    random, courses = Random(seed), {f"c{i}": 9 for i in range(12)}
    lists = {f"s{i}": random.sample([*courses][: 4 + i % 9], 3) for i in range(110)}
    network = nx.DiGraph()
    for student, choices in lists.items():
        network.add_edge("source", student, capacity=1)
        network.add_weighted_edges_from((student, c, rank) for rank, c in enumerate(choices, 1))
    network.add_edges_from((course, "sink", {"capacity": q}) for course, q in courses.items())
    flow = nx.max_flow_min_cost(network, "source", "sink")
    result = cnfkit.solve(StableMatching(market_from(lists, capacities=courses)))
    assert result.objective == sum(flow["source"].values())
    assert sum(mine for mine, _ in result.solution["choices"]) == nx.cost_of_flow(network, flow)


@pytest.mark.usefixtures("warm_solvers")
@pytest.mark.parametrize("kind", ["ties", "one-sided"])
def test_the_portfolio_decides_k(schemes, kind, monkeypatch):
    monkeypatch.setattr("cnfkit.problems.stable_matching.problem._FEW_RESIDENTS", 0)
    for toy, market in schemes(kind, 4):
        most = max(map(len, toy.stable()))
        assert cnfkit.solve(StableMatching(market, most + 1)).status == "UNSAT"
        result = cnfkit.solve(StableMatching(market, most))
        assert (result.status, result.objective, result.checked) == ("SAT", most, True)


@pytest.mark.parametrize("priority", [None, {"a": 1, "b": 1, "c": 1, "d": 2}])
def test_a_seed_draws_lots(priority):
    market = market_from(dict.fromkeys("abcd", "P"), capacities={"P": 1}, priority=priority)
    winners = [
        cnfkit.solve(StableMatching(market), seed=n).solution["pairs"][0][0] for n in range(20)
    ]
    assert (winners[0], {*winners}) == ("a", {*("abc" if priority else "abcd")})


SCHEME = {
    "residents": {"Ann": ["P", "Q"], "Bo": ["P", "R"], "Cy": ["Q", "P", "Z"], "Di": []},
    "capacities": {"P": 1, "Q": 2, "R": 3, "Z": 0},
    "supervisors": {"Kay": (1, ["P", "Q"])},
    "priority": {"Ann": 1, "Bo": 2, "Cy": 3, "Di": 3},
}


def test_the_answer_says_who_got_what_and_why_not():
    result = cnfkit.solve(StableMatching(market_from(**SCHEME)))
    why = (
        "the supervisor of Q is full of people ranked higher; "
        "P is full of people ranked higher; Z has no places"
    )
    assert result.as_dict()["summary"] == {
        "choices": [1, 1],
        "room": {"Q": 2, "R": 2},
        "unplaced": {"Cy": why, "Di": "chose nothing"},
    }
    assert result.instance.listing(result.solution).remarks == [
        "Choices: 1 got their 1st choice, 1 their 2nd.",
        "Room: Q (2, but Kay is full), R (2).",
        f"Unplaced: Cy: {why}.",
        "Unplaced: Di: chose nothing.",
    ]


def test_the_check_keeps_a_quota():
    with pytest.raises(CheckError, match="'Kay' is over the quota of 1"):
        StableMatching(market_from(**SCHEME)).check({"pairs": [["Ann", "P"], ["Cy", "Q"]]})


@pytest.mark.parametrize(
    ("pairs", "why"),
    [
        ("Bo: R", "Ann prefers P to being unmatched, and P has room, and so has Kay."),
        ("Ann: Q", "Ann prefers P to Q, and P has room, and Kay supervises Ann already."),
        ("Cy: Q", "Ann prefers P to being unmatched, and P has room, and Kay prefers Ann to Cy."),
    ],
)
def test_verify_names_the_supervisor(file, pairs, why):
    assert StableMatching(market_from(**SCHEME)).verify(file(pairs)).text[1] == why


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"supervisors": {"Kay": 2}}, "needs \\(QUOTA"),
        ({"supervisors": {"Kay": (1, ["P"]), "Lu": (1, ["P"])}}, "supervised twice"),
        ({"priority": {"Ann": 1}}, "'Bo' needs a number"),
        ({"hospitals": {}}, "not both"),
        ({"capacities": {"P": 1, "Q": 1}}, "unknown name 'R'"),
        ({"residents": {("Ann", "Bo"): [("P", "Q")]}}, "couples and supervisors"),
    ],
)
def test_faults_in_python_data(change, message):
    with pytest.raises(InputError, match=message):
        market_from(**SCHEME | change)


@pytest.mark.usefixtures("warm_solvers")
def test_regret_says_when_it_leaves_someone_out():
    market = market_from({"Ann": ["P", "Q"], "Bo": ["P"]}, capacities={"P": 1, "Q": 1})
    problem = StableMatching(market, prefer="regret")
    with pytest.warns(CnfkitWarning, match="places 1, but 2 can be placed; add -k 2"):
        assert cnfkit.solve(problem).objective == 1
    assert cnfkit.solve(replace(problem, k=2)).solution["unmatched"] == []


@pytest.mark.usefixtures("warm_solvers")
def test_the_sum_of_ranks_is_least_or_else_a_warning_says_so():
    lists = {"Ann": ["P", "Q", "R"], "Bo": ["Q", "R", "P"], "Cy": ["R", "P", "Q"]}
    problem = StableMatching(market_from(lists, capacities=dict.fromkeys("PQR", 1)))
    for k in None, 2:
        assert cnfkit.solve(replace(problem, k=k)).solution["choices"] == [[1, 1]] * 3
    with pytest.warns(CnfkitWarning, match="ignores the sum of their ranks"):
        assert cnfkit.solve(problem, strategy="up").objective == 3
    with pytest.warns(CnfkitWarning, match="ignores the sum of their ranks"):
        cnfkit.encode(problem, weighted=True)


def test_a_huge_market_with_blocking_pairs_gets_no_formula(monkeypatch):
    monkeypatch.setattr(portfolio, "_MOST_UNPRUNED_PAIRS", 0)
    residents = {("A", "B"): [("X", "Y")], "C": ["X", "Z"], "D": ["X"]}
    market = market_from(residents, {"X": ["C", "A", "D"], "Y": ["B"], "Z": ["C"]})
    result = cnfkit.solve(StableMatching(market, max_blocking=2))
    assert (result.status, result.checked, result.clauses) == ("FEASIBLE", True, None)
    assert "too large" in result.reason
