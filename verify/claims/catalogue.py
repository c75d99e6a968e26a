"""Finding the claims that a user names: the paper's, the textbook's, or their own."""

import copy
import os
import sys
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain
from typing import Any, NamedTuple, NoReturn, TypeAlias

from pardom.core.errors import InputError, suggestion
from pardom.core.runtime.guard import USUAL_TIMEOUT
from pardom.core.runtime.user_files import Declaration
from pardom.problems.definitions import Definitions, definitions_in
from pardom.problems.registry import plain_name
from pardom.reductions.reduction import Reduction
from pardom.reductions.textbook import CATALOGUE
from pardom.verify.claims.files import claims_in
from pardom.verify.claims.records import Algorithm, Conjecture
from pardom.verify.engine.claims import Claim, Publication, Run
from pardom.verify.engine.driver import Outcome
from pardom.verify.engine.findings import Finding
from pardom.verify.engine.results import Presentation, Result
from pardom.verify.engine.verdicts import Coverage
from pardom.verify.paper.catalogue import CLAIMS, PAPER
from pardom.verify.reductions.claim import ReductionClaim

Record: TypeAlias = Reduction | Conjecture | Algorithm


@dataclass
class RefusedClaim(Claim):
    """Stands for one that could not be declared, so that the others are still checked."""

    id: str
    refusal: str
    file: str | None

    @property
    def in_plain_words(self) -> str:
        return "It could not be declared."

    def presentation(self, result: Result) -> Presentation:
        return Presentation(self.id, [self.in_plain_words])

    def verifications(self, run: Run) -> NoReturn:
        raise InputError(self.refusal)

    def coverage(self, outcomes: Sequence[Outcome]) -> Coverage:
        return Coverage()

    def replayed(self, finding: Finding) -> NoReturn:
        raise InputError(self.refusal)


class _Named(NamedTuple):
    """`file` is "FILE.py:NAME". A `record` that is text names one of pardom's own claims."""

    name: str
    record: Any
    file: str | None = None
    namesakes: int = 0


def claim_named(name: str, timeout: float = USUAL_TIMEOUT) -> Claim:
    plain = plain_name(name)
    if plain in CATALOGUE:
        return ReductionClaim(CATALOGUE[plain], plain, timeout, None, is_textbook=True)
    if plain not in CLAIMS:
        raise InputError(f"there is no claim {name!r}{suggestion(plain, [*CLAIMS, *CATALOGUE])}")
    return CLAIMS[plain]


def claims_for(
    wanted: object, timeout: float = USUAL_TIMEOUT, define: Definitions = None
) -> tuple[list[Claim], Publication]:
    """From ids, records, files of records, and lists and dicts of these. None means the paper's."""
    docstrings: list[str] = []
    named = list(
        _each(list(CLAIMS) if wanted is None else wanted, None, docstrings, definitions_in(define))
    )
    if not named:
        raise InputError("there is no claim to check: the list is empty")
    # Our own claims keep their ids, and one of the user's with the same name is numbered.
    ours = {x.record: claim_named(x.record, timeout) for x in named if isinstance(x.record, str)}
    taken = {claim.id for claim in ours.values()}
    claims: dict[str, Claim] = {}
    for name, record, file, namesakes in named:
        if isinstance(record, str):
            claim = ours[record]
        else:
            claim = _claim_of(record, _unused(name, taken), timeout, file)
            claim.namesakes = namesakes
            if isinstance(define, str | os.PathLike):
                claim.define_file = os.fspath(define)
        taken.add(claim.id)
        claims[claim.id] = claim
    return list(claims.values()), _publication(list(claims.values()), docstrings)


def _each(
    wanted: object, key: str | None, docstrings: list[str], defined: Mapping[str, Any]
) -> Iterator[_Named]:
    if isinstance(wanted, Declaration):
        if defined:
            wanted = copy.copy(wanted)
            vars(wanted)["defined"] = {**defined, **wanted.defined}
        yield _Named(_title(wanted) if key is None else key, wanted)
    elif isinstance(wanted, str | os.PathLike):
        path = os.fspath(wanted)
        if not path.endswith(".py") and os.sep not in path:
            yield _Named(path, path)
            return
        records, docstring = claims_in(path, defined)
        docstrings.append(docstring)
        names: set[str] = set()
        titles = [
            variable if variable and not vars(record).get("name") else _title(record)
            for variable, record in records
        ]
        for title, (_, record) in zip(titles, records, strict=True):
            names.add(name := _unused(title, names))
            yield _Named(name, record, f"{path}:{name}", titles.count(title))
    elif isinstance(wanted, Mapping):
        for own_key, member in wanted.items():
            yield from _each(member, str(own_key), docstrings, defined)
    elif isinstance(wanted, Iterable) and not isinstance(wanted, bytes):
        for member in wanted:
            yield from _each(member, None, docstrings, defined)
    else:
        raise InputError(
            f"a claim is a Conjecture, an Algorithm or a Reduction, not {wanted!r:.60}"
        )


def _title(record: Any) -> str:
    with suppress(InputError):  # `_claim_of` meets that again, and reports it
        if not record.refusal:
            return str(record.title)
    return str(vars(record).get("name") or f"the claim of line {record.made_at}")


def _claim_of(record: Record, id_: str, timeout: float, file: str | None) -> Claim:
    try:
        if record.refusal:
            raise InputError(f"line {record.made_at}: {record.refusal}")
        record.snapshot.require_unchanged("it")
        if isinstance(record, Reduction):
            return ReductionClaim(record, id_, timeout, file, is_textbook=False)
        return record.as_claim(id_, timeout, file)
    except InputError as error:
        return RefusedClaim(id_, str(error), file)


def _publication(claims: Sequence[Claim], docstrings: list[str]) -> Publication:
    """The first line of a file's docstring is the title, and the rest stands under it."""
    if any(claim.publication for claim in claims):
        return PAPER
    title, _, rest = next(filter(None, docstrings), "").partition("\n")
    usual = "Reductions" if all(isinstance(claim, ReductionClaim) for claim in claims) else "Claims"
    return Publication(title.removesuffix(".") or usual, " ".join(rest.split()))


def _unused(name: str, taken: Container[str]) -> str:
    numbered = (f"{name}-{number}" for number in range(2, sys.maxsize))
    return next(each for each in chain([name], numbered) if each not in taken)
