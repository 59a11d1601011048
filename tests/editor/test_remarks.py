"""The editor finds a message's field, words and buttons by patterns on the reader's own words.

Each case goes through the real reader, so a message that is reworded there fails here.
"""

import io
import re

import openpyxl
import pytest
from docx.shared import Cm
from PIL import Image

import documents
from editing import TABS, document
from helpers import codes, eirps_dbm
from mpe_report.editor.view import wording

DEVICE, EVALUATION = "device: {name: Unit}\n", "evaluation: {markets: us, distance: 20 cm}\n"
HEAD = DEVICE + EVALUATION
BLE = "radios:\n  A: {band: BLE, power: 0 dBm, gain: 0 dBi}\n"
READS = HEAD + "radios: {A: {gain: 0 dBi, modes: t.xlsx}}"
HEADER = "Mode | Band (MHz) | Max. power (dBm)"
TABLE = f"{HEADER}\n802.11b | 2412-2462 | 20\n802.11g | 2412-2462 | 17"
OTHER = f"{HEADER}\nBLE | 2402-2480 | 5"
NOTE = "The duty cycle depends on the host."
UNKNOWN_COLUMN = f"{HEADER} | Foo\n802.11b | 2412-2462 | 20 | 3"


@pytest.fixture
def shown(opened, write):
    def session_of(content, table="", tab="radios"):
        if table:
            for name in re.findall(r"t\.[a-z]{4}", content)[:1]:
                write(document(table, name).content, name)
        return opened(content).on(tab)

    return session_of


# The device file, its table, the tab, and words of the remark on that tab.
REWORDED = [
    (EVALUATION + BLE, "", "device", "Fill in the product's name."),
    (DEVICE + BLE, "", "device", "Fill in the distance."),
    (HEAD, "", "radios", "Add a radio, or drop a tune-up document."),
    (HEAD + "radios: {}", "", "radios", "Add a radio, or drop a tune-up document."),
    (HEAD + BLE.replace("0 dBm", '""'), "", "radios", "Fill in this field."),
    (HEAD + BLE.replace("power: 0 dBm, ", ""), "", "radios", "a measured field, add its column."),
    (HEAD + BLE.replace("band: BLE, ", ""), "", "radios", "Fill in the band, or its range in MHz."),
    (HEAD + BLE.replace(", gain: 0 dBi", ""), "", "radios", "gain, or name an antenna."),
    (HEAD + BLE + "antennas: {a: {type: PCB}}", "", "antennas", "Fill in the peak gain"),
    (HEAD + BLE + "simultaneous: [[A]]", "", "together", "or remove the group."),
    (HEAD + BLE + "  B: {band: BLE, eirp: 0 dBm}", "", "together", "under Transmit together."),
    (HEAD + BLE + "report: {lab: {name: L, accent_colour: blue}}", "", "report", "like #1d3a5f."),
    (READS, TABLE.replace("17", "TBD"), "radios", "correct the document, and drop it on the radio"),
    (READS, UNKNOWN_COLUMN, "radios", "is not used. Choose its meaning in the menu above it or,"),
    (
        READS.replace("t.xlsx", "{file: t.xlsx, columns: {D: ignore}}"),
        UNKNOWN_COLUMN.replace("Foo", "Gain (dBi)"),
        "radios",
        "choose its meaning in the menu above it. If it does not apply, ignore column D",
    ),
    (
        READS.replace("t.xlsx", "{file: t.xlsx, columns: {D: label}}"),
        UNKNOWN_COLUMN.replace("Foo", "Gain (dBi)"),
        "radios",
        "You set column D of the sheet Power of t.xlsx to label, but its header is Gain (dBi).",
    ),
    (READS, TABLE.replace("Max.", "Measured"), "radios", "its meaning in the menu above it."),
    (READS, "Art | Bereich | Pegel\nb | 2412-2462 | 20", "radios", "the meaning of each column"),
    (
        READS.replace("t.xlsx", "{file: t.docx, table: 1}"),
        f"{TABLE}\n\n{OTHER}",
        "radios",
        ". If they do not apply, leave out table 2. If they apply, make a radio of them",
    ),
    (
        HEAD + "radios: t.xlsx",
        "Mode | Band (MHz) | EIRP (dBm)\nVoice | 156-157 | 20",
        "radios",
        "choose Radio in the menu above that column.",
    ),
]


