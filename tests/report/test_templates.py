"""Templates hold wording, markup and columns. Deciding and arithmetic belong to the view."""

import jinja2
import pytest
from jinja2 import nodes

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
