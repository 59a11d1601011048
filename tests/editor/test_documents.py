"""Tune-up documents on the page: their cells, menus, questions and revisions."""

import openpyxl
import pytest

from editing import Session, document
from helpers import codes, eirps_dbm, near, rows
from mpe_report.editor.edits.edit import Edit, Upload
from mpe_report.editor.folder import Folder
from mpe_report.editor.starts import Starts
from mpe_report.editor.view.column_menus import MEANINGS
from mpe_report.reading.tables.naming import Naming
from mpe_report.report.outputs import Options

HEAD = "device: {name: Unit}\nevaluation: {markets: us, distance: 20 cm}\n"
TABLE = "Mode | Band (MHz) | Max. power (dBm)\n802.11b | 2412-2462 | 20\n802.11g | ^ | 17"
TWO = TABLE + "\n\nMode | Band (MHz) | Max. power (dBm)\nBLE | 2402-2480 | 5"


@pytest.fixture
def reading(opened, write):
    def session_of(text, form="xlsx", modes="t.{}", more=""):
        write(document(text, f"t.{form}").content, f"t.{form}")
        radio = f"radios:\n  Wi-Fi:\n    gain: 0 dBi\n    modes: {modes.replace('{}', form)}\n"
        return opened(HEAD + radio + more).on("radios")

    return session_of


@pytest.fixture
def started(tmp_path):
    def session_of(action, *uploads, value=""):
        starts = Starts(Folder(tmp_path), Options())
        workspace, tab = starts.start(Edit(action=action, value=value), uploads)
        return Session(tmp_path, workspace=workspace).on(tab)

    return session_of


def fates(session):
    cells = session.all(".sheet .scroll [title]")
    return {own.text_content(): own.get("title").partition(":")[0] for own in cells}


@pytest.mark.parametrize("form", ["xlsx", "docx", "pdf"])
def test_each_cell_has_its_fate_and_each_column_its_menu(reading, form):
    session = reading(f"Issued by the factory\n\n{TABLE}\n\nAdd 3 dB in boost mode.", form)
    found = fates(session)
    assert [found[text] for text in ("802.11b", "2412-2462", "17", "Add 3 dB in boost mode.")] == [
        *("Label", "Used", "Used", "To check")
    ]
    assert session.words(".sheet td[rowspan='2']") == ["2412-2462"]
    assert session.words(".menus [selected]") == ["Mode", "Band, MHz", "Max. power, dBm"]


def test_every_meaning_in_the_menu_is_one_that_columns_takes():
    assert len(Naming([(meaning, meaning) for meaning in MEANINGS]).headers) == len(MEANINGS)


def test_a_column_is_corrected_in_its_menu_and_back(reading):
    session = reading(TABLE)
    before, label = session.text, "What column Max. power (dBm) holds"
    session.type(label, "max power mW")
    assert "modes: {file: t.xlsx, columns: {Max. power (dBm): max power mW}}" in session.text
    assert [row["power_mw"] for row in rows(session.results)] == near([20, 17])
    assert session.type(label, "").text == before.replace("t.xlsx", "{file: t.xlsx}")


def test_each_column_that_contradicts_its_header_is_a_question(reading):
    table = "Band | Power (W) | Gain (dBd)\nBLE | 1 | 3"
    session = reading(table, modes="{file: t.{}, columns: {B: power dBm, Gain: gain dBi}}")
    assert len(session.all("section.question")) == 2
    session.press("The document is right").press("The document is wrong")
    assert "columns: {B: power W, Gain: gain dBi not dBd}" in session.text
    assert (eirps_dbm(session.results), session.results.doubts) == ([33], ())


def test_a_correction_holds_for_every_radio_that_reads_the_table(reading):
    more = "  BT: {gain: 0 dBi, modes: {file: t.xlsx, technology: Bluetooth}}\n"
    text = f"{TABLE}\nBLE | 2402-2480 | 5"
    session = reading(text, modes="{file: t.{}, technology: Wi-Fi}", more=more)
    session.type("What column Max. power (dBm) holds", "max power W")
    assert [row["power_mw"] for row in rows(session.results)] == near([20_000, 17_000, 5000])
    assert len(session.all(".sheet")) == 1


