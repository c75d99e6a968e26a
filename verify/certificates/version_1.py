"""Turning a certificate of version 1 into one of today. The checker trusts nothing done here.

Version 1 gave a bound as the weights of one leaf, or as a DRAT refutation of `CountingFormula`
with the `order` of its counters.
"""

from typing import Any

import numpy as np

from pardom.core.model.cover import as_cover, underlying
from pardom.core.model.graph import Instance
from pardom.core.model.serialisation import Json, digest, to_json
from pardom.verify.certificates import checker
from pardom.verify.certificates.checker import Fact, Rejected, require
from pardom.verify.certificates.models import model_of


def converted(instance: Instance, old: Json) -> Json:
    if as_cover(instance).is_plain:
        instance = underlying(instance)
    model = model_of(instance)
    record = {key: value for key, value in to_json(instance).items() if key != "line"}
    fingerprint = {"kind": instance.kind, "n": instance.n, "sha256": digest(record)}
    content = {key: value for key, value in old.items() if key != "checksum"}
    try:
        require(old["instance"] == fingerprint, "it was made for another instance")
        is_intact = "checksum" not in old or old["checksum"] == digest(content)
        require(is_intact, "it was changed after it was written: the checksum differs")
        facts = checker.statement(model, old["problem"], old["value"])[2]
        given = checker.listed(old["bounds"], "its bounds")
        require(len(given) == len(facts), f"it has {len(given)} bounds, not {len(facts)}")
        bounds = [_bound(instance, fact, bound) for fact, bound in zip(facts, given, strict=True)]
    except KeyError as error:
        raise Rejected(f"it lacks the key {error}") from None
    except (TypeError, ValueError, AttributeError, RecursionError) as error:
        raise Rejected(f"a part of it has the wrong form ({error})") from None
    signed = {"signature": model.signature()}
    return content | {"version": checker.VERSION, "instance": signed, "bounds": bounds}


def _bound(instance: Instance, fact: Fact, old: Any) -> Json:
    if "proof" not in old:
        return {"tree": [old]}
    from pardom.verify.certificates.provers.lemmas import DoesNotFollow
    from pardom.verify.certificates.provers.proof_hints import DELETE
    from pardom.verify.certificates.provers.sat_refutation import CountingFormula

    order = [v - 1 for v in checker.wholes(old["order"], "vertices", 1, instance.n)]
    require(sorted(order) == list(range(instance.n)), "its order does not list each vertex once")
    require(CountingFormula.fits(instance.n, fact), "version 1 wrote no DRAT proof of this size")
    formula = CountingFormula(model_of(instance, lists_pairs=True), fact, order, order)
    words = old["proof"].split()
    largest = formula.counters.variables
    checker.wholes([int(word) for word in words if word != "d"], "DRAT literals", -largest, largest)
    try:
        return formula.hinted(np.array([DELETE if w == "d" else int(w) for w in words], np.int32))
    except DoesNotFollow:
        raise Rejected("a step of its DRAT proof does not follow by unit propagation") from None
