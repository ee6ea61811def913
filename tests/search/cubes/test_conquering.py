"""Verdicts and counts by cubes, against brute force, and what `--cubes` refuses."""

import random
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cnfkit
from cnfkit import CheckError, CnfkitWarning, Coloring, InputError, Pigeonhole, read_graph
from cnfkit.cnf.directives import Directives
from cnfkit.core.encoded import Encoded
from cnfkit.search.count import run
from cnfkit.search.cubes import conquer, splitting, worker
from cnfkit.search.cubes.lookahead import Choice
from cnfkit.solvers.embedded import Embedded
from cnfkit.solvers.registry import GANAK, SOLVERS
from tests import oracles
from tests.cli.test_terminal import on_terminal
from tests.cnf.test_formula import formula
from tests.support import needs, sweep

PETERSEN = Coloring(read_graph("gen:petersen"), 3)  # It has 120 colourings.
MYCIELSKI = Coloring(read_graph("gen:mycielski:5"), 4)  # It has none.


def random_3sat(variables, clauses, seed):
    pick = random.Random(seed)
    rows = (pick.sample(range(1, variables + 1), 3) for _ in range(clauses))
    return [[pick.choice([-v, v]) for v in row] for row in rows]


def showing(count, clauses, shown):
    directives = Directives.showing(np.array(shown, np.int32))
    return replace(Encoded.plain(formula(count, clauses)), directives=directives)


@pytest.mark.usefixtures("warm_solvers")
class TestWithOneJob:
    @settings(max_examples=50)
    @given(oracles.small_cnfs(6), st.integers(1, 12), st.sets(st.integers(1, 6)))
    def test_verdicts_and_counts_match_the_truth_table(self, cnf, cubes, shown):
        shown = sorted(v for v in shown if v <= cnf[0])
        expected, subject = len(oracles.projections(cnf[1], shown)), showing(*cnf, shown)
        result = cnfkit.solve(subject, cubes=cubes, jobs=1)
        assert (result.status, result.checked) == (("SAT", True) if expected else ("UNSAT", False))
        assert cnfkit.count(subject, cubes=cubes, jobs=1).count == expected

    @pytest.mark.thinned(4)
    @pytest.mark.parametrize("seed", range(16))
    def test_counts_hold_when_cubes_are_split_again(self, monkeypatch, seed):
        monkeypatch.setattr(worker, "_CONFLICTS", 1)
        monkeypatch.setattr(worker, "_SECONDS", 1e-3)
        clauses, shown = random_3sat(60, 200 + 4 * seed, seed), list(range(1, 11))
        result = cnfkit.count(showing(60, clauses, shown), cubes=2, jobs=1)
        assert result.count == len(oracles.projections(clauses, shown))

    def test_a_cube_that_runs_long_is_split_again(self, monkeypatch):
        monkeypatch.setattr(worker, "_CONFLICTS", 5)
        result = cnfkit.solve(Pigeonhole(7, 6), cubes=2, jobs=1)
        cubes = result.facts["cubes"]
        assert result.status == "UNSAT"
        assert cubes["split_again"] > 0
        assert cubes["finished"] == cubes["total"] > 2

    def test_a_wrong_lookahead_changes_no_answer(self, monkeypatch):
        class Liar:
            def __init__(self, *_):
                pass

            def choose(self, literals, deadline):
                return None if -1 in literals else Choice(len(literals) + 1, (0, 0), (2, -2))

        monkeypatch.setattr(worker, "Lookahead", Liar)
        monkeypatch.setattr(worker, "_CONFLICTS", 1)
        assert cnfkit.count(PETERSEN, cubes=6, jobs=1).count == 120

    @pytest.mark.parametrize(("ask", "problem"), [("solve", MYCIELSKI), ("count", PETERSEN)])
    def test_a_lost_cube_is_noticed(self, monkeypatch, ask, problem):
        monkeypatch.setattr("cnfkit.search.cubes.tree.halves", lambda cube, v: [(*cube, v)])
        with pytest.raises(CheckError, match="do not cover"):
            getattr(cnfkit, ask)(problem, cubes=2, jobs=1)

    def test_the_first_model_ends_the_rest(self):
        result = cnfkit.solve(Pigeonhole(9, 9), cubes=40, jobs=1)
        assert (result.status, result.checked) == ("SAT", True)
        assert result.facts["cubes"]["finished"] < 20

    @pytest.mark.parametrize("ask", [cnfkit.solve, cnfkit.count])
    def test_solutions_are_checked_against_the_problem(self, monkeypatch, ask):
        monkeypatch.setattr(Coloring, "check", lambda *_: cnfkit.require(False, "it is wrong"))
        with pytest.raises(CheckError, match="it is wrong"):
            ask(PETERSEN, cubes=4, jobs=1)

    @pytest.mark.parametrize(("limit", "expected"), [(7, (7, "limit")), (500, (120, None))])
    def test_a_count_up_to_a_limit(self, limit, expected):
        result = cnfkit.count(PETERSEN, cubes=4, jobs=1, limit=limit)
        assert (result.count, result.reason, result.checked) == (*expected, True)

    def test_assumptions(self):
        assert cnfkit.count(Pigeonhole(4, 4), cubes=3, jobs=1, assume=[1]).count == 6

    @pytest.mark.skipif(bool(GANAK.missing()), reason="Ganak is not installed")
    def test_ganak_counts_a_large_cube(self):
        clauses = [[v, v + 1] for v in range(1, 100, 2)]
        result = cnfkit.count(showing(103, clauses, range(1, 104)), cubes=3, jobs=1)
        assert (result.count, result.checked) == (3**50 * 8, False)

    def test_without_ganak_the_count_says_what_the_problem_did_not_check(self, monkeypatch):
        monkeypatch.setattr(run, "_FEW_SOLUTIONS", 1)
        monkeypatch.setattr(conquer, "_ALWAYS_LISTED", 1)
        result = cnfkit.count(PETERSEN, cubes=3, jobs=1, solver="minisat22")
        assert (result.count, result.checked) == (120, False)


