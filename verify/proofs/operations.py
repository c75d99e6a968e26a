"""The classes of graphs that can be proved about, each as the operations that build its members.

To add a class, list its operations here, and again in the checker, which trusts nothing of ours.
"""

from typing import NamedTuple


class Operation(NamedTuple):
    """It makes a *piece* of some `sort`: a graph with `terminals`, which alone may get more edges.

    Each letter is a vertex. It takes two pieces or none, each given by its sort and its terminals,
    and merges terminals that have the same letter. Then it adds the `edges`.
    """

    sort: str
    terminals: str
    operands: tuple[tuple[str, str], ...] = ()
    edges: tuple[tuple[str, str], ...] = ()

    @property
    def vertices(self) -> list[str]:
        return list(dict.fromkeys("".join(own for _, own in self.operands) + self.terminals))

    @property
    def merged(self) -> int:
        """How many vertices its operands share."""
        return sum(len(own) for _, own in self.operands) - len(self.vertices)


class GraphClass(NamedTuple):
    """Its members are the pieces of the `whole` sorts.

    `construction` tells a reader how. It `keeps_distances` if the vertices of each operation are a
    clique.
    """

    members: str
    construction: str
    operations: tuple[Operation, ...]
    whole: tuple[str, ...]
    keeps_distances: bool = False
    is_acyclic: bool = False


_TWO_ROOTS = (("rooted", "a"), ("rooted", "b"))
_PATH_AND_ROOT = (("path", "ab"), ("rooted", "c"))
_ROOTED_TREES = (Operation("rooted", "a"), Operation("rooted", "a", _TWO_ROOTS, (("a", "b"),)))
CLASSES = {
    "tree": GraphClass(
        "trees",
        "from single vertices, by joining the root of one rooted tree to that of another",
        _ROOTED_TREES,
        ("rooted",),
        keeps_distances=True,
        is_acyclic=True,
    ),
    "maximal_outerplanar": GraphClass(
        "maximal outerplanar graphs",
        "from single edges, by putting two triangulated polygons on two sides of a triangle",
        (
            Operation("vertex", "a"),
            Operation("polygon", "ab", (), (("a", "b"),)),
            Operation("polygon", "ab", (("polygon", "ac"), ("polygon", "cb")), (("a", "b"),)),
        ),
        ("vertex", "polygon"),
        keeps_distances=True,
    ),
    "unicyclic": GraphClass(
        "unicyclic graphs",
        "by stringing rooted trees into a path, and closing that into a cycle",
        (
            *_ROOTED_TREES,
            Operation("path", "ab", _TWO_ROOTS, (("a", "b"),)),
            Operation("path", "ac", _PATH_AND_ROOT, (("b", "c"),)),
            Operation("cycle", "", _PATH_AND_ROOT, (("b", "c"), ("c", "a"))),
        ),
        ("cycle",),
    ),
    "forest": GraphClass(
        "forests",
        "from single vertices, by uniting two rooted forests, with or without an edge between "
        "their roots",
        (*_ROOTED_TREES, Operation("rooted", "a", _TWO_ROOTS)),
        ("rooted",),
        is_acyclic=True,
    ),
}
