"""bench on a real Dask scheduler and real workers, all on the loopback address."""

import json
import signal
from contextlib import closing, contextmanager
from random import Random

import pytest

from cnfkit.parallel.cluster import Cluster
from cnfkit.support.deadline import Deadline
from tests.experiments.test_bench import rows
from tests.support import PATIENCE, alive, descendants, wait_for

pytestmark = pytest.mark.slow


@contextmanager
def stuck_bench(sh, cluster, worker):
    """A bench of five runs, whose fourth waits in its solver until the file `go` exists."""
    log, go = sh.folder / "log", sh.folder / "go"
    wait = f'[ "$(wc -l < {log})" -lt 4 ] || [ -e {go} ] || sleep 999'
    solver = sh.folder / sh.script("solver", f'echo "$1" >> {log}; {wait}; echo UNSAT')
    line = f"cnfkit bench \"pigeonhole 3 --solver-cmd '{solver} {{i}}'\" -p i=1..5"
    line += f" --scheduler {cluster.address}"
    with sh.start(f"exec {line}") as bench:
        try:
            wait_for(lambda: len(rows(sh)) == 3 and "sleep 999" in descendants(worker.pid).values())
            yield bench, line
        finally:
            bench.kill()


def assert_only_the_fourth_run_was_repeated(sh):
    log = (sh.folder / "log").read_text().split()
    assert sorted(log) == sorted([*"12345", log[3]])
    results = sorted((row["i"], row["status"], row["reason"]) for row in rows(sh))
    assert results == [(i, "UNSAT", "") for i in "12345"]


def test_a_result_shows_that_there_is_a_worker(cluster, monkeypatch):
    monkeypatch.setattr("cnfkit.parallel.cluster._CENSUS_SECONDS", 999)
    with closing(Cluster(cluster.address)) as client:
        assert client.size == 0
        with cluster.worker():
            client.submit("task", dict)
            assert (client.next_ended(Deadline(PATIENCE))[0], client.size) == ("task", 1)


def test_a_dead_worker_costs_only_its_unfinished_run(sh, cluster):
    with cluster.worker() as first, stuck_bench(sh, cluster, first) as (bench, _):
        (sh.folder / "go").touch()
        first.kill()
        with cluster.worker():
            assert bench.wait(PATIENCE) == 0
    assert_only_the_fourth_run_was_repeated(sh)


@pytest.mark.parametrize(
    "prelude",
    [
        "import cnfkit.support.version as v; v.__version__ = '99.0'",
        "import cnfkit.experiments.cluster as c; c.run_here = lambda arguments, files, limits: {}",
        "import sys; sys.modules['cnfkit'] = None",
    ],
    ids=["newer", "older", "none"],
)
def test_a_late_worker_with_another_version_is_noticed(sh, cluster, prelude):
    with cluster.worker() as first, stuck_bench(sh, cluster, first) as (bench, _):
        with cluster.worker(prelude):
            first.kill()
            message = bench.communicate(timeout=PATIENCE)[1]
        assert bench.returncode == 1
    assert "has cnfkit 99.0" in message or "lack this version of cnfkit" in message
    assert len(rows(sh)) == 3


class TestWithOneWorker:
    @pytest.fixture(scope="class")
    @staticmethod
    def worker(cluster):
        with cluster.worker() as worker:
            yield worker

    @pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
    def test_the_solver_stops_with_the_client(self, sh, cluster, worker, stop):
        with stuck_bench(sh, cluster, worker) as (bench, line):
            solvers = [
                pid for pid, words in descendants(worker.pid).items() if words == "sleep 999"
            ]
            bench.send_signal(stop)
            assert bench.communicate(timeout=PATIENCE)[1] == ""
        wait_for(lambda: not any(map(alive, solvers)))
        sh(f"touch go; {line}")
        assert_only_the_fourth_run_was_repeated(sh)

    @pytest.mark.parametrize(("chosen", "used"), [("", "cadical195"), ("minisat22", "minisat22")])
    def test_files_and_the_solver_come_from_the_client(self, sh, cluster, worker, chosen, used):
        (sh.folder / "triangle.col").write_text("p edge 3 3\ne 1 2\ne 2 3\ne 1 3\n")
        variable = f"CNFKIT_SOLVER={chosen}" if chosen else ""
        line = f"cnfkit bench 'color {{g}} --jobs 1' -p 'g=*.col' --scheduler {cluster.address}"
        sh(f"{variable} {line}")
        assert [(row["objective"], row["backend"]) for row in rows(sh)] == [("3", used)]

    def test_the_file_of_an_option_is_sent_in_each_spelling(self, sh, cluster, worker):
        (sh.folder / "path").write_text("a b\nb c\n")
        (sh.folder / "w").write_text("a 1\nb 7\nc 2\n")
        for template in "independent-set path --weights w", "independent-set --weights=w path":
            sh(f"rm -f results.csv; cnfkit bench '{template}' --scheduler {cluster.address}")
            assert [row["objective"] for row in rows(sh)] == ["7"]

    @pytest.mark.parametrize("size", [0, 5, 12_000_001])
    @pytest.mark.filterwarnings("error:Sending large graph")
    def test_shared_content_of_any_size_arrives_whole(self, cluster, worker, size):
        content = Random(0).randbytes(size)
        with closing(Cluster(cluster.address)) as client:
            assert client.share(content).result(PATIENCE) == content

    def test_cubes_of_a_large_formula_bring_no_warning(self, sh, cluster, worker):
        (sh.folder / "large.cnf").write_text("p cnf 4 900000\n" + "1 2 3 4 0\n" * 900_000)
        done = sh(f"cnfkit solve large.cnf --cubes 2 --json --scheduler {cluster.address}")
        assert (json.loads(done.stdout)["status"], done.stderr) == ("SAT", "")
