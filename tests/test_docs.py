"""The manual's examples run, and its lists are whole."""

import re
import shlex
import shutil
from typing import NamedTuple

import pytest
import typer

import mpe_report
from helpers import ROOT, SAMPLES, pages, pdf_text, sample, sample_pdf
from mpe_report import cli
from mpe_report.device import bands, mode_keys, sections
from mpe_report.device.table_keys import TableKeys
from mpe_report.reading.lab import is_lab_profile
from mpe_report.reading.tables.headers import classify
from mpe_report.report import outputs
from mpe_report.rules import RULES

DOCS = ROOT / "docs"
WALKS = ["first-report.md", "revision.md", "checking-an-exhibit.md"]
PAGES = [ROOT / "README.md", *sorted(DOCS.glob("*.md"))]


class Block(NamedTuple):
    language: str
    file: str
    text: str


def read(page):
    return (DOCS / page).read_text(encoding="utf-8")


def blocks(page):
    found = re.findall(r'(?ms)^```(\w+)(?: title="(.*?)")?\n(.*?)^```', read(page))
    return [Block(*parts) for parts in found if parts[0] != "text"]


def unmentioned(names, page):
    return [name for name in names if not re.search(rf"`{re.escape(name)}[` ]", read(page))]


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if blocks(page) and page.name not in WALKS],
    ids=lambda page: page.name,
)
def test_the_examples_run(page, write, run, tmp_path):
    if page.parent == DOCS:
        shutil.copytree(SAMPLES, tmp_path, dirs_exist_ok=True)
    files = [
        write(block.text, block.file or f"example-{number}.yaml")
        for number, block in enumerate(blocks(page))
        if block.file or block.language == "yaml"
    ]
    for file in (file for file in files if file.suffix == ".yaml" and not is_lab_profile(file)):
        results = mpe_report.evaluate(mpe_report.load(file))
        assert (results.verdict, results.warnings) == ("pass", ())
    for block in blocks(page):
        if block.language == "python":
            exec(block.text, {})
        for line in block.text.splitlines() if block.language == "sh" else ():
            program, command, *rest = shlex.split(line, comments=True)
            assert program == "mpe-report"
            if command not in ("edit", "preview"):  # they run until they are stopped
                ran = run(command, *rest)
                assert ran.status in ((0, 1) if command in ("diff", "audit") else (0,)), ran.err


def test_the_walks_print_what_they_show(write, run, tmp_path):
    """By hand: 24 dBm and 10.5 dBm EIRP over 5026.5 cm² are 0.0522, and with 26 dBm, 0.0814."""
    shutil.copytree(DOCS / "practice", tmp_path, dirs_exist_ok=True)
    steps = re.findall(r"(?ms)^```(\w+).*?\n(.*?)^```", "".join(map(read, WALKS)))
    statuses, shown = [], 0
    for language, text in steps:
        if language == "yaml":
            hub = write(text, "hub.yaml")
        for line in text.splitlines() if language == "sh" else ():
            if line == "mpe-report edit hub.yaml":
                hub.write_text(hub.read_text().replace("tune-up-a", "tune-up-b"))
            elif line != "mpe-report edit":
                ran = run(*shlex.split(line)[1:])
                statuses.append(ran.status)
                assert "warning" not in ran.err
        if language == "text":
            assert text in ran.out
            shown += 1
    # 1 is a change, a stale PDF or a wrong figure.
    assert (statuses, shown) == ([0, 0, 0, 0, 1, 0, 1, 0, 1, 1, 0], 3)
    assert "Changes from the previous revision" in pdf_text((tmp_path / "hub.pdf").read_bytes())
    assert "0.1580" in pdf_text((tmp_path / "extender.pdf").read_bytes())


@pytest.mark.parametrize("name", ["gateway", "wearable", "earth-station", "outdoor-bridge-fails"])
def test_the_committed_pdfs_are_current(name):
    """If not, run `make examples`."""
    committed = (DOCS / "examples" / f"{name}.pdf").read_bytes()
    old, new = ("".join(pages(pdf)).replace(" ", "") for pdf in (committed, sample_pdf(name)))
    assert old == new


def test_the_committed_exhibit_is_current():
    results = mpe_report.evaluate(sample("gateway").device, market="us")
    made = outputs.FORMATS["pdf"](results, outputs.Options(pdf_engine="weasyprint")).content
    assert pdf_text((DOCS / "examples" / "gateway-us.pdf").read_bytes()).replace(
        " ", ""
    ) == pdf_text(made).replace(" ", "")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r'(?:\]\(|src=")([^)#"]*)#?([^)"]*)', read(page)):
        path = page.parent / target if target else page
        assert path.exists()
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", read(path).lower().replace("`", ""))
            assert anchor in [heading.replace(" ", "-") for heading in headings]


def test_every_key_and_rule_is_described():
    models = sections.Identity, sections.Evaluation, mode_keys.AntennaKeys, mode_keys.ModeKeys
    assert unmentioned([key for model in models for key in model.by_key], "device-file.md") == []
    assert unmentioned(sections.ReportOptions.by_key, "reports.md") == []
    assert unmentioned(mode_keys.ReportedKeys.by_key, "audit.md") == []
    own = TableKeys.by_key.keys() - mode_keys.AnswerKeys.by_key.keys()
    assert unmentioned(own, "tune-up-tables.md") == []
    assert unmentioned(RULES, "rules.md") == []


def test_the_band_names_listed_are_understood():
    section = read("device-file.md").partition("## Band names")[2].partition("\n## ")[0]
    names = re.findall("`(.+?)`", "".join(re.findall(r"(?m)^\|.*", section)))
    assert len(names) > 30
    assert [name for name in names if not bands.named_band(name)] == []


def test_every_command_option_and_json_key_is_described():
    commands = typer.main.get_command(cli.app).commands
    assert unmentioned(commands, "commands.md") == []
    options = (p for c in commands.values() for p in c.params if p.opts[0].startswith("-"))
    text = read("commands.md")
    assert [p.opts for p in options if not any(o in text for o in p.opts + p.secondary_opts)] == []
    answer = sample("gateway").to_dict()
    first = answer["assessments"][0]
    keys = [*answer, *first, *first["rows"][0], *first["simultaneous"][0], *answer["tables"][0]]
    assert unmentioned(keys, "commands.md") == []


def test_the_warnings_listed_are_those_raised():
    source = "".join(p.read_text(encoding="utf-8") for p in (ROOT / "mpe_report").rglob("*.py"))
    raised = set(re.findall(r'\b(?:Notice\(\s*|warn\(.+?, )"([a-z\d-]+)",', source))
    section = read("commands.md").partition("## Warnings")[2].partition("## JSON")[0]
    assert set(re.findall(r"(?m)^\| `(.+?)`", section)) == raised


def test_the_doubts_listed_are_those_raised():
    source = "".join(p.read_text("utf-8") for p in (ROOT / "mpe_report/reading").rglob("*.py"))
    raised = set(
        re.findall(r'(?:Question\(\s*|code, text = |Spare\([^,()]+,\s+)"([a-z-]+)"', source)
    )
    open_ones = set(re.findall(r"\(`([a-z-]+)`\);", read("doubts.md")))
    assert set(re.findall(r"(?m)^\| `(.+?)`", read("doubts.md"))) | open_ones == raised


def test_the_headers_listed_are_understood():
    section = read("tune-up-tables.md").partition("## Headers")[2].partition("\n## ")[0]
    examples = re.findall("`(.+?)`", "".join(re.findall(r"(?m)^\|(.+?)\|", section)))
    assert len(examples) > 30
    assert [header for header in examples if not classify(header).key] == []
