"""Finding the claims that a user names: the paper's, the textbook's, or those of a file."""

import inspect
import os
import sys
import warnings
from collections.abc import Container, Sequence
from itertools import chain
from typing import Any, TypeAlias

from pardom.core.errors import InputError, InputWarning, suggestion
from pardom.core.runtime.guard import USUAL_TIMEOUT
from pardom.core.runtime.user_files import records_made, variables_of
from pardom.problems.registry import plain_name
from pardom.reductions.reduction import Reduction, with_its_parts
from pardom.reductions.textbook import CATALOGUE
from pardom.verify.engine.claims import Claim, Publication
from pardom.verify.paper.catalogue import CLAIMS, PAPER
from pardom.verify.reductions.cases import claim_of
from pardom.verify.user_claims.algorithms import AlgorithmClaim
from pardom.verify.user_claims.claim import UserClaim
from pardom.verify.user_claims.conjectures import ConjectureClaim
from pardom.verify.user_claims.records import Algorithm, Conjecture

Record: TypeAlias = Reduction | Conjecture | Algorithm


def claim_named(name: str, timeout: float = USUAL_TIMEOUT) -> Claim:
    plain = plain_name(name)
    if plain in CATALOGUE:
        return claim_of(CATALOGUE[plain], plain, timeout)
    if plain not in CLAIMS:
        raise InputError(f"there is no claim {name!r}{suggestion(plain, [*CLAIMS, *CATALOGUE])}")
    return CLAIMS[plain]


def claims_for(
    wanted: Sequence[object], timeout: float = USUAL_TIMEOUT
) -> tuple[list[Claim | UserClaim], Publication]:
    """From ids, records and files of records. With none, the paper's."""
    claims: dict[str, Claim | UserClaim] = {}
    docstrings = []
    for each in wanted or CLAIMS:
        if isinstance(each, Record):
            found, file = {each.title: each}, None
        elif not isinstance(each, str | os.PathLike):
            raise InputError(
                f"a claim is a Conjecture, an Algorithm or a Reduction, not {each!r:.60}"
            )
        elif (file := os.fspath(each)).endswith(".py") or os.sep in file:
            with records_made() as made:
                variables = variables_of(file)
            found = _records_among(variables, file)
            _refuse_lost_records(made, list(found.values()), file)
            docstrings.append(inspect.cleandoc(variables.get("__doc__") or ""))
        else:
            claim = claim_named(file, timeout)
            claims[claim.id] = claim
            continue
        for name, record in found.items():
            id_ = _unused(name, claims)
            claims[id_] = _claim_of(record, id_, timeout, file and f"{file}:{name}")
    return list(claims.values()), _publication(list(claims.values()), docstrings)


def _claim_of(record: Record, id_: str, timeout: float, file: str | None) -> Claim | UserClaim:
    if isinstance(record, Conjecture):
        return ConjectureClaim(id_, timeout, file, record)
    if isinstance(record, Algorithm):
        return AlgorithmClaim(id_, timeout, file, record)
    return claim_of(record, id_, timeout, file)


def _publication(claims: list[Claim | UserClaim], docstrings: list[str]) -> Publication:
    """The first line of a file's docstring is the title, and the rest stands under it."""
    if any(isinstance(claim, Claim) and claim.publication for claim in claims):
        return PAPER
    title, _, rest = next(filter(None, docstrings), "").partition("\n")
    usual = "Reductions" if all(isinstance(claim, Claim) for claim in claims) else "Claims"
    return Publication(title.removesuffix(".") or usual, " ".join(rest.split()))


def _records_among(variables: dict[str, Any], path: str) -> dict[str, Record]:
    """Those that a file leaves at its top level, also in a list or a dict."""
    found: dict[str, Record] = {}
    for variable, value in variables.items():
        members = list(value.values()) if isinstance(value, dict) else value
        for each in members if isinstance(members, list | tuple) else [value]:
            if isinstance(each, Record) and not any(each is x for x in found.values()):
                name = variable if each is value and not each.name else each.title
                found[_unused(name, found)] = each
    if not found:
        raise InputError(
            f"{path} has no pardom.Reduction, Conjecture or Algorithm at its top level"
        )
    return found


def _refuse_lost_records(made: list[tuple[int, Record]], found: list[Record], path: str) -> None:
    """A claim that no variable holds at the end would be passed over in silence."""
    kept = {id(part) for record in found for part in with_its_parts(record)}
    for line, record in made:
        if id(record) in kept:
            continue
        said = (
            f"{path}, line {line}: no variable holds this {type(record).__name__} at the end of "
            "the file: give it a variable of its own, or append it to a list"
        )
        if not isinstance(record, Reduction):
            raise InputError(said)
        warnings.warn(said, InputWarning, stacklevel=1)


def _unused(name: str, taken: Container[str]) -> str:
    numbered = (f"{name}-{number}" for number in range(2, sys.maxsize))
    return next(each for each in chain([name], numbered) if each not in taken)
