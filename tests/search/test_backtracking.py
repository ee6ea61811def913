import random

import numpy as np
import pytest

import cnfkit
from cnfkit.search.count import backtracking
from cnfkit.search.count.enumerate import check_rows, model_of
from tests import oracles
from tests.cnf.test_formula import formula


def random_cnf(draw):
    count = draw.randint(1, 8)
    literals = [v for v in range(-count, count + 1) if v]
    widths = draw.choices([1, 2, 3, 4], [1, 4, 20, 8], k=draw.randint(0, 4 * count))
    return count, [draw.choices(literals, k=width) for width in widths]


@pytest.mark.parametrize("patience", [0, 15, 10**6])
def test_each_projected_model_is_found_once_wherever_the_search_gives_up(monkeypatch, patience):
    monkeypatch.setattr(backtracking, "_PATIENCE", patience)
    monkeypatch.setattr(backtracking, "_PATIENCE_PER_CLAUSE", 0)
    draw = random.Random(patience)
    for _ in range(150):
        count, clauses = random_cnf(draw)
        varied = np.array(draw.sample(range(1, count + 1), draw.randint(0, count)), np.int32)
        left = [np.array([0, *model]) > 0 for model in oracles.models(clauses, count)]
        expected = sorted({tuple(row[varied]) for row in left})
        cnf, found = formula(count, clauses), []
        search = backtracking.Backtracker(cnf, varied) if left else None
        while left:
            search.start(model_of(first := draw.choice(left)))
            rows = []
            while search.searching:
                rows += list(search.models(draw.randint(1, 5)))
            assert (rows[0] == first).all()
            check_rows(np.array(rows), cnf)
            found += [tuple(row[varied]) for row in rows]
            if (chunk := search.exclude_searched()) is None:
                break
            blocking = cnf.annex()
            blocking.add_chunk(chunk)
            for clause in blocking:
                left = [row for row in left if model_of(row)[clause].any()]
        assert sorted(found) == expected


@pytest.mark.parametrize("place", [0, 63, 64, 129])
def test_one_bad_row_fails_the_check_of_a_batch(place):
    cnf, rows = formula(2, [[1], [1, 2], [-1, -2]]), np.tile([False, True, False], (130, 1))
    check_rows(rows, cnf)
    rows[place, 2] = True
    with pytest.raises(cnfkit.CheckError, match="clause 3"):
        check_rows(rows, cnf)


def test_the_solver_finds_the_next_cluster(monkeypatch):
    monkeypatch.setattr(backtracking, "_PATIENCE", 0)
    monkeypatch.setattr(backtracking, "_PATIENCE_PER_CLAUSE", 0)
    assert cnfkit.count(cnfkit.Coloring(cnfkit.read_graph("gen:petersen"), 3)).count == 120


@pytest.mark.parametrize("limit", [None, 7])
@pytest.mark.parametrize("shown", ["", "c p show 2 3 10 11 0\n", "c p show 0\n"])
def test_models_print_the_same_in_batches_as_one_by_one(tmp_path, shown, limit):
    (tmp_path / "f.cnf").write_text(f"p cnf 11 2\n{shown}1 -2 0\n-10 11 3 0\n")
    cnf = cnfkit.read_cnf(tmp_path / "f.cnf")
    with cnfkit.printing(tmp_path / "each") as each, cnfkit.printing(tmp_path / "bulk") as bulk:
        count = cnfkit.count(cnf, limit=limit, on_solution=each.solution).count
        assert cnfkit.count(cnf, limit=limit, on_models=bulk.models).count == count
    text = (tmp_path / "bulk").read_text()
    assert text == (tmp_path / "each").read_text()
    assert len(set(text.splitlines())) == 1 + count
