"""The installed program, through real pipes and real solvers."""

import json
from itertools import pairwise

import pytest

import cnfkit
from tests.support import needs, sweep

PETERSEN = "cnfkit color gen:petersen -k 3"
PROBLEMS = [
    PETERSEN,
    f"{PETERSEN} --encoding order",
    f"{PETERSEN} --encoding log",
    "cnfkit pigeonhole 4 2 --capacity 2 --onto",
    "cnfkit cardinality 6 --exactly 2 --card totalizer",
]


@pytest.mark.thinned(2)
@pytest.mark.parametrize(
    "program",
    sweep(["cadical", "picosat", "cryptominisat5", "clasp", "kissat"], quick=["cadical", "clasp"]),
)
def test_encode_tee_solver_decode(sh, program):
    needs(program)
    for k, status in (7, "SAT"), (6, "UNSAT"):
        line = f"cnfkit color gen:queen:6 -k {k} | tee {k}.cnf | ({program} || true)"
        result = sh.json(f"{line} | cnfkit decode {k}.cnf")
        assert (result["status"], result["checked"]) == (status, status == "SAT")


@pytest.mark.parametrize(
    "output", ["s SATISFIABLE\nv -1 2 3 -4 0", "v 01101", "SAT\n-1 2 3 0", f"v 2 -{'9' * 30} 0"]
)
def test_a_model_may_have_extra_variables(file, tmp_path, output):
    (answer := tmp_path / "answer").write_text(output)
    with pytest.warns(cnfkit.CnfkitWarning, match="extra variables are ignored"):
        result = cnfkit.decode(file("p cnf 2 1\n2 0\n"), answer)
    assert result.solution == {"model": [-1, 2]}
    with pytest.raises(cnfkit.CheckError, match=r"falsifies clause 1 .* extra variables"):
        cnfkit.decode(file("p cnf 2 1\n1 0\n"), answer)


def test_a_solver_command_may_add_variables(sh):
    solver = sh.script("solver", "cat > seen; echo s SATISFIABLE; echo v -1 2 3 0")
    done = sh(f"cnfkit solve --solver-cmd {solver}", stdin="p cnf 2 1\n2 0\n")
    assert done.stdout == "s SATISFIABLE\nv -1 2 0\n"
    assert done.stderr.count("extra variables") == 1


def test_minisat_result_file(sh):
    needs("minisat")
    sh(f"{PETERSEN} -o f.cnf; minisat f.cnf model > log", code=10)
    assert sh.json("cnfkit decode f.cnf model")["objective"] == 3
    assert "gave no model" in sh.error("cnfkit decode f.cnf log")


@pytest.mark.thinned(2)
@pytest.mark.parametrize("program", ["cadical", "cryptominisat5"])
def test_names_stay_text_for_solvers(sh, program):
    needs(program)
    names = ["--quiet=1", "ind", "[bold]x", "<b>&", "cnf 3 4", "a\nb", "Zoë"]
    graph = cnfkit.Graph.from_edges(pairwise(names))
    cnfkit.write(cnfkit.Coloring(graph, 2), sh.folder / "f.cnf")
    result = sh.json(f"({program} f.cnf || true) | tee out | cnfkit decode f.cnf")
    assert list(result["solution"]["colors"]) == names
    assert "found option" not in (sh.folder / "out").read_text()
    assert "a\\nb\t" in sh("cnfkit decode f.cnf out").stdout


@pytest.mark.thinned(2)
@pytest.mark.parametrize("problem", sweep(PROBLEMS, quick=[PETERSEN, PROBLEMS[-1]]))
def test_a_file_solves_and_counts_as_its_problem_does(sh, problem):
    sh(f"{problem} -o f.cnf.xz")
    for mode, keys in ("", ["problem", "solution", "variables", "clauses"]), ("--count", ["count"]):
        direct, stored = sh.json(f"{problem} {mode}"), sh.json(f"cnfkit solve f.cnf.xz {mode}")
        assert direct["checked"]
        assert [direct[key] for key in keys] == [stored[key] for key in keys]


def test_the_solver_gets_the_formula_that_would_be_printed(sh):
    solver = sh.script("solver", "cat > seen; echo s UNKNOWN")
    sh(f"cnfkit color gen:queen:5 -k 7 --solver-cmd {solver}")
    assert sh("cnfkit color gen:queen:5 -k 7 --plain").stdout == (sh.folder / "seen").read_text()


