"""Whole-process timings against the targets in docs/performance.md. Linux and macOS only."""

import compileall
import os
import platform
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import openpyxl

BIN = Path(sys.executable).parent
ROUNDS, LONG_ROUNDS = 15, 3
SIZES = (8, 50, 500)
BANDS = ("2412-2462 MHz", "U-NII-1", "LTE B2", "LTE B12")
Command = list[str | Path]
# Linked fonts, as our own PDF step has them: embedded ones would slow the floor and flatter us.
WRITE_FLOOR = """
import sys, pathlib, mpe_report
from mpe_report.report import assets, outputs
results = mpe_report.evaluate(mpe_report.load(sys.argv[1]))
html = outputs.page(results, outputs.Options(), lambda font: assets.font_paths()[font].as_uri())
pathlib.Path(sys.argv[2]).write_text(html, encoding="utf-8")
"""
TIME_AN_EDIT = """async (field, value) => {
    const appendix = document.getElementById("appendix").contentDocument.body;
    const start = performance.now();
    field.value = value;
    field.dispatchEvent(new Event("input", { bubbles: true }));
    const changes = { subtree: true, childList: true, characterData: true };
    await new Promise((changed) => new MutationObserver(changed).observe(appendix, changes));
    await new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn)));
    return performance.now() - start;
}"""


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    rounds_s: tuple[float, ...] = ()


def device(modes: int, name: str = "Benchmark gateway") -> bytes:
    """Two radios that transmit together, each with half of the modes."""
    lines = [f"device: {{name: {name}, fcc_id: XXX-B1}}", "evaluation: {distance: 20 cm}"]
    lines += ["simultaneous: all", "radios:"]
    for radio, bands in (("Wi-Fi", BANDS[:2]), ("Cellular", BANDS[2:])):
        lines += [f"  {radio}:", "    gain: 2 dBi", "    modes:"]
        lines += [
            f"      - {{name: Mode {n}, band: {bands[n % 2]}, power: {15 + n % 7} ± 1 dBm}}"
            for n in range(modes // 2)
        ]
    return "\n".join(lines).encode()


def tabled(folder: Path, rows: int) -> Path:
    """A device whose modes come from a workbook, with many bands, powers and gains."""
    name, book = f"rows-{rows}", openpyxl.Workbook()
    book.active.append(("Band", "Mode", "Target power (dBm)", "Tolerance (dB)", "Gain (dBi)"))
    for n in range(rows):
        band = f"LTE B{(2, 4, 5, 7, 12, 13, 25, 26, 41, 66, 71)[n % 11]}"
        book.active.append((band, f"QPSK, setting {n}", 15 + n % 97 / 10, 1, n % 29 / 10))
    book.save(folder / f"{name}.xlsx")
    head = "device: {name: Benchmark module}\nevaluation: {distance: 20 cm}\n"
    (file := folder / f"{name}.yaml").write_text(f"{head}radios: {{LTE: {{modes: {name}.xlsx}}}}")
    return file


def lab_report(pages: int) -> str:
    """HTML of a lab's report: a table of readings on each page, and the exhibit near its end."""

    def table(head: str, rows: list[str]) -> str:
        lines = ("<tr><td>" + line.replace("|", "<td>") for line in (head, *rows))
        return f"<table>{''.join(lines)}</table>"

    readings = table(
        "Frequency (MHz)|Level (dBuV/m)|Limit (dBuV/m)|Margin (dB)|Power density (dBm/3kHz)",
        [f"{30 + 27.3 * n:.2f}|{31 + n % 9}.4|54.0|{22 - n % 9}.6|-1{n % 7}.25" for n in range(35)],
    )
    results = table(
        "Mode|Frequency (MHz)|Power (dBm)|Gain (dBi)|Power density (mW/cm2)|Limit (mW/cm2)",
        [f"802.11b|{2412 + 5 * n}|20.00|0.00|0.0199|1.0" for n in range(11)],
    )
    parts = [f"<h2>Radiated emissions at 3 m, plot {n}</h2>{readings}" for n in range(pages - 1)]
    parts.insert(-5, f"<h2>RF exposure, 47 CFR 1.1310, at a distance of 20 cm</h2>{results}")
    style = "body { font-size: 9pt } h2 { break-before: page } td { border: 0.5pt solid }"
    return f"<style>{style} table {{ border-collapse: collapse }}</style>{''.join(parts)}"


def run(command: Command) -> Cost:
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    if status:
        raise SystemExit(f"failed: {command}")
    return Cost(seconds, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024))


