import base64
import getpass
import io
import os
import random
import re
import shutil
import subprocess
import sys

import pdfplumber
import pypdf
import pytest
from PIL import Image, PngImagePlugin

from helpers import (
    COMMAND,
    ROOT,
    SAMPLE_NAMES,
    SAMPLES,
    WIFI,
    device,
    needs_browser,
    one,
    page_html,
    pages,
    pdf_text,
    sample,
    sample_pdf,
    spaced,
)
from mpe_report.report import outputs, weasy

ENGINES = ["weasyprint", pytest.param("browser", marks=needs_browser)]


def pdf(results, engine="weasyprint", **options):
    return outputs.FORMATS["pdf"](results, outputs.Options(pdf_engine=engine, **options))


def left_behind(content):
    """Headings, captions and table heads that end a page."""
    with pdfplumber.open(io.BytesIO(content)) as document:
        for page in document.pages:
            lines = page.crop((0, 60, page.width, page.height - 56)).extract_text_lines()
            last = [line for line in lines if "The results relate only" not in line["text"]][-1]
            is_bold = all(re.search("(?i)bold", char["fontname"]) for char in last["chars"])
            if (is_bold and not last["text"].startswith("Sum")) or last["text"].startswith("MHz"):
                yield last["text"]


@pytest.mark.parametrize("name", [name for name in SAMPLE_NAMES if name != "outdoor-bridge-fails"])
def test_every_page_of_a_sample(name):
    texts = pages(sample_pdf(name))
    for number, text in enumerate(texts, 1):
        assert f"Page {number} of {len(texts)}" in text
        assert sample(name).fingerprint in text
    assert "End of appendix" in texts[-1]
    assert list(left_behind(sample_pdf(name))) == []


@pytest.mark.parametrize("lines", range(1, 26, 3))
def test_nothing_is_left_behind_wherever_the_page_breaks(judge, lines):
    modes = [{"name": f"Mode {n}"} for n in range(14)]
    content = device(
        {"A": WIFI | {"modes": modes}, "B": WIFI},
        report={"lab": {"name": "Lab", "address": ["Road"] * lines}},
    )
    assert list(left_behind(pdf(judge(content)).content)) == []


@pytest.mark.parametrize("engine", ENGINES)
def test_furniture(judge, engine):
    modes = [{"name": f"Mode {n}"} for n in range(70)]
    options = {"appendix": "C", "paper": "A4", "first_page": 41, "draft": True, "number": "RF-1"}
    content = pdf(judge(device({"A": WIFI | {"modes": modes}}, report=options)), engine).content
    reader, texts = pypdf.PdfReader(io.BytesIO(content)), pages(content)
    assert reader.metadata.title == "Appendix C – RF Exposure: Unit"
    assert "C.3 Results" in [
        spaced(entry.title) for entry in reader.outline[1] if isinstance(entry, dict)
    ]
    assert reader.pages[0].mediabox.width == pytest.approx(595, abs=1)
    assert f"Page 41 of {40 + len(texts)}" in texts[0]
    assert all("Report RF-1" in text for text in texts)
    assert all("DRAFT" in page.extract_text() for page in reader.pages)  # PDFium may split it
    assert all("Table C-2. Power density" in text for text in texts if "Mode 69" in text)


def test_long_names_are_not_clipped(judge):
    long = "W" * 150
    mode = WIFI | {"name": long, "duty_cycle": "5%", "measured": "1 dBm", "tolerance": "1 dB"}
    del mode["gain"]
    content = device(
        {long: {"modes": [mode | {"antenna": long}]}, "B": WIFI},
        ["fcc", "eu"],
        antennas={long: {"gain": "1 dBi", "type": long}},
    )
    content |= {
        "device": {"name": long, "model": long},
        "report": {"lab": {"name": long, "footer": long}},
    }
    with pdfplumber.open(io.BytesIO(pdf(judge(content)).content)) as document:
        for page in document.pages:
            assert max(char["x1"] for char in page.chars) < page.width - 50
            assert min(char["top"] for char in page.chars) > 0


@pytest.mark.parametrize("engine", ENGINES)
def test_users_text_stays_text(judge, engine):
    text = '</style><b>"\\a{{7*7}}&amp;'
    strong = WIFI | {"power": "1 W"}
    content = device(
        {text: strong, "B": strong}, report={"number": text, "notes": text, "lab": {"name": text}}
    )
    results = judge(content | {"device": {"name": text}})
    assert "</style><b>" not in page_html(results)
    assert all(f"Report {text}" in page for page in pages(pdf(results, engine).content))


