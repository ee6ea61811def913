"""The formats without a signature. In the texts here, a bar ends a line."""

import pytest

from cnfkit import InputError, LimitError, read_graph
from tests.graphs.outcomes import advice, outcome, sketch

PATH, TRIANGLE = "1~2 2~3", "1~2 2~3 1~3"
TREES = "Oak~Elm Elm~Ash"
TOWNS = "São_Tomé~Bath Bath~Ely"
KITE = "1~2 1~3 1~4 2~3 2~4 3~4 4~5"


@pytest.fixture
def read(file):
    return lambda text, **options: outcome(file(text.replace("|", "\n") + "\n"), **options)


@pytest.mark.parametrize(
    ("text", "format_", "expected"),
    [
        ("a b|c d", "edges", "a~b c~d"),
        ("u v|v w", "edges", "u~v v~w"),
        ("p q|c e|e p|z", "edges", "p~q c~e e~p z"),
        ("# nodes|0\t1|1 2", "edges", "0~1 1~2"),
        ("1 2 5|2 3 1|3 1 2", "edges", TRIANGLE),
        ("1 2 1 900|2 3 1 901|3 1 1 902", "edges", TRIANGLE),
        ("1;2;0,5|2;3;1,5", "edges", PATH),
        (",1,2|,2,3", "edges", PATH),
        ("a\tb\t1|b\tc\t|c\ta\t2", "edges", "a~b b~c a~c"),
        ("0 1|1 0", "edges", "0~1"),
        ("edge 1 2|edge 2 3", "edges", PATH),
        ("1-2|2-3|3-1", "edges", TRIANGLE),
        ("(1, 2)|('2', 'c'),", "edges", "1~2 2~c"),
        ("a->b|b--c;", "edges", "a~b b~c"),
        ("a,b # far|b,c", "edges", "a~b b~c"),
        ("1,2,{'weight': 2, 'kind': 'road'}|2,3,{}", "edges", PATH),
        ("(0, 0) (0, 1) {}|(0, 1) (1, 1) {}", "edges", "(0,_0)~(0,_1) (0,_1)~(1,_1)"),
        ("GO:1 GO:2|GO:2 GO:3", "edges", "GO:1~GO:2 GO:2~GO:3"),
        ("Room A,Room B|Room B,Room C", "edges", "Room_A~Room_B Room_B~Room_C"),
        ("São Tomé,Bath|Bath , Ely", "edges", TOWNS),
        ("São Tomé - Bath|Bath - Ely", "edges", TOWNS),
        ('"São Tomé" -- Bath|Bath -> Ely', "edges", TOWNS),
        ('"São Tomé" Bath 0,5  # far||Bath   Ely 1e3', "edges", TOWNS),
        ("```|,km,target,source|0,7,Bath,Sa\u0303o Tome\u0301|1,2,Ely,Bath|```", "table", TOWNS),
        ("sep=;|Town;Neighbour;km|São Tomé;Bath;1,5|;;|Bath;Ely;2", "table", TOWNS),
        ("source\ttarget\tkind\tnote|São Tomé\tBath\tsea\tx|Bath\tEly\troad", "table", TOWNS),
        ('"node 1","node 2"|"São Tomé","Bath",,|"Ely","Bath",,|"Bath","Ely",,', "table", TOWNS),
        ("a,b|1,2|2,3", "table", PATH),
        (",node1,node2|1,Oak,Elm|2,Elm,Ash", "table", TREES),
        ('"","V1","V2"|"1",1,2|"2",2,3', "table", PATH),
        ('"V1" "V2"|"1" 2 3|"2" 1 2', "table", PATH),
        ("edge_id,u,v|101,1,2|102,2,3", "table", PATH),
        ("# id,source,target|7,1,2|9,2,3", "table", PATH),
        ("0,1|Oak,Elm|Elm,Ash", "table", TREES),
        ("id,parent|1,|2,1|3,2", "table", PATH),
        ("source,target|1,2.0|2,3.0|4,NaN", "table", PATH + " 4"),
        (
            "source,target|#jazz,blues|blues,rock|rock,#jazz",
            "table",
            "#jazz~blues blues~rock rock~#jazz",
        ),
        ("source,target|#a,#b|#b,#c|# a remark", "table", "#a~#b #b~#c"),
        ("source,target|Oak,Elm|#Oak,Ash|Elm,Ash", "table", TREES),
        ("source,target|Oak,Elm|source,target|Elm,Ash", "table", TREES),
        ('source,target,note|Oak,Elm,"two|lines"|Elm,Ash,x', "table", TREES),
        (
            "date,home_team,away_team,home_score,away_score|1/5,Oak,Elm,1,0|2/5,Elm,Ash,0,1",
            "table",
            TREES,
        ),
        ("person1,person2,from,to|Oak,Elm,1930,1940|Elm,Ash,1940,1950", "table", TREES),
        (
            ',source,target|0,"(0, 0)","(1, 0)"|1,"(1, 0)","(1, 1)"',
            "table",
            "(0,_0)~(1,_0) (1,_0)~(1,_1)",
        ),
        ("5 7|2 3 4|1 3 4|1 2 4|1 2 3 5|4", "metis", KITE),
        ("% a path|4 2||3|% here|2 4|3", "metis", "1 2~3 3~4"),
        ("3 2 11|1 2 7|1 1 7 3 9|1 2 9", "metis", PATH),
        ("1: 2|2: 1 3|3: 2|4:", "neighbours", PATH + " 4"),
        ("1 2|2 1 3|3 2", "neighbours", PATH),
        ("1\t2|2\t1,3|3\t2", "neighbours", PATH),
        ("1: 2 3|2: 3|3:", "neighbours", TRIANGLE),
        ("2 3 4|1 3 4|1 2 4|1 2 3 5|4", "neighbours", KITE),
        ("1 1 2|2 2 1 3|3 1 2", "neighbours", PATH),
        ("1 2 0|2 1 3 0|3 2 0", "neighbours", PATH),
        ("Vertex 1: 2 -> NULL|Vertex 2: 1 -> 3 -> NULL|Vertex 3: 2 -> NULL", "neighbours", PATH),
        ("Oak: Elm(7)|Elm: Oak(7), Ash(2)|Ash: Elm(2)", "neighbours", TREES),
        ("Oak: Elm.|Elm: Oak, and Ash.|Ash: Elm.|Yew: none", "neighbours", TREES + " Yew"),
        ('region,neighbours|Oak,Elm|Elm,"Oak, Ash"|Ash,Elm', "neighbours", TREES),
        ('id,name,neighbours|1,Oak,2|2,Elm,"1,3"|3,Ash,2', "neighbours", PATH),
        ("0 1 0|1 0 1|0 1 0", "matrix", PATH),
        ("3|010|101|010", "matrix", PATH),
        ("[[0 1 0]| [1 0 1]| [0 1 0]]", "matrix", PATH),
        ("0 5 0 2|5 0 3 0|0 3 0 0|2 0 0 0", "matrix", PATH + " 1~4"),
        (",Elm,Oak,Ash|Oak,1,0,0|Elm,0,1,1|Ash,1,0,0", "matrix", TREES),
        ("Oak Elm Ash|Oak 0 1 0|Elm 1 0 1|Ash 0 1 0", "matrix", TREES),
        ('"","V1","V2","V3"|"1",0,1,0|"2",1,0,1|"3",0,1,0', "matrix", PATH),
        (",OAK,ELM,ASH|Oak,0,1,0|Elm,1,0,1|Ash,0,1,0", "matrix", TREES),
        (",Oak,Elm,Ash|Oak,,x,|Elm,,,x|Ash,,,", "matrix", TREES),
        (",Mon,Tue,Wed|Ann,x,,x|Bob,,x,", "matrix", "Ann~Mon Ann~Wed Bob~Tue"),
        ("1 Oak|2 Elm|3 Ash|#|1 2 near|2 3", "tgf", TREES),
        ("# Oak|Elm 0.5|# Elm|Ash 2", "lgl", TREES),
    ],
)
def test_what_fits_one_format_is_read_in_silence(read, file, text, format_, expected):
    assert read(text) == (sketch(expected), "")
    assert read_graph(file(text.replace("|", "\n"))).origin.format == format_


