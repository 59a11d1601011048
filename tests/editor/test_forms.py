"""Fields and grids, without a browser."""

import collections

import pytest
import yaml

from editing import TABS, Session
from helpers import SAMPLE_NAMES, SAMPLES, near, rows, sums
from mpe_report.device.fields import LINE, Keys, key
from mpe_report.device.mode_keys import AntennaKeys, ModeKeys
from mpe_report.device.sections import Evaluation, Identity, Lab, Line, ReportOptions
from mpe_report.editor.declared import Control, keys_of
from mpe_report.editor.edits.edit import Upload
from mpe_report.editor.shapes import Shape, as_text, from_text
from mpe_report.rules import MARKETS

HEAD = "device: {name: Unit}\nevaluation: {markets: us, distance: 20 cm}\n"
ONE = HEAD + "radios:\n  Wi-Fi: {band: 2412-2462 MHz, power: 20 dBm, gain: 0 dBi}\n"
BLANK = HEAD + "radios:\n  Wi-Fi: {}\n"
THREE = HEAD + (
    "antennas:\n  chip: {gain: 0 dBi}\n"
    "radios:\n"
    "  A: {band: LTE B2/66, power: 20 dBm, antenna: chip}\n"
    "  B:\n    modes:\n      - {band: BLE, power: 20 dBm, antenna: {any_of: [chip]}}\n"
    "  C: {band: BLE, eirp: 20 dBm}\n"
)


def stored(session, *route):
    value = yaml.load(session.text, yaml.BaseLoader)
    for step in route:
        value = value[step]
    return value


@pytest.mark.parametrize("name", SAMPLE_NAMES)
def test_every_sample_shows_whole_and_retyping_it_changes_nothing(name):
    session = Session(SAMPLES, SAMPLES / f"{name}.yaml")
    session.workspace.remember = lambda: None
    before = session.text
    for tab in TABS[:5]:
        ids = collections.Counter(own.get("id") for own in session.on(tab).all("[id]"))
        assert ids.most_common(1)[0][1] == 1
        for field in session.all("input[data-edit][value]:not([type]):not([value=''])"):
            session.send(**yaml.safe_load(field.get("data-edit")) | {"value": field.get("value")})
            assert (session.state["refusal"], session.text) == ("", before)
    assert session.results


@pytest.mark.parametrize("model", [Identity, Evaluation, ReportOptions, Lab, AntennaKeys, ModeKeys])
def test_each_choice_and_example_of_a_field_is_one_that_its_reader_takes(model):
    for own in keys_of(model).values():
        assert own.help
        assert [own.chosen(one) for one in own.choices if one != "unknown"] == [
            [one] for one in own.choices if one != "unknown"
        ]
        for example in own.example.strip("`").split("` or `") * bool(own.example):
            own.reader.read(from_text(example, own.shape))


def test_fields_come_from_the_declarations():
    class Dish(Keys):
        feed_type: Line = key("The kind of feed.", "horn")

    [own] = keys_of(Dish).values()
    assert (own.label, own.help, own.reader) == ("Feed type", "The kind of feed.", LINE)
    markets = keys_of(Evaluation)["markets"]
    assert (markets.control, markets.choices) == (Control.CHECKS, tuple(MARKETS))


@pytest.mark.parametrize(
    ("shape", "text", "value"),
    [
        (Shape.SEVERAL, "20 dBm; 17,5 dBm", ["20 dBm", "17,5 dBm"]),
        (Shape.PAIRS, "2.4 GHz: 2 dBi; 5 GHz: 3 dBi", {"2.4 GHz": "2 dBi", "5 GHz": "3 dBi"}),
        (Shape.PAIRS, "5 GHz: 9 dBi; 5 GHz: 3 dBi", "5 GHz: 9 dBi; 5 GHz: 3 dBi"),
        (Shape.PAIRS, "[{5 GHz: 1 dBi}, 2 dBi]", [{"5 GHz": "1 dBi"}, "2 dBi"]),
        (Shape.SEVERAL, "[17,5 dBm]", "[17,5 dBm]"),
        (Shape.SEVERAL, "[17 dBm] # +2 dB", "[17 dBm] # +2 dB"),
        (Shape.ANTENNAS, "a + b or c", {"any_of": [["a", "b"], "c"]}),
        (Shape.ANTENNAS, "[left or right, b]", ["left or right", "b"]),
        (Shape.LINES, "1 Road; Unit 2\nTown", ["1 Road; Unit 2", "Town"]),
        (Shape.TEXT, "[draft]", "[draft]"),
    ],
)
def test_a_value_and_its_text(shape, text, value):
    assert (from_text(text, shape), as_text(value, shape)) == (value, text)


