"""Files, as Python objects."""

from __future__ import annotations

import os
from collections.abc import Iterator

from pardom.core import formats
from pardom.core.formats.options import GivenColumns
from pardom.core.formats.record import Content
from pardom.core.model.exact import Number
from pardom.core.model.formula import Formula
from pardom.core.model.graph import Graph, InstanceLike
from pardom.core.model.line import as_line
from pardom.core.model.shapes import GivenLine


def _public(subject: Content) -> InstanceLike | Formula:
    if isinstance(subject, Graph):
        return subject.to_networkx([subject.name_of(v) for v in range(subject.n)])
    return subject


def read(
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    shape: str | None = None,
    size: Number | None = None,
    line: GivenLine = None,
    columns: GivenColumns = None,
    group: str | int | None = None,
) -> InstanceLike | Formula:
    """Read a graph, intervals, shapes, a hitting set instance or a formula from a file.

    The format is told from the extension and the content. A file with two readings is refused.

    Parameters
    ----------
    path : str or path
        "-" is standard input. The file may be compressed.
    format : str, optional
        The name of the format, such as "pace" or "edgelist".
    shape : "disk" or "square", optional
    size : number, optional
        With `shape`, completes a table that has only centres: their diameter or side.
    line : Line or (slope, intercept), optional
        The line that crosses the shapes.
    columns : str or sequence, optional
        The two columns of vertices or endpoints, by title or by number from 1.
    group : str or int, optional
        A column. Rows that differ in it never meet.

    Returns
    -------
    networkx graph, Intervals, Squares, Rectangles, Disks, Cover or Formula
        A graph is labelled as in the file. The others have the file's ids in `names`.

    Raises
    ------
    InputError
        If the file cannot be read, or holds several graphs. The message names the line.

    Examples
    --------
    >>> _ = Path("path.gr").write_text("p ds 3 2\\n1 2\\n2 3\\n")
    >>> list(pardom.read("path.gr").edges)
    [(1, 2), (2, 3)]
    """
    return _public(
        formats.read_one(
            path,
            format=format,
            shape=shape,
            size=size,
            line=as_line(line),
            columns=columns,
            group=group,
        )
    )


def read_all(
    path: str | os.PathLike[str], *, format: str | None = None
) -> Iterator[InstanceLike | Formula]:
    """Read each graph of a file that holds many, as it is asked for.

    Parameters
    ----------
    path : str or path
    format : str, optional
        The name of the format, such as "graph6".

    Returns
    -------
    iterator of networkx graphs

    Raises
    ------
    InputError
        At the first graph that cannot be read.

    Examples
    --------
    >>> _ = Path("two.g6").write_text("A_\\nBw\\n")
    >>> [len(graph) for graph in pardom.read_all("two.g6")]
    [2, 3]
    """
    return map(_public, formats.read_all(path, format=format))