@pytest.mark.parametrize(
    ("text", "expected", "note"),
    [
        ("4 2|1 2|2 3", PATH + " 4", "line 1: it is read as the counts"),
        ("4|2|0 1|1 2", "0~1 1~2 3", "line 1: it is read as the counts"),
        ("3|0 1", "0~1 2", "number of vertices"),
        ("3 2|1 2|2 3|2 1|3 2", PATH, "read as the counts"),
        ("3 2|10 20|20 30", "10~20 20~30", "read as the counts"),
        ("1|4 3|1 2|2 3|1 3", TRIANGLE + " 4", "line 1: 1 is skipped"),
        ("nodes: 4|edges: 2|1 2|2 3", PATH + " 4", "read as the counts"),
        ("Graph 1, order 4.|4 3|1 2  2 3  1 3", TRIANGLE + " 4", "read as the counts"),
        ("My roads, 2020||from,to|a,b", "a~b", "above the header in line 3"),
        ("Ends,,Values|from,to,km|1,2,5|2,3,7", PATH, "above the header in line 2"),
        ("cidade,vizinho|A,B|B,C|C,D|D,E", "A~B B~C C~D D~E", "line 1: it is read as a header"),
        ("from,to|Oak,Elm|Elm,Ash|Yew,NA", TREES + " Yew", "line 4: 'NA' is read as no neighbour"),
        ("from,to|Oak,Elm|Oak,NA", "Oak~Elm Oak~NA", "line 3: 'NA' is read as a vertex"),
        ("from to|---- --|1 2|2 3|(2 rows)", PATH, "line 5: '(2 rows)' is skipped"),
        ("1 2|2 3|-1 -1", PATH, "line 3: '-1 -1' is skipped"),
        ("Nodes|a|b|c|Edges|a b", "a~b c", "line 5: 'Edges' is skipped"),
        ("a,b|b,c|c a", "a~b b~c c_a", "line 3: 'c a' is read as one"),
        ("a b|b b", "a~b", "line 2: dropped the self-loop at vertex b"),
        ("0,1,2|1,1,3|2,2,3", TRIANGLE, "from the columns 2 and 3"),
        ("1,Oak,Elm|2,Elm,Ash", TREES, "from the columns 2 and 3"),
        ("1 pp 2|2 pp 3|3 pp 1", TRIANGLE, "from the columns 1 and 3"),
        ("a,b,1|b,c,0", "a~b b~c", "line 2: an edge of weight 0"),
        ("from,to,ok|a,b,1|a,c,0|a,d,0|b,c,1|b,d,0|c,d,0", "a~b b~c d", "marked 0 is no edge"),
        ("from,to|Oak,Elm|elm,Ash", "Oak~Elm elm~Ash", "'Elm' and 'elm' are read as two"),
        ("from,to|#a,b|b,c", "b~c", "line 2: it is read as a comment"),
        ("A: B|B: C", "A~B B~C", "'B' lists 'C', which has no line"),
        ("0 7 999|7 0 2|999 2 0", PATH, "'999' is read as no edge"),
        ("0 1 0|1 0 1|1 0 0", TRIANGLE, "joins 2 to 3, but not 3 to 2"),
        ("1 1 1|0 0 1", "row_1~column_1 row_1~column_2 row_1~column_3 row_2~column_3", "bipartite"),
    ],
)
def test_what_is_in_doubt_is_said(read, text, expected, note):
    found, said = read(text)
    assert found == sketch(expected)
    assert note in said


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a b|New York b|b c", "line 2: expected two names"),
        ("a,b|,c", "line 2: a name is missing"),
        ('a,b|"c,d|e,f', "line 2: its quotes"),
        ("Roads of the north|a,b|b,c", "line 1: is 'Roads of the north' a title"),
        ("a,b|" + "," * 99 + "c", "expected two names"),
        ("from,to", "a header, but no edges"),
        ("source,weight|a,1.5", "one is of weights"),
        ("IheA@GUA", "expected two names"),
        ("Id,Label,Group|1,Oak,a|2,Elm,a", "a table of vertices"),
        ("name,x,y|A,1,2|B,3,4", "not clear which two"),
        ("teacher,class,room|T1,C1,R1|T1,C2,R1", "--columns names them"),
        ("0.5 0.25|0.1 0.9|0.3 0.3", "holds measurements"),
        ("g.addEdge(0, 1);|g.addEdge(1, 2);", "does not look like two names"),
        ("5 7|2 3 4|1 3 4|1 2 4", "promises 5 vertices, but has 3; is it cut short"),
        ("5 7|2 3 4|1 3 4|1 2 4|1 2 3|4", "line 6: METIS lists each edge at both its ends"),
        ("3 2|5 5|6 6|7 7|1 2|2 3", "3 lines about the vertices come before the edges"),
        ("1 Oak|2 Elm|3 Ash|1 2|2 3", "line 4: above this line are labels"),
        ("0|1 0|1 1 0|0 0 1 0", "expected rows of numbers, all equally long"),
        (",A,B,C,D|A,0,1,1,0|B,1,0,0,0|C,1,0,0,1", "a row or a column for 'D', but not both"),
        ("1: 1,2|1: 2,3|1: 3,1", "has no line of its own"),
    ],
)
def test_what_fits_no_format_is_refused_without_advice(read, text, message):
    found, said = read(text)
    assert found is None
    assert message in said
    assert not list(advice(said))