def test_a_turned_table_has_a_menu_beside_each_row(reading):
    session = reading(
        "Mode | b | g\nBand (MHz) | 2412-2462 | 2412-2462\nMax. power (dBm) | 20 | 17"
    )
    assert session.words("td.menus [selected]") == ["Mode", "Band, MHz", "Max. power, dBm"]


def test_a_table_with_no_known_header_is_read_through_its_menus(started):
    text = "Betrieb | Bereich | Leistung\nb | 2412-2462 | 20\ng | 2412-2462 | 17"
    session = started("documents", document(text, "de.xlsx"))
    assert "in the menu above it" in session.words(".card .remark")[0]
    for column, meaning in enumerate(("name", "band MHz", "eirp dBm")):
        session.type(session.all(".menus select")[column].get("aria-label"), meaning)
    session.on("device").type("Name", "Unit").type("Distance", "20 cm")
    assert eirps_dbm(session.results) == [20, 17]


def test_an_error_in_a_cell_is_marked_and_its_advice_is_a_button(reading):
    session = reading(TABLE.replace("17", "TBD") + "\n802.11n | ^ | ?")
    assert fates(session)["TBD"] == "Error"
    session.press("leave out row 3").press("leave out row 4")
    assert "skip: [row 3, row 4]" in session.text
    assert eirps_dbm(session.results) == [20]


def test_a_table_that_no_radio_reads_stands_beside_the_verdict(reading):
    session = reading(TWO, "docx", "{file: t.{}, table: 1}")
    assert "powers that were not evaluated" in session.words("#beside-verdict")[0]
    assert fates(session)["5"] == "To check"
    assert codes(session.press("leave out table 2").results) == []


def test_doubts_that_one_key_settles_are_asked_together(reading):
    session = reading(f"{TABLE}\n\nAdd 3 dB in boost mode.\nThe antenna gain is 6 dBi.")
    [question] = session.words("section.question")
    assert ("boost mode" in question, "6 dBi" in question) == (True, True)
    assert eirps_dbm(session.press("It applies").results) == [29, 26]
    assert session.field("Figures in notes").cssselect("[selected]")[0].text == "apply"


@pytest.mark.parametrize(
    ("body", "tab", "answer", "line"),
    [
        (
            "radios: {R: {band: BLE, power: 0 dBm, gain: 3 dB}}",
            "radios",
            "The gain is in dBd",
            "3 dBd}}",
        ),
        (
            "antennas: {a: {gain: {2.4 GHz: 3 dB}}}\n"
            "radios: {R: {band: BLE, power: 0 dBm, antenna: a}}",
            "antennas",
            "The gain is in dBd",
            "3 dB}, gain_unit: dBd}}",
        ),
        (
            "radios: {R: {band: BLE, eirp: 0 ± 1 dBm, modes: [{}, {eirp: 3 dBm}]}}",
            "radios",
            "The tolerance must be added",
            "{eirp: 3 dBm, tolerance_included: false}",
        ),
        ("radios: t.csv", "radios", "The gain is in dBi", "radios: {file: t.csv, gain_unit: dBi}"),
    ],
)
def test_an_answer_is_written_where_it_belongs(opened, write, body, tab, answer, line):
    write("Mode,Band (MHz),Max. power (dBm),Gain (dB)\nBLE,2402-2480,0,3", "t.csv")
    session = opened(HEAD + body).on(tab)
    assert session.words(f"#tab-{tab} .badge") == ["1 question"]
    assert line in session.press(answer).text
    assert session.results.doubts == ()


def test_a_question_that_needs_a_figure_shows_its_field(reading):
    session = reading("Mode | Band (MHz) | EIRP (dBm/MHz)\nUWB | 6240-6740 | -41.3")
    assert "Further evaluation is required" in session.words("#cards")[0]
    assert "fill in the field Bandwidth" in session.words("section.question")[0]
    assert eirps_dbm(session.type("Bandwidth", "100 MHz").results) == [-21.3]


