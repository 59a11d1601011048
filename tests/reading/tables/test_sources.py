import cProfile
import io
import subprocess
import sys
import zipfile
import zlib

import openpyxl
import pypdf
import pytest
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls
from docx.shared import Cm
from PIL import Image

import documents
from helpers import SAMPLES, codes, device, eirps_dbm, needs_office, office, rows
from mpe_report.reading import limits

PLAIN = documents.parse("Band | EIRP (dBm)\nBLE | 20")


def using(name):
    return device({"Radio": {"modes": name}})


def picture(form="PNG"):
    Image.new("RGB", (800, 600), "grey").save(out := io.BytesIO(), form)
    return out


@pytest.mark.parametrize(
    ("cell", "eirp_dbm", "raised"),
    [
        ("2{1}", 2, []),
        ("10{2}", 10, []),
        ("20{(a)} ±1", 21, []),
        ("20{+2}", 22, []),
        ("20*", 20, []),
        ("~2~1", 1, ["struck-out"]),
        ("~18~ 21", 21, ["struck-out"]),
    ],
)
@pytest.mark.parametrize("form", ["xlsx", "docx", "pdf"])
def test_what_a_person_sees_is_read(judge, tabled, cell, eirp_dbm, raised, form):
    results = judge(tabled(f"Band | EIRP (dBm){{3}}\nBLE | {cell}", form))
    assert (eirps_dbm(results), codes(results)) == ([eirp_dbm], raised)


@pytest.mark.parametrize("rise", ["0.3em", "0.5em"])
@pytest.mark.parametrize("style", ["ruled", "bare"])
def test_a_raised_mark_in_full_size_is_no_figure(judge, write, style, rise):
    table = documents.parse("Band | EIRP (dBm)\nBLE | 2{1}\nU-NII-1 | 21.0{2}\nU-NII-3 | 20")
    css = f"sup {{ font-size: 100%; vertical-align: {rise} }}"
    write(documents.as_pdf(table, style, more_css=css), "t.pdf")
    assert eirps_dbm(judge(using("t.pdf"))) == [2, 21, 20]


@pytest.mark.parametrize("form", ["xlsx", "docx", "pdf"])
def test_a_struck_row_is_left_out_and_a_struck_power_is_missed(judge, problems, tabled, form):
    text = "Mode | EIRP (dBm) | Remarks\nBLE | 20 |\n{} | ~30~ | deleted"
    results = judge(tabled(text.format("~BT~"), form))
    assert (eirps_dbm(results), codes(results)) == ([20], ["struck-out"])
    assert "the power is missing" in problems(tabled(text.format("BT"), form))[0].message


@pytest.mark.parametrize(
    ("shape", "eirp_dbm"),
    [
        ('0.0"+/-1"', 21),
        ('0" ±1.5 dB"', 21.5),
        ("0.0\\ \\±\\ \\2", 22),
        ('0" dBm +2/-1"', 22),
        ('[Red]0.0_);"-"0.0', 20),
        ('0" per chain"', 26.02),
    ],
)
def test_a_number_format_is_part_of_the_figure(judge, write, shape, eirp_dbm):
    book = openpyxl.load_workbook(io.BytesIO(documents.as_xlsx(PLAIN)))
    book.active["B1"], book.active["B2"].number_format = "Power (dBm)", shape
    book.save(write(b"", "t.xlsx"))
    gain = ["0 dBi"] * (2 if "chain" in shape else 1)
    assert eirps_dbm(judge(device({"Radio": {"modes": "t.xlsx", "gain": gain}}))) == [eirp_dbm]


@pytest.mark.parametrize("far", ["XFD2", "A1048576", "XFD1048576"])
def test_a_formatted_cell_far_away_makes_no_work(judge, write, far):
    def calls():
        book.save(write(b"", "t.xlsx"))
        with cProfile.Profile() as profile:
            assert eirps_dbm(judge(using("t.xlsx"))) == [20]
        return sum(entry.callcount for entry in profile.getstats())

    book = openpyxl.load_workbook(io.BytesIO(documents.as_xlsx(PLAIN)))
    usual = min(calls(), calls())
    book.active[far].number_format = "0.00"
    assert calls() < 1.2 * usual


def test_excels_escapes_are_undone(judge, write):
    book = openpyxl.load_workbook(io.BytesIO(documents.as_xlsx(PLAIN)))
    book.active["B1"] = "EIRP_x000D_\n(dBm)"
    book.save(write(b"", "t.xlsx"))
    assert judge(using("t.xlsx")).to_dict()["tables"][0]["columns"][1]["header"] == "EIRP (dBm)"


