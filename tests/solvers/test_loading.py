"""Clauses that reach CaDiCaL in bulk mean what they mean through python-sat."""

import random
import subprocess
import sys
from array import array

import pytest

from cnfkit.solvers import engines
from cnfkit.solvers.engines import PythonSat
from cnfkit.solvers.loading import cadical_loader, each_clause
from cnfkit.solvers.worker import Message, receive, send


@pytest.mark.parametrize("name", ["cadical153", "cadical195"])
def test_both_ways_of_loading_agree(name, monkeypatch):
    engine = PythonSat(name, 0)
    if cadical_loader(name, engine._solver.solver.cadical) is None:
        pytest.skip("this build of python-sat or of cnfkit cannot load in bulk")
    assert engines._bulk_loading_works(name)
    monkeypatch.setattr(engines, "_WORTH_A_TRIAL", 20)
    rng, verdicts = random.Random(1), set()
    for _ in range(60):
        clauses = [
            [rng.choice((-1, 1)) * rng.randint(1, 8) for _ in range(rng.randint(1, 4))]
            for _ in range(15)
        ]
        chunk = array("i", [literal for clause in clauses for literal in [*clause, 0]]).tobytes()
        in_bulk, one_by_one = PythonSat(name, 0), PythonSat(name, 0)
        in_bulk.add_chunk(chunk)
        one_by_one.add(each_clause(chunk))
        model = one_by_one.solve([])
        assert in_bulk.solve([]) == model
        verdicts.add(model is None)
    assert verdicts == {True, False}


@pytest.mark.parametrize(
    "loader",
    [
        "lambda chunk: None",
        "lambda chunk: os.kill(os.getpid(), signal.SIGKILL)",
        "lambda chunk: ctypes.string_at(0)",
        "lambda chunk: 1 / 0",
        "int('not a capsule')",
        pytest.param("lambda chunk: time.sleep(999)", marks=pytest.mark.slow),
    ],
    ids=["wrong", "killed", "crash", "error", "unwrapping", "hang"],
)
def test_a_worker_falls_back_to_lists(loader, tmp_path):
    program = (
        "import ctypes, os, signal, time; from cnfkit.solvers import engines, worker\n"
        f"engines.cadical_loader = lambda name, capsule: {loader}\n"
        "engines._WORTH_A_TRIAL = 0; worker.main()"
    )
    words = [sys.executable, "-c", program, "cnfkit.solvers.engines:PythonSat", "cadical195", "0"]
    with subprocess.Popen(
        words, stdin=subprocess.PIPE, stdout=subprocess.PIPE, cwd=tmp_path
    ) as worker:
        send(worker.stdin, Message.CLAUSES, array("i", [-1, 0, 1, 2, 0]).tobytes())
        send(worker.stdin, Message.SOLVE, array("i", [0]).tobytes())
        assert receive(worker.stdout) == (Message.MODEL, array("i", [-1, 2]).tobytes())


def test_a_small_formula_needs_no_trial(monkeypatch):
    monkeypatch.delattr(engines, "_bulk_loading_works")
    engine = PythonSat("cadical195", 0)
    engine.add_chunk(array("i", [-1, 0]).tobytes())
    assert engine.solve([]) == [-1]
