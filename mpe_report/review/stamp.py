"""The version and fingerprint that a report carries, and finding them again in a PDF."""

import io
import logging
import re
from pathlib import Path
from typing import NamedTuple

from mpe_report.device.typed import Refusal
from mpe_report.engine.inputs import FINGERPRINT_DIGITS
from mpe_report.engine.results import Results
from mpe_report.errors import Location
from mpe_report.reading import files, limits
from mpe_report.reading.intake import Intake
from mpe_report.version import VERSION

_PATTERN = re.compile(
    rf"mpe-report\s*([0-9][\w.]*)\s*·\s*inputs\s*([0-9a-f]{{{FINGERPRINT_DIGITS}}})"
    r"(?:\s*\(([a-z-]+)\))?"
)


class Stamp(NamedTuple):
    version: str
    fingerprint: str
    market: str = ""  # of an exhibit for one market, whose inputs alone the fingerprint covers

    def __str__(self) -> str:
        market = f" ({self.market})" if self.market else ""
        return f"mpe-report {self.version} · inputs {self.fingerprint}{market}"


def stamp_of(results: Results) -> Stamp:
    market = results.device.market
    return Stamp(VERSION, results.fingerprint, market.key if market else "")


def read_stamps(path: Path) -> list[Stamp]:
    """From the metadata or, in a PDF that was merged or printed again, from the footers."""
    import pypdf

    logging.getLogger("pypdf").setLevel(logging.CRITICAL)
    intake = Intake()
    with intake.placing(Location(str(path))):
        content = files.read_bytes(path, limits.REPORT_BYTES, intake)
        try:
            reader = pypdf.PdfReader(io.BytesIO(content))
            found = _PATTERN.findall((reader.metadata and reader.metadata.creator) or "")
            found = found or [
                m for page in reader.pages for m in _PATTERN.findall(page.extract_text())
            ]
        except Exception:  # pypdf raises many kinds on a damaged file
            fix = "name the PDF first and its device file second; export a Word document to PDF"
            raise Refusal(f"this cannot be read as a PDF: {fix}") from None
        if not found:
            raise Refusal("this PDF carries no fingerprint, so mpe-report did not make it")
        return [Stamp(*match) for match in dict.fromkeys(found)]
    raise intake.error()
