import io
import random
from itertools import product

import pytest

import cnfkit
from cnfkit import Cardinality, CnfkitWarning, Coloring, InputError, read_graph
from cnfkit.api.inspection import TARGETS
from cnfkit.search.projection import countable
from cnfkit.solvers.registry import choose_solver
from cnfkit.text import source

BODY = "p cnf 3 1\n1 2 3 0\n"


@pytest.fixture
def read(file):
    return lambda text: cnfkit.read_cnf(file(text))


def written(encoded, **settings):
    stream = io.BytesIO()
    cnfkit.write(encoded, stream, **settings)
    return stream.getvalue().decode()


def line(*words):
    return " ".join(map(str, [*words, 0])) + "\n"


def projected(count, hard, shown, soft=()):
    """By brute force: the shown part of each model that breaks the fewest soft clauses."""
    models = [set(m) for m in product(*([-v, v] for v in range(1, count + 1)))]
    costs = [
        (sum(not m & set(c) for c in soft), m) for m in models if all(m & set(c) for c in hard)
    ]
    best = [m for cost, m in costs if cost == min(cost for cost, _ in costs)]
    return sorted({tuple(v if v in m else -v for v in sorted(shown)) for m in best})


def horn_pairs(rng, count):
    """Clauses that every solver takes. Variable 6 is in none."""
    return [[-rng.randint(1, 5), rng.choice([-1, 1]) * rng.randint(1, 5)] for _ in range(count)]


def assert_solutions(encoded, expected, solver=None):
    assert cnfkit.count(encoded, solver=solver).count == len(expected)
    listed = cnfkit.solutions(encoded, solver=solver)
    assert sorted(tuple(result.solution["model"]) for result in listed) == expected


@pytest.mark.usefixtures("warm_solvers")
@pytest.mark.parametrize("solver", [None, "bdd", "pycosat", "horn", "2sat", "cadical"])
@pytest.mark.parametrize("shown", [[], [6, 1, 4, 2]])
def test_a_projection_matches_brute_force(read, solver, shown):
    if reason := choose_solver(solver, None).missing():
        pytest.skip(reason)
    clauses = horn_pairs(random.Random(1), 5)
    text = "p cnf 6 5\n" + "".join(line(*c) for c in clauses) + line("c p show", *shown)
    assert_solutions(read(text), projected(6, clauses, shown), solver)


@pytest.mark.parametrize("seed", range(3))
def test_the_optima_of_a_wcnf_are_projected(read, seed):
    rng = random.Random(seed)
    hard, soft = horn_pairs(rng, 4), [[1], [2], [-1, -2], [3, 4], [5]]
    shown = [*rng.sample(range(1, 6), 2), 6]
    lines = [line("c ind", *shown), *(line("h", *c) for c in hard), *(line(1, *c) for c in soft)]
    assert_solutions(read("".join(lines)), projected(6, hard, shown, soft))


@pytest.mark.parametrize("read_size", [6, 1 << 18])
@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("c ind 3 0\nc ind 1 3 0\n" + BODY, [1, 3]),
        ("c t pmc\np cnf 3 1\n1 2\n  c\tp  show\t2 0 \n3 0\nc p show 1 0", [1, 2]),
        (BODY + "%\n0\nc ind 2 0\n", [2]),
        (BODY + "c p show 1 2\n", [1, 2]),
        (BODY + "c ind 1 0 c the input\nc p optshow 1 2 0\n", [1]),
        (BODY + "c ind 0\n", []),
        ("c ind is short for 1 0\nc independent 1 0\nc ind\nc ind 3 is last\n" + BODY, None),
        ("c p shows 1 0\nc p show lines are absent\nc say c ind 1 0\n" + BODY, None),
    ],
)
def test_what_is_a_directive(read, monkeypatch, read_size, text, shown):
    monkeypatch.setattr(source, "_READ_SIZE", read_size)
    encoded = read(text)
    found, size = encoded.directives.shown, None if shown is None else len(shown)
    assert (found if found is None else found.tolist()) == shown
    assert encoded.input.get("shown") == cnfkit.info(encoded)["shown"] == size
    assert encoded.directives.fault is None


