"""What `scripts/pin_release.py` asks of a release. Each record keeps its own copy of all this."""


def _lines(text):
    return [line.strip() for line in text.strip().splitlines()]


_PLUGIN = """\
from itertools import combinations, product
import cnfkit
def at_most(cnf, x, k):
    for subset in combinations(x, k + 1):
        cnf.add(-literal for literal in subset)
class Engine:
    def __init__(self, name, seed):
        self.clauses = []
    def add(self, clauses):
        self.clauses += map(list, clauses)
    def solve(self, assumptions):
        clauses = self.clauses + [[literal] for literal in assumptions]
        models = map(list, product((1, -1), (2, -2)))
        return next((m for m in models if all(set(c) & set(m) for c in clauses)), None)
AMO = cnfkit.Encoding("my-amo", "Subsets", at_most, aliases=("my-alias",))
CARD = cnfkit.Encoding("my-card", "Subsets", at_most)
def weighing_at_most(cnf, x, weights, k):
    for chosen in product((False, True), repeat=len(x)):
        if weights[list(chosen)].sum() > k:
            cnf.add(-x[list(chosen)])
PB = cnfkit.WeightedEncoding("my-pb", "Subsets", weighing_at_most)
PROGRAM = cnfkit.Program("my-program", "A stored answer", ("cat", "one.out"))
LIBRARY = cnfkit.Embedded("my-library", "A truth table", "mine:Engine", module="mine")"""

_FILES = {
    "path.col": "p edge 3 2\ne 1 2\ne 2 3",
    "named.csv": "source,target\nAnn,Bo\nBo,Cy\nCy,Ann\nCy,Di",
    "bad.col": "p edge 2 1\ne 1 x",
    "two.prefs": "[left]\nA: X > Y\nB: Y > X\n[right]\nX: B > A\nY: A > B",
    "ties.prefs": "[residents]\nA: X > Y = Z\nB: X > Z\nC: Z > X\n"
    "D + E: X + X > X + Y > Y + -\n"
    "[hospitals]\nX (2): C > D > A = B > E\nY (2): E > A > D\nZ: B > A > C",
    "stable.pairs": "A: X\nB: Y",
    "unstable.pairs": "A: X\nB: -",
    "sum.tac": "x = y*z\nw = x+y",
    "twice.tac": "s = a+b\nt = s*c\nu = t-a\nv = u*s\nout v",
    "rules.logic": "exactly(2, a, b, c, d)\na -> b xor c\n~(b & d) | (a <-> c)\nif a then d else b",
    "one.cnf": "p cnf 2 2\n1 0\n-1 -2 0",
    "one.out": "s SATISFIABLE\nv 1 -2 0",
    "wrong.out": "s SATISFIABLE\nv 1 2 0",
    "unsat.out": "s UNSATISFIABLE",
    "path.out": "s SATISFIABLE\nv -1 2 3 -4 -5 6 0",
    "none.cnf": "p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0",
    "wide.cnf": "p cnf 5 2\n1 2 3 4 5 0\n-1 2 0",
    "short.cnf": "p cnf 2 3\n1 2 0",
    "learn.cnf": "p cnf 4 3\n-1 -2 3 0\n-3 4 0\n-1 -3 -4 0",
    "soft.wcnf": "h 1 2 0\n3 -1 0\n2 -2 0",
    "soft.out": "o 2\ns OPTIMUM FOUND\nv 01",
    "true.qdimacs": "p cnf 2 2\ne 1 0\na 2 0\n1 2 0\n1 -2 0",
    "sums.opb": "min: -4 x1 -3 x2 +2 x5 ;\n+9 x1 +5 x2 +4 x3 +3 ~x4 +2 x5 +11 x6 <= 17 ;",
    "counts.knf": "p knf 4 2\nk 2 1 2 3 4 0\n-1 -2 0",
    "heavy.edges": "a b 5\nb c 7",
    "weights.csv": "vertex,weight\nAnn,2\nBo,3\nCy,1\nDi,5",
    "slots.csv": "exam,slots\nAnn,Mon\nBo,Tue; Wed",
    "choices.csv": "Name,1st choice,2nd choice\nAda,North,South\nBen,North,South\nCy,North,",
    "posts.csv": "Project,Places\nNorth,1\nSouth,1",
    "site/mine.py": _PLUGIN,
    "site/mine-1.dist-info/METADATA": "Metadata-Version: 2.1\nName: mine\nVersion: 1",
    "site/mine-1.dist-info/entry_points.txt": "[cnfkit.amo]\na = mine:AMO\n"
    "[cnfkit.card]\na = mine:CARD\n"
    "[cnfkit.pb]\na = mine:PB\n"
    "[cnfkit.solvers]\na = mine:PROGRAM\nb = mine:LIBRARY",
}
INPUTS = {
    "files": {name: text.splitlines() for name, text in _FILES.items()},
    "setup": [
        "color path.col -k 2 -o path.cnf",
        "color named.csv --jobs 1 --certificate named.cert -o named.txt",
    ],
}

