"""`pardom examples`."""

from pathlib import Path
from typing import Annotated

import typer

from pardom.cli import common
from pardom.core.errors import InputError


def examples(
    folder: Annotated[Path, typer.Argument(metavar="[DIR]", help="Where to put them.")] = Path(
        "examples"
    ),
) -> None:
    """Copy the files that the manual's examples use.

    \b
    Example:
      pardom examples examples
    """
    from importlib.resources import files

    from pardom.core.runtime.files import require_folder, write_whole

    shipped = (each for each in files("pardom").joinpath("examples").iterdir() if each.is_file())
    texts = {folder / each.name: each.read_text("utf-8") for each in shipped}
    for path, text in sorted(texts.items()):
        if path.exists() and (not path.is_file() or path.read_bytes() != text.encode()):
            raise InputError(f"{path} is there already, and differs: name another folder")
    require_folder(folder)
    for path, text in texts.items():
        write_whole(path, text)
    common.emit(f"{len(texts)} examples are in {folder}")
