from math import comb

import pytest
from hypothesis import given, settings

import cnfkit
from cnfkit import Cardinality, CheckError, Clique, CnfkitWarning, Coloring, Formula, read_graph
from tests import oracles
from tests.cnf.test_formula import formula


@pytest.mark.usefixtures("warm_solvers")
@settings(max_examples=20)
@given(oracles.small_cnfs(5))
def test_a_list_and_a_count_match_the_truth_table(cnf):
    count, clauses = cnf
    expected = oracles.models(clauses, count)
    found = [tuple(result.solution["model"]) for result in cnfkit.solutions(formula(*cnf))]
    assert sorted(found) == expected
    assert cnfkit.count(formula(*cnf)).count == len(expected)


def test_auxiliary_variables_do_not_multiply_solutions():
    cnf = Formula()
    cnfkit.at_most(cnf, cnf.variables("x", 6), 2, card="sinz")
    assert cnfkit.count(cnf).count == 1 + 6 + comb(6, 2)


def test_free_variables_are_counted_without_being_listed():
    assert cnfkit.count(formula(200, [[1, 2]])).count == 3 * 2**198


@pytest.mark.parametrize(("limit", "count", "reason"), [(4, 4, "limit"), (11, 10, None)])
def test_a_limit(limit, count, reason):
    problem = Cardinality(5, 2, 2)
    result = cnfkit.count(problem, limit=limit)
    assert (result.status, result.count, result.reason) == ("SAT", count, reason)
    assert len(list(cnfkit.solutions(problem, limit=limit))) == count


def test_a_count_that_is_cut_short_is_not_given_as_the_count():
    result = cnfkit.count(Cardinality(60, 30, 30), timeout=0.5)
    assert (result.count, result.reason) == (None, "timeout")
    assert result.status == ("FEASIBLE" if result.found else "UNKNOWN")


def test_symmetry_breaking_hides_no_solution():
    encoded = cnfkit.encode(Coloring(read_graph("gen:petersen"), 3))
    with pytest.warns(CnfkitWarning, match="encoded again"):
        assert cnfkit.count(encoded).count == 120


def test_a_faulty_encoder_is_caught_by_the_check():
    class Forgetful(Cardinality):
        def encode(self, cnf, constraints, options):
            return Cardinality(self.n, at_most=0).encode(cnf, constraints, options)

    with pytest.raises(CheckError, match="too few"):
        cnfkit.solve(Forgetful(3, at_least=1))


@pytest.mark.parametrize("job", [cnfkit.solve, cnfkit.count])
@pytest.mark.parametrize("k", [None, 3])
def test_a_job_warns_once_of_what_its_problem_drops(monkeypatch, job, k):
    calls = []
    monkeypatch.setattr(Clique, "warn_of_dropped", lambda problem: calls.append(problem.k))
    job(Clique(read_graph("gen:petersen"), k))
    assert calls == [k]
