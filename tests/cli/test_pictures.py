from math import dist
from xml.etree import ElementTree

import pytest

import cnfkit
from tests.support import ROOT

NAMES = ["$x_1$", "<b>&", "[bold]", "$"]
PAIR = cnfkit.Graph.from_edges([("a", "b", 3)]).with_weights({"a": 1, "b": 2.5})


def texts(path):
    return {"".join(node.itertext()) for node in ElementTree.parse(path).findall(".//{*}text")}


@pytest.mark.thinned(4)
@pytest.mark.parametrize("command", ["color", "edge-color", "clique", "max-matching"])
def test_names_stay_text(sh, command):
    sh(
        f"cnfkit {command} - --draw p.svg",
        stdin="{0} {1}\n{1} {2}\n{2} {3}\n{0} {2}\n".format(*NAMES),
    )
    assert set(NAMES) <= texts(sh.folder / "p.svg")


@pytest.mark.parametrize(
    ("problem", "shown"),
    [
        (cnfkit.Coloring(PAIR, None, {"a": "Mon", "b": "Tue"}), "Tue"),
        (cnfkit.IndependentSet(PAIR, weighted=True), "b (2.5)"),
        (cnfkit.Matching(PAIR, weighted=True), "3"),
        (cnfkit.EdgeColoring(PAIR, weighted=True), "colour 3"),
    ],
)
def test_a_variant_shows_what_is_its_own(tmp_path, problem, shown):
    cnfkit.draw(cnfkit.solve(problem), tmp_path / "p.svg")
    assert shown in texts(tmp_path / "p.svg")


def test_a_lone_vertex_does_not_squeeze_the_rest(sh):
    sh(f"cnfkit color {ROOT}/instances/australia.csv --solve --draw p.svg")
    names = ElementTree.parse(sh.folder / "p.svg").findall(".//{*}text")
    place = {name.text: (float(name.get("x")), float(name.get("y"))) for name in names}
    assert (
        dist(place["Victoria"], place["Western Australia"])
        > dist(place["Tasmania"], place["South Australia"]) / 2
    )


@pytest.mark.thinned(2)
@pytest.mark.parametrize(
    ("line", "shown"),
    [
        (f"stable-matching {ROOT}/instances/residents.prefs", "Old Town"),
        (f"regalloc {ROOT}/instances/horner.tac -r 2", "R2"),
        (f"explain {ROOT}/instances/learning.cnf --decide 1,2,3,4", "8 @ 4"),
    ],
)
def test_the_other_pictures(sh, line, shown):
    sh(f"cnfkit {line} --draw p.svg")
    assert shown in texts(sh.folder / "p.svg")


def test_formats_and_faults(sh):
    sh("cnfkit color gen:petersen -k 3 | cnfkit solve --draw p.pdf")
    assert (sh.folder / "p.pdf").read_bytes().startswith(b"%PDF")
    assert "ends in .svg" in sh.error("cnfkit color gen:petersen --draw p.gif")
    assert "no picture is drawn" in sh("cnfkit color gen:petersen -k 2 --draw p.png").stderr


@pytest.mark.thinned(2)
@pytest.mark.parametrize(
    ("module", "line", "extra"),
    [
        ("matplotlib", "color gen:petersen --draw p.svg", "plot"),
        ("dd", "pigeonhole 3 --solver bdd", "bdd"),
        ("distributed", "bench 'pigeonhole 3' --scheduler tcp://127.0.0.1:1", "cluster"),
    ],
)
def test_a_missing_extra_gives_the_command(sh, module, line, extra):
    start = f"import sys; sys.modules['{module}'] = None; from cnfkit.__main__ import main; main()"
    python = sh("command -v python").stdout.strip()
    assert f"pip install '.[{extra}]'" in sh.error(f'PATH= {python} -c "{start}" {line}')
