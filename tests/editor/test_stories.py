"""Whole tasks in a real browser, without the YAML tab.

At 20 cm, 4πR² is 5026.5 cm², and above 1500 MHz the US limit is 1 mW/cm².
"""

import io
import re
import zipfile

from playwright.sync_api import expect

from editing import document, downloaded, drop, open_tab
from helpers import SAMPLES, near, pdf_text

PROCEDURE = """
Tune-up procedure for the AP-4 access point

Mode | Frequency (MHz) | Target (dBm) | Tol. (dB) | Data rate
802.11b | 2412-2462 | 24 | ±1 | 1 Mbps
802.11g | ^ | 23 | ±1 | 6 Mbps
802.11ax 4TX | ^ | {} | ±1 | MCS0

Calibrated at each port.
"""


def verdict(page, market="United States"):
    return page.get_by_role("region", name=market)


def save_as(page, name):
    page.get_by_role("button", name="Save", exact=True).click()
    page.get_by_label("File name").fill(name)
    page.keyboard.press("Enter")
    expect(page.locator("#status")).to_have_text("Saved")


def test_from_a_word_tune_up_procedure_to_a_pdf(serve, page, run, write):
    served, procedure = serve(), document(PROCEDURE.format(22), "AP-4 tune-up.docx")
    page.goto(served.address)
    drop(page.get_by_role("heading", name="From a tune-up document"), procedure)
    expect(page.get_by_role("cell", name="24", exact=True)).to_have_attribute("title", "Used")
    page.get_by_label("Gain", exact=True).fill("3 dBi; 3 dBi; 3 dBi; 3 dBi")
    open_tab(page, "Device")
    page.get_by_label("Name", exact=True).fill("Access point")
    page.get_by_label("Distance").fill("20 cm")

    # 25 dBm at each of four ports is 31.02 dBm, and four of 3 dBi are 9.02 dBi: 10,095 mW.
    expect(verdict(page)).to_contain_text("Does not comply at 20 cm: 200.8% of the limit")
    expect(verdict(page)).to_contain_text("It would pass at 28.4 cm, or with 3.03 dB less power")
    page.get_by_role("button", name="The result depends on a question").click()
    expect(page.get_by_text("Calibrated at each port.", exact=True).last).to_have_class(
        "fate-doubt"
    )
    page.get_by_role("button", name="It is the total").click()
    # 25 dBm and 9.02 dBi are 2524 mW.
    expect(verdict(page)).to_contain_text("Complies at 20 cm: 50.2% of the limit")
    expect(page.frame_locator("#appendix").locator("main")).to_contain_text("0.5021")

    save_as(page, "access-point")
    name, pdf = downloaded(page, "Download PDF")
    assert name == "access-point.pdf"
    assert "0.5021" in pdf_text(pdf)
    device = served.folder / "access-point.yaml"
    assert "    per_chain: false\n" in device.read_text("utf-8")
    assert (served.folder / procedure.name).read_bytes() == procedure.content
    [result] = run("check", device, "--json").json
    ratios = [row["ratio"] for row in result["assessments"][0]["rows"]]
    assert (result["doubts"], ratios) == ([], near([0.5021, 0.3988, 0.3168], 1e-3))
    assert run("verify", write(pdf, "issued.pdf"), device).status == 0


