"""Detecting a graph file's format from its beginning, including formats that are not read."""

import re

from cnfkit.graphs.read.formats import graph6
from cnfkit.support.errors import InputError
from cnfkit.text.source import Source

_BINARY_DIMACS = re.compile(rb" *[0-9]{1,8}\n(?=[cp][ \n])[^\0]*?^p\s+(edges?|col)\s", re.MULTILINE)
_COMMENTS = re.compile(r"(?:\s+|[#%].*|//.*|/\*(?s:.*?)\*/|```.*)*")
# These begin with what is a comment in other formats.
_IN_COMMENTS = {
    "mtx": r"(?i)\s*%+\s*matrixmarket",
    "konect": r"\s*%[ \t]*(sym|asym|bip)([ \t]+\w+)?[ \t]*\n",
}
_XML = r"(?s)(?=<[?!\w]).{0,20000}?<(\w+:)?"
_DIMACS_COMMENTS = r"(?i)([ \t]*(?:c.*|[#%].*|[ndfvx][ \t].*)\n|[ \t]*\n)*[ \t]*"
_DOT_NAME = r"""(\s{0,80}("[^"]*"|<[^\n]*>|[^\s{]{1,200}))?"""
_READ = {
    "graphml": _XML + r"graphml\b",
    "gexf": _XML + r"gexf\b",
    "dot": rf"(?i)(strict\s+)?(di)?graph\b{_DOT_NAME}(\s|//.*\n|/\*[^*]*\*/)*\{{(?!')",
    "gml": r'(\w+\s+("[^"]*"|[-0-9.]+)\s+){0,5}graph\s*\[',
    "pajek": r"(?i)([^*\n]*\n){0,5}\*(vertices|network|nodes)\b",
    "graph6": r">>(graph|sparse|digraph)6<<",
    "dimacs": _DIMACS_COMMENTS + r"p\s+[a-z]+\s+[0-9]+\s+[0-9][0-9 \t]*([c#%].*)?(\n|$)",
}
_UNREAD_BINARY = {
    b"\x93NUMPY": "a NumPy array; write it with numpy.savetxt",
    b"MATLAB": "a MATLAB file",
    b"\x89HDF": "an HDF5 file",
    b"PAR1": "a Parquet table; write it as CSV",
    b"SQLite format": "an SQLite database",
    b"%PDF": "a PDF document",
    b">>planar_code": "plantri's planar code; give plantri -g for graph6",
    b">>edge_code": "plantri's edge code; give plantri -g for graph6",
    "\u26fe gt".encode(): "graph-tool's format; write GraphML",
    b"\x80\x04\x95": "a Python pickle",
    b"\x80\x05\x95": "a Python pickle",
    b"{\\rtf": "rich text; save it as plain text",
}
_UNREAD = {
    "a CNF; that is for cnfkit solve": _DIMACS_COMMENTS + r"p\s+[wk]?cnf\+?\s+[0-9]",
    "a hypergraph; without its 'p' line, --format groups reads it": r"(c.*\n)*p\s+(hs|htd|hgr)\s",
    "LEDA": r"LEDA\.GRAPH",
    "UCINET's DL": r"(?i)dl[\s,]*(n[rcm]?\s*=|format\s*=|n\s+[0-9])",
    "GUESS's GDF": r"(?i)(node|edge)def>",
    "Netdraw's VNA": r"(?i)\*(node|tie) (data|properties)",
    "Tulip": r"\(tlp\b",
    "GXL": _XML + r"gxl\b",
    "XGMML": _XML + r"graph\b[^>]*(?i:xgmml)",
    "HTML; save its table as CSV": r"(?i)<(!doctype html|html|table)\b",
    "XML of another kind than GraphML or GEXF": r"<\?xml|<!DOCTYPE|<\w+( [^<>]*)?>\s*<",
    "TSPLIB": r"(NAME|TYPE|COMMENT|DIMENSION)\s*:.*\n(.*\n){0,10}?(DIMENSION|\w+_SECTION)",
    "SteinLib's STP": r"(?i)33D32945|SECTION\s+(graph|comment)",
    "Harwell-Boeing": r"(?i).*\n[ 0-9]+\n[rcpi][suhzr][ae] +[0-9]+ +[0-9]+ +[0-9]+",
    "facts for ASP or Prolog": r"[a-z]\w*\([^\n]*\)\s*\.",
    "MiniZinc or AMPL data": r"(\w+\s*=[^=>\n][^\n]*;|(data;\s*)?(param|set)\s+\w+\s*:=)",
    "Magma": r"\w+ := Graph<",
    "Mermaid": r"(graph|flowchart)\s+(TB|TD|BT|RL|LR)\b;?\s+\w.*--",
    "gSpan's format": r"t[ \t]+(#[ \t]*)?[0-9]+.*\n\s*v[ \t]+[0-9]",
    "dreadnaut's input": r"(!.*\n)?(\$ ?= ?[01]\s+)?n ?= ?[0-9]+\s+(\$ ?= ?[01]\s+)?g\b",
    "YAML": r"(---\s*\n)?([^\n:]+:.*\n+){0,5}[^\n:]+:[ \t]*\n[ \t]*- ",
    "a Git LFS pointer; fetch the file itself": r"version https://git-lfs",
}
# These would pass for tables, so they are refused even if the user names a format.
_NOT_TABLES = {
    "an ITC 2007 exam file; write a row for each student and exam": r"\s*\[Exams:\s*[0-9]+\]",
    "a TNTP network; keep only the rows of its links": r"\s*<NUMBER OF [A-Z]+>",
    "blocks of rosters; write a row for each student and exam": r"([^\n\[,]+\n\[.*\]\n+){2}",
}
# JSON, or a literal of Python or JavaScript, which may be assigned to a name.
_ASSIGNED = r"((const|let|var)\s+)?[\w.]+\s*(:[^=\n]*)?=\s*[(\[{]"
_NESTED = r"""\{\s*(["'({}]|[-\w.]+\s*:)|\[\s*[\[({\]]|\(\s*[\[(]"""
_LITERAL = re.compile(f"{_ASSIGNED}|{_NESTED}")
_MULTILINE_LISTS = re.compile(r"#.*\n# GMT .*\n#.*\n(.* 0\n)*.* [0-9]+\n.* \{")
_FLAT_ASSIGNMENTS = re.compile(r"(\w+ ?= ?[\[{][\w, ]*[\]}]\s*\n){3}")
_NUMPY_MATRIX = re.compile(r"\[\[ *[-0-9.]+ +[-0-9.]")
_DIMACS_EDGE = re.compile(r"^[ \t]*e[ \t]+[0-9]+[ \t]+[0-9]", re.IGNORECASE | re.MULTILINE)
_DIMACS_P_LINE = re.compile(r"^[ \t]*p[ \t]+(edges?|col)[ \t]+[0-9]", re.IGNORECASE | re.MULTILINE)
_SIX_BITS = re.compile(r"[:&;]?[?-~]+")