@pytest.mark.parametrize(
    ("content", "tab", "label", "words"),
    [
        (ONE.replace("20 cm", "20"), "device", "Distance", "unit"),
        (ONE.replace(", distance: 20 cm", ""), "device", "Distance", "Fill in the separation"),
        (ONE.replace("name: Unit", "model: U"), "device", "Name", "Fill in the product's name"),
        (ONE.replace("us,", "mars,"), "device", "Markets", "not a market"),
        (ONE.replace("name: Unit", "name: U, Colour: red"), "device", "Colour", "not a key"),
        (ONE.replace("20 dBm", "20"), "radios", "Power", "unit"),
        (ONE.replace(", gain: 0 dBi", ""), "radios", "Gain, row 1", "antenna's gain"),
        (BLANK, "radios", "Band, row 1", "Fill in the band"),
        (THREE.replace("[chip]", "[chap]"), "radios", "Antenna, row 1", "did you mean chip"),
        (THREE.replace("{gain: 0 dBi}", "{type: PCB}"), "antennas", "Gain", "Fill in the peak"),
        (ONE + "report:\n  history:\n  - revision: A\n", "report", "Change, row 1", "Fill in"),
        (ONE + "report: {lab: {footer: x}}", "report", "Name", "Fill in the lab's name"),
        (ONE + "report: {lab: lab.yaml}", "report", "Accent color", "not a color"),
        (ONE + "report: {lab: none.yaml}", "report", "Lab profile", "no file"),
    ],
)
def test_an_error_stands_at_its_field(opened, write, content, tab, label, words):
    write("name: Lab\naccent: blue\n", "lab.yaml")
    session = opened(content).on(tab)
    within = "B" if label.startswith("Antenna,") else None
    assert words in " ".join(session.remarks_at(label, within))
    assert "to fix" in session.words(f"#tab-{tab}")[0]
    assert session.words("#cards section, .share") == []


def test_a_mistake_in_the_yaml_is_shown_at_its_line_and_can_be_undone(opened):
    session = opened(ONE).on("yaml")
    session.send(action="text", value=ONE.replace("{name: Unit}", "{name: Unit"))
    assert session.words("#yaml-remarks button")
    assert "YAML has a mistake" in session.on("radios").words(".panel")[0]
    assert session.press("Undo").text == ONE


def test_a_field_that_is_emptied_and_typed_again_keeps_its_line(opened):
    text = "device:\n  model: A  # as on the label\n  name: Unit\n" + ONE.partition("\n")[2]
    session = opened(text)
    for typed in ("", "B", "B2"):
        session.type("Model", typed, burst="one")
    assert session.text == text.replace("A  #", "B2  #")
    assert session.press("Undo").text == text


def test_a_radio_that_is_one_mode_keeps_it_when_another_is_added(opened):
    session = opened(ONE).on("radios")
    assert session.field("Power, row 1").get("placeholder") == "20 dBm"
    session.type("Power, row 2", "10 dBm")
    assert [row["power_mw"] for row in rows(session.results)] == near([100, 10])


def test_a_setting_is_added_from_the_menu_and_stays_while_it_is_empty(opened):
    session = opened(ONE).on("radios").reveal("Duty cycle").type("Duty cycle", "50%")
    assert rows(session.results)[0]["eirp_mw"] == near(50)
    assert session.type("Duty cycle", "").text == ONE
    assert session.field("Duty cycle").get("value") == ""


def test_the_general_tier_is_ticked_while_it_is_the_default(opened):
    boxes = opened(ONE).field("Exposure").cssselect("[checked]")
    assert [box.get("value") for box in boxes] == ["general"]


def test_new_names_are_followed_by_all_that_uses_them(opened):
    session = opened(THREE + "simultaneous: [{a: LTE B2}, B]\nreport: {max_gain_table: [A]}\n")
    session.on("radios").type("Radio name", "LTE: main", "A")
    session.on("antennas").type("Antenna name", "PCB")
    assert sums(session.results)[0]["radios"] == ["LTE: main", "B"]
    assert list(session.results.device.antennas) == ["PCB"]
    before = session.text
    assert "is taken" in session.on("radios").type("Radio name", "c", "B").state["refusal"]
    assert session.text == before


def test_a_radio_that_is_removed_leaves_its_groups(opened):
    session = opened(THREE + "simultaneous:\n- [A, B, C]\n- [A, {B: BLE}]\n").on("radios")
    assert stored(session.press("Remove the radio A"), "simultaneous") == [["B", "C"]]


