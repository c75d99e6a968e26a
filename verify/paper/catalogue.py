"""The paper's claims by id, in its order."""

from dataclasses import replace

from pardom.core.model.serialisation import Subject
from pardom.core.model.shapes import Shapes
from pardom.core.prose import typeset
from pardom.generators.shapes import is_on_its_line
from pardom.verify.engine.claims import Publication
from pardom.verify.engine.staged import StagedClaim
from pardom.verify.paper import (
    clause_graph,
    disks,
    equivalences,
    intervals,
    padding,
    rectangles,
    squares,
)
from pardom.verify.paper.errata import ERRATA

_NOTATION = (
    "A vertex dominates itself and its neighbours. The domination number $γ(G)$ is the size of a"
    " smallest set that dominates all $n$ vertices, and $γ_α(G)$ that of a smallest set that "
    "dominates at least $αn$ of them.",
    "A $k$-set is a set of $k$ vertices, and $cover(k)$ is the most vertices that one dominates."
    " The $r$-domination defect is the fewest vertices that a set of $γ − r$ vertices leaves "
    "undominated.",
    "For a 2-CNF formula $C$ with $m$ clauses, the graph $G_C$ has two adjacent vertices for the"
    " literals of each variable, and $2m$ more that are joined to both. Each clause is a vertex "
    "that is joined to its literals and to one last vertex $d$, which is also joined to both "
    "literals of the first variable.",
    "Intervals and shapes are the vertices of a graph, in which two are adjacent if they meet. "
    "Shapes are on a line if it crosses them all, and $θ$ is its angle.",
    "A strip around that line holds the centres of the shapes, and is cut into boxes. The box "
    "recurrence is the paper’s dynamic program, which goes from box to box and chooses in each "
    "at most a fixed number of shapes, the cap.",
)
_IN_THE_TEXT = {
    "square-dp": "The recurrence for squares (Section 5)",
    "rectangle-dp": "The recurrence for rectangles (Section 6.1)",
}
_CLAIMS = [
    claim
    for section in (padding, equivalences, clause_graph, intervals, squares, rectangles, disks)
    for claim in vars(section).values()
    if isinstance(claim, StagedClaim)
]
PAPER = Publication(
    title="Partial Domination in Some Geometric Intersection Graphs and Some Complexity Results",
    subtitle="Madhura Dutta, Anil Maheshwari, Subhas C. Nandy and Bodhayan Roy",
    errata=ERRATA,
    beyond_reach="NP-hardness, or an asymptotic bound. We check what they rest on.",
    notation=list(map(typeset, _NOTATION)),
    titles={x.id: x.id.replace("-", " ").capitalize() for x in _CLAIMS} | _IN_THE_TEXT,
)


def _is_in_the_papers_setting(subject: Subject) -> bool:
    return not isinstance(subject, Shapes) or is_on_its_line(subject)


CLAIMS = {
    claim.id: replace(claim, publication=PAPER, allowed=_is_in_the_papers_setting)
    for claim in _CLAIMS
}
