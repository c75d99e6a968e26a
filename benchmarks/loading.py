"""Loading a million rows, beside `pandas.read_csv`; and how time and memory grow with the rows."""

import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from measuring import Row, best_seconds, shown

from pardom.core.formats import read_one, write
from pardom.core.model.graph import Graph
from pardom.verify.paper.complexity import bytes_of

ROWS = 1_000_000
MOST_RATIO = 9
MOST_GROWTH = 15


def tables(count: int) -> dict[str, tuple[str, pd.DataFrame]]:
    """For each kind of file, its extension and its columns."""
    random = np.random.default_rng(0)
    starts = random.integers(0, 10**8, count)
    ends = starts + random.integers(1, 10**4, count)
    reals = 1000 * random.random(count)
    features = {"chrom": [f"chr{i}" for i in random.integers(1, 23, count)], "s": starts, "e": ends}
    names = [f"item{i}" for i in range(count)]
    moments = {"start": starts.astype("datetime64[s]"), "end": ends.astype("datetime64[s]")}
    columns = {
        "BED": (".bed", features),
        "BED with names": (".bed", {**features, "name": names, "score": 0, "strand": "+"}),
        "CSV of integers": (".csv", {"start": starts, "end": ends}),
        "CSV with names": (".csv", {"id": names, "start": starts, "end": ends}),
        "CSV of decimals": (".csv", {"start": starts / 1000, "end": ends / 1000}),
        "CSV of ISO times": (".csv", moments),
        "CSV of 17-digit floats": (".csv", {"start": reals, "end": reals + random.random(count)}),
    }
    return {kind: (suffix, pd.DataFrame(data)) for kind, (suffix, data) in columns.items()}


def save(frame: pd.DataFrame, path: Path) -> Callable[[], object]:
    """Write the file, and give the baseline that reads it."""
    if path.suffix == ".bed":
        frame.to_csv(path, sep="\t", header=False, index=False)
        return partial(
            pd.read_csv, path, sep="\t", header=None, dtype={0: "category"}, na_filter=False
        )
    frame.to_csv(path, index=False)
    return partial(pd.read_csv, path, na_filter=False)


def beside_pandas(kind: str, ours: float, theirs: float) -> Row:
    return Row(
        kind,
        f"{MOST_RATIO} times pandas.read_csv",
        f"{ours / theirs:.1f} times ({shown(ours)}; pandas {shown(theirs)})",
        ours <= MOST_RATIO * theirs,
    )


def metis_row(folder: str) -> Row:
    """METIS lists each edge twice, and the table once."""
    n = ROWS // 5
    graph = Graph.simple(n, np.random.default_rng(0).integers(0, n, (ROWS, 2)))
    write(path := Path(folder, "edges.graph"), graph)
    table = pd.DataFrame(np.array(graph.sorted_edges()) + 1, columns=["source", "target"])
    ours, theirs = best_seconds(partial(read_one, path), save(table, Path(folder, "edges.csv")))
    return beside_pandas("METIS, against its edges as a CSV", ours, theirs)


def rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        yield metis_row(folder)
        for kind, (suffix, frame) in tables(ROWS).items():
            whole, tenth = Path(folder, "whole" + suffix), Path(folder, "tenth" + suffix)
            baseline = save(frame, whole)
            save(frame.head(ROWS // 10), tenth)
            load, load_tenth = partial(read_one, whole), partial(read_one, tenth)
            ours, theirs, ours_tenth = best_seconds(load, baseline, load_tenth)
            yield beside_pandas(kind, ours, theirs)
            slower, larger = ours / ours_tenth, bytes_of(load) / bytes_of(load_tenth)
            yield Row(
                "the same, against a tenth of the rows",
                f"{MOST_GROWTH} times the time and memory",
                f"{slower:.1f} times the time, {larger:.1f} times the memory",
                max(slower, larger) <= MOST_GROWTH,
            )
