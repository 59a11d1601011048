"""Nothing that was typed, and nothing on disk, is lost."""

import os
import stat

import pytest

from editing import Session
from helpers import needs_posix, one
from mpe_report.editor.folder import Folder

TEXT = """# 20 ± 1 dBm was measured.
device:
  name: Unit   # as on the label
evaluation: {distance: 20 cm}
radios:
  Wi-Fi: {band: 2412-2462 MHz, power: 20 dBm, gain: 0 dBi}
"""
EDITED = TEXT.replace("Unit ", "New ")


def names(folder):
    return sorted(path.name for path in folder.iterdir())


@pytest.mark.parametrize(
    ("mark", "codec"),
    [
        ("", "utf-8"),
        ("\ufeff", "utf-8"),
        ("\ufeff", "utf-16-le"),
        ("", "utf-16-be"),
        ("", "cp1252"),
    ],
)
@pytest.mark.parametrize("crlfs", [0, 2, -1])
def test_a_save_keeps_the_encoding_and_each_line_end(opened, tmp_path, mark, codec, crlfs):
    def form(text):
        return (mark + text.replace("\n", "\r\n", crlfs)).encode(codec)

    opened(form(TEXT)).type("Name", "New").press("Save")
    assert (tmp_path / "device.yaml").read_bytes() == form(EDITED)
    assert names(tmp_path) == ["device.yaml"]


def test_a_sign_that_the_code_page_lacks_makes_the_file_utf_8(opened, tmp_path):
    session = opened(TEXT.encode("cp1252")).type("Name", "网关").press("Save")
    assert "is now UTF-8" in session.words("#told")[0]
    assert (tmp_path / "device.yaml").read_text("utf-8") == TEXT.replace("Unit ", "网关 ")


@needs_posix
def test_a_save_follows_a_link_and_keeps_the_permissions(write, tmp_path):
    (real := write(TEXT, "real.yaml")).chmod(0o640)
    (link := tmp_path / "link.yaml").symlink_to(real)
    Session(tmp_path, link).type("Name", "New").press("Save")
    assert (link.is_symlink(), real.read_text("utf-8")) == (True, EDITED)
    assert stat.S_IMODE(real.stat().st_mode) == 0o640


def test_a_save_that_fails_leaves_the_file_and_the_edits(opened, tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    session = opened(TEXT).type("Name", "New")
    monkeypatch.setattr(os, "fsync", full)
    assert "No space left" in session.press("Save").state["refusal"]
    assert (tmp_path / "device.yaml").read_text("utf-8") == TEXT
    assert (session.text, session.words("#status")) == (EDITED, ["Unsaved changes"])
    assert names(tmp_path) == [".device.yaml.unsaved", "device.yaml"]


def test_undo_and_redo_go_through_a_save(opened):
    session = opened(TEXT).type("Name", "New").press("Save").press("Undo")
    assert (session.text, session.words("#status")) == (TEXT, ["Unsaved changes"])
    assert session.press("Redo").words("#status") == ["Saved"]


def test_a_change_on_disk_is_followed_while_nothing_is_typed(opened, write):
    session = opened(TEXT).type("Name", "New").press("Save")
    write(TEXT.replace("20 dBm", "30 dBm"))
    assert "changed on disk" in session.send().words("#told")[0]
    assert "30 dBm" in session.press("Undo").text


@pytest.mark.parametrize("is_restarted", [False, True])
def test_a_change_on_disk_is_never_overwritten_in_silence(opened, write, tmp_path, is_restarted):
    session, theirs = opened(TEXT).type("Name", "New"), TEXT.replace("20 dBm", "30 dBm")
    path = write(theirs)
    session = Session(tmp_path, path) if is_restarted else session
    assert "has changed on disk" in session.press("Save").state["refusal"]
    assert "30 dBm" in session.words("#conflict .is-added")[0]
    assert path.read_text("utf-8") == theirs
    session.press("Save my changes, and keep a copy of the file on disk")
    assert path.read_text("utf-8") == EDITED
    assert (tmp_path / "device.yaml.backup-1").read_text("utf-8") == theirs


def test_the_file_on_disk_can_be_taken_instead(opened, write):
    session = opened(TEXT).type("Name", "New")
    write(theirs := TEXT.replace("20 dBm", "30 dBm"))
    assert session.send().press("Use the file on disk, and discard my changes").text == theirs
    assert session.press("Undo").text == EDITED


def test_a_lab_profile_that_changed_on_disk_stops_the_whole_save(opened, write):
    write("name: Old", "lab.yaml")
    session = opened(TEXT + "report: {lab: lab.yaml}\n").type("Name", "New")
    session.on("report").type("Name", "Mine")
    lab = write("name: Theirs", "lab.yaml")
    assert "lab.yaml has changed on disk" in session.press("Save").state["refusal"]
    assert (lab.read_text(), "New" in (lab.parent / "device.yaml").read_text("utf-8")) == (
        "name: Theirs",
        False,
    )


def test_the_next_start_brings_back_what_was_not_saved(opened, tmp_path, run):
    opened(TEXT).type("Name", "New").on("report").press("New lab profile").type("Name", "Lab")
    assert len(run("check", ".", "--json").json) == 1
    again = Session(tmp_path, tmp_path / "device.yaml")
    assert (again.results.device.identity.name, again.results.device.lab.name) == ("New", "Lab")
    assert again.on("changes").press("Discard all unsaved changes").text == TEXT
    assert names(tmp_path) == ["device.yaml"]


def test_unsaved_changes_that_cannot_be_read_are_put_aside(opened, write, tmp_path):
    write('{"files": {"device.yaml": {"text": "device', ".device.yaml.unsaved")
    assert "device.yaml-unsaved.txt" in opened(TEXT).words("#told")[0]
    assert names(tmp_path) == ["device.yaml", "device.yaml-unsaved.txt"]


def test_a_new_device_is_listed_before_it_is_saved_and_takes_no_other_files_name(write, tmp_path):
    other = write(one(), "other.yaml").read_bytes()
    session = Session(tmp_path, tmp_path / "new.yaml").send(action="text", value=TEXT)
    assert [path.name for path in Folder(tmp_path).yaml_files()] == ["new.yaml", "other.yaml"]
    assert session.press("Save").state["asks_name"] == "Unit.yaml"
    for name in ("other", "../up", "a/b", "nul", ""):
        assert session.send(action="save-as", value=name).state["refusal"]
    assert session.send(action="save-as", value="网关 1.2").state["file"] == "网关 1.2.yaml"
    assert names(tmp_path) == ["other.yaml", "网关 1.2.yaml"]
    assert (tmp_path / "other.yaml").read_bytes() == other


def test_an_edit_is_made_once_and_only_to_what_its_page_showed(opened):
    session = opened(TEXT)
    edit = {"action": "add", "key": "radios", "revision": session.state["revision"]}
    session.send(**edit, id="first").send(**edit, id="first")
    assert (session.text.count("Radio "), session.state["refusal"]) == (1, "")
    assert "You had typed: 5 W" in session.send(**edit, id="late", value="5 W").state["refusal"]
    assert session.text.count("Radio ") == 1


def test_an_edit_that_crosses_a_change_on_disk_is_a_conflict(opened, write):
    session = opened(TEXT)
    write(TEXT.replace("20 dBm", "40 dBm"))
    assert session.type("Name", "New").words("#conflict")
    assert session.text == EDITED