def test_a_revision_reaches_every_radio_that_read_the_old_document(reading):
    more = "  BT: {gain: 0 dBi, modes: {file: t.docx, table: 2}}\n"
    session = reading(TWO, "docx", "{file: t.{}, table: 1}", more)
    session.drop(".card", document(TWO.replace("| 5", "| 8"), "rev B.docx"))
    assert (session.state["tab"], eirps_dbm(session.results)) == ("changes", [20, 17, 8])
    assert session.words("td", "Changed inputs")[-3:] == ["maximum power", "5 dBm", "8 dBm"]


def test_a_revision_forgets_what_was_said_of_the_old_rows_and_notes(reading):
    modes = "{file: t.{}, skip: row 3, columns: {C: max power dBm}, unread_figures: ignore}"
    session = reading(TABLE, modes=modes)
    session.drop(".card", document(TABLE.replace("17", "30") + "\n\nAdd 3 dB.", "new.xlsx"))
    assert "modes: {file: new.xlsx}" in session.text
    assert (len(rows(session.results)), codes(session.results)) == (2, ["unread-figure"])
    assert "leaving out row 3" in session.words("#told")[0]


def test_a_document_that_is_saved_over_is_read_again(reading, write):
    session = reading(TABLE)
    write(document(TABLE.replace("20", "23"), "t.xlsx").content, "t.xlsx")
    assert eirps_dbm(session.on("changes").results) == [23, 17]
    assert "went up" in session.words(".callout")[0]


@pytest.mark.parametrize(
    "upload", [Upload("t.xlsx", b"text"), Upload("t.xls", b"x"), Upload("t.csv", b"")]
)
def test_a_file_that_cannot_be_read_is_not_kept(opened, tmp_path, upload):
    session = opened(HEAD + "radios: {}").on("radios").drop("#more-radios", upload)
    assert upload.name in session.state["refusal"]
    assert [path.name for path in tmp_path.iterdir()] == ["device.yaml"]


def test_a_start_from_a_document_makes_its_radios_and_assumes_no_distance(started):
    session = started("documents", document(TWO, "t.docx"))
    assert [own.get("aria-label") for own in session.all(".card")] == ["Wi-Fi", "Bluetooth"]
    assert session.on("device").remarks_at("Distance")
    session.type("Name", "Unit").type("Distance", "20 cm").on("radios").type("Gain", "0 dBi")
    assert session.remarks_at("Gain", "Wi-Fi") == []
    assert session.remarks_at("Gain", "Bluetooth") == [
        "Fill in the antenna's gain, or name an antenna."
    ]


def test_a_start_from_an_old_exhibit_tells_what_was_wrong_in_it(started, tmp_path):
    exhibit = """RF exposure, 47 CFR 1.1310, at a distance of 20 cm
        Mode | Frequency (MHz) | Power (dBm) | Gain (dBi) | Power density (mW/cm2)
        802.11b | 2412 | 20 | 3 | 0.0199"""
    session = started("exhibit", document(exhibit, "old.docx"))
    assert "1 disagrees" in session.words("#told")[0]
    assert "Check it against that document" in session.words(".notes")[0]
    assert "Disagrees: 0.0199" in session.words(".notes")[0]
    session.type("Name", "Unit")
    assert eirps_dbm(session.press("Remove them").results) == [23]
    assert "reported" not in session.text
    assert not (tmp_path / "old.docx").exists()


def test_a_sample_or_a_dropped_device_never_reads_another_products_files(started, write, tmp_path):
    write("name: Our lab", "lab.yaml")
    sample = started("sample", value="gateway")
    assert sample.results.device.lab.name == "Example Test Laboratory"
    write(document(TABLE, "t.csv").content, "t.csv")
    device = Upload("other.yaml", f"{HEAD}radios: {{R: {{gain: 0 dBi, modes: t.csv}}}}".encode())
    assert "no file t.csv" in started("documents", device).words("#to-fix")[0]
    own = document("Band | EIRP (dBm)\nBLE | 7", "t.csv")
    assert eirps_dbm(started("documents", own, device).results) == [7]


