"""Makes the sample PDFs, the practice files and the manual's pictures again: `make examples`."""

import contextlib
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import practice
import pypdfium2
from playwright.sync_api import Page, expect, sync_playwright

import mpe_report
from mpe_report import cli
from mpe_report.report import browser

HERE = Path(__file__).parent
ROOT = HERE.parent.parent
SAMPLES = ("gateway", "wearable", "earth-station", "outdoor-bridge-fails")
ACCESS_POINT = """
device: {name: Wi-Fi access point, model: AP-4, applicant: Example Networks Inc., fcc_id: XXX-AP4}
evaluation: {markets: [us, canada], distance: 20 cm}
radios:
  Wi-Fi 2.4 GHz: {gain: [2 dBi, 2 dBi], modes: tune-up.csv}
"""
TUNE_UP = """Mode,Frequency (MHz),Target (dBm),Tolerance (dB),Data rate
802.11n 2TX,2412-2462,24,±1,MCS0
802.11ax 2TX,2412-2462,26,±1,MCS0

Calibrated at each port.
"""


def render(device_file: Path, pdf: Path, market: str | None = None) -> None:
    results = mpe_report.evaluate(mpe_report.load(device_file), market=market)
    pdf.unlink(missing_ok=True)  # or it would be kept as a backup
    mpe_report.render(results, pdf, pdf_engine="weasyprint")


def page_picture(pdf: Path, name: str, top: float = 0, bottom: float = 1) -> None:
    """Of its first page, between these shares of the height."""
    page = pypdfium2.PdfDocument(pdf.read_bytes())[0].render(scale=1.5).to_pil()
    part = page.crop((0, page.height * top, page.width, page.height * bottom))
    part.save(HERE / name, optimize=True)


@contextlib.contextmanager
def editor(folder: Path, width: int, height: int, *arguments: str) -> Iterator[Page]:
    command = [sys.executable, "-m", "mpe_report", "edit", "--no-open", *arguments]
    server = subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True)
    try:
        with sync_playwright() as driver:
            chromium = driver.chromium.launch(executable_path=browser.find())
            page = chromium.new_page(viewport={"width": width, "height": height})
            page.goto(server.stdout.readline().split()[2])
            yield page
    finally:
        server.kill()
        server.communicate()


def picture(page: Page, name: str, height: int | None = None) -> None:
    page.wait_for_timeout(1000)  # for the appendix and its fonts
    size = page.viewport_size
    page.screenshot(
        path=HERE / name, clip=size | {"x": 0, "y": 0, "height": height or size["height"]}
    )


def tab(page: Page, name: str) -> None:
    page.get_by_role("tab", name=name).click()


def answer_dbi(page: Page) -> None:
    buttons = page.get_by_role("button", name="The gain is in dBi")
    for left in (1, 0):
        buttons.first.click()
        expect(buttons).to_have_count(left)


def front_pictures(folder: Path) -> None:
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    device_file, pdf = folder / "device.yaml", folder / "device.pdf"
    device_file.write_text(re.findall(r"(?s)```yaml.*?\n(.*?)```", readme)[0], encoding="utf-8")
    render(device_file, pdf)
    page_picture(pdf, "first-page.png")
    (folder / "access-point.yaml").write_text(ACCESS_POINT, encoding="utf-8")
    (folder / "tune-up.csv").write_text(TUNE_UP, encoding="utf-8")
    with editor(folder, 1360, 860, "access-point.yaml") as page:
        tab(page, "Radios")
        picture(page, "editor.png")


def walk_pictures(folder: Path) -> None:
    """Takes the steps of the walks, so it fails where they no longer work."""
    with editor(folder, 1200, 640) as page:
        picture(page, "walk-start.png", 390)
        page.get_by_label("Choose a tune-up document").set_input_files(folder / "tune-up-a.xlsx")
        tab(page, "Device")
        page.get_by_label("Distance").fill("20 cm")
        page.get_by_label("Name", exact=True).fill("Smart home hub")
        tab(page, "Radios")
        picture(page, "walk-question.png")
        answer_dbi(page)
        tab(page, "Transmit together")
        page.get_by_label("All the radios transmit together").check()
        page.get_by_role("button", name="Save", exact=True).click()
        page.get_by_label("File name").fill("hub")
        page.keyboard.press("Enter")
        expect(page.locator("#status")).to_have_text("Saved")
        render(folder / "hub.yaml", folder / "hub.pdf")
        page_picture(folder / "hub.pdf", "walk-report.png")
        tab(page, "Radios")
        page.get_by_label("New revision").first.set_input_files(folder / "tune-up-b.xlsx")
        expect(page.locator("#status")).to_have_text("Unsaved changes")
        tab(page, "Radios")
        answer_dbi(page)
        tab(page, "Changes")
        picture(page, "walk-changes.png")
    cli.run(["audit", str(folder / "old-exhibit.pdf"), "-o", str(folder / "note.pdf")])
    page_picture(folder / "old-exhibit.pdf", "walk-exhibit.png", 0.06, 0.33)
    page_picture(folder / "note.pdf", "walk-note.png", 0.04, 0.55)


def main() -> None:
    for name in SAMPLES:
        render(ROOT / "sample_inputs" / f"{name}.yaml", HERE / f"{name}.pdf")
    render(ROOT / "sample_inputs" / "gateway.yaml", HERE / "gateway-us.pdf", "us")
    practice.write()
    with tempfile.TemporaryDirectory() as folder:
        front_pictures(Path(folder))
        walk_pictures(shutil.copytree(practice.FOLDER, Path(folder, "practice")))


if __name__ == "__main__":
    main()