def test_each_worker_keeps_its_solver(monkeypatch):
    started, start = [], Embedded.new_worker
    monkeypatch.setattr(Embedded, "new_worker", lambda *given: started.append(1) or start(*given))
    result = cnfkit.solve(Pigeonhole(8, 7), cubes=30, jobs=2)
    assert (result.status, result.facts["cubes"]["finished"]) == ("UNSAT", 30)
    assert len(started) <= 2


def test_the_cubes_do_not_depend_on_the_number_of_workers(monkeypatch):
    covers = []
    monkeypatch.setattr(conquer, "check_cover", lambda cubes: covers.append(sorted(cubes)))
    cnfkit.solve(Pigeonhole(7, 6), cubes=25, jobs=3)
    assert covers == [sorted(splitting.cubes_of(cnfkit.encode(Pigeonhole(7, 6)), 25))]


GENERAL = [solver.name for solver in SOLVERS if not (solver.restricted or solver.missing())]


@pytest.mark.parametrize("solver", sweep(GENERAL, quick=["kissat404"]))
def test_every_solver(solver):
    options = {"cubes": 3, "jobs": 2, "solver": solver}
    assert cnfkit.solve(Pigeonhole(5, 4), **options).status == "UNSAT"
    assert cnfkit.solve(Pigeonhole(4, 4), **options).checked
    assert cnfkit.count(Pigeonhole(3, 3), **options).count == 6


def test_a_program_that_runs_long_is_stopped_and_its_cube_split(monkeypatch, sh):
    needs("cadical")
    monkeypatch.setattr(worker, "_SECONDS", 0.2)
    # Only the first call gets a formula with no unit clause.
    script = sh.script("solver", 'grep -q "^-*[0-9]* 0$" "$1" || sleep 999; exec cadical -q "$1"')
    command = f"{sh.folder / script} {{cnf}}"
    result = cnfkit.solve(Pigeonhole(7, 6), cubes=1, jobs=1, solver_cmd=command)
    assert result.status == "UNSAT"
    assert result.facts["cubes"]["split_again"] >= 1


def test_a_dead_solver_costs_only_its_cube(monkeypatch):
    solved, solve = [], worker.CubeSolver._solve

    def solve_or_die(self, task, *limits):
        solved.append(task.cube)
        if len(solved) == 3:
            self._session._child.kill()
        return solve(self, task, *limits)

    monkeypatch.setattr(worker.CubeSolver, "_solve", solve_or_die)
    with pytest.warns(CnfkitWarning, match="was killed.*solved again"):
        assert cnfkit.solve(Pigeonhole(7, 6), cubes=8, jobs=1).status == "UNSAT"
    assert (len(solved), len(set(solved)), solved[3]) == (9, 8, solved[2])


