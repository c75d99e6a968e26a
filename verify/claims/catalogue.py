"""Every claim by id, in the paper's order."""

from pardom.core.errors import InputError, suggestion
from pardom.verify.claims import (
    clause_graph,
    disks,
    equivalences,
    intervals,
    padding,
    rectangles,
    squares,
)
from pardom.verify.claims.claim import Claim

CLAIMS = {
    claim.id: claim
    for section in (padding, equivalences, clause_graph, intervals, squares, rectangles, disks)
    for claim in vars(section).values()
    if isinstance(claim, Claim)
}


def claim_named(name: str) -> Claim:
    plain = str(name).lower().replace("_", "-").replace(" ", "-")
    if plain not in CLAIMS:
        raise InputError(f"there is no claim {name!r}{suggestion(plain, CLAIMS)}")
    return CLAIMS[plain]
