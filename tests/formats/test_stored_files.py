"""What users stored must keep opening. The files beside this one are never edited."""

import json
from pathlib import Path

import pytest

import mpe_report

FOLDERS = sorted(path.parent for path in Path(__file__).parent.rglob("device.yaml"))


def key_paths(node, above=()):
    if isinstance(node, list):
        return {path for item in node for path in key_paths(item, above)}
    if isinstance(node, dict):
        return {path for key, item in node.items() for path in key_paths(item, (*above, key))}
    return {above}


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)
def test_stored_files_keep_their_meaning(folder, run, tmp_path):
    saved = json.loads((folder / "result.json").read_text())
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
