"""What the command line can do, a program can do too."""

import inspect
import json

import pytest

import cnfkit
from cnfkit import CnfkitWarning, InputError
from tests.support import ROOT

PETERSEN = cnfkit.read_graph("gen:petersen")


def test_every_public_name_can_be_imported():
    assert all(getattr(cnfkit, name) is not None for name in cnfkit.__all__)
    with pytest.raises(AttributeError):
        cnfkit.absent  # noqa: B018


def test_options_are_keywords_with_defaults():
    assert inspect.signature(cnfkit.solve).parameters["bdd_order"].default is None
    with pytest.raises(TypeError, match="sovler"):
        cnfkit.solve(cnfkit.Pigeonhole(1, 1), sovler="pycosat")
    with pytest.raises(InputError, match="not both"):
        cnfkit.solve(cnfkit.Pigeonhole(1, 1), solver="pycosat", solver_cmd="cat")


def test_ctrl_c_raises_with_what_was_found(monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr("cnfkit.solvers.embedded.Embedded.open", interrupt)
    with pytest.raises(cnfkit.Interrupted) as stop:
        cnfkit.solve(cnfkit.Coloring(cnfkit.read_graph("gen:queen:6")), jobs=1)
    assert (stop.value.result.status, stop.value.result.checked) == ("FEASIBLE", True)


def test_drawing(tmp_path):
    cnfkit.draw(cnfkit.solve(cnfkit.Coloring(PETERSEN, 3)), tmp_path / "p.svg")
    assert "colour 3" in (tmp_path / "p.svg").read_text()


def test_verifying_a_matching():
    problem = cnfkit.StableMatching(cnfkit.read_market(ROOT / "instances/dance.prefs"))
    report = problem.verify(ROOT / "instances/dance.pairs")
    assert report.lines()[0].startswith(report.as_dict()["status"])
    assert len(report.lines()) == 1 + len(report.as_dict()["blocking"])


def test_the_order_of_a_bdd():
    result = cnfkit.count(cnfkit.Cardinality(8, 4, 4), bdd_order="natural", card="totalizer")
    assert (result.solver, result.count) == ("bdd", 70)


def test_the_refuted_formula(tmp_path):
    path = tmp_path / "refuted.cnf"
    assert cnfkit.solve(cnfkit.Coloring(PETERSEN), proof_formula=path).objective == 3
    assert cnfkit.solve(cnfkit.read_cnf(path)).status == "UNSAT"


def test_a_count_hands_over_each_solution():
    found = []
    tally = cnfkit.count(cnfkit.Pigeonhole(3, 3), on_solution=found.append)
    assert tally.count == len({json.dumps(result.solution) for result in found}) == 6


def test_many_subjects():
    problems = [cnfkit.Pigeonhole(n, 3) for n in (2, 3, 4)]
    assert [r.status for r in cnfkit.solve_each(problems)] == ["SAT", "SAT", "UNSAT"]
    assert [r.count for r in cnfkit.solve_each(problems, cnfkit.count, limit=5)] == [5, 5, 0]


def test_a_bench(tmp_path):
    options = {"parameters": ["n=2..3", "amo=sinz,ladder"], "results": tmp_path / "r.csv"}
    study = cnfkit.bench("pigeonhole {n} --amo {amo}", **options)
    assert sorted(row[:3] for row in study.ranking()) == [("amo=ladder", 2, 2), ("amo=sinz", 2, 2)]


def test_explaining():
    formula = cnfkit.read_cnf(ROOT / "instances/learning.cnf")
    first = cnfkit.explain(formula, decide=[1, 2, 3, 4]).as_dict()["conflicts"][0]
    assert (first["level"], sorted(first["learned"]), first["backjump"]) == (4, [-8, -1], 1)


def test_printing(tmp_path):
    with cnfkit.printing(tmp_path / "answer") as printer:
        printer.answer(cnfkit.solve(cnfkit.Pigeonhole(1, 1)))
    assert (tmp_path / "answer").read_text().startswith("SAT: 1 pigeon in 1 hole, checked\n")


def test_what_is_available():
    assert "sinz" in [entry["name"] for entry in cnfkit.available("amo")]


def test_a_question_that_a_problem_cannot_answer_is_not_passed_over():
    with pytest.warns(CnfkitWarning, match="no effect"):
        cnfkit.solve(cnfkit.Pigeonhole(2, 2), backbone=True)
