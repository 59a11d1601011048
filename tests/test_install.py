"""An installed copy must hold the templates and samples, which live outside the package."""

import os
import shutil
import subprocess
import sys

import pytest

from helpers import ROOT, pdf_text

IGNORED = shutil.ignore_patterns(".*", "build", "dist", "*.egg-info", "__pycache__")


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_copy_renders_outside_the_checkout(tmp_path, source):
    def call(*command, **options):
        return subprocess.check_output(
            command, cwd=options.pop("cwd", tmp_path), text=True, **options
        )

    copy = shutil.copytree(ROOT, tmp_path / "copy", ignore=IGNORED)
    if source == "wheel":
        # Built by way of an sdist, so that both are known to be whole.
        call(sys.executable, "-m", "build", "--no-isolation", "-o", "dist", copy)
        [package] = tmp_path.glob("dist/*.whl")
    else:
        author = ["-c", "user.name=Test", "-c", "user.email=test@example.com"]
        for words in (["init"], ["add", "."], [*author, "commit", "--no-gpg-sign", "-m", "Copy"]):
            call("git", *words, cwd=copy)
        package = f"git+{copy.as_uri()}"
    offline = ["--no-deps", "--no-index", "--no-build-isolation"]
    call(sys.executable, "-m", "pip", "install", *offline, "--target", "site", package)
    shutil.rmtree(copy, ignore_errors=True)

    installed = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
    where = "from mpe_report.report.sandbox import OURS; print(OURS)"
    assert call(sys.executable, "-c", where, env=installed).startswith(str(tmp_path / "site"))
    for words in (["init", "--example", "gateway"], ["render", "gateway.yaml", "-f", "pdf,docx"]):
        call(sys.executable, "-m", "mpe_report", *words, env=installed)
    assert "Complies" in pdf_text(tmp_path / "gateway.pdf")