def medians(commands: dict[str, Command], rounds: int) -> dict[str, Cost]:
    """In turn, so that a busy moment weighs on every side alike."""
    costs = [[run(command) for command in commands.values()] for _ in range(rounds)]
    found = {}
    for name, own in zip(commands, zip(*costs, strict=True), strict=True):
        seconds, megabytes, _ = zip(*own, strict=True)
        found[name] = Cost(statistics.median(seconds), statistics.median(megabytes), seconds)
    return found


def preview_seconds(file: Path, chromium: str) -> float:
    """From a save until the open page shows it."""
    from playwright.sync_api import sync_playwright

    command: Command = [BIN / "mpe-report", "preview", file, "--no-open"]
    seconds = []
    with subprocess.Popen(command, stdout=subprocess.PIPE) as server, sync_playwright() as driver:
        try:
            assert server.stdout
            page = driver.chromium.launch(executable_path=chromium).new_page(bypass_csp=True)
            page.goto(server.stdout.readline().split()[2].decode())
            for number in range(ROUNDS):
                time.sleep(0.7)
                start = time.perf_counter()
                file.write_bytes(device(8, f"Save {number}"))
                page.wait_for_function(f"document.title.includes('Save {number}')")
                seconds.append(time.perf_counter() - start)
        finally:
            server.kill()
    return statistics.median(seconds)


def editor_seconds(file: Path, chromium: str) -> float:
    """From a keystroke in a mode's power until the page is drawn with its verdict and appendix."""
    from playwright.sync_api import sync_playwright

    command: Command = [BIN / "mpe-report", "edit", file, "--no-open", "--port", "0"]
    quiet = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    seconds = []
    with subprocess.Popen(command, **quiet) as server, sync_playwright() as driver:
        try:
            assert server.stdout
            page = driver.chromium.launch(executable_path=chromium).new_page()
            page.goto(f"{server.stdout.readline().split()[2].decode()}#radios")
            cell = page.get_by_label("Power, row 1", exact=True).first
            for number in range(ROUNDS):
                cell.focus()
                time.sleep(0.7)
                seconds.append(cell.evaluate(TIME_AN_EDIT, f"{34 + number} dBm") / 1000)
        finally:
            server.kill()
    return statistics.median(seconds)


def peer(file: Path) -> Command:
    """LibreOffice makes the PDF of this device's Word document, which is written beforehand."""
    word = file.with_name(f"{file.stem}-word.docx")
    run([BIN / "mpe-report", "render", file, "-o", word])
    profile = f"-env:UserInstallation={(file.parent / 'office').as_uri()}"
    return ["soffice", profile, "--headless", "--convert-to", "pdf", "--outdir", file.parent, word]