@pytest.mark.parametrize(
    ("encoding", "text", "name"),
    [
        ("gbk", "模式 | 频率(MHz) | 最大功率(dBm)\n高功率 | 2412 | 20", "GBK"),
        ("big5", "模式 | 頻率(MHz) | 最大功率(dBm)\n高功率 | 2412 | 20", "Big5"),
        ("gbk", "Mode | Frequency (MHz) | Power (dBm)\n高功率 | 2412 | 19±1", "GBK"),
    ],
)
def test_chinese_csv(judge, write, encoding, text, name):
    write(documents.as_csv(documents.parse(text), encoding), "t.csv")
    results = judge(device({"Radio": {"modes": "t.csv", "gain": "0 dBi"}}))
    assert (eirps_dbm(results), rows(results)[0]["mode"]) == ([20], "高功率")
    assert f"is read as {name}" in results.warnings[0].message


def test_words_tracked_changes_and_symbols(judge, write):
    def change(document):
        paragraph = document.tables[0].cell(1, 1).paragraphs[0]
        paragraph.clear()
        for xml in (
            "<w:del {}><w:r><w:delText>1</w:delText></w:r></w:del>",
            "<w:ins {}><w:r><w:t>22</w:t></w:r></w:ins>",
            '<w:r {}><w:sym w:font="Symbol" w:char="F0B1"/><w:t>1</w:t></w:r>',
        ):
            paragraph._p.append(parse_xml(xml.format(nsdecls("w"))))

    write(documents.as_docx(PLAIN, change), "t.docx")
    assert eirps_dbm(judge(using("t.docx"))) == [23]


def test_words_footers_nested_tables_and_tabs(judge, write):
    def change(document):
        inner = document.add_table(1, 1).cell(0, 0).add_table(2, 2)
        for cell, text in zip(inner._cells, ("Band", "EIRP (dBm)", "BLE", "21"), strict=True):
            cell.text = text
        document.add_paragraph("Band\tEIRP (dBm)")
        document.add_paragraph("BLE\t\t22")
        document.sections[0].footer.paragraphs[0].text = "Tolerance: ±1 dB"

    write(documents.as_docx(PLAIN, change), "t.docx")
    assert eirps_dbm(judge(using("t.docx"))) == [21, 22, 23]


def test_a_cell_that_lists_several_rows(judge, write):
    table = [["Band", "EIRP (dBm)"], ["LTE B2\nLTE B12", "23\n24"], ["LTE B4", "20\n±1"]]
    write(documents.as_docx([table]), "t.docx")
    results = judge(using("t.docx"))
    assert [row["frequency_mhz"] for row in rows(results)] == [1850, 699, 1710]
    assert eirps_dbm(results) == [23, 24, 21]


def test_a_picture_may_hold_a_table(judge, write):
    write(documents.as_docx(PLAIN, lambda own: own.add_picture(picture(), Cm(14))), "t.docx")
    assert codes(judge(using("t.docx"))) == ["unread-picture"]
    assert codes(judge(using({"file": "t.docx", "skip": "pictures"}))) == []
    write(documents.as_docx(PLAIN, lambda own: own.add_picture(picture(), Cm(3))), "t.docx")
    assert codes(judge(using("t.docx"))) == []


LONG = [
    ["Band", "Mode", "Target (dBm)", "Gain (dBi)", "Tolerance (dB)"],
    *(
        ["^" if n % 9 else f"LTE B{(2, 4, 7)[n // 9]}", f"M{n}", str(n), "^" if n % 9 else "1", "1"]
        for n in range(27)
    ),
]


@pytest.mark.parametrize("repeats_header", [0, 1])
@pytest.mark.parametrize("style", ["ruled", "shaded", "open"])
def test_a_table_that_runs_over_pages(judge, write, style, repeats_header):
    write(documents.as_pdf(["Powers", LONG], style, 100, repeats_header), "t.pdf")
    results = judge(using({"file": "t.pdf", "table": 1}))
    assert (eirps_dbm(results), codes(results)) == (list(range(2, 29)), [])
    assert [row["frequency_mhz"] for row in rows(results)] == [1850] * 9 + [1710] * 9 + [2500] * 9


def test_a_row_alone_on_the_last_page_of_a_table_without_rules(judge, write):
    def pdf_of(count):
        rows = [[f"MCS{n}", "U-NII-1", "30" if n == count else "9"] for n in range(1, count + 1)]
        return documents.as_pdf([[["Mode", "Band", "EIRP (dBm)"], *rows]], "bare", 70)

    count = next(n for n in range(2, 20) if pypdf.PdfReader(io.BytesIO(pdf_of(n))).pages[1:])
    write(pdf_of(count), "t.pdf")
    assert eirps_dbm(judge(device({"Radio": {"modes": "t.pdf"}}))) == [9] * (count - 1) + [30]