# A default formula may get better, so each line here names every encoding that its formula uses.
# The encodings of sums that come from pindakaas are left out: their clauses follow its version.
_AMO = "pairwise binomial binary bitwise sequential seqcounter sinz ladder commander product"
_AMO += " bimander"
_CARD = "pairwise binary sequential sinz sinz-parallel running-index totalizer mtotalizer"
_CARD += " kmtotalizer sortnetwrk cardnetwrk"
_METHODS_OF_FORMULAS = "tseitin plaisted-greenbaum switching distribute"
_NAMED = "--amo pairwise --card sinz --plain"
_MODELS = _lines("""
    color gen:petersen -k 3 --encoding direct
    color gen:petersen -k 4 --encoding order
    color gen:petersen -k 3 --encoding log
    clique gen:queen:4 -k 4 --encoding vertex
    stable-matching ties.prefs -k 4 --encoding direct
    regalloc twice.tac -r 2 -k 7 --encoding registers
""")
_FAMILIES = _lines("""
    random 3 20 30 --seed 1
    random 3 20 30 --seed 1 --planted
    random-xor 3 12 8 --seed 2 --encoding direct
    random-xor 6 12 8 --seed 2 --encoding chain --planted
    tseitin gen:petersen --encoding direct
    tseitin gen:complete:7 --encoding chain --even
    parity 5
    ordering 4
    ordering 4 --planted
    pebbling 3
    ramsey 3 3 5
    van-der-waerden 8 3 3
    pythagorean 30
    binary-pigeonhole 4 3
    chessboard 4
    chessboard 4 --whole
    clique-coloring 4 3 3
    dominating-set gen:petersen -k 3
    subgraph gen:petersen gen:cycle:5
""")
_FORMULAS = [
    *(f"pigeonhole 11 2 --amo {name} --plain" for name in _AMO.split()),
    *(
        f"cardinality {bounds} --card {name} --plain"
        for name in _CARD.split()
        for bounds in ("9 --at-least 2 --at-most 4", "12 --exactly 5")
    ),
    *(f"encode sums.opb -k -4 --pb {name} {_NAMED}" for name in ("adder", "bdd", "gte")),
    *(f"formula rules.logic --method {name} {_NAMED}" for name in _METHODS_OF_FORMULAS.split()),
    *(f"{line} --no-symmetry {_NAMED}" for line in _MODELS),
    *(f"generate {line} {_NAMED}" for line in _FAMILIES),
    *(f"convert wide.cnf --to {form}" for form in ("cnf", "3cnf", "horn", "wcnf", "wcnf-legacy")),
    *_lines("""
        convert soft.wcnf --to wcnf --plain
        convert --to cnf --relaxed < short.cnf
        convert wide.cnf --shuffle --seed 7
        convert wide.cnf --xorify 2
        pigeonhole 4 --knf --plain
    """),
]

