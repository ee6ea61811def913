"""Counts by Ganak, and samples."""

from collections import Counter
from contextlib import closing
from dataclasses import replace
from math import comb

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cnfkit
from cnfkit import Cardinality, CnfkitWarning, Coloring, Matching, read_graph
from cnfkit.search.count import ganak as counter
from cnfkit.search.count import run, sampling
from cnfkit.solvers.registry import GANAK, SAMPLERS
from cnfkit.support.deadline import Deadline
from tests import oracles
from tests.cnf.test_formula import formula
from tests.support import sweep

pytestmark = pytest.mark.usefixtures("warm_solvers")
with_ganak = pytest.mark.skipif(bool(GANAK.missing()), reason="Ganak is not installed")
with_samplers = pytest.mark.skipif(
    any(sampler.missing() for sampler in SAMPLERS.values()), reason="a sampler is not installed"
)


@pytest.fixture(scope="module")
def ganak():
    with GANAK.for_many() as warm:
        yield warm


@with_ganak
@settings(max_examples=60)
@given(oracles.small_cnfs(6), st.sets(st.integers(1, 6)))
def test_ganak_matches_the_truth_table(ganak, cnf, shown):
    shown = sorted(v for v in shown if v <= cnf[0])
    expected = {tuple(model[v - 1] for v in shown) for model in oracles.models(cnf[1], cnf[0])}
    with closing(ganak.open(formula(*cnf))) as session:
        assert session.count(Deadline(), np.array(shown, np.int32)).count == len(expected)


@with_ganak
@pytest.mark.parametrize(
    ("jobs", "limit"), sweep([(None, None), (1, None), (None, 10**7)], [(None, None)])
)
def test_a_large_count_is_ganaks_and_is_not_checked(jobs, limit):
    result = cnfkit.count(Coloring(read_graph("gen:grid:6:6"), 3), jobs=jobs, limit=limit)
    assert (result.count, result.checked, result.solver) == (limit or 101_596_896, False, "ganak")


@with_ganak
def test_ganak_obeys_projections_assumptions_and_free_variables(file, monkeypatch):
    monkeypatch.setattr(run, "_FEW_MODELS", 0)
    path = file("p cnf 7 3\nc p show 1 2 3 4 7 0\n1 2 5 0\n-5 3 0\n-4 6 1 0\n")
    result = cnfkit.count(cnfkit.read_cnf(path), assume=[-6], jobs=1)
    assert (result.count, result.solver) == (2 * (8 + 3), "ganak")


def test_a_small_count_is_checked_even_if_ganak_starts(monkeypatch):
    monkeypatch.setattr(counter, "_HEAD_START", 0)
    result = cnfkit.count(Cardinality(12, 6, 6))
    assert (result.count, result.checked, result.solver) == (comb(12, 6), True, "cadical195")


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ({"module": "absent"}, "extra 'count'"),
        ({"engine": "absent:X", "module": "os"}, "one by one"),
    ],
)
def test_without_ganak_the_count_goes_on_with_one_warning(monkeypatch, fault, message):
    monkeypatch.setattr(counter, "GANAK", replace(GANAK, **fault))
    monkeypatch.setattr(run, "_FEW_SOLUTIONS", 5)
    with pytest.warns(CnfkitWarning, match=message) as said:
        result = cnfkit.count(Cardinality(8, 4, 4), jobs=1)
    assert (result.count, result.checked, len(said)) == (70, True, 1)


@with_ganak
@pytest.mark.slow
def test_the_time_limit_ends_ganak():
    result = cnfkit.count(Coloring(read_graph("gen:gnp:120:0.05:1"), 5), timeout=1)
    assert (result.count, result.reason) == (None, "timeout")


def drawn(subject, number, **options):
    results = list(cnfkit.sample(subject, number, **options))
    assert len(results) == number
    assert all(result.checked for result in results)
    return [tuple(*result.solution.values()) for result in results]


def assert_even(samples, expected):
    """The statistic of the chi-squared test is within five standard deviations of its mean."""
    tally, mean, freedom = Counter(samples), len(samples) / len(expected), len(expected) - 1
    assert set(tally) <= set(expected)
    assert sum((tally[x] - mean) ** 2 / mean for x in expected) < freedom + 5 * (2 * freedom) ** 0.5


@pytest.mark.parametrize("sampler", [None, pytest.param("unigen", marks=with_samplers)])
def test_samples_are_even_over_the_projection(file, sampler):
    # Variable 1 leaves few models and many hidden ones, and 6 is in no clause.
    clauses = [[-1, 2], [-1, 3], [-1, 4], [1, 5], [1, 7]]
    lines = "".join(f"{a} {b} 0\n" for a, b in clauses)
    cnf = cnfkit.read_cnf(file(f"p cnf 7 5\nc p show 1 2 3 4 6 0\n{lines}"))
    expected = {(*model[:4], model[5]) for model in oracles.models(clauses, 7)}
    assert_even(drawn(cnf, 400, sampler=sampler), expected)


@with_samplers
@pytest.mark.slow
def test_unigen_is_even_where_it_has_to_hash():
    samples = drawn(
        formula(12, [[-1, v] for v in range(2, 5)] + [list(range(5, 13))]), 900, sampler="unigen"
    )
    assert_even([x[:4] for x in samples], oracles.models([[-1, v] for v in range(2, 5)], 4))


@with_samplers
@pytest.mark.parametrize("sampler", sweep([None, *SAMPLERS], [None, "cmsgen"]))
def test_the_seed_fixes_the_samples(sampler):
    first, again, other = (
        drawn(Cardinality(10, 3, 4), 6, sampler=sampler, seed=seed) for seed in (0, 0, 1)
    )
    assert first == again != other


@with_samplers
def test_the_sampler_is_chosen_by_size(monkeypatch):
    monkeypatch.setattr(sampling, "_LISTED", 10)
    assert next(cnfkit.sample(Cardinality(8, 4, 4), 1)).facts["sampler"] == "unigen"
    with pytest.warns(CnfkitWarning, match="may favour"):
        assert next(cnfkit.sample(Cardinality(99, 1), 1)).facts["sampler"] == "cmsgen"


@pytest.mark.parametrize("sampler", [None, *SAMPLERS])
def test_no_solution_and_one_solution(sampler):
    assert not list(cnfkit.sample(Cardinality(2, 3), 2, sampler=sampler))
    assert drawn(Cardinality(2, 2), 2, sampler=sampler) == [(1, 2), (1, 2)]
    assert drawn(formula(0, []), 1, sampler=sampler) == [()]


def test_samples_of_an_optimisation_are_optimal():
    results = cnfkit.sample(Matching(read_graph("gen:petersen")), 30, jobs=1)
    assert {len(result.solution["edges"]) for result in results} == {5}


def test_a_missing_sampler_is_named(monkeypatch):
    monkeypatch.setitem(SAMPLERS, "unigen", replace(SAMPLERS["unigen"], module="absent"))
    with pytest.raises(cnfkit.SolverError, match="pip install pyunigen"):
        list(cnfkit.sample(Cardinality(4, 1), 1, sampler="unigen"))
