"""Simulated machines: one with the wrong `pysat`, and containers with a CPU quota."""

import os
import sys

import pytest

import cnfkit
from cnfkit.search.job import default_jobs
from cnfkit.support import cpus
from cnfkit.support.errors import SolverError
from tests.cnf.test_formula import formula


@pytest.mark.parametrize("files", [["__init__.py"], ["__init__.py", "solvers.py"]])
@pytest.mark.parametrize("weighted", [False, True])
def test_the_unrelated_pysat_is_named(tmp_path, monkeypatch, files, weighted):
    (tmp_path / "pysat").mkdir()
    for name in files:
        (tmp_path / "pysat" / name).write_text("import a_library_for_space_physics\n")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, "pysat", raising=False)
    cnf = formula(1, [[1]])
    if weighted:
        cnf.add_soft([-1])
    with pytest.raises(SolverError, match=r"unrelated package 'pysat'.*pip uninstall pysat"):
        cnfkit.solve(cnf, jobs=1)
    assert cnfkit.solve(formula(1, [[1]]), solver="2sat").checked


def version_1(quota):
    return {"cpu/cpu.cfs_quota_us": quota, "cpu/cpu.cfs_period_us": "100000\n"}


@pytest.mark.parametrize(
    ("membership", "files", "jobs"),
    [
        ("0::/", {"cpu.max": "100000 100000\n"}, 1),
        ("0::/", {"cpu.max": "150000 100000\n"}, 2),
        ("0::/", {"cpu.max": "max 100000\n"}, 4),
        ("0::/a/b", {"a/cpu.max": "200000 100000", "a/b/cpu.max": "300000 100000"}, 2),
        ("5:memory:/x\n4:cpu,cpuacct:/docker/unseen", version_1("50000\n"), 1),
        ("4:cpu:/", version_1("-1\n"), 4),
        ("4:cpuset:/", version_1("100000\n"), 4),
        ("nonsense", {}, 4),
        (None, {}, 4),
    ],
)
def test_the_default_jobs_keep_to_a_cpu_quota(tmp_path, monkeypatch, membership, files, jobs):
    for name, text in (files | ({"membership": membership} if membership else {})).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    monkeypatch.setattr(cpus, "_MEMBERSHIP", tmp_path / "membership")
    monkeypatch.setattr(cpus, "_CGROUPS", tmp_path)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64), raising=False)
    assert default_jobs() == jobs
