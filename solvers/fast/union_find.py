"""Union-find for compiled code. A root is its own parent, and a union sets a root's parent."""

from pardom.core.model.exact import SmallInts
from pardom.core.runtime.compiled import compiled_borrowing


@compiled_borrowing
def find(parents: SmallInts, x: int) -> int:
    """The root of x, with path halving."""
    while parents[x] != x:
        parents[x] = parents[parents[x]]
        x = parents[x]
    return x
