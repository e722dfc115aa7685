import pytest

from cctcsp import InputError
from cctcsp.formats.output import replacing, write_whole


def test_a_failed_write_leaves_the_old_file_and_no_draft(saved):
    path = saved("old")

    def fail():
        with replacing(path) as draft:
            draft.write_text("half")
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        fail()
    assert [file.read_text() for file in path.parent.iterdir()] == ["old"]


def test_a_link_and_the_permissions_stay(saved):
    path = saved("old")
    path.chmod(0o640)
    link = path.with_name("link")
    link.symlink_to(path)
    write_whole(link, "new")
    assert (link.is_symlink(), path.read_text(), path.stat().st_mode & 0o777) == (
        True,
        "new",
        0o640,
    )


def test_a_missing_folder_is_bad_input(tmp_path):
    with pytest.raises(InputError, match="cannot write"):
        write_whole(tmp_path / "missing" / "out", "text")


def test_a_loop_of_links_is_replaced_like_any_link_to_nothing(tmp_path):
    path = tmp_path / "loop"
    path.symlink_to(path)
    write_whole(path, "text")
    assert path.read_text() == "text"
