"""What `pardom solve` does with one instance."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from threading import Event
from typing import Any, Literal

from pardom.cli import common, progress
from pardom.cli.inputs import Input, as_instance_of, as_solvable, what_was_read
from pardom.cli.solve_output import print_answer, print_solution
from pardom.core.errors import InputError, Undecided
from pardom.core.formats.record import Content, Loaded
from pardom.core.model.cover import Cover, as_cover
from pardom.core.model.exact import exact_alpha, spelled
from pardom.core.model.serialisation import Json
from pardom.core.runtime.deadlines import Deadline
from pardom.core.runtime.files import or_a_warning, write_whole
from pardom.problems.agreement import named_cover
from pardom.problems.goals import MaxCoverage, goal_from_options
from pardom.problems.instance import ProblemInstance
from pardom.problems.parameters import parameters_from
from pardom.problems.problem import Problem
from pardom.problems.registry import domination_problem
from pardom.reports.canvas import Canvas
from pardom.solvers import solve
from pardom.solvers.any_problem import solve_problem
from pardom.solvers.incumbent import in_true_weights
from pardom.verify.certificates.checking import problem_of


def _write_picture(path: Path, canvas: Canvas) -> None:
    from pardom.reports import tikz

    is_tex = path.suffix.lower() == ".tex"
    with or_a_warning():
        write_whole(path, tikz.picture(canvas) + "\n" if is_tex else canvas.svg())


@dataclass(frozen=True)
class Request:
    """The options that say what to solve, and what to print or write."""

    problem: Problem | None
    k: int | None
    alpha: str | None
    target: int | None
    gamma: bool
    defect: int | None
    profile: bool
    solver: str
    time_limit: float | None
    every: bool
    certificate: Path | None
    plot: Path | None
    style: Literal["text", "json", "pace"]

    def __post_init__(self) -> None:
        asked = self.gamma + (self.defect is not None) + self.profile
        if self.problem is None:
            if asked + len(self._parameters) != 1 or self.target is not None:
                raise InputError(
                    "give exactly one of --k, --alpha, --gamma, --defect and --profile, "
                    "or a --problem"
                )
        elif asked:
            raise InputError("--problem takes the place of --gamma, --defect and --profile")
        else:
            self.problem.checked_parameters(self._parameters)
        if self.plot and (
            self.plot.suffix.lower() not in (".svg", ".tex") or self.plot == self.certificate
        ):
            raise InputError(
                f"--plot writes SVG or TikZ, to a .svg or .tex of its own: {self.plot}"
            )

    @property
    def chosen_problem(self) -> Problem:
        return self.problem or domination_problem(self.k, self.alpha)

    @property
    def _parameters(self) -> dict[str, Any]:
        return parameters_from(self.k, self.alpha, self.target)

    def answer(self, given: Input, loaded: Loaded, cancel: Event) -> bool:
        """Print the answer, and say whether all that was asked for is proved."""
        problem = self.chosen_problem
        subject, deadline = loaded.content, Deadline.after(self.time_limit, cancel)
        try:
            subject = given.varied(loaded, deadline).content
            if problem.is_domination:
                subject = as_solvable(subject)
            if not problem.is_domination:
                is_proved = self._any_problem(problem, subject, deadline)
            elif self.profile:
                is_proved = self._profile(as_cover(as_solvable(subject)), deadline)
            else:
                is_proved = self._set(as_cover(as_solvable(subject)), deadline)
        except Undecided as reason:
            common.say(f"undecided: {reason}")
            is_proved = False
        said = what_was_read(loaded._replace(content=subject))
        if self.style == "text":
            common.emit(said)
        elif self.style == "pace" or loaded.has_row_numbers:
            common.say(said)
        return is_proved

    def _any_problem(self, problem: Problem, subject: Content, deadline: Deadline) -> bool:
        if self.every or self.plot:
            raise InputError(f"--all and --plot are for domination, not for {problem.name}")
        instance = as_instance_of(problem, subject)
        given = ProblemInstance.checked(problem, instance, self._parameters)
        cover = named_cover(problem, instance) if self.certificate else None
        with progress.of_solving(problem.name, deadline.remaining):
            best = solve_problem(given, self.solver, deadline)
        print_answer(given, best, self.style)
        if cover is not None:
            if best.status != "optimal":
                raise Undecided("no optimum is proved, so there is no certificate")
            sites = [site for site, item in enumerate(given.items) if item in best.answer]
            value = len(sites) if self.k is None else cover.served_weight(sites)
            self._certify(cover, problem_of(self.k, self.alpha, None, 0), value, [sites], deadline)
        return best.status in ("optimal", "infeasible")

    def _profile(self, cover: Cover, deadline: Deadline) -> bool:
        profile = solve.profile(cover, self.solver, deadline)
        weights = list(map(cover.true_weight, profile))
        if self.style == "json":
            common.emit_json({"n": cover.n, "profile": weights})
        else:
            start = f", from k = {len(cover.fixed)}" if cover.fixed else ""
            common.emit(f"profile{start}: {' '.join(map(spelled, weights))}")
        if self.plot:
            from pardom.reports import curves

            _write_picture(self.plot, curves.profile(profile))
        self._certify(cover, {"name": "profile"}, list(profile), [], deadline)
        return True

    def _set(self, cover: Cover, deadline: Deadline) -> bool:
        if self.plot:
            from pardom.reports import pictures
            from pardom.verify.engine.exhibits import Exhibit
            from pardom.verify.paper.exhibits import annotated

            pictures.require_drawable(cover)
        if self.defect is None:
            counted, goal = goal_from_options(cover, self.k, self.alpha)
            with progress.of_solving(self._title(), deadline.remaining) as show:
                unit = counted.true_weight if goal.maximises else int
                best = solve.solve(
                    counted,
                    goal,
                    self.solver,
                    deadline,
                    watch=lambda value, bound: show(unit(value), unit(bound)),
                )
        else:
            best = solve.defect(cover, self.defect, self.solver, deadline)
            counted, goal = cover, MaxCoverage(len(best.vertices))
        is_proved, sets = best.status == "optimal", None
        try:
            if self.every and is_proved:
                sets = sorted(solve.all_optimal_sets(counted, goal, best, deadline))
        finally:
            shown = in_true_weights(cover, best) if goal.maximises else best
            print_solution(cover, self._title(), shown, sets, self.style)
        if self.plot:
            exhibit = Exhibit(cover, best.vertices, f"{self._title()}: {shown.value}")
            _write_picture(self.plot, pictures.drawn(annotated(exhibit)))
        if is_proved:
            claimed = problem_of(self.k, self.alpha, self.defect, len(best.vertices))
            self._certify(cover, claimed, best.value, [best.vertices], deadline)
        elif self.certificate or self.every:
            raise Undecided(
                "the answer is not proved, so there is no certificate or list of optima"
            )
        return is_proved

    def _title(self) -> str:
        if self.k is not None:
            return f"cover({self.k})"
        if self.alpha is not None:
            return f"gamma_alpha({spelled(exact_alpha(self.alpha))})"
        return "gamma" if self.defect is None else f"defect({self.defect})"

    def _certify(
        self,
        cover: Cover,
        claimed: Json,
        value: Any,
        sets: Sequence[Sequence[int]],
        deadline: Deadline,
    ) -> None:
        if self.certificate:
            from pardom.verify.certificates.making import DEFAULT_SECONDS, certificate_for

            record = certificate_for(
                cover, claimed, value, sets, deadline.by_default(DEFAULT_SECONDS)
            )
            write_whole(self.certificate, json.dumps(record, separators=(",", ":")) + "\n")
