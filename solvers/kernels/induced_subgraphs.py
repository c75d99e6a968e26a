"""The largest induced subgraphs that are bipartite, a forest, a tree or a path."""

from pardom.core.model.exact import Ints
from pardom.core.runtime.compiled import compiled, lowest, popcount
from pardom.solvers.kernels.bitsets import TOO_HARD, ZERO, component, everyone, neighbours
from pardom.solvers.kernels.calls import accelerator

BIPARTITE, FOREST, TREE, PATH = ZERO, ZERO + 1, ZERO + 2, ZERO + 3


@compiled
def _still_allowed(adjacent: Ints, kind: int, inside: int, newest: int, allowed: int) -> int:
    """Only the component of the newest vertex has changed."""
    even = layer = 1 << newest
    odd, is_odd = 0, True
    while layer:
        layer = neighbours(adjacent, layer) & inside & ~even & ~odd
        even, odd = (even, odd | layer) if is_odd else (even | layer, odd)
        is_odd = not is_odd
    rest = allowed & neighbours(adjacent, even | odd)
    while rest:
        v, rest = lowest(rest), rest & (rest - 1)
        touched = adjacent[v] & (even | odd)
        if kind == BIPARTITE:
            is_barred = touched & even != 0 and touched & odd != 0
        else:
            is_inner = kind == PATH and popcount(adjacent[lowest(touched)] & inside) > 1
            is_barred = popcount(touched) > 1 or is_inner
        allowed &= ~(int(is_barred) << v)
    return allowed


@compiled
def _most_by_cliques(adjacent: Ints, vertices: int) -> int:
    """None of these subgraphs has three vertices of one clique."""
    most = 0
    while vertices:
        common, size = vertices, 0
        while common:
            vertices, size = vertices & ~(common & -common), size + 1
            common &= adjacent[lowest(common)]
        most += min(2, size)
    return most


@compiled
def most_induced(adjacent: Ints, n: int, kind: int, stack: Ints, fuel: Ints) -> int:
    """Take the vertex of least degree, or never. A tree or a path grows from what it has."""
    best, top = 0, 1
    stack[0, 0], stack[1, 0] = 0, everyone(n)
    while top:
        top -= 1
        inside, allowed = stack[0, top], stack[1, top]
        best, options = max(best, popcount(inside)), allowed
        if kind >= TREE and inside:
            allowed &= component(adjacent, inside, allowed)
            options = allowed & neighbours(adjacent, inside)
        fuel[0] -= 2
        if fuel[0] < 0:
            return TOO_HARD
        if not options or _most_by_cliques(adjacent, inside | allowed) <= best:
            continue
        choice, least = 0, n
        while options:
            v, options = lowest(options), options & (options - 1)
            if popcount(adjacent[v] & (inside | allowed)) < least:
                choice, least = v, popcount(adjacent[v] & (inside | allowed))
        allowed &= ~(1 << choice)
        # A leaf closes no cycle, so a forest or a bipartite subgraph may as well have it.
        if least > 1 or kind >= TREE:
            stack[1, top], top = allowed, top + 1
        stack[0, top] = inside = inside | 1 << choice
        stack[1, top], top = _still_allowed(adjacent, kind, inside, choice, allowed), top + 1
    return best


@accelerator("induced_bipartite")
def induced_bipartite(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    return most_induced(adjacent, n, BIPARTITE, stack, fuel)


@accelerator("induced_forest")
def induced_forest(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    return most_induced(adjacent, n, FOREST, stack, fuel)


@accelerator("induced_tree")
def induced_tree(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    return most_induced(adjacent, n, TREE, stack, fuel)


@accelerator("induced_path")
def induced_path(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    return most_induced(adjacent, n, PATH, stack, fuel)