@pytest.mark.parametrize(("content", "table", "tab", "words"), REWORDED)
def test_a_message_about_lines_speaks_of_fields(shown, content, table, tab, words):
    [remark] = shown(content, table, tab).words(".panel .remark")
    assert words in remark


def test_each_rewording_has_a_case(shown):
    unused = set(wording._REWORDED)
    for content, table, _, _ in REWORDED:
        outcome = shown(content, table).workspace.outcome
        for message in (own.message for own in (*outcome.problems, *outcome.warnings)):
            for pattern, words in wording._REWORDED.items():
                message, count = re.subn(pattern, words, message, count=1)
                unused -= {pattern} if count else set()
    assert unused == set()


@pytest.mark.parametrize(
    ("content", "table", "tab", "label"),
    [
        (DEVICE + "evaluation: {markets: us}\n" + BLE, "", "device", "Distance"),
        (HEAD + BLE.replace("power: 0 dBm, ", ""), "", "radios", "Power, row 1"),
        (HEAD + BLE.replace("power: 0 dBm", "eirp: 0 dBm/MHz"), "", "radios", "Bandwidth"),
        (
            HEAD.replace("20 cm", "5 mm") + "radios: {A: {band: BLE, eirp: 20 dBm}}",
            "",
            "radios",
            "Gain, row 1",
        ),
        (HEAD + BLE + "antennas: {a: {gain: 0 dBi, efficiency: 60%}}", "", "antennas", "Diameter"),
        (READS.replace("gain: 0 dBi, ", ""), TABLE, "radios", "Gain"),
        (READS, TABLE.replace("Max.", "Target"), "radios", "Tolerance"),
        (READS, "Mode | Max. power (dBm)\nVoice | 20", "radios", "Band"),
    ],
)
def test_a_missing_key_is_asked_for_once_at_its_field(shown, content, table, tab, label):
    [remark] = shown(content, table, tab).remarks_at(label)
    assert not re.search(r"row \d, column", remark)


def test_the_list_of_errors_names_the_field_and_leaves_out_the_buttons(shown):
    assert shown(HEAD.replace("20 cm", "20") + BLE).words("#to-fix li")[0].startswith("Distance: ")
    [line] = shown(READS, TABLE.replace("17", "TBD")).words("#to-fix li")
    assert re.fullmatch(r"A: .*row 3.*TBD.* on the radio again\.", line)


@pytest.mark.parametrize(
    ("table", "button", "highest_dbm"),
    [
        (TABLE.replace("17", "TBD"), "leave out row 3", 20),
        (TABLE.replace("2412-2462 | 17", "somewhere | 17"), "leave out row 3", 20),
        (f"{HEADER} | Gain (dBi)\nb | 2412-2462 | 20 | TBD", "ignore column D", 20),
        (UNKNOWN_COLUMN, "ignore column D", 20),
        ("Mode | Band (MHz) | Power\nb | 2412-2462 | 18", "read column C as power dBm", 18),
        (
            "Mode | Band (MHz) | Power (dBm) | Power (dBm)\nb | 2412-2462 | 18 | 20",
            "read column D as power dBm",
            20,
        ),
        (f"{TABLE}\n\n{NOTE}", "leave out A5", 20),
        (
            TABLE.replace("Max.", "Target") + f"\n\nTolerance: ±1 dB. {NOTE}",
            "mark the notes as read",
            21,
        ),
        (
            "Mode | Band (MHz) | Tune-up (dBm) | Tolerance (dB)\nb | 2412-2462 | 18 | 1",
            "set “Tolerance included” to Yes",
            18,
        ),
    ],
)
@pytest.mark.parametrize("modes", ["t.xlsx", "{file: t.xlsx}"])
def test_the_line_that_a_message_advises_is_a_button(shown, modes, table, button, highest_dbm):
    results = shown(READS.replace("t.xlsx", modes), table).press(button).results
    assert (max(eirps_dbm(results)), codes(results)) == (highest_dbm, [])


@pytest.mark.parametrize(
    ("table", "button", "code"),
    [
        (
            "Mode | Band (MHz) | Ant 1 (dBm) | Ant 2 (dBm) | MIMO (dBm)\n"
            "n | 2412-2462 | 18 | 18 | 19",
            "set “Add the antennas' powers” to No",
            "chains-added",
        ),
        (
            f"{TABLE}\n\n{OTHER.replace('power (dBm)', 'output power')}",
            "read column Max. output power as max power dBm",
            "unit-assumed",
        ),
        (
            f"{TABLE}\n\n{OTHER.replace(' (dBm)', '')}",
            "read column Max. power as max power dBm",
            "unit-assumed",
        ),
    ],
)
def test_a_button_confirms_or_changes_what_was_assumed(shown, table, button, code):
    session = shown(READS.replace("xlsx", "docx"), table)
    assert code in codes(session.results)
    assert code not in codes(session.press(button).results)


