"""Files, as Python objects."""

from __future__ import annotations

import os
from collections.abc import Iterator

from pardom.core import formats
from pardom.core.formats.options import GivenColumns
from pardom.core.model.exact import Number
from pardom.core.model.formula import Formula
from pardom.core.model.graph import InstanceLike
from pardom.core.model.line import as_line
from pardom.core.model.shapes import GivenLine


def read(
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    shape: str | None = None,
    size: Number | None = None,
    line: GivenLine = None,
    columns: GivenColumns = None,
    group: str | int | None = None,
    name: str | None = None,
    weight: str | None = None,
    directed: bool = False,
    as_is: bool = False,
    dates: str | None = None,
    drop_loops: bool = False,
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
    name : str, optional
        The column of a table that names its rows.
    weight : str, optional
        A column, or an attribute of the vertices. The result is then a Cover with these weights.
    directed : bool, default False
        Give a networkx DiGraph of the file's arcs, in which an undirected edge goes both ways.
    as_is : bool, default False
        Read a file that is in doubt, such as one with both `Ann` and `ann`, as it stands.
    dates : "dmy", "mdy" or "ymd", optional
        The order of day, month and year, where the file does not show it.
    drop_loops : bool, default False
        The graph never has the file's loops. Unless this is true, it keeps their number, and a
        problem whose answer they could change refuses it.

    Returns
    -------
    networkx graph, Intervals, Squares, Rectangles, Disks, Cover or Formula
        A graph has the file's labels, the attributes of its vertices, and any `weight` of its
        edges. The others have the file's ids in `names`.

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
    return formats.read_one(
        path,
        format=format,
        shape=shape,
        size=size,
        line=as_line(line),
        columns=columns,
        group=group,
        name=name,
        weight=weight,
        is_directed=directed,
        keeps_data=True,
        as_is=as_is,
        dates=dates,
        drop_loops=drop_loops,
    )


def read_all(
    path: str | os.PathLike[str], *, format: str | None = None, as_is: bool = False
) -> Iterator[InstanceLike | Formula]:
    """Read each graph of a file that holds many, as it is asked for.

    Parameters
    ----------
    path : str or path
    format : str, optional
        The name of the format, such as "graph6".
    as_is : bool, default False
        As for `read`.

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
    return formats.read_all(path, format=format, keeps_data=True, as_is=as_is)