def test_faulty_solvers():
    def ask(script):
        return cnfkit.solve(Pigeonhole(6, 5), cubes=3, solver_cmd=f"sh -c '{script}'")

    result = ask("echo s UNKNOWN")
    assert (result.status, result.reason) == ("UNKNOWN", "the solver gave up")
    with pytest.raises(CheckError, match="the answer of sh is rejected"):
        ask(f"echo s SATISFIABLE; echo v {' '.join(map(str, range(1, 31)))} 0")
    with pytest.raises(cnfkit.SolverError, match="exit code 3"):
        ask("exit 3")


@pytest.mark.parametrize("ask", [cnfkit.solve, cnfkit.count])
def test_the_time_runs_out(ask):
    result = ask(Pigeonhole(30, 29), cubes=10**6, timeout=0.2)
    assert (result.status, result.reason, result.count) == ("UNKNOWN", "timeout", None)


@pytest.mark.parametrize(
    ("ask", "options", "message"),
    [
        (cnfkit.solve, {"cubes": 0}, "from 1 to"),
        (cnfkit.solve, {"checkpoint": "c"}, "--checkpoint goes with --cubes"),
        (cnfkit.count, {"scheduler": "tcp://127.0.0.1:1"}, "--scheduler goes with --cubes"),
        (cnfkit.solve, {"cubes": 2, "certify": True}, "no proof"),
        (cnfkit.solve, {"cubes": 2, "proof": "p"}, "no proof"),
        (cnfkit.solve, {"cubes": 2, "why": True}, "not both"),
        (cnfkit.count, {"cubes": 2, "sample": 3}, "not both"),
        (cnfkit.count, {"cubes": 2, "on_solution": print}, "lists none"),
        (cnfkit.solutions, {"cubes": 2}, "lists none"),
        (cnfkit.convert, {"cubes": 2}, "go together"),
        (cnfkit.convert, {"to": "icnf"}, "go together"),
        (lambda p, **given: list(cnfkit.solve_each([p], **given)), {"cubes": 2}, "each of many"),
        (lambda p, **given: cnfkit.solve(replace(p, k=None), **given), {"cubes": 2}, "give -k"),
        (lambda p, **given: cnfkit.count(replace(p, k=None), **given), {"cubes": 2}, "give -k"),
    ],
)
def test_what_cannot_work_is_refused(ask, options, message):
    with pytest.raises(InputError, match=message):
        ask(PETERSEN, **options)


@pytest.mark.parametrize("text", ["p wcnf 1 1 9\n1 1 0\n", "p cnf 1 1\na 1 0\n1 0\n"])
def test_only_a_plain_cnf_is_split(file, text):
    subject = cnfkit.read_cnf(file(text))
    with pytest.raises(InputError, match="plain CNF"):
        cnfkit.solve(subject, cubes=2)
    with pytest.raises(InputError, match="iCNF has no"):
        cnfkit.convert(subject, "icnf", cubes=2)


@pytest.mark.thinned(6)
@pytest.mark.parametrize(
    "command",
    [
        "color gen:queen:5 -k 5",
        "edge-color gen:petersen -k 3",
        "clique gen:queen:5 -k 5",
        "max-matching gen:petersen -k 5",
        "stable-matching {instances}/dance.prefs -k 3",
        "formula {instances}/line-up.logic",
        "solve {instances}/half-adder.cnf",
        "generate ramsey 3 3 5",
    ],
)
def test_a_command_answers_as_it_does_without_cubes(sh, pytestconfig, command):
    line = "cnfkit " + command.format(instances=pytestconfig.rootpath / "instances")
    whole, counted = sh.json(f"{line} --count"), sh.json(f"{line} --count --cubes 5")
    assert (counted["count"], counted["checked"]) == (whole["count"], whole["checked"])
    assert sh.json(f"{line} --cubes 5")["status"] == whole["status"]


@pytest.mark.slow
def test_a_terminal_shows_the_time_left(sh):
    line = "cnfkit generate van-der-waerden 114 3 11 --cubes 100"
    assert " s left" in on_terminal(sh, line)
