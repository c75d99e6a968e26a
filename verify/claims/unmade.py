"""Finding the claims that stand in a file's text, and were not made when it ran."""

import ast
from collections.abc import Collection, Iterator
from pathlib import Path

from pardom.core.runtime.user_files import Declaration

_CONSTRUCTORS = ("Conjecture", "Exists", "Algorithm", "Reduction", "from_gadgets")
# These test a claim at once. A file may have functions of its own with such names.
_TESTERS = {"hunt", "prove", "judge"}
_NEVER_CALLING = ("isinstance", "issubclass", "help", "print")
_FUNCTIONS = ast.FunctionDef | ast.AsyncFunctionDef | ast.Lambda


def _name_of(node: ast.AST) -> str:
    if isinstance(node, ast.Subscript):
        return _name_of(node.value)
    return getattr(node, "id", None) or getattr(node, "attr", "")


def _called_by(call: ast.Call, is_eager: bool) -> set[str]:
    """A function that is handed on, as to `map`, may be called later."""
    handed_on = [] if is_eager or _name_of(call.func) in _NEVER_CALLING else call.args
    return set(map(_name_of, [call.func, *handed_on]))


def _sources(path: Path) -> dict[Path, ast.Module]:
    """Parse the file and the modules beside it that it imports, even if that line was not run."""
    found, waiting = dict[Path, ast.Module](), [path]
    while waiting:
        if (file := waiting.pop()) in found or not file.is_file():
            continue
        try:
            found[file] = ast.parse(file.read_bytes())
        except SyntaxError:  # then it was not imported either
            continue
        for node in ast.walk(found[file]):
            if isinstance(node, ast.Import | ast.ImportFrom):
                package = getattr(node, "module", None) or ""
                folder = file.parent if getattr(node, "level", 0) else path.parent
                for name in (package, *(f"{package}.{each.name}" for each in node.names)):
                    module = folder.joinpath(*name.split("."))
                    waiting += [Path(f"{module}.py"), module / "__init__.py"] if name else []
    return found


def _calls_in(node: ast.AST, skipped: type | tuple[type, ...] = ()) -> Iterator[ast.Call]:
    for child in ast.iter_child_nodes(node):
        if isinstance(child, ast.Call):
            yield child
        if not isinstance(child, skipped):
            yield from _calls_in(child, skipped)


def _stands_for(node: ast.AST, is_eager: bool) -> Iterator[str]:
    """Yield the names that are called whenever this is. A generator calls nothing at once."""
    if isinstance(node, _FUNCTIONS):
        lazy = (*_FUNCTIONS.__args__, ast.GeneratorExp) if is_eager else ()
        if not (is_eager and any(isinstance(x, ast.Yield | ast.YieldFrom) for x in ast.walk(node))):
            yield from (x for call in _calls_in(node, lazy) for x in _called_by(call, is_eager))
    elif isinstance(node, ast.Dict):
        yield from map(_name_of, node.values)
    elif isinstance(node, ast.List | ast.Tuple) and not is_eager:
        yield from map(_name_of, node.elts)
    elif isinstance(node, ast.ClassDef):
        yield from map(_name_of, node.bases)
    elif isinstance(node, ast.Call) and _name_of(node.func) == "partial":
        yield from map(_name_of, node.args[:1])
    else:
        yield node.name if isinstance(node, ast.alias) else _name_of(node)


def _makers(trees: Collection[ast.Module], is_eager: bool) -> set[str]:
    """Return the names that make a claim: constructors, subclasses, aliases and helpers."""
    uses: list[tuple[str, set[str]]] = []
    for node in (node for tree in trees for node in ast.walk(tree)):
        if isinstance(node, ast.Assign):
            uses += [(_name_of(x), set(_stands_for(node.value, is_eager))) for x in node.targets]
        elif isinstance(node, ast.For | ast.comprehension) and not is_eager:
            uses.append((_name_of(node.target), set(_stands_for(node.iter, is_eager))))
        elif isinstance(node, ast.FunctionDef | ast.ClassDef | ast.alias):
            name = getattr(node, "asname", None) or node.name
            uses.append((name, set(_stands_for(node, is_eager))))
    own = {x.name for tree in trees for x in ast.walk(tree) if isinstance(x, ast.FunctionDef)}
    makers = {*_CONSTRUCTORS, *(_TESTERS - own)}
    while more := {name for name, used in uses if name and used & makers} - makers:
        makers |= more
    return makers


def _is_main_block(node: ast.AST) -> bool:
    return isinstance(node, ast.If) and ast.unparse(node.test) == "__name__ == '__main__'"


def never_made(path: str, lines_run: Collection[tuple[str, int]]) -> Iterator[Declaration]:
    """Yield a refusal for each call that would make a claim, if no claim was made through it.

    An imported module's functions are on offer, and need not be called.
    """
    sources = _sources(main := Path(path).resolve())
    eager, makers = _makers(sources.values(), True), _makers(sources.values(), False)
    ran = {(Path(file).resolve(), line) for file, line in lines_run}
    for file, tree in sources.items():
        guarded = {x for block in ast.walk(tree) if _is_main_block(block) for x in _calls_in(block)}
        for call in _calls_in(tree, () if file == main else _FUNCTIONS.__args__):
            lines = {(file, line) for line in range(call.lineno, (call.end_lineno or 0) + 1)}
            names = makers if call in guarded else eager
            if _called_by(call, call not in guarded) & names and not lines & ran:
                ran |= lines
                record = Declaration()
                record.made_at = call.lineno
                record.refusal = f"it was not made, since this line of {file.name} was not run" + (
                    ", as nothing under `if __name__ == '__main__'` is" * (call in guarded)
                )
                yield record
