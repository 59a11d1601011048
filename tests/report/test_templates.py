"""Templates hold wording, markup and columns. Deciding and arithmetic belong to the view."""

import re

import jinja2
import pytest
from jinja2 import nodes

from helpers import ROOT, page_text, sample
from mpe_report.report import numbers, typesetting, view
from mpe_report.report.sandbox import OURS

FILES = sorted(
    p for p in OURS.rglob("*") if p.suffix in (".html", ".css") and "preview" not in p.name
)
ARITHMETIC = (nodes.Add, nodes.Sub, nodes.Mul, nodes.Div, nodes.FloorDiv, nodes.Mod, nodes.Pow)
SIFTING = {"map", "select", "reject", "selectattr", "rejectattr", "groupby", "sum", "max", "min"}


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.relative_to(OURS).as_posix())
def test_no_template_is_a_program(path):
    tree = jinja2.Environment(extensions=["jinja2.ext.do"]).parse(path.read_text("utf-8"))
    filters = list(tree.find_all(nodes.Filter))
    assert [node.lineno for node in tree.find_all(ARITHMETIC)] == []
    assert [node.lineno for node in filters if isinstance(node.node, nodes.Filter)] == []
    assert [node.lineno for node in filters if node.name in SIFTING] == []


MANUAL = (ROOT / "docs" / "reports.md").read_text("utf-8").partition("### Files and blocks")[2]


def test_the_manual_lists_every_name_block_and_filter():
    source = " ".join(path.read_text("utf-8") for path in FILES if path.parent.name != "editor")
    filters = [name for name in numbers.FILTERS | typesetting.FILTERS if f"|{name}" in source]
    names = [*view.names(sample("starter"), None, str), *re.findall(r"% block (\w+)", source)]
    assert [name for name in names + filters if not re.search(rf"`{name}[`(]", MANUAL)] == []


def test_what_the_manual_lists_can_be_used(write):
    table = MANUAL.partition("| `overview` |")[2].partition("| `naming`")[0]
    lines = []
    for name, holds in re.findall(r"(?m)^\| `([\w.]+)` \|(.*)", f"| `overview` |{table}"):
        attributes = re.findall(r"`(\w+)`", re.sub(r"\(.*?\)|A `part`", "", holds))
        lines += [f"{{{{ 1 if {name}.{own} is defined else 1 / 0 }}}}" for own in attributes]
    block = '{% extends "default/rules/fcc.html" %}{% block term_columns %}LINES{% endblock %}'
    folder = write(block.replace("LINES", "\n".join(lines)), "house/rules/fcc.html").parent.parent
    results = sample("starter")
    assert len(lines) > 70
    assert "1 " * len(lines) in page_text(results, templates=folder, previous=results.to_dict())
