"""Running a user's Python file, for what it defines."""

import runpy
import sys
import traceback
from contextlib import redirect_stdout
from pathlib import Path
from typing import Any

from pardom.core.errors import InputError

RUN_NAME = "pardom_user_file"


def variables_of(path: str) -> dict[str, Any]:
    """Its folder is searched for modules. What it prints goes to standard error."""
    if not Path(path).is_file():
        raise InputError(f"cannot read {path}: there is no such file")
    if (folder := str(Path(path).resolve().parent)) not in sys.path:
        sys.path.append(folder)
    try:
        with redirect_stdout(sys.stderr):
            return runpy.run_path(path, run_name=RUN_NAME)
    except (Exception, SystemExit) as error:
        frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename == path]
        line = f", line {frames[-1].lineno}" if frames else ""
        raise InputError(f"{path}{line}: {type(error).__name__}: {error}") from None
