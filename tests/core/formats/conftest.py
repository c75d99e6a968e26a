import warnings
from itertools import count

import pytest

from pardom.core.errors import InputError, InputWarning
from pardom.core.formats import read_all
from pardom.core.formats.text import cells


class Files:
    """Saves content under an extension, and reads it."""

    def __init__(self, folder):
        self._paths = (folder / f"file{i}" for i in count())

    def save(self, extension, content):
        path = next(self._paths).with_suffix(extension)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def read_all(self, extension, content, **options):
        """What the file holds, and its warnings. Other libraries' warnings are faults."""
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("error")
            warnings.simplefilter("always", InputWarning)
            found = list(read_all(self.save(extension, content), **options))
        return found, [str(warning.message) for warning in caught]

    def read(self, extension, content, warning=None, **options):
        """The one thing in the file, which gives no warning, or just one with that text."""
        (found,), said = self.read_all(extension, content, **options)
        assert [warning in each for each in said] == [True] if warning else not said, said
        return found

    def refuses(self, extension, content, line, cause, **options):
        path = self.save(extension, content)
        with pytest.raises(InputError) as refusal:
            list(read_all(path, **options))
        message = str(refusal.value)
        assert message.startswith(f"{path}, line {line}: " if line else f"{path}: "), message
        assert cause in message.removeprefix(str(path))

    def asks(self, extension, content, cause, format):
        """Naming its format does not settle the doubt. With `as_is` it is read, with a warning."""
        for named in (None, format):
            with pytest.raises(InputError, match=f"{cause}.*--as-is$"):
                self.read_all(extension, content, format=named)
        return self.read(extension, content, cause, as_is=True)


@pytest.fixture
def files(tmp_path):
    return Files(tmp_path)


@pytest.fixture
def read_in_bulk(monkeypatch):
    """Once called, small tables take the path of large ones."""
    return lambda: monkeypatch.setattr(cells, "_LARGE_CHARACTERS", 1)


@pytest.fixture(params=["by row", "in bulk"])
def either_path(request, read_in_bulk):
    if request.param == "in bulk":
        read_in_bulk()
