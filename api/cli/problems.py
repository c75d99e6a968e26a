"""`pardom problems`."""

from pardom.cli import common


def problems(as_json: common.AsJson = False) -> None:
    """List the problems that solve, judge and reductions know by name.

    \b
    Example:
      pardom problems
    """
    from pardom.problems.registry import PROBLEMS

    listed = [
        {
            "name": problem.name,
            "aliases": list(problem.aliases),
            "instances": problem.kind.name,
            "parameter": problem.parameter and problem.parameter.name,
            "definition": problem.definition,
        }
        for problem in PROBLEMS.values()
    ]
    if as_json:
        common.emit_json({"problems": listed})
        return
    for problem in PROBLEMS.values():
        names = ", ".join((problem.name, *problem.aliases))
        common.emit(f"{names} (on {problem.kind.name})\n    {problem.definition}")