@needs_office
def test_a_merged_cell_over_the_pages_of_a_printed_workbook(judge, write):
    rows = [["Band", "Mode", "EIRP (dBm)", "Tol. (dB)"]]
    for band in ("U-NII-1", "U-NII-3", "LTE B2"):
        rows += [["^" if n else band, f"M{n}", "20", "^" if n else "±1"] for n in range(30)]
    book = openpyxl.load_workbook(io.BytesIO(documents.as_xlsx([rows])))
    for cell in (cell for row in book.active.iter_rows() for cell in row):
        cell.border = openpyxl.styles.Border(*[openpyxl.styles.Side("thin")] * 4)
        cell.alignment = openpyxl.styles.Alignment(vertical="center")
        book.active.column_dimensions["ABCD"[cell.column - 1]].width = 16
    book.save(path := write(b"", "t.xlsx"))
    assert len(pypdf.PdfReader(pdf := office(path, "pdf")).pages) > 1
    assert eirps_dbm(judge(using(str(pdf)))) == [21] * 90


@needs_office
def test_a_heading_at_the_top_of_a_page_with_the_text_of_a_cell(judge, write):
    def break_page(document):
        heading = next(p for p in document.paragraphs if p.text == "Ant 2")
        heading.paragraph_format.page_break_before = True

    listed = [["Antenna", "Type"], ["Ant 1", "PCB"], ["Ant 2", "PCB"]]
    powers = [["Mode", "Band", "Max. power (dBm)"], ["802.11n", "2412-2462 MHz", "34"]]
    word = documents.as_docx([listed, "Ant 1", powers, "Ant 2", powers], break_page)
    pdf = office(write(word, "t.docx"), "pdf")
    results = judge(device({"Radio": {"gain": ["0 dBi", "0 dBi"], "modes": str(pdf)}}))
    # 34 dBm, 3.01 dB for two chains and 3.01 dB of array gain
    assert (eirps_dbm(results), codes(results)) == ([40.02, 40.02], ["chains-on-rows"])


@needs_office
def test_a_pdf_from_a_word_processor(judge, write):
    table = [LONG[0], *LONG[1:] * 3]
    table[2] = ["^", "M1", "~9~ 1{1}", "^", "1"]
    pdf = office(write(documents.as_docx(["Powers", table]), "t.docx"), "pdf")
    assert len(pypdf.PdfReader(pdf).pages) > 1
    assert eirps_dbm(judge(using(str(pdf)))) == list(range(2, 29)) * 3


def with_password():
    writer = pypdf.PdfWriter(clone_from=io.BytesIO(documents.as_pdf(PLAIN)))
    writer.encrypt("secret")
    writer.write(out := io.BytesIO())
    return out.getvalue()


def with_pages():
    writer = pypdf.PdfWriter()
    for _ in range(limits.PAGES + 1):
        writer.add_blank_page(100, 100)
    writer.write(out := io.BytesIO())
    return out.getvalue()


def zipped(name, content):
    with zipfile.ZipFile(out := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, content)
    return out.getvalue()


OLD = b"\xd0\xcf\x11\xe0" + bytes(500)
STRICT = '<Relationship Type="http://purl.oclc.org/ooxml/officeDocument/relationships/x"/>'


@pytest.mark.parametrize(
    ("name", "content", "says"),
    [
        ("t.pdf", lambda: picture("PDF").getvalue(), "is a scan"),
        ("t.pdf", with_password, "has a password"),
        ("t.pdf", with_pages, "limit of 300 pages"),
        ("t.pdf", lambda: b"%PDF-1.7 and no more", "is damaged"),
        ("t.pdf", lambda: b"stream\n%bendstream" % zlib.compress(bytes(2**25)), "unpacks to"),
        ("t.pdf", lambda: bytes(limits.TABLE_BYTES + 1), "limit of 20 MB"),
        ("t.docx", lambda: zipped("big", bytes(limits.UNPACKED_BYTES + 1)), "unpacks to"),
        ("t.docx", lambda: OLD + "EncryptedPackage".encode("utf-16-le"), "has a password"),
        ("t.docx", lambda: OLD, "old format of Word"),
        ("t.docx", lambda: documents.as_xlsx(PLAIN), "is damaged, or is not a `.docx`"),
        ("t.xlsx", lambda: OLD + "EncryptedPackage".encode("utf-16-le"), "has a password"),
        ("t.xlsx", lambda: zipped("_rels/.rels", STRICT), "Strict Open XML: open it in Excel"),
    ],
)
def test_a_file_that_cannot_be_read_says_why(problems, write, name, content, says):
    write(content(), name)
    [problem] = problems(using(name))
    assert says in problem.message


def test_word_and_pdf_libraries_are_imported_only_for_their_files():
    script = (
        f"import sys, mpe_report; mpe_report.load({str(SAMPLES / 'gateway.yaml')!r});"
        "print(sorted({'docx', 'pdfplumber', 'pdfminer'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]"