@pytest.mark.parametrize("engine", ENGINES)
def test_missing_characters_are_named(judge, engine):
    # No common font has Tangut.
    [notice] = pdf(judge(one(name="\U00017000")), engine).notices
    assert (notice.code, "U+17000" in notice.message) == ("missing-glyph", True)


@pytest.mark.skipif(
    not shutil.which("fc-list") or not subprocess.check_output(["fc-list", ":lang=ko"]),
    reason="needs a CJK font",
)
@pytest.mark.parametrize("engine", ENGINES)
def test_cjk_names_print(judge, engine):
    output = pdf(judge(one(name="天线 サンプル 무선")), engine)
    assert output.notices == ()
    assert "サンプル" in pdf_text(output.content)


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_a_batch_gives_each_device_its_own_bytes_and_leaves_no_fonts_behind(tmp_path, jobs):
    names, temporary = ["wearable", "key-fob", "starter"], tmp_path / "temporary"
    temporary.mkdir()
    inputs = [SAMPLES / f"{name}.yaml" for name in names]
    command = [*COMMAND, "render", *inputs, "-o", tmp_path, "--jobs", jobs]
    subprocess.run(command, check=True, env=os.environ | {"TMPDIR": str(temporary)})
    subprocess.run([*COMMAND, "render", inputs[-1], "-o", tmp_path / "alone.pdf"], check=True)
    assert (tmp_path / "starter.pdf").read_bytes() == (tmp_path / "alone.pdf").read_bytes()
    assert list(temporary.glob("weasyprint*")) == []


