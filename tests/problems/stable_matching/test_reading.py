import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cnfkit import CnfkitError, CnfkitWarning, InputError, Market, market_from, read_market
from cnfkit.problems.stable_matching.read.matchings import read_matching

NAMED = "[a]\n1: 1 > 2\n2: 1 = 2\n3 + 4: 1 + 1 > 2 + -\n[b]\n1 (2): 1 > 2 = 3 > 4\n2: 3, 2, 1\n"
PLAIN = "[a]\n1: 1 > 2\n2: 1 = 2\n[b]\n1: 2 > 1\n2: 1 = 2\n"
PEOPLE = "[men]\nAl: St Eve > Flo\nBo: Flo\n[women]\nSt Eve: Al\nFlo: Bo > Al\n"


@pytest.fixture
def read(file):
    return lambda text, *format_: read_market(file(text), *format_)


@pytest.mark.parametrize(
    ("text", "same"),
    [
        ("# c\nr 1 1 2\nr 2 (1 2)\nc 0 3 4 1 1 2 -1 -1 -1\np 1 2 1 (2 3) 4\np 2 1 3 2 1\n", NAMED),
        ("[hospitals]\n1 (2): 1 > 2 = 3 > 4\n2: 3, 2, 1\n" + NAMED.split("[b]")[0], NAMED),
        (
            '{"r": {"1": [1, 2], "2": [[1, 2]], "3 + 4": [[1, 1], "2 + -"]},'
            ' "h": {"1": [1, [2, 3], 4], "2": [3, 2, 1]}, "capacities": {"1": 2}}',
            NAMED,
        ),
        ("0\n2\n2\n1 1 2\n2 (1 2)\n1 2 1\n2 (1 2)\n", PLAIN),
        ("2 2\n1: 1 2\n2: (1 2)\n1: 1 2 1\n2: 1 (1 2)\n", PLAIN),
        ("Al : St Eve,Flo,\r\nBo:Flo  # easy\r\n\r\nSt Eve: Al\r\nFlo: Bo>Al", PEOPLE),
        ("Al: St Eve > Flo\nSt Eve: Al\nFlo: Bo > Al\nBo: Flo".encode("utf-16"), PEOPLE),
        ('{"Al": ["St Eve", "Flo"], "Bo": ["Flo"], "St Eve": ["Al"], "Flo": ["Bo", "Al"]}', PEOPLE),
    ],
)
def test_every_spelling_is_the_same_market(read, text, same):
    assert read(text) == read(same)


def test_from_python_and_through_a_header(read):
    residents = {1: [1, 2], 2: [[1, 2]], (3, 4): [(1, 1), (2, None)]}
    market = market_from(residents, {1: [1, [2, 3], 4], 2: [3, 2, 1]}, {1: 2})
    assert market == read(NAMED) == Market.from_record(json.loads(json.dumps(market.record())))


def test_odd_names(read):
    market = read("C++: Room #3 (North)\nRoom #3 (North): C++\n")
    assert (market.residents, market.hospitals[0][:2]) == (["C++"], ("Room #3 (North)", 1))