_JSON_RUNS = _lines("""
    color path.col -k 2 --solve
    color path.col -k 1
    color named.csv --jobs 1
    color path.col -k 2 --count
    color path.col -k 2 --all
    color gen:cycle:5 -k 2 --certify
    edge-color named.csv -k 3
    edge-color named.csv --jobs 1
    clique named.csv -k 3
    clique named.csv --jobs 1
    max-matching named.csv -k 2
    max-matching named.csv --jobs 1
    stable-matching ties.prefs --jobs 1
    stable-matching two.prefs --objective egalitarian --jobs 1
    stable-matching two.prefs --all
    stable-matching two.prefs --verify stable.pairs
    stable-matching two.prefs --verify unstable.pairs
    regalloc sum.tac -r 2 --jobs 1
    regalloc sum.tac -r 2 -k 4
    pigeonhole 2 2
    pigeonhole 3 3 --count --limit 2
    pigeonhole 3 3 --count --solver bdd
    cardinality 3 --exactly 1
    formula -e 'a & ~b'
    formula -e 'a & ~b' --dnf
    formula -e 'a & (b | c)' --backbone
    formula -e a -e ~a --why
    formula -e 'a | ~a' --tautology
    formula -e 'a | b' --tautology
    formula -e 'exists x; forall y; x | y'
    solve one.cnf
    solve one.cnf --count
    solve path.cnf
    solve soft.wcnf --jobs 1
    solve true.qdimacs
    decode path.cnf path.out
    decode one.cnf one.out
    decode none.cnf unsat.out
    decode soft.wcnf soft.out
    info wide.cnf
    info path.cnf
    info soft.wcnf
    info true.qdimacs
    explain learn.cnf --decide 1,2
    explain none.cnf
    list
    bench 'pigeonhole {n}' -p n=2
    color named.csv --allowed slots.csv --class-size 2 --jobs 1
    color named.csv -k 2 --why
    color named.csv --certify --jobs 1
    color gen:cycle:4 -k 3 --sample 2
    clique named.csv --weights weights.csv --jobs 1
    independent-set named.csv --jobs 1
    independent-set named.csv -k 2
    max-matching heavy.edges --weighted --jobs 1
    edge-color heavy.edges --multigraph --weighted --jobs 1
    stable-matching choices.csv --capacities posts.csv --jobs 1
    verify named.csv named.cert
    encode sums.opb --jobs 1
    encode counts.knf --count
    formula -e 'a | b' -e 'minimize 2*a + b' --jobs 1
    pigeonhole 4 --certify
    pigeonhole 5 --cubes 2 --jobs 1
    solve wide.cnf --assume 1 --backbone
    solve one.cnf --assume 2 --why
    names path.cnf
    generate random 3 5 4
    generate random-xor 3 5 2 --planted
    generate tseitin gen:cycle:4 --even
    generate parity 4
    generate ordering 3 --planted
    generate pebbling 2
    generate ramsey 3 3 5
    generate van-der-waerden 4 3 3
    generate pythagorean 5
    generate binary-pigeonhole 2 2
    generate chessboard 2 --whole
    generate clique-coloring 2 2 2
    generate dominating-set gen:petersen --jobs 1
    generate subgraph gen:petersen gen:cycle:5
""")

_TEXT = _lines("""
    color path.col -k 2 --solve
    color path.col -k 1 --solve
    color gen:cycle:4 -k 3 --count
    clique named.csv --solve --jobs 1
    max-matching named.csv -k 2 --all
    stable-matching two.prefs --objective residents --jobs 1
    stable-matching two.prefs --verify unstable.pairs
    regalloc twice.tac --show-ssa
    formula -e 'a & ~b' --backbone
    formula -e a -e b -e ~a --why
    formula -e 'a xor b' --dnf
    solve one.cnf --plain --solver rc2
    decode path.cnf < path.out
    decode soft.wcnf soft.out
    info wide.cnf
    explain learn.cnf --decide 1,2
    names path.cnf
    verify named.csv named.cert
    solve one.cnf --assume 2 --why
    stable-matching choices.csv --capacities posts.csv --csv --jobs 1
    generate chessboard 4 --whole --count
""")

