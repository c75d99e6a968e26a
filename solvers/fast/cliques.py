"""Vertex cover in disguise: where most sites fall into cliques, plain SAT settles the bound.

Two sites are joined if some demand has just those two. A cover holds all but one of each clique.
So those counts add up to a bound, and a cover meets it just if it leaves one out of each clique.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from pardom.core.model.cover import Cover
from pardom.core.runtime.deadlines import Deadline
from pardom.problems.goals import Goal
from pardom.solvers.incumbent import Update


def disjoint_cliques(clauses: Sequence[Sequence[int]]) -> list[list[int]]:
    """Greedily, from the sites with the fewest partners."""
    paired: dict[int, set[int]] = defaultdict(set)
    for u, v in (clause for clause in clauses if len(clause) == 2):
        paired[u].add(v)
        paired[v].add(u)
    free, cliques = set(paired), []
    for first in sorted(paired, key=lambda u: len(paired[u])):
        clique, others = [first], paired[first] & free
        while others and first in free:
            clique.append(min(others, key=lambda u: (-len(paired[u] & others), len(paired[u]), u)))
            others &= paired[clique[-1]]
        if len(clique) > 1:
            cliques.append(clique)
            free.difference_update(clique)
    return cliques


def are_most_in_cliques(cover: Cover) -> bool:
    return sum(map(len, disjoint_cliques(cover.covered_by))) >= 0.95 * cover.n


def near_the_bound(cover: Cover, _goal: Goal, _deadline: Deadline, slack: int) -> Iterator[Update]:
    """A cover that exceeds the bound by at most `slack`, or a bound above that.

    Every clause is hard. Under assumptions, the solver could not eliminate a gadget's variables.
    """
    from pysat.card import CardEnc, EncType
    from pysat.solvers import Cadical195

    cliques = disjoint_cliques(cover.covered_by)
    bound = sum(len(clique) - 1 for clique in cliques)
    cliques += [[u] for u in set(range(cover.n)).difference(*cliques)]
    excuses = range(cover.n + 1, cover.n + 1 + len(cliques))
    yield Update(bound=bound)
    with Cadical195() as sat:
        sat.append_formula([[u + 1 for u in sites] for sites in cover.covered_by])
        for clique, excuse in zip(cliques, excuses, strict=True):
            sat.add_clause([*(-u - 1 for u in clique), *[excuse] * (slack > 0)])
        if slack:
            limit = CardEnc.atmost(list(excuses), slack, excuses.stop, encoding=EncType.seqcounter)
            sat.append_formula(limit.clauses)
        if sat.solve():
            yield Update([x - 1 for x in sat.get_model() if 0 < x <= cover.n])
        else:
            yield Update(bound=bound + slack + 1)