def test_groups_are_ticked_with_some_of_a_radios_bands(opened):
    session = opened(THREE).on("together").type("Which radios transmit together?", "groups")
    session.type("Modes or bands of A in group 1", "LTE B2")
    second_carrier = session.all('[aria-label="Modes or bands of A in group 1"]')[1]
    session.send(**yaml.safe_load(second_carrier.get("data-edit")), value="LTE B66")
    session.send(**yaml.safe_load(session.all("[type=checkbox]")[-1].get("data-edit")))
    assert stored(session, "simultaneous") == [[{"A": "LTE B2"}, "B", {"A": "LTE B66"}]]
    assert sums(session.results)[0]["sum"] == near(300 / 5026.5)
    assert session.words("#alone") == ["Not in any group, so not summed with other radios: C."]
    assert session.press("Add a group").words(".remark", "Group 2") == [
        "Tick two or more radios, or remove the group."
    ]


def test_pasted_rows_fill_the_columns_from_the_cell_on(opened):
    session = opened(ONE).on("radios").paste("Band, row 2", 'BLE\t"9,5 dBm"\t\t\r\nLTE B2\t1 W\r\n')
    modes = [{}, {"band": "BLE", "power": "9,5 dBm"}, {"band": "LTE B2", "power": "1 W"}]
    assert stored(session, "radios", "Wi-Fi", "modes") == modes


def test_a_pasted_cell_without_a_column_stops_the_paste(opened):
    session = opened(BLANK).on("radios").paste("Power, row 1", "17 dBm\t2 dBi\t+2 dB\n")
    assert ("no column for +2 dB" in session.state["refusal"], session.text) == (True, BLANK)


def test_pasted_headers_name_the_columns_and_give_the_units(opened):
    pasted = "Gain (dBi)\tMode\tFrequency (MHz)\tTarget (dBm)\tTol. (dB)\n0\tb\t2412-2462\t19\t±1"
    session = opened(BLANK).on("radios").paste("Name, row 1", pasted)
    assert session.field("Power, row 1").get("value") == "19 dBm"
    assert rows(session.results)[0]["eirp_mw"] == near(100)


@pytest.mark.parametrize(
    "pasted",
    [
        "Mode\tBand (MHz)\tAnt 1 (dBm)\tAnt 2 (dBm)\nb\t2412-2462\t20\t20",
        "Mode\tBand (MHz)\tMax. power per chain (dBm)\nn 2TX\t2412-2462\t20",
        "Mode\tBand (MHz)\tMax. power (dBm)\nn 2TX\t2412-2462\t20\nPowers are per chain.",
    ],
)
def test_pasted_rows_that_say_more_than_a_grid_can_are_read_as_a_table(opened, pasted):
    session = opened(BLANK).on("radios").paste("Name, row 1", pasted).type("Gain", "0 dBi")
    assert rows(session.results)[0]["power_mw"] == near(200)
    session = opened(ONE, "other.yaml").on("radios").paste("Name, row 2", pasted)
    assert (session.state["refusal"].startswith("Nothing was pasted"), session.text) == (True, ONE)


def test_a_lab_profile_is_edited_in_its_own_file(opened, write, tmp_path):
    lab = write("# Ours.\nName:  Old  # legal name\n", "lab.yaml")
    session = opened(ONE, "jobs/device.yaml").on("report").type("Lab profile", "../lab.yaml")
    session.type("Name", "New").type("Role, row 1", "Approved by")
    assert "not a PNG" in session.drop("#lab", Upload("logo.png", b"text")).state["refusal"]
    session.drop("#lab", Upload("logo.svg", (SAMPLES / "lab-logo.svg").read_bytes()))
    assert (session.results.device.lab.name, bool(session.results.device.logo)) == ("New", True)
    assert "Old" in lab.read_text()
    session.press("Save")
    assert lab.read_text() == (
        "# Ours.\nName:  New  # legal name\nsignatories:\n  - {role: Approved by}\nlogo: logo.svg\n"
    )
    assert sorted(path.name for path in tmp_path.iterdir()) == ["jobs", "lab.yaml", "logo.svg"]
    assert session.press("Undo").press("Save").results.device.logo is None


def powers(*dbm):
    rows = "".join(f"    - {{name: m{n}, power: {own} dBm}}\n" for n, own in enumerate(dbm))
    return f"{HEAD}radios:\n  A:\n    band: BLE\n    gain: 0 dBi\n    modes:\n{rows}"


def test_a_blank_pasted_cell_keeps_its_row(opened):
    session = opened(powers(1, 40, 3)).on("radios").paste("Power, row 1", "9 dBm\r\n\r\n8 dBm\r\n")
    found = [mode.get("power") for mode in stored(session, "radios", "A", "modes")]
    assert (found, session.results) == (["9 dBm", None, "8 dBm"], None)