# The lines that end with 0, 10, 20 or 30; then with 1; then with 2.
_EXIT_CODES = _lines("""
    --version
    -h
    color --help
    decode none.cnf unsat.out
    stable-matching two.prefs --verify unstable.pairs
    solve one.cnf --sat-exit-codes
    pigeonhole 2 --sat-exit-codes
    clique named.csv --jobs 1 --sat-exit-codes
    decode one.cnf one.out --sat-exit-codes
    decode none.cnf unsat.out --sat-exit-codes

    color missing.col -k 2
    color bad.col -k 2
    color gen:nothing -k 2
    color path.col -k 2 -o missing/out.cnf
    color path.col -k 2 --max-clauses 1
    color path.col -k 2 --draw picture.bmp
    color path.col -k 2 --solver minisat22 --bdd-order natural
    color path.col -k 2 --solver-cmd ./missing
    stable-matching two.prefs --verify missing.pairs
    regalloc missing.tac -r 2 -k 1
    formula -e 'a &'
    formula -e a --assume b
    solve short.cnf
    solve wide.cnf --solver 2sat
    decode one.cnf wrong.out
    convert none.cnf --to horn
    explain soft.wcnf
    explain one.cnf --decide 9
    bench -o missing.csv
    bench 'pigeonhole {n}'
    verify path.col named.cert
    verify named.csv one.cnf
    names one.cnf
    encode bad.col

    nothing
    color
    color path.col --nothing
    color path.col
    edge-color path.col
    clique path.col
    max-matching path.col
    color missing.col
    color path.col -k -1
    color path.col -k two
    color path.col -k 2 --amo nothing
    color path.col -k 2 --card nothing
    color path.col -k 2 --solver nothing
    color path.col -k 2 --encoding nothing
    color path.col -k 2 --format nothing
    color path.col --strategy nothing
    color path.col --jobs 0
    color path.col --wcnf --wcnf-legacy
    color path.col -k 2 -o path.col
    pigeonhole 2 --timeout 0
    pigeonhole 2 --limit 0
    pigeonhole 2 --seed -1
    pigeonhole 2 --seed 2000000001
    pigeonhole 2 --max-clauses -1
    pigeonhole 2 --capacity -1
    pigeonhole 2 --bdd-order nothing
    pigeonhole 2 --solver minisat22 --solver-cmd cat
    pigeonhole 2 --count --certify
    pigeonhole 2 --all --proof proof.drat
    pigeonhole 2 --limit 1 --draw picture.svg
    pigeonhole 2 --proof same -o same
    pigeonhole 2 --proof same --proof-formula same
    cardinality 3
    cardinality 3 --exactly 1 --at-most 2
    regalloc sum.tac --solve
    regalloc sum.tac -r 2 --load-cost -1
    regalloc sum.tac --show-ssa -o sum.tac
    stable-matching two.prefs --objective nothing
    stable-matching - --verify -
    stable-matching two.prefs --verify stable.pairs -o stable.pairs
    formula
    formula rules.logic -e a
    formula rules.logic -o rules.logic
    formula -e a --dnf --backbone
    formula -e a --dnf --count
    formula -e a --why --tautology
    formula -e a --backbone --all
    formula -e a --assume a --assume ~a
    solve < terminal
    solve one.cnf --proof one.cnf
    decode - -
    decode one.cnf < terminal
    decode one.cnf one.out -o one.out
    info < terminal
    convert one.cnf
    convert one.cnf --to nothing
    convert one.cnf --to cnf -o one.cnf
    explain one.cnf --decide x
    explain one.cnf --dot one.cnf
    explain one.cnf --max-conflicts 0
    list nothing
    bench -p n=1
    bench 'pigeonhole 2' --memory much
    bench 'pigeonhole 2 --nothing'
    bench 'info one.cnf'
    generate nothing
    generate ramsey 3
    verify named.csv
    pigeonhole 2 --cubes 0
    pigeonhole 2 --sample 1 --count
""")

_PLUG_INS = _lines("""
    pigeonhole 3 --amo my-amo
    pigeonhole 3 --amo my-alias
    cardinality 4 --at-most 2 --card my-card
    encode sums.opb -k -4 --pb my-pb --plain
    solve one.cnf --plain --solver my-program
    solve one.cnf --plain --solver my-library
""")

_METHODS = {
    "Expression": "iff implies then __invert__ __and__ __or__ __xor__ __rand__ __ror__ __rxor__"
    " __rshift__ __eq__ __ne__",
    "Formula": "variables auxiliaries add add_rows add_each add_soft add_soft_each quantify copy"
    " __iter__ auxiliary",
    "Constraints": "at_most at_least exactly between odd weighing_at_most weighing_between",
    "Graph": "from_edges induced neighbours with_weights",
    "Optimisation": "objective trivial portfolio",
    "Printer": "answer",
    "Problem": "goal encode decode check listing summary meanings record from_record",
    "Propositional": "dnf",
    "RegisterAllocation": "show_ssa",
    "StableMatching": "verify",
    "Sum": "__add__ __sub__ __mul__ __neg__ __le__ __ge__ __lt__ __gt__ __eq__ __ne__",
    "Verified": "as_dict lines",
    "Result": "as_dict",
}
METHODS = [f"{owner}.{name}" for owner, names in _METHODS.items() for name in names.split()]

