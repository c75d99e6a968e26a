"""Finding the claims that a user names: the paper's, the textbook's, or those of a file."""

import os
import sys
from collections.abc import Container, Sequence
from itertools import chain

from pardom.core.errors import InputError, suggestion
from pardom.core.runtime.guard import USUAL_TIMEOUT
from pardom.core.runtime.user_files import variables_of
from pardom.problems.registry import plain_name
from pardom.reductions.reduction import Reduction
from pardom.reductions.textbook import CATALOGUE
from pardom.verify.engine.claims import Claim
from pardom.verify.paper.catalogue import CLAIMS
from pardom.verify.reductions.cases import claim_of


def claim_named(name: str, timeout: float = USUAL_TIMEOUT) -> Claim:
    plain = plain_name(name)
    if plain in CATALOGUE:
        return claim_of(CATALOGUE[plain], plain, timeout)
    if plain not in CLAIMS:
        raise InputError(f"there is no claim {name!r}{suggestion(plain, [*CLAIMS, *CATALOGUE])}")
    return CLAIMS[plain]


def claims_for(wanted: Sequence[object], timeout: float = USUAL_TIMEOUT) -> list[Claim]:
    """From ids, reductions and files of reductions. With none, the paper's."""
    claims: dict[str, Claim] = {}
    for each in wanted or CLAIMS:
        if isinstance(each, Reduction):
            found, file = {each.title: each}, None
        elif str(each).endswith(".py") or os.sep in str(each):
            found, file = reductions_in(str(each)), str(each)
        else:
            claim = claim_named(str(each), timeout)
            claims[claim.id] = claim
            continue
        for name, reduction in found.items():
            id_ = _unused(name, claims)
            claims[id_] = claim_of(reduction, id_, timeout, file and f"{file}:{name}")
    return list(claims.values())


def reductions_in(path: str) -> dict[str, Reduction]:
    """Those that the file leaves at its top level, also in a list or a dict."""
    found: dict[str, Reduction] = {}
    for variable, value in variables_of(path).items():
        members = list(value.values()) if isinstance(value, dict) else value
        for each in members if isinstance(members, list | tuple) else [value]:
            if isinstance(each, Reduction) and not any(each is x for x in found.values()):
                name = variable if each is value and not each.name else each.title
                found[_unused(name, found)] = each
    if not found:
        raise InputError(f"{path} has no pardom.Reduction at its top level")
    return found


def _unused(name: str, taken: Container[str]) -> str:
    numbered = (f"{name}-{number}" for number in range(2, sys.maxsize))
    return next(each for each in chain([name], numbered) if each not in taken)