def test_a_device_typed_from_nothing(serve, page, run):
    served = serve()
    page.context.grant_permissions(["clipboard-write"])
    page.goto(served.address)
    page.get_by_role("button", name="New device").click()
    page.get_by_label("Canada").check()
    page.get_by_label("Distance").press_sequentially("20")
    expect(page.get_by_label("Distance")).to_have_accessible_description(re.compile("unit"))
    page.keyboard.type(" cm")
    page.get_by_label("Name", exact=True).fill("Sensor hub")

    open_tab(page, "Radios")
    page.get_by_label("Radio name").fill("Wi-Fi")
    page.get_by_label("Name, row 1").click()
    for cell in ("802.11b", "2412-2462 MHz", "19 ± 1 dBm"):
        page.keyboard.type(cell)
        page.keyboard.press("Tab")
    page.keyboard.type("0 dBi")
    expect(page.get_by_label("Name, row 2")).to_be_visible()
    page.keyboard.press("Enter")
    for _ in range(3):
        page.keyboard.press("ArrowLeft")
    expect(page.get_by_label("Name, row 2")).to_be_focused()
    rows = "802.11g\t2412-2462 MHz\t17\t0 dBi\r\n802.11n\t2412-2462 MHz\t16\t0 dBi\r\n"
    page.evaluate("(rows) => navigator.clipboard.writeText(rows)", rows)
    page.keyboard.press("Control+V")
    page.get_by_role("button", name="Power in dBm").click()
    expect(page.get_by_label("Power, row 3")).to_have_value("16 dBm")
    expect(page.get_by_role("table", name="Results of Wi-Fi")).to_contain_text("2.0%")

    open_tab(page, "Antennas")
    page.get_by_role("button", name="Add an antenna").click()
    expect(page.get_by_label("Antenna name")).to_be_focused()
    page.keyboard.type("chip")
    page.get_by_label("Gain").fill("10 dBi")
    open_tab(page, "Radios")
    page.get_by_role("button", name="Add a radio").click()
    expect(page.get_by_label("Radio name").last).to_be_focused()
    page.keyboard.type("Bluetooth")
    second = page.get_by_role("region", name="Bluetooth")
    for column, value in {"Band": "BLE", "Power": "10 dBm", "Antenna": "chip"}.items():
        second.get_by_label(f"{column}, row 1").fill(value)
    open_tab(page, "Transmit together")
    page.get_by_label("Only these groups").check()
    expect(page.get_by_role("checkbox", name="Bluetooth")).to_be_checked()
    expect(verdict(page)).to_contain_text("4.0% of the limit")  # 100 mW and 100 mW

    open_tab(page, "Report")
    page.get_by_role("button", name="New lab profile").click()
    page.locator("#lab").get_by_label("Name", exact=True).fill("Example Lab")
    page.get_by_label("Choose a logo").set_input_files(SAMPLES / "lab-logo.svg")
    expect(page.frame_locator("#appendix").locator("img")).to_be_visible()
    save_as(page, "hub")

    page.get_by_label("Markets to download").select_option("each")
    name, content = downloaded(page, "Download Word")
    assert zipfile.ZipFile(io.BytesIO(content)).namelist() == ["hub-us.docx", "hub-canada.docx"]
    page.get_by_label("Markets to download").select_option("canada")
    name, pdf = downloaded(page, "Download PDF")
    assert name == "hub-canada.pdf"
    assert ("Example Lab" in pdf_text(pdf), "1.1310" in pdf_text(pdf)) == (True, False)
    [result] = run("check", served.folder / "hub.yaml", "--json").json
    assert (result["verdict"], result["warnings"]) == ("pass", [])
    assert result["assessments"][0]["simultaneous"][0]["sum"] == near(200 / 5026.5)


REVISED = """# Checked against the grant.
device: {name: Access point}   # as on the label
evaluation: {markets: us, distance: 20 cm}
radios:
    Wi-Fi:
        gain: &peak 3 dBi
        modes: rev-a.xlsx  # from the maker
    Bluetooth: {band: BLE, power: 0 dBm, gain: *peak}
simultaneous: none
"""
TABLE = "Mode | Band (MHz) | Max. power (dBm)\n802.11b | 2412-2462 | {}\n{} | 2412-2462 | 15"


def test_a_revision(serve, page, run, write):
    old = document(TABLE.format(27, "802.11g"), "rev-a.xlsx")
    device = write(REVISED, "work/ap.yaml")
    write(old.content, "work/rev-a.xlsx")
    page.goto(serve().address)
    page.get_by_role("link", name="ap.yaml").click()
    expect(verdict(page)).to_contain_text("19.9%")
    open_tab(page, "Radios")
    # The maker has kept the file's name.
    new = document(TABLE.format(37, "802.11n"), "rev-a.xlsx")
    drop(page.get_by_role("region", name="Wi-Fi", exact=True), new)

    changes = page.get_by_role("tabpanel", name="Changes")
    expect(changes).to_contain_text("from “Complies” to “Does not comply”")
    expect(changes).to_contain_text("Modes removed Wi-Fi, 802.11g Modes added Wi-Fi, 802.11n")
    expect(changes.get_by_role("table", name="Changed inputs")).to_contain_text("27 dBm 37 dBm")
    expect(verdict(page)).to_contain_text("198.9%")
    assert device.read_text("utf-8") == REVISED
    page.keyboard.press("Control+Z")
    expect(verdict(page)).to_contain_text("19.9%")
    page.get_by_role("button", name="Redo").click()
    page.keyboard.press("Control+S")
    expect(page.locator("#told")).to_contain_text("Saved ap.yaml")

    assert device.read_text("utf-8") == REVISED.replace("rev-a.xlsx", "rev-a-2.xlsx")
    assert (device.parent / "rev-a.xlsx").read_bytes() == old.content
    [result] = run("check", device, "--json").json
    assert result["assessments"][0]["rows"][0]["ratio"] == near(10_000 / 5026.5)