@pytest.mark.parametrize("listed", ["4 0", "-1 0", "1 0 2 0", "1 x 0", f"{2**32 + 1} 0"])
@pytest.mark.parametrize("spelling", ["c ind", "c p show"])
def test_a_faulty_directive_is_an_error_only_for_counting(read, spelling, listed):
    encoded = read(f"c ind 1 0\n{BODY}{spelling} {listed}\n")
    assert list(encoded.formula) == [[1, 2, 3]]
    with pytest.raises(InputError, match="line 4"):
        cnfkit.count(encoded)


@pytest.mark.parametrize("extra", ["c ind 1 0", "c ind 9 0", "c p weight 1 0.3 0", "w 1 0.3"])
def test_solving_gives_the_whole_model_and_no_warning(read, extra):
    assert len(cnfkit.solve(read(BODY + extra)).solution["model"]) == 3


@pytest.mark.parametrize("plain", [False, True])
@pytest.mark.parametrize("to", [to for to in TARGETS if to != "icnf"])  # Nothing counts iCNF.
def test_converting_keeps_the_projection(file, read, to, plain):
    encoded = read("c ind 1 6 0\np cnf 6 2\n1 2 3 4 5 0\n-1 0\n")
    text = written(cnfkit.convert(encoded, to), plain=plain, legacy=to == "wcnf-legacy")
    assert cnfkit.count(cnfkit.read_cnf(file(text), wcnf="wcnf" in to)).count == 2


def test_directives_are_written_where_counters_expect_them(read):
    text = "c t pwmc\np cnf 2 1\nc p show 1 0\nc p weight -1 0.3 0\n1 2 0\n"
    assert written(read(text)) == text
    assert written(read("p cnf 1 0\nc ind 1 0\na 1 0\n")) == "c ind 1 0\np cnf 1 0\na 1 0\n"


@pytest.mark.parametrize(
    ("extra", "message"),
    [
        ("c t wmc\nc p weight 1 0.3 0\nc p weight -1 0.7 0", "weights"),
        ("c t pwmc", "weights"),
        ("w\t1\t0.3\nw 2 -1\nw -3 1e-2 0", "weights"),
        ("c weights 0.3 0.7 1 1 1 1", "weights"),
        ("c MUST MULTIPLY BY 2**3", "not multiplied"),
        ("c ind 1 2 0\nc p show 3 0", "different variables"),
    ],
)
def test_what_a_count_passes_over_gets_one_warning(read, extra, message):
    with pytest.warns(CnfkitWarning, match=message) as caught:
        assert cnfkit.count(read(BODY + extra)).count == 7
    assert len(caught) == 1


def test_weights_follow_a_renaming_or_are_said_to_be_lost(read):
    horn = cnfkit.convert(read("p cnf 2 2\nc p weight -2 0.3 0\n1 2 0\n-1 2 0\n"), "horn")
    assert 2 in horn.negated
    assert "c p weight 2 0.3 0\n" in written(horn)
    with pytest.warns(CnfkitWarning, match="left out"):
        assert written(read(BODY + "w 1 0.3\n")) == BODY


def test_shown_variables_overrule_a_header_unless_they_agree_with_it(read):
    text = written(Cardinality(4, 2, 2))
    agreeing = cnfkit.count(read(text + "c p show 1 2 3 4 0\n"))
    assert (agreeing.problem, agreeing.count) == ("cardinality", 6)
    with pytest.warns(CnfkitWarning, match="not one of the problem"):
        assert cnfkit.count(read(text + "c p show 1 2 0\n")).count == 4
    assert cnfkit.solve(read(text + "c p show 1 2 0\n")).problem == "cardinality"


def test_what_was_read_survives_encoding_again(read):
    encoded = read(written(Coloring(read_graph("gen:petersen"), 3)))
    with pytest.warns(CnfkitWarning, match="encoded again"):
        assert countable(encoded).input == cnfkit.convert(encoded, "3cnf").input == encoded.input
