"""An edit changes its own lines, and no others."""

import copy
import difflib
import json

import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

from helpers import SAMPLE_NAMES, SAMPLES
from mpe_report.device.typed import Refusal
from mpe_report.editor.yaml_text.changes import put, rename
from mpe_report.editor.yaml_text.tree import parse

CASES = [
    ("a:   1    # why\nb: 2\n", ("a",), "3", "a:   3    # why\nb: 2\n"),
    ("a: {x: 1,  y: 2}\n", ("a", "y"), "17,5 dBm", 'a: {x: 1,  y: "17,5 dBm"}\n'),
    ("A-b: 1\n", ("a_b",), "2", "A-b: 2\n"),
    ("a:\nb: 2", ("a",), "1", "a: 1\nb: 2"),
    ("a:  # c\nb: 2", ("a", "x"), "1", "a:  # c\n  x: 1\nb: 2"),
    ("a:\n    x: 1\n# on b\nb: 2\n", ("a", "y"), "2", "a:\n    x: 1\n    y: 2\n# on b\nb: 2\n"),
    ("a: {}  # c\n", ("a", "x"), "1", "a:  # c\n  x: 1\n"),
    ("a: 1", ("b", "c", 0, "d"), "2", "a: 1\nb:\n  c:\n    - {d: 2}\n"),
    ("# c\n", ("a", "b"), "1", "# c\na:\n  b: 1\n"),
    ("a:\n- x\n- y\nb: 1\n", ("a", 2), "z", "a:\n- x\n- y\n- z\nb: 1\n"),
    ("a:\n- x  # 1\n- y\n- z  # 3\n", ("a",), ["x", "z"], "a:\n- x  # 1\n- z  # 3\n"),
    ("a:  # c\n  - x\n  - y\nb: 1\n", ("a",), "z", "a: z  # c\nb: 1\n"),
    ("a: >-\n  one\n  two\n\nb: 1\n", ("a",), "x\ny", 'a: "x\\ny"\n\nb: 1\n'),
    ("a:\n  x: 1  # c\n  y: 2\n", ("a", "x"), None, "a:\n  # c\n  y: 2\n"),
    ("a:\n  x: 1\nb: 2\n", ("a", "x"), None, "a: {}\nb: 2\n"),
    ("a:\n  - x: 1\n    y: 2\n", ("a", 0, "x"), None, "a:\n  - y: 2\n"),
    ("a:\n  - x: 1\n  - y: 2\n", ("a", 0, "x"), None, "a:\n  - {}\n  - y: 2\n"),
    ("a: [x,  # c\n  y]\n", ("a", 1), None, "a: [x   # c\n  ]\n"),
    ("a:\n  x: 1\n  # y: ...\nb: 1\n", ("a", "y"), "2", "a:\n  x: 1\n  y: 2\nb: 1\n"),
    ("名: 😀 ±\nb: {名: 1, c: 2}\n", ("b", "c"), "3", "名: 😀 ±\nb: {名: 1, c: 3}\n"),
    ("a:\u00a01\nb: 2\u00a0dBi\n", ("a",), "3", "a:\u00a03\nb: 2\u00a0dBi\n"),
    # An anchor stays, and a copy is overridden where it stands.
    ("a: &n 1\nb: *n\n", ("a",), "2", "a: &n 2\nb: *n\n"),
    ("a: &n 1\nb: *n\n", ("b",), "2", "a: &n 1\nb: 2\n"),
    ("a: &n {x: 1}\nb: *n\n", ("b", "x"), "2", "a: &n {x: 1}\nb: {<<: *n, x: 2}\n"),
    ("a: &n {x: 1}\nb: {<<: *n}\n", ("b", "x"), "2", "a: &n {x: 1}\nb: {<<: *n, x: 2}\n"),
    ("a: &n {x: 1, y: 2}\nb: {<<: *n}\n", ("b", "x"), None, "a: &n {x: 1, y: 2}\nb: {y: 2}\n"),
    ("a: &n [x, y]\nb: *n\n", ("b", 1), "z", "a: &n [x, y]\nb: [x, z]\n"),
    ("a: &n\n  x: 1\nb: *n\n", ("a", "x"), None, "a: &n {}\nb: *n\n"),
]


