"""`save` replaces only a regular file."""

import os
import stat

import pytest

from wold import fit_arima

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs pipes and links")

FIT = fit_arima([1.0, 3.0, 2.0, 6.0, 4.0], (0, 0, 0))


@pytest.fixture
def content(tmp_path):
    FIT.save(tmp_path / "plain.wold")
    return (tmp_path / "plain.wold").read_bytes()


@pytest.mark.parametrize("name", ["pipe", "link"])
def test_a_named_pipe_is_written_to(name, content, tmp_path):
    os.mkfifo(tmp_path / "pipe")
    (tmp_path / "link").symlink_to("pipe")
    with open(os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        FIT.save(tmp_path / name)
        assert reader.read() == content
    assert stat.S_ISFIFO((tmp_path / name).stat().st_mode)


def test_a_device_is_written_to():
    """A terminal of the test's own stands for any device."""
    outer, inner = os.openpty()
    with open(outer, "rb", 0) as reader, open(inner, "rb"):
        FIT.save(os.ttyname(inner))
        assert reader.read(5) == b"\x89wold"


def test_a_link_to_a_descriptor_keeps_what_its_file_holds(content, tmp_path):
    """This is what /dev/stdout is after the shell's >>."""
    with open(tmp_path / "log", "ab", 0) as log:
        (tmp_path / "stdout").symlink_to(f"/dev/fd/{log.fileno()}")
        log.write(b"before")
        FIT.save(tmp_path / "stdout")
        log.write(b"after")
    assert (tmp_path / "log").read_bytes() == b"before" + content + b"after"


@pytest.mark.parametrize("exists", [True, False])
def test_a_link_is_followed(exists, content, tmp_path):
    if exists:
        (tmp_path / "target").write_text("old")
    (tmp_path / "link").symlink_to("target")
    FIT.save(tmp_path / "link")
    assert (tmp_path / "link").is_symlink()
    assert (tmp_path / "target").read_bytes() == content


def test_a_folder_and_a_loop_of_links_are_refused(tmp_path):
    (tmp_path / "loop").symlink_to("loop")
    for path in tmp_path, tmp_path / "loop":
        with pytest.raises(OSError, match=path.name):
            FIT.save(path)
    assert [path.is_symlink() for path in tmp_path.iterdir()] == [True]
