"""What a file says of its own format. Formats that we do not read are known too, and refused."""

import re
from pathlib import PurePath

from pardom.core.errors import InputError
from pardom.core.formats.graphs import numbered
from pardom.core.formats.graphs.xml_graphs import BEFORE_THE_ROOT
from pardom.core.formats.tables.features import GFF_FEATURE
from pardom.core.formats.text.source import Source

_COMMENTS = r"(?:\s++|[#%].*+)*+"
_PROBLEM = r"(?:\s++|[c#%].*+)*+p\s++({})(?:[ \t]++[-+]?\d++){{2,3}}\s"
_PAJEK_VALUES = r"(?:\*\s*+(?:partition|vector|permutation|cluster|hierarchy).*+\s++)?"

# Each pattern matches the start of a file, in any letter case.
_BANNERS = {
    # Above pairs alone, with no sizes, this banner is left over in an edge list.
    "mtx": rf"\s*%+ *MatrixMarket\b(?:.*array|(?!.*+{_COMMENTS}\S++[ \t]++\S++ *+\n)|"
    r"(?s:.*?)\n% *+(\d++) ++\1 ++\d++ *+\n\d)",
    # So is this one, in a copy that was given names or attributes.
    "konect": r"\s*+% *+(?:sym|asym|bip)\s(?!(?s:.*)\n(?![%\s]|\d++\s++\d++(?:[ \t][^{\n]*+)?\n).)",
    "graphml": rf"{BEFORE_THE_ROOT}graphml\b",
    "gexf": rf"{BEFORE_THE_ROOT}gexf\b",
    "json": r'\s*+\{\s*+"(?:[^"\\]|\\.)*+"\s*+:',
    "pajek": rf"{_COMMENTS}{_PAJEK_VALUES}\*\s*+(?:vertices\s++\d|network\b)",
    "gff": rf"\s*+##\s*+g[ft]f-version\b|(?:\s++|(?:#|track |browser ).*+)*+{GFF_FEATURE}",
    "wcnf": _PROBLEM.format("wcnf"),
    "cnf": _PROBLEM.format("cnf"),
    "hgr": _PROBLEM.format("hs"),
    "dimacs": _PROBLEM.format(numbered.DIMACS_PROBLEMS),
    "pace": _PROBLEM.format("[a-z]++"),
    "gml": rf'{_COMMENTS}(?:(?!graph\b)\w++ ++(?:"[^"]*+"|\S++){_COMMENTS})*+graph\s*+\[',
    "bed": rf"{_COMMENTS}(?:track\s++\w++=|browser\s++[a-z]++\s++\S)|\s*#\s*chrom\w*\s+\w*start\s",
}

_AS_A_GRAPH = "save the graph as GraphML, GML or an edge list"
_AS_POINTS = "save the points as a CSV, with the columns x,y or lat,lon, and use --radius"
# The name of each, its extensions, its banner, and what to do.
_UNREAD = (
    (
        "Graphviz DOT",
        ".dot .gv",
        r"(?:\s++|(?://|#).*+|/\*(?s:.*?)\*/)*+(?:strict\s++)?(?:di)?graph\b[^\n\[{]*+\s*+\{",
        _AS_A_GRAPH,
    ),
    (
        "TSPLIB",
        ".tsp .atsp .hcp .vrp",
        r"\s*+(?:NAME|TYPE|COMMENT|DIMENSION)\s*+:(?s:.*)\n\s*+(?:[A-Z]++_)++SECTION",
        _AS_POINTS,
    ),
    ("UCINET DL", ".dl", r"\s*+dl\b[\s,]*+(?:n[rcm]?|format)\s*+=", _AS_A_GRAPH),
    (
        "GeoJSON",
        ".geojson",
        r'(?s)\s*+\{(?!.*"nodes").*"type"\s*+:\s*+"(?:Feature|FeatureCollection|MultiPoint)"',
        _AS_POINTS,
    ),
    # The vertices with their labels, a line with only #, and then the edges.
    ("TGF", ".tgf", r"\s*+(?:[^#%\s].*+\n++)++#[ \t]*+\n++[^#]", _AS_A_GRAPH),
    # A vertex after each #, and then one neighbour a line, perhaps with a weight.
    (
        "LGL",
        ".lgl",
        r"(?=(?s:.*)\n# *(\S+) *\n)(?=(?s:.*)\n\1[ \n])"
        r"(?:# *\S++ *\n(?:[^#\s]++(?: [\d.]++)? *\n)*+)++\Z",
        _AS_A_GRAPH,
    ),
)


def announced_format(source: Source) -> str | None:
    found = (name for name, banner in _BANNERS.items() if re.match(f"(?i){banner}", source.head))
    return next(found, None)


def refuse_unread_formats(source: Source) -> None:
    suffix = PurePath(source.name.lower()).suffix
    for name, extensions, banner, advice in _UNREAD:
        if suffix in extensions.split() or re.match(banner, source.head, re.IGNORECASE):
            raise InputError(f"this is {name}, which pardom does not read: {advice}")
