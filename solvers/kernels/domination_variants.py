"""Variants of domination with a search of their own, by branch and bound."""

from pardom.core.model.exact import Ints
from pardom.core.runtime.compiled import lowest, popcount
from pardom.solvers.kernels.bitsets import (
    TOO_HARD,
    UNDEFINED,
    component,
    degree_range,
    everyone,
    is_connected,
)
from pardom.solvers.kernels.calls import accelerator


@accelerator("k_domination")
def k_domination(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    """Each vertex is in, out, or not yet decided."""
    k, best, top = min(argument, n), n, 1
    stack[0, 0] = stack[1, 0] = 0
    while top:
        top -= 1
        inside, outside = stack[0, top], stack[1, top]
        for v in range(n):
            spare = popcount(adjacent[v] & ~outside) - k
            if spare < 0:
                inside |= 1 << v
            elif spare == 0 and outside >> v & 1:
                inside |= adjacent[v] & ~outside
        needy, wanted, free = 0, 0, everyone(n) & ~inside & ~outside
        for v in range(n):
            stack[3, v] = 0 if inside >> v & 1 else max(0, k - popcount(adjacent[v] & inside))
            needy, wanted = needy | int(stack[3, v] > 0) << v, wanted + stack[3, v]
        choice, gain, apart, used = 0, 1, 0, 0
        for v in range(n):
            own = stack[3, v] + popcount(adjacent[v] & needy)
            if free >> v & 1 and own >= gain:
                choice, gain = v, own
            if needy >> v & 1 and not (adjacent[v] | 1 << v) & free & used:
                used |= (adjacent[v] | 1 << v) & free
                apart += stack[3, v] if outside >> v & 1 else 1
        if not inside & outside and popcount(inside) + max(apart, -(-wanted // gain)) < best:
            if needy:
                stack[0, top], stack[1, top] = inside, outside | 1 << choice
                stack[0, top + 1], stack[1, top + 1], top = inside | 1 << choice, outside, top + 2
            else:
                best = popcount(inside)
        fuel[0] -= 2
        if fuel[0] < 0:
            return TOO_HARD
    return best


@accelerator("connected_domination")
def connected_domination(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    """Grow a connected set. What is not ruled out must stay connected and dominate."""
    if not is_connected(adjacent, n):
        return UNDEFINED
    full, cuts, root, top = everyone(n), 0, 0, 0
    for v in range(n):
        rest = full & ~(1 << v)
        cuts |= int(component(adjacent, rest & -rest, rest) != rest) << v
        root = v if popcount(adjacent[v]) < popcount(adjacent[root]) else root
    starts, allowed, best = cuts & -cuts if cuts else adjacent[root] | 1 << root, full, n
    widest = max(1, degree_range(adjacent, n)[1] - 1)
    while starts:
        u, starts = lowest(starts), starts & (starts - 1)
        stack[0, top], stack[1, top], stack[2, top] = 1 << u, allowed, adjacent[u] | 1 << u
        allowed, top = allowed & ~(1 << u), top + 1
    while top:
        top -= 1
        inside, allowed, dominated = stack[0, top], stack[1, top], stack[2, top]
        more = max(popcount(cuts & ~inside), -(-popcount(full & ~dominated) // widest))
        fuel[0] -= 2
        if fuel[0] < 0:
            return TOO_HARD
        if popcount(inside) + more >= best:
            continue
        if dominated == full:
            best = popcount(inside)
            continue
        usable, choice, gain, is_stranded = component(adjacent, inside, allowed), -1, 0, False
        for v in range(n):
            is_stranded |= not (adjacent[v] | 1 << v) & usable
            own = popcount(adjacent[v] & ~dominated) + 99 * (cuts >> v & 1)
            if (dominated & usable & ~inside) >> v & 1 and own > gain:
                choice, gain = v, own
        if choice >= 0 and not is_stranded:
            stack[1, top] = allowed & ~(1 << choice)
            top += not cuts >> choice & 1
            stack[0, top], stack[1, top] = inside | 1 << choice, allowed
            stack[2, top], top = dominated | adjacent[choice], top + 1
    return best


@accelerator("roman_domination")
def roman_domination(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    """A 2 pays only where it dominates three or more anew. The rest get a 1."""
    best, top = n, 1
    stack[0, 0], stack[1, 0], stack[2, 0] = everyone(n), everyone(n), 0
    while top:
        top -= 1
        missed, allowed, cost = stack[0, top], stack[1, top], stack[2, top]
        best, choice, widest, least = min(best, cost + popcount(missed)), -1, 2, 0.0
        for u in range(n):
            stack[3, u] = popcount((adjacent[u] | 1 << u) & missed) * (allowed >> u & 1)
            if stack[3, u] > widest:
                choice, widest = u, stack[3, u]
        for v in range(n):
            gain, rest = 2, (adjacent[v] | 1 << v) * (missed >> v & 1)
            while rest:
                gain, rest = max(gain, stack[3, lowest(rest)]), rest & (rest - 1)
            least += 2 * (missed >> v & 1) / gain
        if choice >= 0 and cost + least < best - 1 + 1e-9:
            stack[1, top] = stack[1, top + 1] = allowed & ~(1 << choice)
            stack[0, top + 1] = missed & ~(adjacent[choice] | 1 << choice)
            stack[2, top + 1], top = cost + 2, top + 2
        fuel[0] -= 3
        if fuel[0] < 0:
            return TOO_HARD
    return best


@accelerator("edge_domination")
def edge_domination(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    """A smallest maximal matching. A vertex that stays single obliges all its free neighbours."""
    best, depth, free, obliged, size = n // 2, 0, everyone(n), 0, 0
    while True:
        choice, rank, ends, widest, pairs, loose = 0, -999, 0, 1, 0, free & ~obliged
        for v in range(n):
            degree = popcount(adjacent[v] & free) * (free >> v & 1)
            own = 99 - degree if obliged >> v & 1 else -degree if degree else -999
            choice, rank = (v, own) if own > rank else (choice, rank)
            ends, widest = ends + degree, max(widest, degree)
            partners = adjacent[v] & loose
            if loose >> v & 1 and partners:
                loose, pairs = loose & ~(1 << v | partners & -partners), pairs + 1
        least = max((popcount(obliged) + pairs + 1) // 2, -(-ends // (4 * widest - 2)))
        options = 0
        if not ends and not obliged:
            best = min(best, size)
        elif size + least < best:
            options = adjacent[choice] & free | (1 << choice & ~obliged)
        stack[0, depth], stack[1, depth], stack[2, depth] = free, obliged, options
        stack[3, depth] = 64 * size + choice
        fuel[0] -= 2
        if fuel[0] < 0:
            return TOO_HARD
        while not stack[2, depth]:
            depth -= 1
            if depth < 0:
                return best
        u, v, size = lowest(stack[2, depth]), stack[3, depth] & 63, stack[3, depth] >> 6
        stack[2, depth] &= stack[2, depth] - 1
        free = stack[0, depth] & ~(1 << u | 1 << v)
        obliged = (stack[1, depth] | (adjacent[v] if u == v else 0)) & free
        size, depth = size + (u != v), depth + 1


@accelerator("paired_domination")
def paired_domination(adjacent: Ints, n: int, argument: int, stack: Ints, fuel: Ints) -> int:
    """By turns: a neighbour for the scarcest vertex that has none chosen, and then its partner."""
    least, most, _ = degree_range(adjacent, n)
    if not least:
        return UNDEFINED
    best, depth, inside, missed, newest = n + 1, 0, 0, everyone(n), 0
    while True:
        options = 0
        if depth % 2:
            options = adjacent[newest] & ~inside
        elif not missed:
            best = depth
        elif depth + 2 * -(-popcount(missed) // (2 * most)) < best:
            options, rest = -1, missed
            while rest:
                own, rest = adjacent[lowest(rest)], rest & (rest - 1)
                options = own if popcount(own) < popcount(options) else options
        stack[0, depth], stack[1, depth], stack[2, depth] = inside, missed, options
        fuel[0] -= 1
        if fuel[0] < 0:
            return TOO_HARD
        while not stack[2, depth] or depth + 2 - depth % 2 >= best:
            depth -= 1
            if depth < 0:
                return best
        newest = lowest(stack[2, depth])
        stack[2, depth] &= stack[2, depth] - 1
        inside, missed = stack[0, depth] | 1 << newest, stack[1, depth] & ~adjacent[newest]
        depth += 1