def test_an_entry_that_is_not_returned_is_dropped_but_keeps_its_rank(read):
    with pytest.warns(CnfkitWarning, match="line 1: 'a' lists 'x', but not the other way round"):
        market = read("a: x > y\nx:\ny: a\n")
    assert market.applicants[0].ranks == {(1,): 2}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            "[a]\nAnn: Suoth\n[b]\nSouth: Ann\n",
            "line 2: unknown name 'Suoth'; did you mean 'South'",
        ),
        ("a: x y\nx: a\ny: a\n", "line 1: unknown name 'x y'; put '>'"),
        ("a: x > x\nx: a\n", "line 1: 'a' lists 'x' twice"),
        ("[a]\na: x\na: x\n[b]\nx: a\n", "line 3: 'a' has two lists; see line 2"),
        ("[a]\na + b: x + x\nb + c: x + x\n[b]\nx: a\n", "line 3: 'b' is in two couples"),
        ("a + b: x + x\nb + c: x + x\nx: a\n", "line 2: 'b' is in two couples"),
        ("a + b: x\nx: a, b\n", "line 1: 'a' \\+ 'b' lists 'x' where it needs 2 posts"),
        ("a: x\nx (two): a\n", "line 2: the capacity of 'x' must be a whole number"),
        ("a: x\nx (-1): a\n", "line 2: the capacity"),
        ("[a]\na (2): x\n[b]\nx (2): a\n", "line 2: 'a' has a capacity"),
        ("a: b\nb: c\nc: a\n", "cannot be on opposite sides"),
        ("a x\n", "line 1: expected 'NAME: FIRST"),
        ("# nothing\n", "is it empty"),
        ('{"r": {\n"a": ["x"],\n"a": []}, "h": {}}', "line 3: 'a' is given twice"),
        ('{"r": {\n"a": ["xx"]},\n"h": {"x": []}}', "line 2: unknown name 'xx'"),
        ('{"r": {"a": [}', "line 1: this is not valid JSON"),
        ("1\n11\n", "it has 0 lists, but says 1 and 11"),
        ("2\n1\n1 1\n1 1\n", "it has 2 lists, but says 2 and 1"),
        ("1\n1\n1 (1\n1 1\n", "line 3: a tie is not closed"),
        ("2\n1\n1 1\n2 1\n1 1\n", "give --format hrt"),
        ("c 0 1 2 5\n", "line 1: a couple's posts must come in pairs"),
    ],
)
def test_faults(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    "text",
    [
        "Al: St Eve\nBo: Flo\n",
        'man,woman\nAl,"St Eve"\nBo,Flo\n',
        "St Eve -> Al\nBo Flo\n",
        "OPTIMAL: 2 of 2\nresident\thospital\tx\ty\nAl\tSt Eve\t1\t1\nBo\tFlo\t1\t1\n",
        '{"Al": "St Eve", "Bo": "Flo"}',
        '{"solution": {"pairs": [["Al", "St Eve"], ["Bo", "Flo"]]}}',
    ],
)
def test_every_spelling_of_a_matching(read, file, text):
    assert read_matching(file(text, "pairs"), read(PEOPLE)) == [0, 1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Al: Flo\nBoo: Flo\n", "line 2: unknown name 'Boo'; did you mean 'Bo'"),
        ("Zed: Xan\n", "line 1: unknown name 'Zed'"),
        ("Al: Flo\nBo: Flo\n", "not a matching: 'Flo' is over its capacity"),
        ("", "empty"),
    ],
)
def test_faults_in_a_matching(read, file, text, message):
    with pytest.raises(InputError, match=message):
        read_matching(file(text, "pairs"), read(PEOPLE))


PIECES = [*'abx12:>=,+-()[]{}"\n\n\n  ', "r ", "p ", "c ", "-1", "null"]


@pytest.mark.filterwarnings("ignore::cnfkit.support.errors.CnfkitWarning")
@given(
    st.sampled_from([NAMED, PEOPLE, "2 1\n1 1\n2 1\n1 1 2\n", '{"a": ["x"], "x": ["a"]}']),
    st.data(),
)
def test_any_damage_gives_a_market_or_a_message(read, text, data):
    for _ in range(3):
        at = data.draw(st.integers(0, len(text)))
        text = (
            text[:at]
            + data.draw(st.sampled_from(PIECES))
            + text[at + data.draw(st.integers(0, 2)) :]
        )
    try:
        market = read(text)
    except CnfkitError:
        return
    wishes = {
        (r, h)
        for a in market.applicants
        for p in a.ranks
        for r, h in zip(a.members, p, strict=True)
    }
    seats = {(r, h) for h, hospital in enumerate(market.hospitals) for r in hospital.ranks}
    assert {wish for wish in wishes if wish[1] >= 0} == seats
