"""Telling a format from the start of a file."""

import re
from itertools import islice

from pardom.core.errors import InputError
from pardom.core.formats import adjacency_list, edge_rows, matrix_market, pace, table_header
from pardom.core.formats.source import content_lines

_SAMPLE_LINES = 200
_GML = re.compile(
    r'^[ \t]*+graph\s*+\[|\A(?:\s*+\w++ ++(?:"[^"]*+"|\S++))++\s++graph\s*+\[', re.I | re.M
)
_PROBLEM = re.compile(r"p\s+([a-z]+)(?:\s+[-+]?\d+){2,3}", re.IGNORECASE)
_FEATURE = re.compile(r"(\S+)\s+(\d+)\s+(\d+)(?:\s.*)?")
_WEIGHTED_CLAUSE = re.compile(r"(?:h|\d+)(?:\s+-?[1-9]\d*)+\s+0")
_UNCLEAR = "cannot tell the format from the name or the content: say it with --format"


def detected_format(head: str, by_extension: str | None) -> str:
    """The extension decides. Without one that is known, the content does, or it is refused."""
    if by_extension in ("csv", "tsv") and _is_table_of_edges(head):
        return "edgelist"
    if by_extension is not None:
        return by_extension
    lines = [line for _, line in islice(content_lines(head, "#%"), _SAMPLE_LINES)]
    if not lines:
        raise InputError("the file is empty, or has only comments")
    return _announced_format(head, lines) or _list_format(head, lines)


def _is_table_of_edges(head: str) -> bool:
    """Shapes may have a source and a target too, and intervals the header from,to."""
    header = edge_rows.find_header(head)
    if header is None or 0 < (table_header.header_line(head) or 0) <= header.line:
        return False
    return not re.fullmatch(table_header.FROM, header.titles[header.ends[0]].lower())


def _announced_format(head: str, lines: list[str]) -> str | None:
    """The formats that have a banner, a header or an alphabet of their own."""
    if matrix_market.BANNER.match(head):
        return "mtx"
    if lines[0].startswith("<"):
        return "graphml"
    if problem := _PROBLEM.fullmatch(next(content_lines(head, pace.COMMENTS), (0, ""))[1]):
        return "cnf" if problem[1].lower() in ("cnf", "wcnf") else "pace"
    if _GML.search(head):
        return "gml"
    if re.match(r">>\w+6<<|[:;&]?[?-~]+$", lines[0]) and all(map(_is_one_word, lines[1:3])):
        return "csv" if table_header.header_line(head) else "graph6"
    if re.match(r"track\s+\w+=|browser\s", lines[0], re.IGNORECASE):
        return "bed"
    if _is_table_of_edges(head):
        return "edgelist"
    if re.match(r"\s*#\s*chrom\w*\s+\w*start\s", head, re.IGNORECASE):
        return "bed"
    return "csv" if table_header.header_line(head) else None


def _is_one_word(line: str) -> bool:
    return re.fullmatch(r"[^\s,]+", line) is not None


def _list_format(head: str, lines: list[str]) -> str:
    """The formats that are only rows of words."""
    if all(map(adjacency_list.WITH_COLON.fullmatch, lines)):
        return "adjlist"
    uncommented = [line for line in lines if not re.match(r"c(?:[\s{}-]|$)", line)]
    if all(map(_WEIGHTED_CLAUSE.fullmatch, uncommented)):
        # Without a comment, a hard clause or a negation, "1 2 0" may be an edge of weight 0.
        if uncommented and re.search(r"^[ch]|-", "\n".join(lines), re.MULTILINE):
            return "wcnf"
        raise InputError(_UNCLEAR)
    features = [feature for line in lines if (feature := _FEATURE.fullmatch(line))]
    if len(features) == len(lines) and all(float(f[2]) <= float(f[3]) for f in features):
        if any(feature[1].lower().startswith("chr") for feature in features):
            return "bed"
        # Chromosomes may be called 1, 2, …, and a weighted edge is three numbers too.
        firsts = {feature[1] for feature in features}
        if not all(map(str.isdigit, firsts)) or 2 * len(firsts) <= len(lines):
            raise InputError(f"{_UNCLEAR} (bed or edgelist)")
    widths = {len(cells) for _, cells in islice(edge_rows.split_rows(head), _SAMPLE_LINES)}
    if widths not in ({2}, {3}, {4}) and not (widths == {2, 3} and " {" in head):
        raise InputError(_UNCLEAR)
    return "edgelist"
