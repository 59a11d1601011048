"""What users stored must keep opening. The files beside this one are never edited."""

import json
from pathlib import Path

import pytest

import mpe_report
from helpers import codes, near, rows, sums
from mpe_report.device.fields import Keys
from mpe_report.reading import keys

ADDED = Path(__file__).with_name("1-added-keys")  # since release 1.0
FOLDERS = sorted(path.parent for path in Path(__file__).parent.rglob("device.yaml"))


def key_paths(node, above=()):
    if isinstance(node, list):
        return {path for item in node for path in key_paths(item, above)}
    if isinstance(node, dict):
        return {path for key, item in node.items() for path in key_paths(item, (*above, key))}
    return {above}


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)
def test_stored_files_keep_their_meaning(folder, run, tmp_path):
    saved = json.loads((folder / "result.json").read_bytes())
    results = mpe_report.evaluate(mpe_report.load(folder / "device.yaml"))
    assert results.to_dict()["fingerprint"] == saved["fingerprint"]  # or issued PDFs go stale
    for old, new in zip(saved["assessments"], results.to_dict()["assessments"], strict=True):
        assert [row["ratio"] for row in new["rows"]] == pytest.approx(
            [row["ratio"] for row in old["rows"]]
        )
    assert key_paths(results.to_dict()) >= key_paths(saved)
    [answer] = run("diff", "--json", folder / "result.json", folder / "device.yaml").json
    assert [answer[key] for key in ("errors", "inputs", "modes_added", "modes_removed")] == [[]] * 4
    mpe_report.render(results, tmp_path / "appendix.html")
    assert "Reproduce this report only in full" in (tmp_path / "appendix.html").read_text("utf-8")


def added(name):
    return mpe_report.evaluate(mpe_report.load(ADDED / name / "device.yaml"))


@pytest.mark.parametrize("name", ["answers", "dish", "tables", "terminal"])
def test_files_with_added_keys_open_whole(name, run):
    results = added(name)
    assert (results.verdict, results.doubts) == ("pass", ())
    assert "unused-key" not in codes(results)
    ran = run("diff", "--json", ADDED / name / "result.json", ADDED / name / "device.yaml")
    assert (ran.status, ran.json[0]["changed"]) == (0, False)


@pytest.mark.parametrize("name", ["answers", "dish", "terminal"])
def test_their_reported_figures_still_agree(name, run):
    assert run("audit", "--json", ADDED / name / "device.yaml").json[0]["agrees"] is True


def test_a_markets_exhibit_keeps_its_fingerprint(run):
    saved, file = ADDED / "terminal/result-canada.json", ADDED / "terminal/device.yaml"
    results = mpe_report.evaluate(mpe_report.load(file), market="canada")
    assert results.fingerprint == json.loads(saved.read_bytes())["fingerprint"]
    assert run("diff", "--json", saved, file).json[0]["changed"] is False


def test_the_stored_answers():
    assert [row["eirp_mw"] for row in rows(added("answers"))] == near(
        [
            100,
            327.34,  # 100 mW at 3 dBd, which is 5.15 dBi
            164.06,  # at 0 dBd
            20,  # 1 mW/MHz over 20 MHz
            199.53,  # with 3 dB added
            50,  # on for 3 of the worst 6 minutes
            50,
            7.981,  # 2 × 3 dBm in phase: 4 × 1.9953 mW
            100,
            900,  # 3 × 100 mW in phase, a gain of 3
            158.49,  # 20 dBm and the radio's 2 dB
        ]
    )


def test_the_stored_measurements():
    results = added("terminal")
    # US: 0.8/1.6 W/kg; 1 mW/2.7172 mW, which is Pth at 2480 MHz and 5 mm; (0.4/1.63 A/m)².
    assert [row["ratio"] for row in rows(results)] == near([0.5, 0.36802, 0.06022])
    assert [group["sum"] for group in sums(results)] == near([0.86802, 0.42824])
    # EU: 0.6/2 W/kg; 1 mW/20 mW; (0.4/5 A/m)².
    assert [row["ratio"] for row in rows(results, 2)] == near([0.3, 0.05, 0.0064])


def test_the_stored_dish():
    [row] = rows(added("dish"))
    # 4 × 0.6 × 100 W/π m²; 4 × 100 W/(π × 0.05² m²); (2 m)²/(4 × 0.021038 m).
    figures = [row["aperture"][key] for key in ("near_mw_cm2", "feed_mw_cm2", "near_end_m")]
    assert figures == near([7.6394, 5093.0, 47.533])


def test_the_stored_tables():
    results = added("tables")
    # 2 × 17 dBm in phase, without the skipped row and the note; 10, 13 and 23 dBm.
    assert [row["eirp_mw"] for row in rows(results)] == near([200.47, 10, 19.953, 199.53])
    # All four add: 429.95 mW/(4π × 20² cm²), against 1 mW/cm².
    assert [group["sum"] for group in sums(results)] == near([0.085536])


def test_every_declared_key_is_in_a_stored_file(monkeypatch):
    """For a new key, store a new file."""
    used, read = set(), keys.read

    def recording(model, *arguments):
        given = read(model, *arguments)
        used.update(model.by_key[key] for key in given.values if not given.places[key].cell)
        return given

    def models(parent):
        for model in parent.__subclasses__():
            yield from [model] * model.__module__.startswith("mpe_report.device")
            yield from models(model)

    monkeypatch.setattr(keys, "read", recording)
    for folder in FOLDERS:
        mpe_report.load(folder / "device.yaml")
    declared = {own: f"{m.__name__}.{key}" for m in models(Keys) for key, own in m.by_key.items()}
    assert "TableKeys.pages" in declared.values()
    assert [name for own, name in declared.items() if own not in used] == []
