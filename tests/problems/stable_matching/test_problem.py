from dataclasses import replace
from itertools import islice
from math import ceil
from random import Random

import pytest

import cnfkit
from cnfkit import CheckError, StableMatching, market_from, read_market
from cnfkit.core.encoded import encode_problem
from cnfkit.core.options import EncodeOptions
from cnfkit.problems.stable_matching.objectives import OBJECTIVES
from cnfkit.problems.stable_matching.search.alternating_paths import larger_matchings
from cnfkit.problems.stable_matching.search.flows import most_placeable
from cnfkit.problems.stable_matching.search.gale_shapley import gale_shapley
from cnfkit.problems.stable_matching.search.pruning import pruned
from cnfkit.problems.stable_matching.search.roth_peranson import roth_peranson
from cnfkit.problems.stable_matching.stability import COUPLES_RULES, assignment_of
from tests.encodings.test_meaning import every_choice
from tests.problems.stable_matching.oracle import KINDS, Toy, deferred_acceptance
from tests.problems.support import decoded_solutions
from tests.search.test_optimising import optimum
from tests.support import sweep

every_kind = pytest.mark.parametrize("kind", KINDS)
every_model = pytest.mark.parametrize("encoding", StableMatching.encodings)
most_models = pytest.mark.parametrize(
    "encoding", sweep(StableMatching.encodings, ["order", "direct"])
)


@pytest.fixture(params=sweep([0.25, 1], quick=[0.25]))
def share(request):
    """How many of its random markets a test draws."""
    return request.param


@pytest.fixture
def toys(file, share):
    def draw(kind, count):
        for seed in range(ceil(count * share)):
            toy = Toy.drawn(seed, **KINDS[kind])
            yield toy, read_market(file(toy.text()))

    return draw


def in_order(matchings):
    return sorted(sorted(matching.items()) for matching in matchings)


def found_in(steps, search, *arguments):
    """The arguments of each call to `found` in the first steps of a search."""
    found = []
    list(islice(search(*arguments, lambda *what: found.append(what)), steps))
    return found


def models(problem, **options):
    encoded = encode_problem(problem, EncodeOptions(counting=True, **options), quiet=True)
    return in_order(dict(solution["pairs"]) for solution in decoded_solutions(encoded))


@pytest.mark.thinned(4)
@every_kind
@every_model
def test_one_model_for_each_stable_matching(toys, kind, encoding):
    for toy, market in toys(kind, 80):
        for rule in COUPLES_RULES[: 2 if market.couples else 1]:
            problem = StableMatching(market, couples_rule=rule)
            assert models(problem, encoding=encoding) == in_order(toy.stable(rule)), toy.text()


@pytest.mark.thinned(3)
@every_choice
@most_models
def test_every_encoding_with_a_size_and_blocking_pairs(toys, choice, encoding):
    for seed, (toy, market) in enumerate(toys("everything", 8)):
        k, tolerated, rule = seed % 4, seed % 3, COUPLES_RULES[seed % 2]
        problem = StableMatching(market, k, couples_rule=rule, max_blocking=tolerated)
        expected = [post for post in toy.stable(rule, tolerated) if len(post) >= k]
        assert models(problem, encoding=encoding, **choice) == in_order(expected)


@every_kind
@pytest.mark.parametrize("rule", COUPLES_RULES)
def test_the_check_finds_just_the_blocking_pairs(toys, kind, rule):
    for toy, market in toys(kind, 25):
        problem = StableMatching(market, couples_rule=rule)
        for post in toy.matchings():
            solution = problem.solution_of(assignment_of(market, post.items()), with_blocking=True)
            named = [(tuple(b["residents"]), tuple(b["hospitals"])) for b in solution["blocking"]]
            assert named == toy.blocking(post, rule)


@pytest.mark.thinned(3)
@every_kind
def test_pruning_keeps_the_stable_matchings_and_adds_none(toys, share, kind):
    dropped = 0
    for toy, market in toys(kind, 120):
        smaller = pruned(market)
        dropped += smaller != market
        for rule in COUPLES_RULES[: 2 if market.couples else 1]:
            stable = toy.stable(rule)
            assert models(StableMatching(smaller, couples_rule=rule)) == in_order(stable)
            assert most_placeable(smaller) >= max(map(len, stable), default=0)
    assert dropped > 10 * share


@pytest.mark.thinned(3)
@most_models
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_each_bound_on_each_objective(toys, encoding, objective):
    for toy, market in toys("everything", 25):
        stable = toy.stable()
        for bound in {toy.value(post, objective) + d for post in stable for d in (0, -1)} - {-1}:
            sign = -1 if objective == "size" else 1
            expected = [p for p in stable if sign * toy.value(p, objective) <= sign * bound]
            problem = StableMatching(market, prefer=objective).at(bound)
            assert models(problem, encoding=encoding) == in_order(expected)


