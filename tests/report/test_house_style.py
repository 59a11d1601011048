import pytest

import mpe_report
from helpers import SAMPLES, one, page_html, page_text, sample


def test_one_section_or_the_css_is_overridden_and_the_rest_is_ours(write, tmp_path):
    write('<p>House words</p>{% include "default/sources.html" %}', "house/sources.html")
    write("h1 { color: teal }", "house/house.css")
    text = page_text(sample("starter"), templates=tmp_path / "house")
    assert "House words The results depend on" in text
    assert "color: teal" in page_html(sample("starter"), templates=tmp_path / "house")


def test_the_copied_templates_give_our_own_report(run, tmp_path):
    assert run("templates", "house").status == 0
    assert page_html(sample("gateway"), templates=tmp_path / "house") == page_html(
        sample("gateway")
    )
    (tmp_path / "house" / "manual.html").write_text("mine")
    assert run("templates", "house").status == 2
    assert (tmp_path / "house" / "manual.html").read_text() == "mine"


def test_templates_load_only_when_named(run, write, tmp_path):
    write("Stray", "templates/manual.html")
    run("render", write(one()), "-f", "html")
    assert "Stray" not in (tmp_path / "device.html").read_text("utf-8")


@pytest.mark.parametrize(
    "line",
    [
        "{% if %}",
        "{{ identity.nmae }}",
        "{{ 1 / 0 }}",
        "{{ identity.__class__.__mro__ }}",
        "{{ device.files[0].read_text() }}",
        "{{ results.to_frame().to_csv('leak.csv') }}",
        '{% include "../device.yaml" %}',
    ],
)
def test_an_error_gives_its_file_and_line_and_the_sandbox_holds(run, write, tmp_path, line):
    template = write(f"<p>\n{line}\n</p>", "house/manual.html")
    done = run("render", write(one()), "-f", "html,json", "--templates", template.parent)
    assert done.status == 2
    assert done.err.startswith(f"{template}:2:1: ")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["device.yaml", "house"]


def test_a_missing_folder(tmp_path):
    results = mpe_report.evaluate(mpe_report.load(SAMPLES / "starter.yaml"))
    with pytest.raises(mpe_report.InputError, match="no such folder"):
        mpe_report.render(results, tmp_path / "a.html", templates=tmp_path / "none")
