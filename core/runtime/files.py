"""Writing files whole or not at all."""

import os
import tempfile
import uuid
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from pardom.core.errors import InputError, Unsaved


def require_not_input(path: Path, inputs: Iterable[Path]) -> None:
    for source in inputs:
        if path.exists() and source.exists() and path.samefile(source):
            raise InputError(f"{path} is an input of this command, and will not be overwritten")


def require_folder(path: Path) -> Path:
    """Refuse now, not after a long run, a folder that could not be made or written."""
    nearest = next(place for place in (path, *path.absolute().parents) if os.path.lexists(place))
    try:
        # Permissions alone do not tell: root may not write into /proc, nor anyone on a full disk.
        with tempfile.TemporaryFile(dir=nearest, buffering=0) as probe:
            probe.write(b"0")
    except OSError as error:
        cause = f"{nearest} is not a writable folder ({error.strerror})"
        raise InputError(f"cannot write into {path}: {cause}") from None
    return path


def require_file(path: Path) -> Path:
    """Likewise. A device or a pipe is written where it is."""
    if path.is_dir():
        raise InputError(f"cannot write {path}: it is a folder")
    if path.is_file() or not path.exists():
        require_folder(path.resolve().parent)
    return path


@contextmanager
def or_a_warning() -> Iterator[None]:
    """Round the writing of a result, which must outlive a disk that has filled."""
    try:
        yield
    except (InputError, OSError) as error:
        warnings.warn(str(error), Unsaved, stacklevel=3)


def write_whole(path: Path, content: str | bytes, inputs: Iterable[Path] = ()) -> None:
    """Replace `path` in one step, making its folder if need be; never one of `inputs`."""
    data = content.encode("utf-8", "backslashreplace") if isinstance(content, str) else content
    try:
        require_not_input(path, inputs)
        if path.exists() and not path.is_file():  # a device or a pipe must not be replaced
            path.write_bytes(data)
            return
        target = path.resolve()
        target.parent.mkdir(parents=True, exist_ok=True)
        draft = target.with_name(f".{uuid.uuid4().hex}.tmp")
        try:
            with draft.open("xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
