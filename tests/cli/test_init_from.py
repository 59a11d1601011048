import pytest
import yaml

import documents

PROCEDURE = """
    The peak antenna gain is 3 dBi.
    WLAN 2.4 GHz
    Mode | Ant 1 (dBm) | Ant 2 (dBm)
    802.11n | 17±1 | 17±1

    WLAN 5 GHz
    Mode | Ant 1 (dBm) | Ant 2 (dBm)
    802.11ac | 16±1 | 16±1

    Bluetooth
    Mode | EIRP (dBm)
    GFSK | 9±1
    """


@pytest.mark.parametrize("form", ["xlsx", "csv", "docx", "pdf"])
def test_the_file_checks_once_its_lines_are_filled_in(run, write, tmp_path, form):
    write(documents.WRITERS[form](documents.parse(PROCEDURE)), f"in/tune up #2.{form}")
    assert run("init", "work/unit", "--from", f"in/tune up #2.{form}").status == 0
    path = tmp_path / "work/unit.yaml"
    text = path.read_text("utf-8")
    assert list(yaml.safe_load(text)["radios"]) == ["Wi-Fi", "Bluetooth"]
    assert "The peak antenna gain is 3 dBi" in text
    assert "add `gain`" in run("check", path).err
    text = text.replace("# gain: ...", "gain: [3 dBi, 3 dBi]")
    path.write_text(text.replace("# simultaneous: ...", "simultaneous: all"), "utf-8")
    [answer] = run("check", "--json", path).json
    assert [warning["code"] for warning in answer["warnings"]] == ["one-radio"]
    # 18 + 3 + 6.02 dBm, and 10 dBm.
    assert answer["assessments"][0]["simultaneous"][0]["sum"] == pytest.approx(0.10217, rel=1e-3)


def test_every_sheet_gets_its_radio(run, write):
    sheets = {
        name: documents.parse(f"Frequency (MHz) | EIRP (dBm)\n{mhz} | 10")
        for name, mhz in (("VHF, A", 156), ("Radar", 24000))
    }
    write(documents.as_xlsx(**sheets), "t.xlsx")
    assert run("init", "--from", "t.xlsx").status == 0
    [answer] = run("check", "--json", "device.yaml").json
    assert [row["frequency_mhz"] for row in answer["assessments"][0]["rows"]] == [156, 24000]
    assert "unread-table" not in [warning["code"] for warning in answer["warnings"]]


def test_what_cannot_be_read_yet_is_listed(run, write, tmp_path):
    write("Band,Radiated power (dBm)\nBLE,3", "t.csv")
    assert run("init", "--from", "t.csv").status == 0
    assert "columns: {B: eirp dBm}" in (tmp_path / "device.yaml").read_text()


@pytest.mark.parametrize(
    ("name", "content", "says"),
    [
        ("t.csv", "a,b\n1,2", "no header row names a power"),
        ("t.txt", "x", "is not a tune-up table"),
        ("t.pdf", "x", "is damaged"),
    ],
)
def test_nothing_is_written_for_a_file_without_powers(run, write, tmp_path, name, content, says):
    write(content, name)
    ran = run("init", "--from", name)
    assert (ran.status, says in ran.err, (tmp_path / "device.yaml").exists()) == (2, True, False)


def test_an_existing_file_is_kept(run, write):
    write("Band,EIRP (dBm)\nBLE,3", "t.csv")
    path = write("mine")
    assert (run("init", "--from", "t.csv").status, path.read_text()) == (2, "mine")
