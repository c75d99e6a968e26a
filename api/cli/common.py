"""Options, exit statuses and output that several commands share."""

import json
import re
import sys
import textwrap
from contextlib import suppress
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NoReturn, TextIO

import typer

from pardom.core.errors import InputError
from pardom.core.text import line_width, printable

if TYPE_CHECKING:
    from pardom.core.model.line import Line
    from pardom.verify.engine.results import CheckResult, Result

REFUTED, BAD_INPUT, UNDECIDED, BROKEN_PIPE = 1, 2, 3, 141
STATUS = {"refuted": REFUTED, "undecided": UNDECIDED}
DEFAULT_OUT = Path("pardom-out")

File = Annotated[str, typer.Argument(metavar="FILE", help="The input, or - for standard input.")]
FileOrGraph = Annotated[
    str | None, typer.Argument(metavar="FILE", help="The input, or - for standard input.")
]
NamedGraph = Annotated[
    str | None,
    typer.Option(
        "--graph", metavar="NAME", help="In place of FILE: such as petersen, grid(4, 5) or graph6."
    ),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]
Seed = Annotated[int, typer.Option(metavar="N", help="The same seed gives the same cases.")]
Jobs = Annotated[
    int | None, typer.Option(metavar="N", help="Processes to use. [default: all cores]")
]
Out = Annotated[Path, typer.Option(metavar="DIR", help="The folder for reports and findings.")]
Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")]
TimeLimit = Annotated[float | None, typer.Option(metavar="S", help="Stop after so many seconds.")]
Format = Annotated[
    str | None,
    typer.Option(
        metavar="NAME", help="The input's format, if not what its extension or content says."
    ),
]
Shape = Annotated[
    str | None, typer.Option(metavar="disk|square", help="What a table of x,y holds.")
]
Size = Annotated[str | None, typer.Option(metavar="D", help="Their diameter or side.")]
Columns = Annotated[
    str | None,
    typer.Option(metavar="A,B", help="The two vertices or endpoints, by title or number from 1."),
]
Group = Annotated[
    str | None, typer.Option(metavar="COLUMN", help="Rows of different groups never meet.")
]
Weight = Annotated[
    str | None, typer.Option(metavar="COLUMN", help="The column or node attribute of weights.")
]
Fixed = Annotated[str | None, typer.Option(metavar="NAME,…", help="Sites that must be chosen.")]
Total = Annotated[bool, typer.Option("--total", help="A vertex does not dominate itself.")]
Distance = Annotated[int, typer.Option(metavar="D", help="A vertex dominates so many steps far.")]
Directed = Annotated[bool, typer.Option("--directed", help="An arc dominates only its head.")]
Radius = Annotated[
    str | None,
    typer.Option(metavar="R", help="A site serves the points within R; on the globe, in metres."),
]
Sites = Annotated[
    str | None, typer.Option(metavar="FILE", help="The candidate sites, if not the points.")
]
Name = Annotated[
    str | None, typer.Option("--name", metavar="COLUMN", help="The column that names the rows.")
]
Places = Annotated[
    str | None,
    typer.Option(metavar="same|different", help="Whether distances are among one set of places."),
]
SitesIn = Annotated[
    str | None, typer.Option(metavar="rows|columns", help="Where a wide table has its sites.")
]
Geographic = Annotated[
    bool, typer.Option("--geographic", help="The two --columns are latitude and longitude.")
]
AsIs = Annotated[
    bool, typer.Option("--as-is", help="Read the file as it stands, though it is in doubt.")
]
DropLoops = Annotated[
    bool, typer.Option("--drop-loops", help="Leave loops out, though the answer may change.")
]
Dates = Annotated[
    str | None, typer.Option(metavar="dmy|mdy|ymd", help="The order of day, month and year.")
]
K = Annotated[
    int | None, typer.Option("--k", metavar="K", help="The most that K vertices dominate.")
]
Alpha = Annotated[
    str | None,
    typer.Option(metavar="A", help="The fewest that dominate a share A, such as 0.5 or 2/3."),
]
ProblemName = Annotated[
    str | None, typer.Option("--problem", metavar="NAME", help="One that `pardom problems` lists.")
]
Define = Annotated[
    str | None, typer.Option(metavar="FILE.py", help="Add its problems and functions as names.")
]
Gamma = Annotated[bool, typer.Option("--gamma", help="The fewest that dominate all.")]


def say(message: str) -> None:
    """To standard error, without control characters that a file may have put in the message."""
    with suppress(OSError):
        print(_fitted(printable(message), sys.stderr), file=sys.stderr)


def _fitted(text: str, stream: TextIO) -> str:
    """In a terminal, long lines break between words. A command to be copied stays whole."""
    if not stream.isatty():
        return text
    lines = []
    for line in text.split("\n"):
        # A row of a table continues under its second column.
        start = re.match(r" *\S+( \S+)?  +| *", line)
        indent = " " * min(24, max(2, start.end() if start else 0))
        pieces = textwrap.wrap(
            line,
            line_width(stream),
            subsequent_indent=indent,
            break_long_words=False,
            break_on_hyphens=False,
        )
        lines += [line] if line.split()[:1] in ([], ["replay"], ["graph6"]) else pieces
    return "\n".join(lines)


def emit(text: str, wraps: bool = True) -> None:
    text = "\n".join(map(printable, text.split("\n")))
    try:
        print(_fitted(text, sys.stdout) if wraps else text, flush=True)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise OSError(f"cannot write to standard output: {error.strerror}") from None


def word(name: object) -> str:
    """A name as one word of a list."""
    text = printable(name)
    is_plain = text.isdigit() or (text and not re.search(r'[\s,"]', text))
    return text if is_plain else json.dumps(text, ensure_ascii=False)


def _exactly(value: object) -> object:
    """A weight is a JSON number if that is exact, and else text."""
    if isinstance(value, Fraction) and abs(value) < 1e300 and Fraction(repr(float(value))) == value:
        return float(value)
    return str(value)


def emit_json(record: object) -> None:
    emit(json.dumps(record, default=_exactly), wraps=False)


def finish(
    result: "CheckResult | Result",
    as_json: bool,
    page: Path | None,
    text: str = "",
    wraps: bool = True,
) -> NoReturn:
    from pardom.reports import terminal

    emit(
        json.dumps(result.to_json()) if as_json else text or terminal.text(result),
        wraps and not as_json,
    )
    if page and page.exists():
        say(f"report: {page}")
    raise typer.Exit(STATUS.get(result.verdict, 0))


def file_or_graph(file: str | None, graph: str | None) -> str:
    """What messages call the input."""
    if (file is None) == (graph is None):
        raise InputError("give a FILE or --graph, and not both")
    return file or "--graph"


def line_from(text: str | None) -> "Line | None":
    from pardom.core.model.line import Line, as_line

    if text is None:
        return None
    if (plain := text.replace(" ", "")).startswith("x="):
        return Line((plain[2:], 0), (0, 1))
    if plain.count(",") != 1:
        raise InputError(f"a line is M,C for y = Mx + C, or x=C, not {text!r}")
    slope, intercept = plain.split(",")
    return as_line((slope, intercept))
