"""`pardom problems`."""

from pardom.cli import common


def problems(as_json: common.AsJson = False, define: common.Define = None) -> None:
    """List the problems that solve, judge and reductions know by name.

    \b
    Example:
      pardom problems
    """
    from pardom.problems.definitions import definitions_in
    from pardom.problems.problem import Problem
    from pardom.problems.registry import PROBLEMS

    own = {x.name: x for x in definitions_in(define).values() if isinstance(x, Problem)}
    known = (PROBLEMS | own).values()
    listed = [
        {
            "name": problem.name,
            "aliases": list(problem.aliases),
            "instances": problem.kind.name,
            "parameter": problem.parameter and problem.parameter.name,
            "definition": problem.definition,
        }
        for problem in known
    ]
    if as_json:
        common.emit_json({"problems": listed})
        return
    for problem in known:
        names = ", ".join((problem.name, *problem.aliases))
        common.emit(f"{names} (on {problem.kind.name})\n    {problem.definition}")