@pytest.mark.parametrize(
    ("text", "graphs"),
    [
        ("5 5|2 5|1 3|2 4|3 5|1 4", ["2~5 1~3 2~4 3~5 1~4", "1~2 2~3 3~4 4~5 5~1"]),
        ("3 0", ["1 2 3", "3~0"]),
        ("3 9|1 2|2 3", [PATH, PATH + " 3~9"]),
        ("5 8|2 3 4|1 3 4|1 2 4|1 2 3 5|4", [KITE]),
        ("1 2 3 4|2 3 4|3 4|4 5|5", [KITE, KITE]),
        ("1 2 3|3 4|3 2 1|4 1", [TRIANGLE + " 3~4 4~1"]),
        ("Ann: Maths, Art|Bob: Art, Bio", ["Maths~Art Art~Bio"]),
        ("s1,M,A,B|s2,A,M|s3,B,C", ["M~A M~B A~B B~C"]),
        ("student,exam1,exam2,exam3|s1,M,A,B|s2,A,M,|s3,B,C,", ["M~A M~B A~B B~C"]),
        ("id,name,boss|1,Ann,|2,Bob,1|3,Cy,2", [PATH, "Ann Bob~1 Cy~2"]),
        ("Who,Whom|a,b|b,c", ["a~b b~c"]),
        ("4 2|1 2|2 3", [PATH + " 4~2"]),
        ("0,1|1,2|2,3", [PATH]),
        ("student,project|1,1|2,1", ["student_1~project_1 student_2~project_1", "1"]),
        ("0 1 1|1 0 0", ["row_1~column_2 row_1~column_3 row_2~column_1"]),
    ],
)
def test_each_advice_gives_the_graph_that_it_describes(read, text, graphs):
    _, said = read(text)
    assert [read(text, **options)[0] for options in advice(said)] == [*map(sketch, graphs)]


