"""Whatever a reader is given, it has a result or a cnfkit error."""

import gzip
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

import cnfkit
from cnfkit.experiments.results import read_results
from cnfkit.experiments.study import Study
from cnfkit.problems.stable_matching.read.matchings import read_matching
from tests.support import ROOT

DANCE = cnfkit.read_market(ROOT / "instances/dance.prefs")


def ranking(path):
    parameters, rows = read_results(str(path))
    return Study(parameters, rows).ranking() if rows else []


# By a sample of what each reads.
READERS = {
    "instances/australia.col": cnfkit.read_graph,
    "instances/residents.prefs": cnfkit.read_market,
    "instances/dance.pairs": lambda path: read_matching(path, DANCE),
    "instances/butterfly.tac": cnfkit.read_program,
    "instances/line-up.logic": cnfkit.read_formula,
    "tests/stored/1/formula-quantified.cnf": cnfkit.read_cnf,
    "tests/stored/1/clique-2022.cnf": cnfkit.read_cnf,
    "tests/stored/1/color.out": lambda path: cnfkit.decode(ROOT / "tests/stored/1/color.cnf", path),
    "tests/stored/1/results.csv": ranking,
}


@pytest.mark.thinned(3)
@pytest.mark.filterwarnings("ignore::cnfkit.support.errors.CnfkitWarning")
@pytest.mark.parametrize("sample", READERS)
@given(data=st.data())
def test_any_bytes(file, sample, data):
    content = (ROOT / sample).read_bytes()
    content = data.draw(st.sampled_from([content, content, gzip.compress(content, mtime=0), b""]))
    at = data.draw(st.integers(0, len(content)))
    content = content[:at] + data.draw(st.binary()) + content[at + data.draw(st.integers(0, 20)) :]
    with suppress(cnfkit.CnfkitError):
        assert READERS[sample](file(content)) is not None