@pytest.mark.parametrize(("text", "route", "value", "expected"), CASES)
def test_an_edit(text, route, value, expected):
    assert put(text, route, value) == expected


def test_a_name_is_changed_in_place():
    text = "radios:\n  A:  # first\n    x: 1\n  B: {}\n"
    assert rename(text, ("radios", 0), "Wi-Fi: 5") == text.replace("A:", '"Wi-Fi: 5":')
    with pytest.raises(Refusal, match="is taken"):
        rename(text, ("radios", 0), "b")


def test_what_other_lines_copy_is_not_removed():
    with pytest.raises(Refusal, match=r"other lines copy this one, as `\*n`"):
        put("a: &n {x: 1}\nb: *n\n", ("a",), None)


def test_a_file_that_expands_without_bound_is_refused():
    lines = [f"a{n + 1}: &a{n + 1} [{', '.join([f'*a{n}'] * 9)}]" for n in range(9)]
    with pytest.raises(Refusal, match="too large"):
        parse("\n".join(["a0: &a0 x", *lines]))


def load(text):
    return yaml.load(text, yaml.BaseLoader)


TYPED = st.text(st.sampled_from([*"ab1 ,:#-?[]{}&*!|>'\"%@`\\~\n\t±名\x07\x85\u2028"]), min_size=1)


@given(TYPED.filter(str.strip))
def test_typed_text_stays_text(typed):
    text = "a: x  # c\nb: {c: x}\nd: [x]\n"
    for route in (("a",), ("b", "c"), ("d", 0), ("e",)):
        text = put(text, route, typed)
    assert load(text) == {"a": typed, "b": {"c": typed}, "d": [typed], "e": typed}


def routes(value, route=()):
    steps = value if isinstance(value, dict) else range(len(value) * isinstance(value, list))
    for step in steps:
        yield (*route, step)
        yield from routes(value[step], (*route, step))


def changed(value, route, new):
    holder = whole = copy.deepcopy(value)
    for step in route[:-1]:
        holder = holder[step]
    if new is None:
        del holder[route[-1]]
    else:
        holder[route[-1]] = new
    return whole


STYLES = {
    "as typed": lambda text: text,
    "blocks": lambda text: yaml.safe_dump(load(text), sort_keys=False, indent=4, width=30),
    "brackets": lambda text: yaml.safe_dump(load(text), sort_keys=False, default_flow_style=True),
    "json": lambda text: json.dumps(load(text), indent=1),
}


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("name", [name for name in SAMPLE_NAMES if name != "gateway"])
def test_every_value_of_every_sample_can_be_set_and_removed(name, style):
    text = STYLES[style]((SAMPLES / f"{name}.yaml").read_text("utf-8"))
    before = load(text)
    for route in routes(before):
        for new in ("x, y", None, ["x", "y"], {"x": [{"y": "z"}]}):
            after = yaml.load(put(text, route, new), yaml.CBaseLoader)
            assert after == changed(before, route, new), (route, new)


@pytest.mark.parametrize("name", SAMPLE_NAMES)
def test_a_new_value_changes_one_line_and_keeps_every_comment(name):
    text = (SAMPLES / f"{name}.yaml").read_text("utf-8")
    root = parse(text).root
    for route in (route for route in routes(root.value) if root.at(*route).text is not None):
        after = put(text, route, "new")
        lines = difflib.ndiff(text.splitlines(), after.splitlines())
        assert len([line for line in lines if line.startswith("+")]) == 1, route
        assert (after.count("#"), after.count("&")) == (text.count("#"), text.count("&"))