def test_a_menu_never_changes_another_tables_column_of_another_meaning(reading):
    first = "Mode | Band (MHz) | Power (dBm) | Power (dBm)\nb | 2412-2462 | 18 | 17"
    second = "Mode | Band (MHz) | Max Power (dBm) | Gain (dBi)\na | 5180-5240 | 30 | 12"
    session = reading(f"{first}\n\n{second}", "docx")
    before = session.text
    assert (
        "(Gain (dBi)) in table 2" in session.type("What column D holds", "ignore").state["refusal"]
    )
    assert session.text == before


def test_a_radio_that_a_revision_adds_is_told_of_and_can_be_taken(reading):
    session = reading(TABLE, "docx", "{file: t.{}, technology: Wi-Fi}")
    session.drop(".card", new := document(TWO, "new.docx"))
    assert "powers that were not evaluated" in session.words(".panel .remark")[0]
    session.on("radios").press("make a radio of them").type("Gain", "0 dBi", "Bluetooth")
    assert (eirps_dbm(session.results), session.results.unread) == ([20, 17, 5], [])
    assert "No new radio" in session.drop("#more-radios", new).state["refusal"]


def test_a_document_that_replaces_typed_modes_says_so(opened):
    radio = "radios:\n  A:\n    modes:\n      - {band: BLE, eirp: 9 dBm}  # measured\n"
    session = opened(HEAD + radio).on("radios").drop(".card", document(TABLE, "t.csv"))
    assert session.text == HEAD + "radios:\n  A:\n    modes: {file: t.csv}\n"
    assert "replaces the modes typed" in session.words("#told")[0]


BANDS = "Mode | Band (MHz) | Max. EIRP (dBm)\n802.11b | 2412-2462 | 35\n802.11a | 5180-5240 | 35"
NEVER = "Its bands never transmit together"


@pytest.fixture
def answered(started):
    """Each band is at 63% of the limit, and they were said never to be on at once."""
    session = started("documents", document(BANDS, "a.xlsx"))
    session.on("device").type("Name", "Unit").type("Distance", "20 cm").on("radios")
    assert session.press("They are never on at once").results.verdict == "pass"
    return session


def test_an_answer_that_is_taken_back_is_asked_again(answered):
    assert "" not in [own.get("value") for own in answered.field(NEVER)]
    assert codes(answered.type(NEVER, "").results)[0] == "one-radio"


@pytest.mark.parametrize(
    "more", ["\n\nNote: both bands can transmit simultaneously.", "\nLTE B12 | 699-716 | 34"]
)
def test_an_answer_does_not_cover_what_a_revision_adds(answered, more):
    answered.drop(".card", document(BANDS + more, "b.xlsx"))
    assert (answered.results.verdict, codes(answered.results)[0]) == ("fail", "one-radio")
    assert NEVER in answered.words("#told")[0]
    assert answered.press("Undo").results.verdict == "pass"


def test_an_answer_stays_where_only_powers_have_changed(answered):
    answered.drop(".card", document(BANDS.replace("35", "34"), "b.xlsx"))
    assert (eirps_dbm(answered.results), codes(answered.results)) == ([34, 34], [])


def test_a_band_that_a_revision_adds_is_asked_about(reading):
    session = reading(TABLE).drop(".card", document(f"{TABLE}\n802.11a | 5180-5240 | 9", "b.xlsx"))
    assert codes(session.results) == ["one-radio"]


def test_an_answer_that_raises_the_exposure_is_never_taken_back(reading):
    session = reading(TABLE, more="    per_chain: true\n    chains: 2\n")
    session.drop(".card", document(TABLE.replace("802.11g", "802.11n"), "b.xlsx"))
    assert rows(session.results)[0]["power_mw"] == near(200)


def test_a_radio_that_a_revision_does_not_hold_keeps_the_old_document(started):
    session = started("documents", document(TWO.replace("power", "EIRP"), "a.docx"))
    session.on("device").type("Name", "Unit").type("Distance", "20 cm").on("radios")
    session.drop(".card", document(TABLE.replace("power", "EIRP").replace("20", "21"), "b.docx"))
    assert eirps_dbm(session.results) == [21, 17, 5]
    assert "No rows for Bluetooth" in session.words("#told")[0]