def test_the_same_command_gives_the_same_bytes(sh):
    line = "cnfkit color gen:gnp:150:0.7:1 -k 40 --seed 5 | cksum"
    assert sh(f"PYTHONHASHSEED=1 {line}").stdout == sh(f"PYTHONHASHSEED=2 {line}").stdout


def test_a_plain_cnf_gets_solver_lines(sh):
    text = "p cnf 3 2\n1 0\n-1 -2 0\n"
    assert sh("cnfkit solve", stdin=text).stdout.startswith("s SATISFIABLE\nv 1 -2 ")
    lines = sh("cnfkit solve --all", stdin=text).stdout.splitlines()
    assert sorted(lines) == ["s SATISFIABLE", "v 1 -2 -3 0", "v 1 -2 3 0"]
    assert sh("cnfkit solve --count", stdin=text).stdout == "2\n"


def test_the_json_result(sh):
    result = sh.json("cnfkit pigeonhole 1 1")
    assert result.pop("seconds").keys() == {"encode", "solve", "total"}
    assert {key: value for key, value in result.items() if value is not None} == {
        "problem": "pigeonhole",
        "status": "SAT",
        "solution": {"holes": {"1": 1}},
        "checked": True,
        "certified": False,
        "solver": "cadical195",
        "variables": 1,
        "clauses": 1,
        "input": {"format": None, "pigeons": 1, "holes": 1},
    }


def test_plain_text_answers(sh):
    assert sh("cnfkit pigeonhole 1 1 --solve").stdout == (
        "SAT: 1 pigeon in 1 hole, checked\npigeon\thole\n1\t1\n"
    )
    assert sh("cnfkit pigeonhole 3 --solve").stdout == (
        "UNSAT: there is no way to put 3 pigeons in 2 holes\n"
    )
    assert sorted(sh("cnfkit pigeonhole 2 2 --all").stdout.splitlines()) == ["1=1 2=2", "1=2 2=1"]
    assert sh("cnfkit pigeonhole 3 --count").stdout == "0\n"


def test_json_lists_one_object_a_line(sh):
    lines = sh("cnfkit cardinality 4 --exactly 1 --all --json").stdout.splitlines()
    assert sorted(json.loads(line)["solution"]["true"] for line in lines) == [[1], [2], [3], [4]]
    assert len(sh("cnfkit cardinality 4 --exactly 1 --limit 3 --json").stdout.splitlines()) == 3
    assert sh.json("cnfkit pigeonhole 3 --all")["status"] == "UNSAT"


@pytest.mark.parametrize(
    ("arguments", "code"), [("3 3", 10), ("3", 20), ("3 3 --count", 10), ("30 --timeout 0.2", 0)]
)
def test_sat_exit_codes(sh, arguments, code):
    assert sh(f"cnfkit pigeonhole {arguments} --sat-exit-codes", code=code).stderr == ""


def test_the_solver_variable_sets_the_default_and_does_not_ask_for_solving(sh):
    assert "p cnf" in sh(f"CNFKIT_SOLVER=pycosat {PETERSEN}").stdout
    assert sh.json(f"CNFKIT_SOLVER=pycosat {PETERSEN}")["solver"] == "pycosat"


def test_an_option_without_effect_says_so(sh):
    assert "--card has no effect" in sh(f"{PETERSEN} --card sinz").stderr
    assert "--amo has no effect" in sh(f"{PETERSEN} --encoding order --amo sinz").stderr
    assert sh(f"{PETERSEN} --amo sinz").stderr == ""


def test_list(sh):
    for topic, name in (
        ("solvers", "pycosat"),
        ("amo", "ladder"),
        ("card", "sinz"),
        ("graphs", "gnp"),
    ):
        assert name in [entry["name"] for entry in sh.json(f"cnfkit list {topic}")]
        assert f"\n{name}\t" in sh("cnfkit list").stdout


def test_writing_a_formula_imports_nothing_heavy(sh):
    imports = sh(f"PYTHONPROFILEIMPORTTIME=1 {PETERSEN}").stderr
    assert "numpy" in imports
    assert not [name for name in ("rich", "pysat", "networkx") if f" {name}" in imports]