def measure(folder: Path) -> dict[str, Cost]:
    files = {modes: folder / f"{modes}.yaml" for modes in (*SIZES, 5000)}
    for modes, file in files.items():
        file.write_bytes(device(modes))
    three = {modes: folder / f"three-{modes}.yaml" for modes in (8, 50)}
    for modes, file in three.items():
        markets = b"{markets: [us, canada, eu], distance"
        file.write_bytes(device(modes).replace(b"{distance", markets))
    books = {rows: tabled(folder, rows) for rows in (50, 500)}
    (folder / "many").mkdir()
    for number in range(100):
        (folder / "many" / f"{number}.yaml").write_bytes(device(8, f"No. {number}"))
    # An installed copy has its bytecode, as WeasyPrint does; a checkout may not.
    compileall.compile_dir(Path(__file__).parent.parent / "mpe_report", quiet=1)
    ours = BIN / "mpe-report"
    run([sys.executable, "-c", WRITE_FLOOR, files[8], folder / "floor.html"])
    quick: dict[str, Command] = {
        "floor": [BIN / "weasyprint", folder / "floor.html", folder / "floor.pdf"],
        "check": [ours, "check", files[8]],
        "help": [ours, "--help"],
        "check 500": [ours, "check", files[500]],
        "check 5000": [ours, "check", files[5000]],
        "check 50 rows": [ours, "check", books[50]],
        "check 500 rows": [ours, "check", books[500]],
        "one market": [ours, "render", three[8], "--market", "us"],
        "each market": [ours, "render", three[8], "--market", "each"],
    }
    for size, file in ({n: files[n] for n in SIZES} | {"500 rows": books[500]}).items():
        quick[f"render {size}"] = [ours, "render", file]
        if shutil.which("soffice"):
            quick[f"peer {size}"] = peer(file)
    (folder / "report.html").write_text(lab_report(200), encoding="utf-8")
    run([BIN / "weasyprint", folder / "report.html", folder / "report.pdf"])
    slow: dict[str, Command] = {
        "audit": [ours, "audit", folder / "report.pdf"],
        "render 5000": [ours, "render", files[5000]],
        "folder": [ours, "render", folder / "many", "--jobs", "2"],
    }
    medians(quick, 1)  # fills the disk cache and LibreOffice's profile
    cost = medians(quick, ROUNDS) | medians(slow, LONG_ROUNDS)
    if chromium := shutil.which("chromium"):
        cost["preview"] = Cost(preview_seconds(files[8], chromium), 0)
        cost["editor"] = Cost(editor_seconds(files[50], chromium), 0)
        cost["editor, 3 markets"] = Cost(editor_seconds(three[50], chromium), 0)
    return cost


def main() -> None:
    print(platform.machine(), f"{os.cpu_count()} cores, Python {platform.python_version()}")
    with tempfile.TemporaryDirectory() as folder:
        cost = measure(Path(folder))
    print(", ".join(f"{name} {own.seconds:.2f} s" for name, own in cost.items()), end="\n\n")

    def seconds(name: str) -> float:
        return cost[name].seconds if name in cost else float("nan")

    def against(name: str, other: str) -> float:
        """Round by round where they took turns, since the machine's speed drifts."""
        ours, theirs = (cost[key].rounds_s if key in cost else () for key in (name, other))
        if ours and len(ours) == len(theirs):
            return statistics.median(a / b for a, b in zip(ours, theirs, strict=True))
        return seconds(name) / seconds(other)

    for case, figure, unit, target in (
        ("Cold render, 8 modes", against("render 8", "floor"), "× floor", 1.25),
        ("Cold render, 8 modes", against("render 8", "peer 8"), "× peer", 0.85),
        ("Cold render, 8 modes", cost["render 8"].megabytes, "MB", 120),
        ("Cold render, 50 modes", against("render 50", "peer 50"), "× peer", 0.85),
        ("Render, 500 modes", against("render 500", "peer 500"), "× peer", 1.5),
        ("Render, 500 modes", against("render 500", "render 50"), "× 50 modes", 6),
        ("Render, 500 modes", cost["render 500"].megabytes, "MB", 250),
        ("Render, 500 varied rows", against("render 500 rows", "peer 500 rows"), "× peer", 1.5),
        ("Render, 500 varied rows", cost["render 500 rows"].megabytes, "MB", 250),
        ("Render, 5,000 modes", seconds("render 5000"), "s", 60),
        ("Render, 5,000 modes", cost["render 5000"].megabytes, "MB", 1500),
        ("Each of 3 markets", against("each market", "one market"), "× one market", 1.8),
        ("Each of 100 devices", against("folder", "render 8") / 100, "× cold render", 0.25),
        ("Cold check, 8 modes", against("check", "floor"), "× floor", 0.3),
        ("--help", against("help", "floor"), "× floor", 0.3),
        ("Save to preview", against("preview", "floor"), "× floor", 0.4),
        ("Edit, 50 modes", seconds("editor"), "s", 0.3),
        ("The same, 3 markets", seconds("editor, 3 markets"), "s", 0.3),
        ("Check, 500-row workbook", against("check 500 rows", "check 50 rows"), "× 50 rows", 6),
        ("Check, 5,000 modes", against("check 5000", "check 500"), "× 500 modes", 10),
        ("Audit, 200 pages", cost["audit"].seconds, "s", 15),
    ):
        verdict = "met" if figure <= target else "MISSED" if figure > target else "not measured"
        print(f"{case:24}{figure:8.2f} {unit:14} target {target:<6}{verdict}")


if __name__ == "__main__":
    main()
