import contextlib
import os

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import mpe_report
from helpers import SAMPLES, WIFI, codes, device, needs_posix, rows
from mpe_report.reading import limits

TEXT = """\
device:
  name: Émetteur µ
evaluation:
  distance: 20 cm
radios:
  Wi-Fi:
    band: 2412–2462 MHz
    power: 19 ± 1 dBm
    gain: 0 dBi
"""


@pytest.mark.parametrize(
    ("encoding", "guessed"),
    [("utf-8", 0), ("utf-8-sig", 0), ("utf-16", 0), ("utf-32", 0), ("utf-16-be", 1), ("cp1252", 1)],
)
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(write, encoding, guessed, newline):
    path = write(TEXT.replace("\n", newline).encode(encoding), "Mes données/é 1.yaml")
    results = mpe_report.evaluate(mpe_report.load(path))
    assert results.device.identity.name == "Émetteur µ"
    assert rows(results)[0]["power_mw"] == approx(100)
    assert codes(results) == ["encoding-guessed"] * guessed


def test_garbled_symbols_point_to_the_encoding(problems):
    found = problems(TEXT.replace("Émetteur µ", "U").replace("–", "-").encode("gbk"))
    assert "save it as UTF-8" in found[0].message


def test_accents_as_macos_stores_them(judge):
    assert judge(TEXT.replace("É", "E\u0301")).fingerprint == judge(TEXT).fingerprint


def test_text_pasted_from_word(judge):
    assert rows(judge(TEXT.replace(" ", "\u00a0") + "\t\n"))[0]["power_mw"] == approx(100)


def test_anchors_and_merges(judge):
    text = TEXT.replace("Wi-Fi:", "Wi-Fi: &base") + "  Second: {<<: *base, Power: 1 W}\n"
    assert [row["power_mw"] for row in rows(judge(text))] == approx([100, 1000])


@pytest.mark.parametrize(
    ("old", "new", "line", "says"),
    [
        ("    gain", "\tgain", 9, "tab in the indentation"),
        ("radios:", "```yaml\nradios:", 5, "a line that starts with ``` is not YAML"),
        ("    gain", "   gain", 9, "indentation"),
        ("gain: 0", "gain:0", 9, "space after the colon"),
        ("gain: 0 dBi", "gain 0 dBi", 9, "no colon"),
        ("Émetteur µ", "A\n    tolerance:2 dB", 3, "part of the line above"),
        ("0 dBi", "0 dBi\n    name: HT20\n      per_chain:true", 11, "part of the line above"),
        ("0 dBi", "0 dBi\n    name: HT20\n      antenna：yagi", 11, "part of the line above"),
        (
            "radios:",
            "antennas:\n a:\n  gain: 9 dBi\n  type: A\n   diameter:1 m\nradios:",
            9,
            "part",
        ),
        ("0 dBi", "- 2 dBi", 9, "minus sign"),
        ("20 cm", ">20 cm", 4, "needs quotes"),
        ("Émetteur", "Model: X", 2, "needs quotes"),
        ("Émetteur", '"Open', 2, "never closed"),
        ("Émetteur µ", "!!python/name:os.system", 2, "tag"),
        ("Émetteur", "A\x07", 2, "control character"),
        ("0 dBi", "{2400-2500 MHz: 1,5 dBi}", 9, "the comma splits `1,5 dBi`"),
        ("19 ± 1 dBm", "[19,5 dBm]", 8, "the comma splits `19,5 dBm`"),
        ("\n  name: Émetteur µ", " {name: Acme, Inc.}", 1, "a comma ends a value"),
        ("0 dBi\n", "0 dBi\n---\na: b\n", 11, "second document"),
    ],
)
def test_yaml_slips(problems, old, new, line, says):
    [problem] = problems(TEXT.replace(old, new))
    assert says in problem.message
    assert problem.line == line


def test_a_paragraph_may_have_a_line_that_looks_like_a_key(judge):
    results = judge(TEXT + "report:\n  notes: Also sold as\n    model:X2\n")
    assert results.device.report.notes == ("Also sold as model:X2",)


BOMB = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}x]\n" for n in range(12))
TOWER = "a0: &a0 [x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}]\n" for n in range(40))