def test_a_button_takes_one_radio_of_a_table(shown):
    table = "Radio | Band (MHz) | Max. power (dBm)\nLeft | 2412-2462 | 20\nRight | 2412-2462 | 17"
    assert eirps_dbm(shown(READS, table).press("read only Left").results) == [20]


def test_a_button_takes_one_sheet_or_all(shown, write):
    book = openpyxl.Workbook()
    for title, text in {"One": TABLE, "Two": TABLE.replace("20", "23")}.items():
        sheet = book.create_sheet(title)
        for row in documents.parse(text)[0]:
            sheet.append(row)
    book.save(write(b"", "t.xlsx"))
    session = shown(READS)
    assert max(eirps_dbm(session.press("read sheet One").results)) == 20
    assert max(eirps_dbm(session.press("Undo").press("read sheet One; Two").results)) == 23


def test_a_button_leaves_out_pictures(shown, write):
    Image.new("RGB", (800, 600), "gray").save(picture := io.BytesIO(), "PNG")
    items = documents.parse(TABLE)
    write(documents.as_docx(items, lambda own: own.add_picture(picture, Cm(14))), "t.docx")
    assert codes(shown(READS.replace("xlsx", "docx")).press("leave out pictures").results) == []


def test_a_row_is_left_out_for_every_radio_that_reads_its_sheet(shown):
    radios = "".join(
        f"  {name}: {{gain: 0 dBi, modes: {{file: t.xlsx, technology: {name}}}}}\n"
        for name in ("Wi-Fi", "Bluetooth")
    )
    table = TABLE.replace("17", "TBD") + "\nBLE | 2402-2480 | 5"
    session = shown(f"{HEAD}radios:\n{radios}", table).press("leave out row 3")
    assert (session.text.count("skip: row 3"), eirps_dbm(session.results)) == (2, [20, 5])


@pytest.mark.parametrize(
    ("content", "table", "cell", "reason"),
    [
        (READS, UNKNOWN_COLUMN, "3", "its column is not recognized"),
        (READS, f"{TABLE}\n\n{NOTE}", NOTE, "it may affect the exposure"),
        (
            READS.replace("t.xlsx", "{file: t.docx, table: 1}"),
            f"{TABLE}\n\n{OTHER}",
            "5",
            "it was not evaluated",
        ),
    ],
)
def test_a_cell_to_check_says_why(shown, content, table, cell, reason):
    cells = shown(content, table).all(".sheet .scroll .fate-doubt")
    titles = [own.get("title") for own in cells if own.text_content() == cell]
    assert titles == [f"To check: {reason}"]


def test_a_column_that_the_menu_leaves_out_by_its_letter_raises_nothing(shown):
    table = f"{HEADER} | Max. power (dBm)\n802.11b | 2412-2462 | 20 | 23"
    session = shown(READS, table)
    [menu] = session.all('select[aria-label="What column D holds"]')
    [value] = (own.get("value") for own in menu if own.text == "Not used" and own.get("value"))
    content = READS.replace("t.xlsx", f"{{file: t.xlsx, columns: {{D: {value}}}}}")
    results = shown(content, table).results
    assert (eirps_dbm(results), codes(results)) == ([20], [])


@pytest.mark.parametrize(
    ("header", "cell", "is_asked"),
    [("Tune-up", "18±1.5", False), ("Max.", "18", False), ("Target", "18", True)],
)
def test_a_tolerance_is_asked_for_only_if_the_table_has_none(shown, header, cell, is_asked):
    session = shown(READS, f"{HEADER.replace('Max.', header)}\n802.11b | 2412-2462 | {cell}")
    assert ("Tolerance" in session.words("label[for]")) == is_asked


@pytest.mark.parametrize("tab", TABS[:-1])
def test_no_sentence_ends_in_two_full_stops(shown, tab):
    text = shown(READS, f"{TABLE}\n\n{NOTE}", tab).html.text_content()
    assert re.findall(r"\w+\.\.(?!\.)", text) == []
