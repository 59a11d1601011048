"""Writes the files that the manual's walks use. The companies are invented."""

from pathlib import Path

import openpyxl
from openpyxl.styles import Font

from mpe_report.report import weasy

FOLDER = Path(__file__).parent.parent / "practice"
HEAD = ("Radio", "Mode", "Frequency (MHz)", "Target (dBm)", "Tolerance (dB)", "Antenna gain (dB)")
BLUETOOTH = ("Bluetooth", "LE 1M", "2402-2480", 8, "±1", 1.5)
REVISIONS = {
    "a": {"802.11b": 20, "802.11g": 18},
    "b": {"802.11b": 22, "802.11g": 18, "802.11ax": 17},
}
# The second row's density is from 6 as the numeric gain; 6 dBi is 3.98, which gives 0.0792.
# The third is from 22 dBm, without its tolerance; 23 dBm gives 0.1580.
EXHIBIT = """
<style>
body { font: 10pt sans-serif } table { border-collapse: collapse; width: 100% }
td, th { border: 0.5pt solid; padding: 3pt; text-align: center }
</style>
<title>RF exposure evaluation</title>
<h1>RF exposure evaluation</h1>
<p>Example Compliance Ltd. Product: Wi-Fi range extender. FCC ID: XXX-EXT5.</p>
<p>The device is evaluated at a distance of 20 cm, against the MPE limits of 47 CFR 1.1310 for the
general population.</p>
<table>
<tr><th>Mode<th>Frequency (MHz)<th>Target power (dBm)<th>Tolerance (dB)<th>Antenna gain (dBi)
<th>Power density (mW/cm2)<th>Limit (mW/cm2)<th>Result
<tr><td>802.11a<td>5180<td>17<td>±1<td>6<td>0.0500<td>1.0<td>Pass
<tr><td>802.11n<td>5500<td>19<td>±1<td>6<td>0.1194<td>1.0<td>Pass
<tr><td>802.11ac<td>5745<td>22<td>±1<td>6<td>0.1255<td>1.0<td>Pass
</table>
"""


def write() -> None:
    FOLDER.mkdir(exist_ok=True)
    for revision, targets_dbm in REVISIONS.items():
        book = openpyxl.Workbook()
        sheet = book.active
        sheet.title = "Tune-up"
        sheet.append(HEAD)
        for mode, target_dbm in targets_dbm.items():
            sheet.append(("Wi-Fi", mode, "2412-2462", target_dbm, "±1", 3))
        sheet.append(BLUETOOTH)
        for cell in sheet[1]:
            cell.font = Font(bold=True)
            sheet.column_dimensions[cell.column_letter].width = 18
        book.save(FOLDER / f"tune-up-{revision}.xlsx")
    (FOLDER / "old-exhibit.pdf").write_bytes(weasy.write(EXHIBIT, pdfa=False)[0])
