"""Certificates, as functions."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterable
from pathlib import Path
from typing import Any

from pardom.core.errors import InputError, Undecided
from pardom.core.model.cover import Cover
from pardom.core.model.exact import Number
from pardom.core.model.graph import InstanceLike
from pardom.core.model.serialisation import Json
from pardom.core.runtime.deadlines import Deadline
from pardom.problems.agreement import named_cover
from pardom.problems.goals import goal_from_options
from pardom.problems.parameters import parameters_from
from pardom.problems.problem import Problem
from pardom.problems.registry import problem_named
from pardom.solving import Fixed, cover_of
from pardom.verify.certificates.checking import Ruling, load, problem_of, ruling_on


def _cover_for(
    instance: InstanceLike,
    fixed: Fixed,
    problem: str | Problem | None,
    k: int | None,
    alpha: Number | None,
    knows_parameters: bool = True,
) -> Cover:
    if problem is None:
        return cover_of(instance, fixed)
    chosen = problem_named(problem)
    if knows_parameters:
        chosen.checked_parameters(parameters_from(k, alpha))
    return cover_of(instance if chosen.is_domination else named_cover(chosen, instance), fixed)


def make_certificate(
    instance: InstanceLike,
    *,
    k: int | None = None,
    alpha: Number | None = None,
    defect: int | None = None,
    profile: bool = False,
    time_limit: float | None = None,
    fixed: Fixed = None,
    problem: str | Problem | None = None,
) -> Json:
    """Solve an instance, and write a proof of its optimum that a small checker can verify.

    By default the optimum is the domination number.

    Parameters
    ----------
    instance : networkx graph, Intervals, Squares, Rectangles, Disks or Cover
    k : int, optional
        Prove the maximum coverage of k vertices.
    alpha : number or str, optional
        Prove the α-partial domination number.
    defect : int, optional
        Prove this domination defect.
    profile : bool, default False
        Prove the whole coverage profile.
    time_limit : float, optional
        In seconds. By default the proof has two minutes, after the solving.
    fixed : iterable, optional
        Vertices that must be chosen. They count towards the size of the set.
    problem : str or Problem, optional
        A covering problem other than domination, such as "vertex-cover", of which this is an
        instance.

    Returns
    -------
    dict
        The certificate, which `json.dump` can write.

    Raises
    ------
    InputError
        If more than one of k, alpha, defect and profile is given.
    Undecided
        If no proof is found in time.

    Examples
    --------
    >>> pardom.make_certificate(nx.petersen_graph())["value"]
    3
    """
    from pardom.solvers import solve
    from pardom.verify.certificates.making import DEFAULT_SECONDS, certificate_for

    if (k is not None) + (alpha is not None) + (defect is not None) + profile > 1:
        raise InputError("give at most one of k, alpha, defect and profile")
    deadline, given = Deadline.after(time_limit), _cover_for(instance, fixed, problem, k, alpha)
    value: object
    if profile:
        claimed, value, sets = {"name": "profile"}, list(solve.profile(given, "auto", deadline)), []
    else:
        if defect is None:
            best = solve.proved(*goal_from_options(given, k, alpha), "auto", deadline)
        elif (best := solve.defect(given, defect, "auto", deadline)).status != "optimal":
            raise Undecided(f"defect({defect}) was not proved in the time allowed")
        claimed = problem_of(k, alpha, defect, len(best.vertices))
        value, sets = best.value, [best.vertices]
    return certificate_for(given, claimed, value, sets, deadline.by_default(DEFAULT_SECONDS))


def certify(
    instance: InstanceLike | Json | str | os.PathLike[str],
    certificate: Json | str | os.PathLike[str] | None = None,
    *,
    answer: Iterable[Hashable] | None = None,
    k: int | None = None,
    alpha: Number | None = None,
    time_limit: float | None = None,
    fixed: Fixed = None,
    problem: str | Problem | None = None,
) -> Ruling:
    """Check a certificate, or decide whether a set from any solver is valid and optimal.

    Parameters
    ----------
    instance : networkx graph, Intervals, Squares, Rectangles, Disks or Cover
        Or the `proof` of a result, or the path of its file. That needs no other argument.
    certificate : dict or path, optional
        From `make_certificate`.
    answer : iterable of vertices, optional
        In place of a certificate. By default it should be a minimum dominating set.
    k : int, optional
        The answer should be a k-set of maximum coverage.
    alpha : number or str, optional
        The answer should be a smallest set that dominates this share.
    time_limit : float, optional
        In seconds, for deciding on an answer. By default it is two minutes.
    fixed : iterable, optional
        Vertices that must be chosen. They count towards the size of the set.
    problem : str or Problem, optional
        A covering problem other than domination, such as "vertex-cover", of which this is an
        instance.

    Returns
    -------
    Ruling
        With a `verdict` and a `message`, and for an answer its `value` and any `better` set. It
        is true only when the checker has proved the claim.

    Raises
    ------
    InputError
        Unless just one of a certificate and an answer is given.

    Examples
    --------
    >>> path = nx.path_graph(3)
    >>> bool(pardom.certify(path, pardom.make_certificate(path)))
    True
    >>> pardom.certify(path, answer=[0, 2]).better
    (1,)
    """
    subject: Any = instance
    if certificate is None and answer is None:
        from pardom.verify.claims import proofs

        if isinstance(subject, str | os.PathLike):
            subject = proofs.load(Path(subject))
        if proofs.is_a_proof(subject):
            return proofs.ruling_on(subject)
    given = _cover_for(subject, fixed, problem, k, alpha, knows_parameters=answer is not None)
    if answer is not None and certificate is None:
        from pardom.verify.certificates.answers import ruling_on_answer

        if isinstance(answer, str | bytes | os.PathLike) or not isinstance(answer, Iterable):
            raise InputError("an answer is a list or a set of vertices")
        number = {label: v for v, label in enumerate(given.labels)}
        listed = [
            number.get(label, repr(label)) if isinstance(label, Hashable) else repr(label)
            for label in answer
        ]
        return ruling_on_answer(given, given.labels, listed, k, alpha, Deadline.after(time_limit))
    if certificate is None or any(x is not None for x in (answer, k, alpha, time_limit)):
        raise InputError("give a certificate alone, or an answer with its k or alpha")
    if not isinstance(certificate, dict | str | os.PathLike):
        raise InputError("a certificate is a dict, or the path of its file")
    return ruling_on(
        given, certificate if isinstance(certificate, dict) else load(Path(certificate))
    )