@pytest.mark.parametrize("format_", ["edges", "table", "counted", "matrix"])
def test_a_wrong_format_is_refused(read, format_):
    assert read("5 7|2 3 4|1 3 4|1 2 4|1 2 3 5|4", format=format_)[0] is None


def test_the_suffix_settles_a_tie_for_metis(file):
    found, _ = outcome(file("5 5\n2 5\n1 3\n2 4\n3 5\n1 4\n", "ring.graph"))
    assert found == sketch("1~2 2~3 3~4 4~5 5~1")


@pytest.mark.parametrize(
    "text",
    [
        "M A B|B C|D",
        "Ann: M, A, B|Bob: B, C|Cy: D",
        "student,exam|1,M|2,B|1,A|2,C|1,B|3,D",
        'Student,Courses|s1,"M, A, B"|s2,"B, C"|s3,D',
        "Batch,Courses,,|FY,M,A,B|SY,B,C,|TY,D,,",
        "Student,M,A,B,C,D|s1,1,1,1,0,0|s2,0,0,1,1,0|s3,0,0,0,0,1",
    ],
)
def test_groups_in_every_shape(read, text):
    assert read(text, format="groups") == (sketch("M~A M~B A~B B~C D"), "")


def test_a_group_that_is_too_large_is_refused_before_it_is_spelt_out(file):
    with pytest.raises(LimitError):
        read_graph(file(" ".join(map(str, range(20_000)))), "groups")


@pytest.mark.parametrize("columns", ["Team,rival", "2,4", ["rival", 2, "goals"]])
def test_columns_by_title_or_number(read, columns):
    text = "day,team,goals,rival|1,Oak,3,Elm|2,Elm,1,Ash"
    assert read(text, columns=columns) == (sketch(TREES), "")


@pytest.mark.parametrize(
    ("columns", "message"),
    [("team,rivel", "did you mean 'rival'"), ("1,9", "no column 9"), ("team", "different columns")],
)
def test_a_wrong_column_is_named(file, columns, message):
    with pytest.raises(InputError, match=message):
        read_graph(file("team,rival\nOak,Elm\n"), columns=columns)


def test_numbered_vertices_come_in_order_and_others_as_they_appear(file):
    assert read_graph(file("10 9\n9 2\n")).names == ["2", "9", "10"]
    assert read_graph(file("to,from\nb,c\na,b\n")).names == ["c", "b", "a"]