def test_quotes_in_pasted_cells_make_no_rows(opened):
    pasted = '"two\nlines"\n5" whip\n"Hi" mode\n'
    session = opened(powers(1, 2, 3)).on("radios").paste("Name, row 1", pasted)
    assert [row["mode"] for row in rows(session.results)] == ["two lines", '5" whip', '"Hi" mode']


def test_columns_stand_in_the_order_of_a_labs_table(opened):
    session = opened(powers(1).replace("m0,", "m0, markets: us, tolerance: 1 dB,")).on("radios")
    assert session.words(".grid th")[:6] == [
        "Name",
        "Band",
        "Power",
        "Tolerance",
        "Gain",
        "Markets",
    ]


@pytest.mark.parametrize("name", ["Boost", ""])
def test_a_mode_that_is_renamed_stays_in_its_group(opened, name):
    text = powers(30, 0).replace("m0", "High").replace("m1", "High eco")
    text += "  B: {band: BLE, eirp: 30 dBm}\nsimultaneous: [[{A: High}, B]]\n"
    session = opened(text).on("radios").type("Name, row 1", name, "A")
    assert sums(session.results)[0]["sum"] == near(2000 / 5026.5)


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("none", [["A", "Radio 1"], ["B", "Radio 1"], ["C", "Radio 1"]]),
        ("[A, B]", [["A", "B", "Radio 1"], ["C", "Radio 1"]]),
        ("[[A, B, C]]", [["A", "B", "C", "Radio 1"]]),
        ("all", "all"),
    ],
)
def test_a_new_radio_transmits_with_all_others_until_it_is_unticked(opened, before, after):
    session = opened(f"{THREE}simultaneous: {before}\n").on("radios").press("Add a radio")
    assert stored(session, "simultaneous") == after


def test_a_new_radio_says_nothing_of_groups_where_the_file_does_not(opened):
    assert "simultaneous" not in opened(ONE).on("radios").press("Add a radio").text


def test_a_setting_that_every_row_replaces_is_said_to_be_unused(opened):
    session = opened(powers(1, 2).replace("gain: 0 dBi", "gain: 0 dBi\n    eirp: 9 W")).on("radios")
    assert (
        "EIRP is not used, because every row below has its own Power."
        in session.words(".card .remark")[0]
    )


def test_ticking_a_market_keeps_those_that_rules_named(opened):
    session = opened(ONE.replace("markets: us", "rules: [ised]"))
    assert [box.get("value") for box in session.field("Markets").cssselect("[checked]")] == [
        "canada"
    ]
    assert stored(session.type("Markets", "canada;eu"), "evaluation") == {
        "distance": "20 cm",
        "markets": ["canada", "eu"],
    }


def test_a_measured_field_has_the_share_that_the_appendix_prints(opened):
    coil = "{band: 111-205 kHz, e_field: 3 V/m @ 20 cm, h_field: 0.45 A/m @ 20 cm}"
    session = opened(f"{HEAD}radios: {{Coil: {coil}}}").on("radios")
    assert "The highest measured field is 27.6% of its limit" in session.words("#cards")[0]  # 1.63
    assert set(session.words(".share")) == {"27.6%"}


def test_a_low_ratio_is_not_shown_for_a_market_that_has_a_mode_without_one(opened):
    text = ONE.replace("us, distance: 20 cm", "canada, distance: 5 mm").replace("20 dBm", "0 dBm")
    text += "  Radar: {band: 60 GHz, power: 0 dBm, gain: 0 dBi}\nsimultaneous: none\n"
    [card] = opened(text).words("#cards p")
    assert card.startswith("Further evaluation is required at 5 mm.")


def test_a_share_of_a_threshold_is_not_called_a_share_of_the_limit(opened):
    text = ONE.replace("20 cm", "5 mm").replace("20 dBm", "0 dBm")
    text += "  LTE: {band: LTE B2, power: 23 dBm, gain: 0 dBi, sar: 0.1 W/kg}\nsimultaneous: none\n"
    assert "of the limit or threshold" in opened(text).words("#cards p")[0]


@pytest.mark.parametrize(
    ("power", "distance", "share"),
    [("20 dBm", "5 cm", "31.8%, to be evaluated"), ("40 dBm", "20 cm", "198.9%, not met")],
)
def test_only_a_mode_that_fails_is_called_not_met(opened, power, distance, share):
    text = ONE.replace("markets: us", "rules: fcc").replace("20 cm", distance)
    assert set(opened(text.replace("20 dBm", power)).on("radios").words(".share")) == {share}
