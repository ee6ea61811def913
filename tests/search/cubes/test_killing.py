"""Killing the client, a Dask worker or the scheduler, in the middle of a run."""

import json
import shlex
import signal
import sys
from contextlib import contextmanager

import pytest

from tests.clusters import Cluster
from tests.support import PATIENCE, alive, descendants, wait_for

pytestmark = pytest.mark.slow

ARGUMENTS = "pigeonhole 8 --cubes 10 --checkpoint run.checkpoint --json"
# It notes each cube, solver and formula that the process gets. The fourth cube never ends.
WATCHED = """
import os, time
from cnfkit.search.cubes import pools, worker
from cnfkit.solvers.embedded import Embedded

def watch(owner, name, describe):
    method = getattr(owner, name)
    def watched(self, *given):
        with open({log!r}, "a") as log:
            print(describe(*given), file=log)
        if name == "_conquer" and open({log!r}).read().count("cube") == 4:
            while True:
                given[1].check()
                time.sleep(0.01)
        return method(self, *given)
    setattr(owner, name, watched)

watch(worker.CubeSolver, "_conquer", lambda task, stop: f"cube {{task.cube}}")
watch(Embedded, "new_worker", lambda seed: "solver")
watch(pools._Kept, "__init__", lambda question: "formula")
pools._IDLE_SECONDS = {idle}
"""


def watched(sh, idle=PATIENCE):
    return WATCHED.format(log=str(sh.folder / "log"), idle=idle)


def noted(sh, kind):
    log = sh.folder / "log"
    return [line for line in log.read_text().splitlines() if kind in line] if log.exists() else []


@contextmanager
def stuck(sh, line):
    """A run that has recorded three cubes, and is in its fourth."""
    checkpoint = sh.folder / "run.checkpoint"
    with sh.start(f"exec {line}") as run:
        try:
            wait_for(lambda: len(noted(sh, "cube")) == 4)
            wait_for(lambda: checkpoint.read_text().count("finished") == 3)
            yield run
        finally:
            run.kill()


def assert_only_the_fourth_cube_was_repeated(sh, output, resumed):
    result, cubes = json.loads(output), noted(sh, "cube")
    assert (result["status"], result["cubes"]["resumed"]) == ("UNSAT", resumed)
    assert len(set(cubes)) == 10
    assert sorted(cubes) == sorted([*set(cubes), cubes[3]])


def solvers_below(process):
    return [pid for pid, words in descendants(process.pid).items() if "solvers.worker" in words]


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_killed_local_run_goes_on(sh, stop):
    program = shlex.quote(watched(sh) + "from cnfkit.__main__ import main; main()")
    line = f"{sys.executable} -c {program} {ARGUMENTS}"
    with stuck(sh, f"{line} --jobs 1") as run:
        (solver,) = solvers_below(run)
        run.send_signal(stop)
        output, errors = run.communicate(timeout=PATIENCE)
    assert errors == ""
    assert ('"interrupted"' in output) == (stop == signal.SIGINT)
    wait_for(lambda: not alive(solver))
    assert_only_the_fourth_cube_was_repeated(sh, sh(f"{line} --jobs 2").stdout, 3)


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_a_killed_run_on_dask_goes_on(sh, cluster, stop):
    line = f"cnfkit {ARGUMENTS} --scheduler {cluster.address}"
    with cluster.worker(watched(sh)):
        with stuck(sh, line) as run:
            run.send_signal(stop)
            assert run.communicate(timeout=PATIENCE)[1] == ""
        assert_only_the_fourth_cube_was_repeated(sh, sh(line).stdout, 3)


def test_a_dead_dask_worker_loses_only_its_current_cube(sh, cluster):
    line = f"cnfkit {ARGUMENTS} --scheduler {cluster.address}"
    with cluster.worker(watched(sh)) as first, stuck(sh, line) as run:
        first.kill()
        with cluster.worker(watched(sh)):
            output = run.communicate(timeout=PATIENCE)[0]
    assert_only_the_fourth_cube_was_repeated(sh, output, 0)
    assert (len(noted(sh, "formula")), len(noted(sh, "solver"))) == (2, 2)


def test_a_dask_worker_ends_its_solver_after_the_client_has_gone(sh, cluster):
    line = f"cnfkit {ARGUMENTS} --scheduler {cluster.address}"
    with cluster.worker(watched(sh, idle=1)) as worker:
        with stuck(sh, line):
            (solver,) = solvers_below(worker)
        wait_for(lambda: not alive(solver))
        assert worker.poll() is None


def test_a_dead_scheduler_gets_one_message(sh, tmp_path_factory):
    cluster = Cluster(tmp_path_factory.mktemp("doomed"))
    with (
        cluster.scheduler() as scheduler,
        cluster.worker(watched(sh)),
        stuck(sh, f"cnfkit {ARGUMENTS} --scheduler {cluster.address}") as run,
    ):
        scheduler.kill()
        message = run.communicate(timeout=PATIENCE)[1]
    assert message.startswith("cnfkit: error: the cluster failed")
    assert message.count("\n") == 1, message
    assert sh.json(f"cnfkit {ARGUMENTS}")["cubes"]["resumed"] == 3


def test_models_and_counts_come_back_from_two_workers(sh, cluster):
    line = f"cnfkit color gen:petersen -k 3 --cubes 8 --scheduler {cluster.address}"
    with cluster.worker(), cluster.worker():
        found, counted = sh.json(line), sh.json(f"{line} --count")
        assert "not Horn" in sh.error(f"{line} --solver horn")
    assert (found["status"], found["checked"]) == ("SAT", True)
    assert (counted["count"], counted["checked"]) == (120, True)


def test_with_no_worker_the_time_runs_out(sh, cluster):
    result = sh.json(f"cnfkit pigeonhole 8 --cubes 8 --scheduler {cluster.address} --timeout 3")
    assert (result["status"], result["reason"]) == ("UNKNOWN", "timeout")


@pytest.mark.parametrize(
    ("prelude", "message"),
    [
        ("import cnfkit.support.version as v; v.__version__ = '99.0'", "has cnfkit 99.0"),
        ("import sys; sys.modules['cnfkit'] = None", "lack this version"),
        ("import sys; sys.modules['pysolvers'] = None", "cannot run on a worker"),
    ],
)
def test_a_worker_that_cannot_help_is_noticed(sh, cluster, prelude, message):
    with cluster.worker(prelude):
        assert message in sh.error(f"cnfkit {ARGUMENTS} --scheduler {cluster.address}")