_PATH = "read_graph('path.col')"
_RESULT = "problem status.value objective lower_bound upper_bound proved_by solution checked"
_RESULT += " certified count found reason solver variables clauses facts model[1].tolist()"
_ATTRIBUTES = {
    "Graph.from_edges([('a', 'b')])": "order edges.tolist() names[1] max_degree degrees.tolist()",
    f"Coloring({_PATH}, 2)": "name k graph.order",
    f"EdgeColoring({_PATH}, 2)": "name k graph.order",
    f"Clique({_PATH}, 2)": "name k graph.order",
    f"Matching({_PATH})": "name k graph.order",
    "StableMatching(read_market('two.prefs'))": "name k prefer couples_rule max_blocking"
    " market.residents[0] market.hospitals[0].name",
    "RegisterAllocation(read_program('sum.tac'), 2)": "name registers k keep_order recompute"
    " load_cost store_cost program.text",
    "Propositional(read_formula('rules.logic'))": "name refute",
    "Pigeonhole(3, 2)": "name pigeons holes capacity functional onto",
    "Cardinality(3, 1, 2)": "name n at_least at_most",
    "encode(Pigeonhole(3, 2))": "problem.name formula.variable_count formula.clause_count",
    "Formula()": "max_clauses weighted",
    "Encoding('e', 's', print)": "name summary aliases",
    "Program('p', 's', ('p',))": "name summary command",
    "Embedded('e', 's')": "name summary",
    "decode('one.cnf', 'one.out')": _RESULT,
    "verify('named.csv', 'named.cert')": "problem status claim objective lower_bound optimal",
}
_PYTHON_VALUES = [
    *(f"{owner}.{name}" for owner, names in _ATTRIBUTES.items() for name in names.split()),
    *_lines("""
        list(encode(Pigeonhole(3, 2)).formula)
        write(encode(Pigeonhole(2, 1)), 'out.cnf') or open('out.cnf').read()
        list(convert(read_cnf('wide.cnf'), '3cnf').formula)
        info(read_cnf('wide.cnf'))['variables']
        decode('path.cnf', 'path.out').as_dict()['solution']
        count(Pigeonhole(2, 2)).count
        [result.solution for result in solutions(Cardinality(2, 2))]
        solve(Propositional(list(symbols('a b'))), backbone=True).facts['backbone']
        solve(StableMatching(market_from({'A': ['X']}, {'X': ['A']})), jobs=1).solution['pairs']
        (Formula().variables('x', 2, 2) * 2 - 1).tolist()
        [int(variable) + 1 for variable in Formula().variables('x', 2)]
        names(encode(Pigeonhole(1, 2)))
        count(PseudoBoolean(read_constraints('counts.knf'))).count
        count(Chessboard(4, whole=True)).count
        solve(Matching(read_graph('heavy.edges'), weighted=True)).objective
        Status.OPTIMAL == 'OPTIMAL'
        str(InputError('bad', 'file', 2, 3))
        read_graph('missing.col')
        encode(Pigeonhole(3, 2), amo='nothing')
        encode(Pigeonhole(3, 2), max_clauses=1)
        write(encode(Pigeonhole(3, 2)), 'missing/out.cnf')
        solve(Pigeonhole(3, 2), solver='minisat22', solver_cmd='cat')
        solve(Pigeonhole(3, 2), solver_cmd='./missing')
        decode('one.cnf', 'wrong.out')
    """),
]

# None stands for all that the release has.
SUBJECTS = {
    "commands": None,
    "exit codes": list(filter(None, _EXIT_CODES)),
    "formulas": _FORMULAS,
    "json keys": [f"{line} --json" for line in _JSON_RUNS],
    "listed names": ["amo", "card", "pb", "families", "graphs"],
    "plug-ins": _PLUG_INS,
    "public names": None,
    "python values": _PYTHON_VALUES,
    "text": _TEXT,
}