def format_of(source: Source) -> str | None:
    """The detected format, or None. A format that cnfkit cannot read raises InputError."""
    start = source.start()
    if _BINARY_DIMACS.match(start):
        return "binary"
    for mark, what in _UNREAD_BINARY.items():
        if start.startswith(mark):
            raise _refusal(source, what)
    text = source.opening()
    if "\0" in text:
        raise source.error("this is not text, nor a graph in a binary format that cnfkit reads")
    if name := _matching(_IN_COMMENTS, text):
        return name
    if _MULTILINE_LISTS.match(text):
        raise _refusal(source, "networkx's multiline adjacency list; write it with write_gml")
    if source.suffix == ".gal":
        raise _refusal(source, "GeoDa's GAL")
    text = _COMMENTS.sub("", text, count=1)
    name, unread = _matching(_READ, text), _matching(_UNREAD, text)
    if unread and name in (None, "dimacs") and not (name is None and _LITERAL.match(text)):
        raise _refusal(source, unread)
    return name or _by_its_lines(text, source.suffix)


def refuse_if_no_table(source: Source) -> None:
    if description := _matching(_NOT_TABLES, source.opening()):
        raise _refusal(source, description)


def _refusal(source: Source, description: str) -> InputError:
    what, _, remedy = description.partition("; ")
    return source.error(
        f"this looks like {what}, which is not read; {remedy or 'see cnfkit list formats'}"
    )


def _matching(patterns: dict[str, str], text: str) -> str | None:
    return next((name for name, pattern in patterns.items() if re.match(pattern, text)), None)


def _by_its_lines(text: str, suffix: str) -> str | None:
    lines = text.split("\n", 20)[:20]
    lines = [line.strip() for line in lines if line.strip()]
    if _DIMACS_P_LINE.search(text) or (suffix in (".col", ".clq", ".dimacs") and text[:1] in "cp"):
        return "dimacs"
    if lines and _DIMACS_EDGE.search(text) and all(line[0] in "cenvCENV#%" for line in lines):
        return "dimacs"
    if _LITERAL.match(text) and not (_NUMPY_MATRIX.match(text) or _FLAT_ASSIGNMENTS.match(text)):
        return "json"
    if lines and all(map(_SIX_BITS.fullmatch, lines)):
        sure = suffix in (".g6", ".s6", ".d6") or len(lines[0]) > 1000
        if sure or graph6.is_whole(lines[0].encode()):
            return "graph6"
    return None
