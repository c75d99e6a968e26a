"""Finding a graph's class in a tree of questions, for millions of graphs.

The root asks for n. Any other node has a kernel's address, its argument, and whether it is about
the complement. A table leads from a node and the answer to the next node, or to a class.
`sieve.py` grows the tree.
"""

from typing import Any

from pardom.core.model.exact import Ints
from pardom.core.runtime.compiled import compiled, compiled_borrowing
from pardom.solvers.kernels.bitsets import TOO_HARD, ZERO, complemented
from pardom.solvers.kernels.calls import call_at

UNKNOWN = -1  # only Python can tell; a class c stands in the table as −2 − c
_LARGEST_IN_ONE_BYTE = 62
_GOLDEN = 0x1E3779B97F4A7C15  # for Fibonacci hashing


@compiled
def key_of(node: int, answer: int) -> int:
    return node << 42 | answer + 3


@compiled
def slot_of(table: Ints, node: int, answer: int) -> int:
    key = key_of(node, answer)
    slot = (key * _GOLDEN >> 40) & (len(table) - 1)
    while table[slot, 0] and table[slot, 0] != key:
        slot = (slot + 1) & (len(table) - 1)
    return int(slot)


@compiled
def _of_the_complement(node: Ints, adjacent: Ints, n: int, stack: Ints, fuel: Ints) -> int:
    return int(call_at(node[0], complemented(adjacent, n), n, node[1], stack, fuel))


@compiled_borrowing
def class_of(tree: Any, adjacent: Ints, n: int, stack: Ints, fuel: Ints) -> int:
    """Or UNKNOWN, or TOO_HARD."""
    return _descend(tree[0], tree[1], adjacent, n, stack, fuel)


@compiled_borrowing
def _descend(nodes: Ints, table: Ints, adjacent: Ints, n: int, stack: Ints, fuel: Ints) -> int:
    """Taking the tree apart for each graph would cost more than a small invariant does."""
    node = ZERO
    while node >= 0:
        if nodes[node, 2]:
            answer = _of_the_complement(nodes[node], adjacent, n, stack, fuel)
        else:
            answer = (
                call_at(nodes[node, 0], adjacent, n, nodes[node, 1], stack, fuel) if node else n
            )
        if answer == TOO_HARD:
            return TOO_HARD
        slot = slot_of(table, node, answer)
        node = table[slot, 1] if table[slot, 0] else UNKNOWN
    return -2 - node if node < UNKNOWN else UNKNOWN


@compiled
def _decode(text: Any, start: int, end: int, adjacent: Ints) -> int:
    """n, or 0 if the line is anything but the graph6 of a small graph."""
    n = int(text[start]) - 63
    if not 1 <= n <= _LARGEST_IN_ONE_BYTE or end - start - 1 != (n * (n - 1) // 2 + 5) // 6:
        return 0
    place, six, count, is_wrong = start, 0, 0, False
    for v in range(n):
        own = 0
        for u in range(v):
            if not count:
                place, count = place + 1, 6
                six = int(text[place]) - 63
                is_wrong |= not 0 <= six < 64
            count -= 1
            own |= (six >> count & 1) << u
            adjacent[u] |= (six >> count & 1) << v
        adjacent[v] = own
    return 0 if is_wrong or six & ((1 << count) - 1) else n


@compiled
def sift(
    tree: Any, text: Any, ends: Ints, line: int, adjacent: Ints, stack: Ints, fuel: Ints
) -> int:
    """Count graph6 lines by class, from `line` to the first that Python must see. Gives that."""
    nodes, table, visits, is_of_interest, _ = tree
    while line < len(ends):
        n = _decode(text, ends[line - 1] + 1 if line else 0, ends[line], adjacent)
        found = _descend(nodes, table, adjacent, n, stack, fuel) if n else UNKNOWN
        if found < 0 or is_of_interest[found]:
            break
        visits[found] += 1
        line += 1
    return line