def test_two_threads_loading_weasyprint_leave_the_terminal_connected():
    program = """
from concurrent.futures import ThreadPoolExecutor
from mpe_report.report import weasy
with ThreadPoolExecutor(2) as pool:
    for _ in range(2):
        pool.submit(weasy.library)
print("heard")
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "heard\n"


def test_the_same_input_gives_the_same_bytes_and_nothing_local(tmp_path):
    made = []
    for seed in "12":
        folder = shutil.copytree(SAMPLES, tmp_path / f"secret-folder-{seed}")
        command = [*COMMAND, "render", folder / "gateway.yaml", "-f", "pdf,html,json,csv,xlsx"]
        subprocess.run(command, check=True, env=os.environ | {"PYTHONHASHSEED": seed})
        made.append(
            {
                kind: (folder / f"gateway.{kind}").read_bytes()
                for kind in ("pdf", "html", "json", "csv", "xlsx")
            }
        )
    assert made[0] == made[1]
    reader = pypdf.PdfReader(io.BytesIO(made[0]["pdf"]))
    public = f"{reader.metadata} {pdf_text(made[0]['pdf'])} {made[0]['html']} {made[0]['json']}"
    for private in (
        "secret-folder",
        str(ROOT),
        f"/{getpass.getuser()}/",
        "One file for three markets",
    ):
        assert private not in public
    assert not reader.attachments


def test_pdfa():
    reader = pypdf.PdfReader(io.BytesIO(pdf(sample("starter"), pdfa=True).content))
    assert re.search(rb'pdfaid:part="2"', reader.root_object["/Metadata"].get_data())
    assert "/OutputIntents" in reader.root_object


@pytest.mark.parametrize("logo", ["logo.png", "logo.jpg", "logo.svg"])
def test_pdfa_smooths_no_picture(judge, write, tmp_path, logo):
    """ISO 19005-2, 6.2.8: /Interpolate must be false or absent, in a mask too."""
    Image.new("RGBA", (60, 20), "#ff000080").save(tmp_path / "logo.png")
    Image.new("RGB", (60, 20), "red").save(tmp_path / "logo.jpg")
    png = base64.b64encode((tmp_path / "logo.png").read_bytes()).decode()
    picture = f'<image width="60" height="20" href="data:image/png;base64,{png}"/>'
    write(
        f'<svg xmlns="http://www.w3.org/2000/svg" width="60" height="20">{picture}</svg>',
        "logo.svg",
    )
    results = judge(one() | {"report": {"lab": {"name": "Lab", "logo": logo}}})
    content = pdf(results, pdfa=True).content
    assert b"/Subtype /Image" in content
    assert b"/Interpolate true" not in content
    assert b"/Interpolate true" in pdf(results).content


@pytest.mark.parametrize("engine", ENGINES)
def test_a_pdf_too_large_for_the_fcc_is_told(judge, write, tmp_path, engine):
    # Noise does not compress: four pictures of 750 × 700 × 3 bytes are 6.3 MB.
    for number in range(4):
        noise, png = random.Random(number).randbytes(750 * 700 * 3), io.BytesIO()
        Image.frombytes("RGB", (750, 700), noise).save(png, "png")
        address = base64.b64encode(png.getvalue()).decode()
        write(f'<img src="data:image/png;base64,{address}">', f"house/{number}.html")
    write("{% for n in '0123' %}{% include n ~ '.html' %}{% endfor %}", "house/closing.html")
    [notice] = pdf(judge(one()), engine, templates=tmp_path / "house").notices
    assert (notice.code, "up to 6 MB" in notice.message) == ("pdf-too-large", True)


@pytest.mark.parametrize("engine", ENGINES)
def test_a_template_can_make_the_engine_read_no_file(judge, write, tmp_path, engine):
    secret = write("h1::after { content: 'LEAKED' }", "secret.css")
    write(f'<link rel="stylesheet" href="{secret.as_uri()}"><h1>Title</h1>', "house/appendix.html")
    assert pdf_text(pdf(judge(one()), engine, templates=tmp_path / "house").content) == "Title"


def test_the_html_is_self_contained():
    html = outputs.page(sample("gateway"), outputs.Options())
    assert {address[:5] for address in re.findall(r'(?:url\(|src="|href=")([^)"]*)', html)} == {
        "data:"
    }


@pytest.mark.parametrize("kind", ["png", "jpeg"])
def test_a_logo_is_printed_without_its_metadata(judge, tmp_path, kind):
    info = PngImagePlugin.PngInfo()
    info.add_text("Author", "private")
    Image.new("RGB", (60, 20), "red").save(
        tmp_path / f"logo.{kind}", pnginfo=info, comment="private"
    )
    results = judge(one() | {"report": {"lab": {"name": "Lab", "logo": f"logo.{kind}"}}})
    assert b"private" not in results.device.logo.content
    assert len(pypdf.PdfReader(io.BytesIO(pdf(results).content)).pages[0].images) == 1


@pytest.mark.parametrize(
    ("name", "content", "says"),
    [
        ("other.png", "", "there is no file `logo.png`"),
        ("logo.png", "text", "not a PNG or JPEG"),
        (
            "logo.svg",
            '<svg xmlns="http://www.w3.org/2000/svg"><image href="a.png"/></svg>',
            "another file",
        ),
    ],
)
def test_a_bad_logo_is_an_error(problems, write, name, content, says):
    write(content, name)
    lab = {"name": "Lab", "logo": name.replace("other", "logo")}
    assert says in problems(one() | {"report": {"lab": lab}})[0].message


@pytest.fixture
def without_pango(write, tmp_path):
    """Runs a command where WeasyPrint's import fails as it does without Pango."""
    write('print("WeasyPrint could not import")\nraise OSError("no pango")', "fake/weasyprint.py")
    write(one())

    def run_command(*arguments, **variables):
        environment = os.environ | {"PYTHONPATH": str(tmp_path / "fake")} | variables
        command = [*COMMAND, "render", "device.yaml", *arguments]
        return subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True
        )

    return run_command


def test_without_pango_all_but_pdf_works(without_pango, tmp_path):
    done = without_pango("-f", "pdf,html,docx", MPE_REPORT_BROWSER="none-such")
    assert done.returncode == 3
    assert weasy.how_to_install() in done.stderr
    assert "could not import" not in done.stdout + done.stderr
    assert sorted(path.suffix for path in tmp_path.glob("device.*")) == [".docx", ".html", ".yaml"]


@needs_browser
def test_without_pango_a_browser_stands_in_and_says_so(without_pango, tmp_path):
    done = without_pango()
    assert (done.returncode, "pdf-by-browser" in done.stderr) == (0, True)
    assert "0.0199" in pdf_text(tmp_path / "device.pdf")


def test_on_macos_the_hint_says_how_python_finds_pango(monkeypatch):
    monkeypatch.setattr(sys, "platform", "darwin")
    assert re.search("brew install pango.*DYLD_FALLBACK_LIBRARY_PATH=", weasy.how_to_install())