@pytest.mark.thinned(3)
@pytest.mark.usefixtures("warm_solvers")
@pytest.mark.filterwarnings("ignore:--objective")
@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("kind", ["ties and capacities", "crowded couples"])
def test_the_optimum(toys, kind, objective):
    for seed, (toy, market) in enumerate(toys(kind, 10)):
        values = [toy.value(post, objective) for post in toy.stable()]
        strategy, encoding = (
            ["auto", "maxsat", "binary"][seed % 3],
            StableMatching.encodings[seed % 2],
        )
        result = cnfkit.solve(
            StableMatching(market, prefer=objective), strategy=strategy, encoding=encoding
        )
        if values:
            assert optimum(result) == (max if objective == "size" else min)(values)
        else:
            assert result.status == "UNSAT"


@pytest.mark.usefixtures("warm_solvers")
@pytest.mark.filterwarnings("ignore:--objective")
def test_the_search_for_many_couples(toys, monkeypatch):
    monkeypatch.setattr("cnfkit.problems.stable_matching.search.portfolio.FEW_COUPLES", 0)
    for seed, (toy, market) in enumerate(toys("couples", 20)):
        objective = OBJECTIVES[seed % 5]
        values = [toy.value(post, objective) for post in toy.stable()]
        result = cnfkit.solve(StableMatching(market, prefer=objective), jobs=1)
        assert result.objective == (max if objective == "size" else min)(values, default=None)
        assert cnfkit.solve(StableMatching(market, k=0)).status == ("SAT" if values else "UNSAT")


@pytest.mark.parametrize("rule", COUPLES_RULES)
@pytest.mark.parametrize("kind", ["couples", "everything", "crowded couples"])
def test_roth_and_peranson_never_understate_the_blocking_pairs(toys, kind, rule):
    found = possible = 0
    for toy, market in toys(kind, 60):
        for assignment, stated in found_in(5, roth_peranson, market, rule, 0):
            post = dict(StableMatching(market).solution_of(assignment)["pairs"])
            assert assignment_of(market, post.items()) == assignment
            assert len(toy.blocking(post, rule)) <= stated, toy.text()
        found, possible = found + (stated == 0), possible + bool(toy.stable(rule))
    assert found > 0.75 * possible


def complete_lists(n, seed):
    random, left, right = Random(seed), [f"m{i}" for i in range(n)], [f"w{i}" for i in range(n)]
    return {m: random.sample(right, n) for m in left}, {w: random.sample(left, n) for w in right}


@pytest.mark.parametrize("seed", range(3))
def test_each_sides_best_is_what_gale_and_shapley_give(seed):
    men, women = complete_lists(25, seed)
    problem = StableMatching(market_from(men, women), prefer="residents")
    assert dict(cnfkit.solve(problem).solution["pairs"]) == deferred_acceptance(men, women)
    pairs = cnfkit.solve(replace(problem, prefer="hospitals")).solution["pairs"]
    assert {w: m for m, w in pairs} == deferred_acceptance(women, men)


def test_clauses_are_linear_in_the_lists():
    formulas = [
        cnfkit.encode(StableMatching(market_from(*complete_lists(n, 0)))).formula for n in (20, 60)
    ]
    small, large = (sum(map(len, formula)) for formula in formulas)
    assert large <= 9 * small


@pytest.mark.parametrize("kind", ["ties", "ties and capacities"])
def test_the_heuristic_keeps_to_stable_matchings(toys, share, kind):
    grown = 0
    for toy, market in toys(kind, 300):
        start = gale_shapley(market)
        found = [larger for (larger,) in found_in(12, larger_matchings, market, start, 0)]
        grown += len(found)
        for assignment in start, *found:
            assert not toy.blocking(
                dict(StableMatching(market).solution_of(assignment)["pairs"]), "mm"
            )
    assert grown > 3 * share


@pytest.mark.parametrize(
    ("pairs", "message"),
    [
        (["ax", "ay"], "two posts"),
        (["ax", "bx"], "over its capacity"),
        (["by"], "both sides must list"),
        (["az"], "not a resident and a hospital"),
        (["bx", "ay"], "a prefers x to y, and x prefers a to b"),
    ],
)
def test_the_check_rejects_what_is_wrong(pairs, message):
    market = market_from({"a": ["x", "y"], "b": ["x"]}, {"x": ["a", "b"], "y": ["a"]})
    with pytest.raises(CheckError, match=message):
        StableMatching(market).check({"pairs": pairs})
