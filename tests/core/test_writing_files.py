import os

import pytest

from pardom import InputError
from pardom.core.runtime.files import write_whole


def test_a_failed_write_leaves_the_old_file_and_no_other(tmp_path, monkeypatch):
    def full_disk(_descriptor):
        raise OSError(28, "No space left on device")

    (path := tmp_path / "kept").write_text("old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(InputError, match="No space"):
        write_whole(path, "new")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_an_input_is_not_overwritten_through_a_link(tmp_path):
    (source := tmp_path / "source").write_text("old")
    (link := tmp_path / "link").symlink_to(source)
    with pytest.raises(InputError, match="is an input"):
        write_whole(link, "new", [source])
    assert source.read_text() == "old"
