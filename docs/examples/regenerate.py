"""Makes the sample PDFs and the README's pictures again: `make examples`."""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

import pypdfium2
from playwright.sync_api import sync_playwright

import mpe_report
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


def editor_picture(folder: Path) -> None:
    (folder / "access-point.yaml").write_text(ACCESS_POINT, encoding="utf-8")
    (folder / "tune-up.csv").write_text(TUNE_UP, encoding="utf-8")
    command = [sys.executable, "-m", "mpe_report", "edit", "--no-open", "access-point.yaml"]
    server = subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True)
    try:
        with sync_playwright() as driver:
            chromium = driver.chromium.launch(executable_path=browser.find())
            page = chromium.new_page(viewport={"width": 1360, "height": 860})
            page.goto(f"{server.stdout.readline().split()[2]}#radios")
            page.frame_locator("#appendix").locator("main").wait_for()
            page.wait_for_timeout(500)  # for the fonts
            page.screenshot(path=HERE / "editor.png")
    finally:
        server.kill()
        server.communicate()


def main() -> None:
    for name in SAMPLES:
        render(ROOT / "sample_inputs" / f"{name}.yaml", HERE / f"{name}.pdf")
    render(ROOT / "sample_inputs" / "gateway.yaml", HERE / "gateway-us.pdf", "us")
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    with tempfile.TemporaryDirectory() as folder:
        device_file, pdf = Path(folder, "device.yaml"), Path(folder, "device.pdf")
        device_file.write_text(re.findall(r"(?s)```yaml.*?\n(.*?)```", readme)[0], encoding="utf-8")
        render(device_file, pdf)
        page = pypdfium2.PdfDocument(pdf.read_bytes())[0].render(scale=1.5).to_pil()
        editor_picture(Path(folder))
    page.save(HERE / "first-page.png", optimize=True)


if __name__ == "__main__":
    main()
