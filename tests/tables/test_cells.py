"""A cell means the same to every reader."""

import pytest

import cnfkit
from cnfkit import CnfkitWarning, InputError
from cnfkit.tables.cells import amounts, names_in


@pytest.mark.parametrize(
    ("cells", "values", "has_doubt"),
    [
        (["1,200.75", "3"], [1200.75, 3], False),
        (["1.200,75", "2,5"], [1200.75, 2.5], False),
        (["1 200", "1'200'000"], [1200, 1_200_000], False),
        (["1,200", "2,5"], [1.2, 2.5], False),
        (["1,200", "800"], [1200, 800], True),
        (["1,200", "1"], [1.2, 1], True),
    ],
)
def test_thousands_and_decimals(cells, values, has_doubt):
    found, doubt = amounts(cells)
    assert (found, doubt is not None) == (values, has_doubt)


@pytest.mark.parametrize(
    ("cell", "names"),
    [("Elm; Ash", ["Elm", "Ash"]), ("[2, 3]", ["2", "3"]), ("2 3", ["2", "3"]), ("N/A", [])],
)
def test_lists(cell, names):
    assert names_in(cell) == names


def test_only_brackets_around_the_whole_list_are_dropped():
    assert names_in("(Mon (am); Tue)") == ["Mon (am)", "Tue"]
    assert names_in("(a) Mon; Tue (am)") == ["(a) Mon", "Tue (am)"]


@pytest.mark.parametrize("error", ["#N/A", "#REF!", "#DIV/0!", "#NAME?", "Err:502"])
def test_the_error_of_a_spreadsheet_names_nothing(file, error):
    with pytest.warns(CnfkitWarning, match="line 3: .* is a spreadsheet's error"):
        graph = cnfkit.read_graph(file(f"student,exam\nAnn,Art\nAnn,{error}\nAnn,Law\n"), "groups")
    assert graph.names == ["Art", "Law"]
    with pytest.warns(CnfkitWarning):
        allowed = cnfkit.read_allowed(file(f"exam,slot\nArt,Mon\nLaw,{error}\n"), graph)
    assert allowed == ({"Art": ["Mon"]}, ["Mon"])
    with pytest.warns(CnfkitWarning, match="spreadsheet's error"):
        market = cnfkit.read_market(
            file(f"Name,1st choice,2nd choice\nAnn,Oak,{error}\n"), capacity=1
        )
    assert list(market.hospital_numbers) == ["Oak"]


def test_an_empty_label_of_a_matrix(file):
    text = '"";"";"Oak";"Elm"\n"";0.0;2.0;1.0\n"Oak";2.0;0.0;3.0\n"Elm";1.0;3.0;0.0\n'
    assert len(cnfkit.read_graph(file(text), "matrix").edges) == 3
    with pytest.raises(InputError):
        cnfkit.read_graph(file(text + '"As;0.0\n'), "matrix")


def test_the_column_called_weight_has_the_weights(file):
    graph = cnfkit.read_graph(file('Source,Target,Count,Weight\na,b,9,"1,200.75"\nb,c,99,5\n'))
    assert cnfkit.solve(cnfkit.Matching(graph, weighted=True)).objective == 1200.75
    assert graph.input()["columns"]["left_out"] == ["Count"]


def test_a_weight_that_is_no_number_is_shown_with_its_line(file):
    graph = cnfkit.read_graph(file("from,to,weight\na,b,2\nb,c,3\nc,d,heavy\n"))
    with pytest.raises(InputError, match=r"line 4: the weight 'heavy' in column 3"):
        cnfkit.solve(cnfkit.Matching(graph, weighted=True))
