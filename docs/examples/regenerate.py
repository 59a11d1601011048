"""Makes the sample PDFs and the README's picture again: `make examples`."""

import re
import tempfile
from pathlib import Path

import pypdfium2

import mpe_report

HERE = Path(__file__).parent
ROOT = HERE.parent.parent
SAMPLES = ("gateway", "wearable", "outdoor-bridge-fails")


def render(device_file: Path, pdf: Path, market: str | None = None) -> None:
    results = mpe_report.evaluate(mpe_report.load(device_file), market=market)
    pdf.unlink(missing_ok=True)  # or it would be kept as a backup
    mpe_report.render(results, pdf, pdf_engine="weasyprint")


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
    page.save(HERE / "first-page.png", optimize=True)


if __name__ == "__main__":
    main()
