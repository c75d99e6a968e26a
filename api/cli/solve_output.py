"""How `pardom solve` prints an answer: as text, as JSON, or as a PACE solution."""

import sys
from collections.abc import Iterable, Sequence
from typing import Any

from pardom.cli import common
from pardom.core.errors import InputError
from pardom.core.model.cover import Cover
from pardom.core.model.exact import spelled
from pardom.problems.answers import SUBSETS, Labellings
from pardom.problems.instance import ProblemInstance
from pardom.problems.kinds import NUMBERS, SETS
from pardom.solvers.any_problem import ProblemSolution
from pardom.solvers.incumbent import Solution

_SCREEN_CHARACTERS, _SCREEN_LINES = 1_200, 20


def _print_text(lines: list[str]) -> None:
    """In a terminal, a long answer would push its first line out of sight."""
    is_long = sum(map(len, lines)) > _SCREEN_CHARACTERS or len(lines) > _SCREEN_LINES
    common.emit("\n".join([*lines, lines[0]] if is_long and sys.stdout.isatty() else lines))


def _value_line(title: str, best: Solution[int] | ProblemSolution) -> str:
    if best.bound is None:
        return f"{title}: an answer has the value {spelled(best.value)} ({best.status}, no bound)"
    low, high = map(spelled, sorted((best.value, best.bound)))
    value = f"= {low}" if low == high else f"is from {low} to {high}"
    return f"{title} {value} ({best.status}, by {best.solver})"


def _print_pace(lines: Sequence[object], best: Solution[int] | ProblemSolution) -> None:
    common.emit("\n".join(map(str, lines)))
    if best.status != "optimal":
        common.say(
            "not proved optimal" + ("" if best.bound is None else f": the bound is {best.bound}")
        )


def print_solution(
    cover: Cover, title: str, best: Solution[int], sets: list[tuple[int, ...]] | None, style: str
) -> None:
    """`sets` are all the optimal ones, if they were asked for."""

    def names(vertices: Sequence[int]) -> list[Any]:
        return [cover.name_of(v) for v in vertices]

    if style == "pace":
        _print_pace([len(best.vertices), *(v + 1 for v in best.vertices)], best)
    elif style == "json":
        record = {"n": cover.n, **vars(best), "vertices": names(best.vertices)}
        record["missed"] = list(map(cover.demand_name, cover.missed_by(best.vertices)))
        if sets is not None:
            record["optimal_sets"] = list(map(names, sets))
        common.emit_json(record)
    else:
        lines = [_value_line(title, best), f"dominated: {best.dominated} of {cover.demands}"]
        if sets is not None:
            lines.append(f"optimal sets: {len(sets)}")
        for vertices in [best.vertices] if sets is None else sets:
            lines.append(" ".join(["vertices:", *map(common.word, names(vertices))]))
        _print_text(lines)


def _in_order(given: ProblemInstance, answer: Any) -> Any:
    """A set as a list, and a labelling as a dict, in the order of the items."""
    if isinstance(answer, set):
        return [item for item in given.items if item in answer]
    return {item: answer[item] for item in given.items} if isinstance(answer, dict) else answer


def _words(given: ProblemInstance, answer: Any) -> Iterable[str]:
    if isinstance(answer, dict):
        return (f"{common.word(item)}={label}" for item, label in answer.items())
    if given.problem.kind.is_a_graph and given.problem.items:
        dash = "->" if given.instance.is_directed() else "-"
        return (dash.join(map(common.word, edge)) for edge in answer)
    return map(common.word, answer)


def print_answer(given: ProblemInstance, best: ProblemSolution, style: str) -> None:
    problem, answer = given.problem, _in_order(given, best.answer)
    is_of_vertices = problem.kind.is_a_graph and problem.form is SUBSETS and not problem.items
    is_a_labelling = isinstance(problem.form, Labellings) and problem.goal
    if style == "pace" and not (is_of_vertices or is_a_labelling):
        raise InputError(
            f"--pace prints a set of vertices or a labelling, and {problem.name} has none"
        )
    if style == "json":
        record = {"n": problem.kind.size(given.instance), **vars(best), "answer": answer}
        common.emit_json(record | {"vertices": answer} if is_of_vertices else record)
    elif answer is None:
        said = "no answer is feasible" if best.status == "infeasible" else "no answer was found"
        (common.emit if style == "text" else common.say)(f"{problem.name}: {said} ({best.status})")
    elif style == "pace" and isinstance(form := problem.form, Labellings):
        lines = [f"{v} {x}" for v, x in enumerate(answer.values(), 1) if x != form.unlisted]
        _print_pace([spelled(best.value), *lines], best)
    elif style == "pace":
        _print_pace(
            [len(answer), *(v for v, x in enumerate(given.items, 1) if x in best.answer)], best
        )
    else:
        is_a_question = problem.goal is None
        headline = f"{problem.name}: yes" if is_a_question else _value_line(problem.name, best)
        title = (
            "positions, from 0:"
            if problem.kind in (SETS, NUMBERS) and not problem.items
            else "answer:"
        )
        _print_text([headline, " ".join([title, *_words(given, answer)])])
