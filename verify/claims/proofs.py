"""Checking a stored proof of any kind: of a statement, of a reduction, or of the first paper."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from pardom.core.errors import InputError
from pardom.core.model.serialisation import Json, require_header
from pardom.verify.certificates.checking import Ruling
from pardom.verify.paper import theorems
from pardom.verify.proofs import checker, gadget_checker

_CHECKERS: dict[str, tuple[int, Callable[[Any], list[str]]]] = {
    each.FORMAT: (each.VERSION, each.check) for each in (checker, gadget_checker, theorems)
}


def is_a_proof(record: object) -> bool:
    return isinstance(record, dict) and str(record.get("format")) in _CHECKERS


def load(path: Path) -> Json:
    try:
        if not is_a_proof(record := checker.read_certificate(path.read_bytes())):
            raise ValueError("it has another format")
    except (OSError, ValueError) as error:
        raise InputError(
            f"{path} is no proof of a claim ({getattr(error, 'strerror', error)}). From a "
            "result, save a claim's key `proof`. To check a value, give the instance's file first, "
            "and then a certificate or --answer"
        ) from None
    return dict(record)


def ruling_on(proof: Json) -> Ruling:
    version, check = _CHECKERS[proof["format"]]
    require_header(proof, proof["format"].removeprefix("pardom-"), version, "the input")
    try:
        return Ruling("holds", "proved: " + "\n".join(check(proof)))
    except (checker.Rejected, gadget_checker.Rejected) as reason:
        return Ruling("refuted", f"rejected: {reason!s:.200}")