@pytest.mark.parametrize(
    ("content", "says"),
    [
        ("", "empty"),
        ("#" * (limits.YAML_BYTES + 1), "limit of 5 MB"),
        ("a: " + "[" * 100_000, "limit of 32 levels"),
        (TOWER, "limit of 32 levels"),
        (BOMB, "check its aliases"),
        ("a: &a [*a]", "no `&a` is defined"),
        (device({"R": WIFI | {"modes": [{}] * 5001}}), "5,000 modes"),
        (b"PK\x03\x04\x00\x00" + bytes(range(256)), "text"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 30 else "",
)
def test_limits(problems, content, says):
    assert says in problems(content)[-1].message


def test_5000_modes_are_accepted(judge):
    assert len(rows(judge(device({"R": WIFI | {"modes": [{}] * 5000}})))) == 5000


@needs_posix
@pytest.mark.parametrize(
    ("name", "says"),
    [
        ("pipe.csv", "not a regular file"),
        ("folder.csv", "not a regular file"),
        ("a.txt", "not a tune-up table"),
        ("tuneup.csv", "did you mean `tune-up.csv`"),
    ],
)
def test_paths_name_regular_files_of_their_kind(problems, write, tmp_path, name, says):
    os.mkfifo(tmp_path / "pipe.csv")
    write("", "folder.csv/x")
    write("", "tune-up.csv")
    assert says in problems(device(name))[0].message


def loads_or_refuses(path):
    """Any other exception fails the test that calls this."""
    with contextlib.suppress(mpe_report.InputError):
        return mpe_report.evaluate(mpe_report.load(path)).verdict
    return "invalid"


OUTCOMES = ("pass", "fail", "evaluation-required", "invalid")
PIECES = st.sampled_from(
    [
        *"{}[],:-&*#'\"\n\t ±~/+%.0019e",
        "dBm",
        "W",
        "MHz",
        "<<: ",
        "any_of",
        "modes",
        "power: ",
        "null",
        "- ",
        "\\0",
    ]
)
JUNK = st.one_of(st.text(max_size=20), st.lists(PIECES, max_size=6).map("".join))


def mutations(text):
    def edit(parts):
        start, length, junk = parts
        return text[:start] + junk + text[start + length :]

    return st.tuples(st.integers(0, len(text)), st.integers(0, 12), JUNK).map(edit)


SEEDS = [
    (SAMPLES / f"{name}.yaml").read_text("utf-8")
    for name in ("starter", "outdoor-bridge-fails", "key-fob", "wearable", "audit-old-report")
]


@settings(max_examples=1500)
@given(st.one_of(st.binary(), st.text(), *map(mutations, SEEDS)))
def test_any_file_gives_a_device_or_an_input_error(write, content):
    assert loads_or_refuses(write(content)) in OUTCOMES


@settings(max_examples=500)
@given(
    st.one_of(st.binary(), mutations((SAMPLES / "cellular-module-tune-up.csv").read_text("utf-8"))),
    st.sampled_from(["t.csv"] * 9 + ["t.xlsx"]),
)
def test_any_table_gives_a_device_or_an_input_error(write, content, name):
    write(content, name)
    assert loads_or_refuses(write(device({"R": {"gain": "0 dBi", "modes": name}}))) in OUTCOMES


def test_an_absurd_gain_in_a_label_is_a_doubt_and_no_crash(judge, write):
    write("Mode,Band,Max. Power (dBm)\nGPRS 19000DBI,GSM1900,20", "t.csv")
    results = judge(device({"R": {"gain": "0 dBi", "modes": "t.csv"}}))
    assert (results.verdict, results.usual.verdict) == ("fail", "pass")


@pytest.mark.parametrize("name", ["t.csv", "t.tsv", "t.xlsx", "t.XLSM"])
def test_a_table_named_as_the_device_file_is_told_where_it_belongs(tmp_path, name):
    (tmp_path / name).write_bytes(b"PK\x03\x04\0")
    with pytest.raises(mpe_report.InputError, match=f"`mpe-report init --from .*{name}"):
        mpe_report.load(tmp_path / name)


@pytest.mark.parametrize(("name", "typed"), [("t.xlsx", "t.xlsx"), ("Rev A.docx", '"Rev A.docx"')])
def test_a_tune_up_document_is_answered_with_the_commands_for_it(run, write, name, typed):
    write(b"", name)
    said = " ".join(run("render", name).err.split())
    assert f"`mpe-report edit {typed}` or `mpe-report init --from {typed}`" in said


def test_a_missing_file_is_said_with_its_whole_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(mpe_report.InputError) as error:
        mpe_report.load("hub.yaml")
    assert f"`hub.yaml` in the current folder `{tmp_path.resolve()}`" in str(error.value)