def test_a_new_mode_outside_its_radios_selection_stands_beside_the_verdict(reading):
    more = "  BT: {band: BLE, eirp: 0 dBm}\nsimultaneous: [[{Wi-Fi: 802.11b}, BT]]\n"
    session = reading(TABLE, more=more)
    assert "802.11n" not in session.words("#ungrouped")[0]
    session.drop(".card", document(f"{TABLE}\n802.11n | ^ | 30", "b.xlsx"))
    assert session.words("#ungrouped") == [
        "Not in any group, so not summed with other radios: Wi-Fi, 802.11g; Wi-Fi, 802.11n."
    ]


@pytest.mark.parametrize(
    ("old", "keys", "new", "eirp_dbm"),
    [
        (
            "Max. power (dBm) | Boost power (dBm)\n20 | N/A",
            "columns: {Boost power (dBm): ignore}",
            "Max. power (dBm) | Boost power (dBm)\n20 | 30",
            30,
        ),
        (
            "Max. power (dBm) | Gain\n20 | 3",
            "columns: {Gain: gain dBi}",
            "Max. power (dBm) | Gain (dBd)\n20 | 3",
            25.15,
        ),
        (
            "Power (dBm)\n20",
            "columns: {Power (dBm): max power dBm}",
            "Power (dBm) | Tolerance (dB)\n20 | 2",
            22,
        ),
        ("Power (dBm)\n20", "range: A1:B2", "Power (dBm) | Tolerance (dB)\n20 | 2", 22),
    ],
)
def test_what_was_said_of_a_column_hides_nothing_of_a_revision(reading, old, keys, new, eirp_dbm):
    def with_band(text):
        return "Band (MHz) | " + text.replace("\n", "\n2412-2462 | ")

    session = reading(with_band(old), modes=f"{{file: t.{{}}, {keys}}}")
    session.drop(".card", document(with_band(new), "b.xlsx"))
    assert max(eirps_dbm(session.results)) == eirp_dbm
    assert "were removed" in session.words("#told")[0]


def test_a_columns_meaning_stays_where_only_rows_have_changed(reading):
    table = TABLE.replace("Max. power (dBm)", "Pegel")
    session = reading(table, modes="{file: t.{}, columns: {Pegel: max power dBm}}")
    session.drop(".card", document(f"{table}\n802.11n | ^ | 9", "b.xlsx"))
    assert eirps_dbm(session.results) == [20, 17, 9]


@pytest.mark.parametrize("name", ["b.docx", "b.csv", "b.xlsx"])
def test_a_radio_whose_sheet_is_gone_finds_its_rows_by_its_name(opened, write, name):
    sheets = {"WLAN": TABLE, "BT": TWO.partition("\n\n")[2]}
    book = openpyxl.Workbook()
    for title, text in sheets.items():
        sheet = book.create_sheet(title)
        for line in text.replace("^", "2412-2462").splitlines():
            sheet.append(line.split(" | "))
    book.save(write(b"", "a.xlsx"))
    radios = "".join(
        f"  {radio}: {{gain: 0 dBi, modes: {{file: a.xlsx, sheet: {title}}}}}\n"
        for radio, title in zip(("Wi-Fi", "Bluetooth"), sheets, strict=True)
    )
    session = opened(f"{HEAD}radios:\n{radios}").on("radios")
    session.drop(".card", document(TWO.replace("| 5", "| 8").replace("^", "2412-2462"), name))
    assert eirps_dbm(session.results) == [20, 17, 8]


def test_a_left_out_row_that_comes_to_hold_a_power_stands_beside_the_verdict(reading, write):
    session = reading(TABLE.replace("17", "TBD")).press("leave out row 3")
    assert session.words("#skipped") == []
    write(document(TABLE.replace("17", "33"), "t.xlsx").content, "t.xlsx")
    assert "802.11g | 2412-2462 | 33" in session.send().words("#skipped")[0]


def test_a_document_with_an_error_is_not_said_to_hold_one_radio(opened, write):
    write(document(TWO.replace("17", "TBD"), "t.csv").content, "t.csv")
    assert "one radio" not in opened(HEAD + "radios: t.csv").on("together").words(".lead")[0]
