"""Tune-up documents and exhibits for tests: one description, saved in any format.

A document is a list of paragraphs and tables. In a table, `<` merges a cell with the one to its
left and `^` with the one above. `{1}` is a superscript, and `~2~` is struck out.
"""

import csv
import html
import io
import re

import docx
import xlsxwriter

_MARKUP = re.compile(r"(\{.*?\}|~[^~]*~)")
PDF_STYLES = {
    "ruled": "td { border: 0.5pt solid }",
    "shaded": "td { border: 0.5pt solid } tr:nth-child(odd) p { background: #ccc }",
    "open": "td { border: 0.5pt solid } table { border-left: hidden; border-right: hidden }",
    "bare": "td { padding: 4pt 9pt }",
}


def parse(text):
    """Lines with `|` are a table's rows; an empty line ends a table."""
    items = []
    for block in text.strip("\n").split("\n\n"):
        table = None
        for line in block.splitlines():
            if "|" not in line:
                items.append(line.strip())
                table = None
                continue
            if table is None:
                items.append(table := [])
            table.append([cell.strip() for cell in line.split("|")])
    return items


def _runs(text):
    """Each with whether it is raised, and whether it is struck out."""
    parts = filter(None, _MARKUP.split(text))
    return [(p[1:-1] if _MARKUP.fullmatch(p) else p, p[0] == "{", p[0] == "~") for p in parts]


def _cells(table):
    """Each cell that is not merged away, with its last row and column."""
    for top, row in enumerate(table):
        for left, text in enumerate(row):
            if text not in ("<", "^"):
                bottom, right = top, left
                while row[right + 1 : right + 2] == ["<"]:
                    right += 1
                while table[bottom + 1 :] and table[bottom + 1][left : left + 1] == ["^"]:
                    bottom += 1
                yield top, left, bottom, right, text


def _placed(items):
    """On a sheet, an empty row follows each table."""
    row = 0
    for item in items:
        table = [[item]] if isinstance(item, str) else item
        yield from ((t + row, c, b + row, r, text) for t, c, b, r, text in _cells(table))
        row += len(table) + (table is item)


def as_csv(items, encoding="utf-8"):
    cells = {(top, left): text for top, left, _, _, text in _placed(items)}
    height, width = (max(at[axis] for at in cells) + 1 for axis in (0, 1))
    out = io.StringIO()
    csv.writer(out).writerows([cells.get((r, c), "") for c in range(width)] for r in range(height))
    return out.getvalue().encode(encoding)


def as_xlsx(items=(), **sheets):
    out = io.BytesIO()
    with xlsxwriter.Workbook(out) as book:
        for name, own in (sheets or {"Power": items}).items():
            sheet = book.add_worksheet(name)
            for top, left, bottom, right, text in _placed(own):
                if (top, left) != (bottom, right):
                    sheet.merge_range(top, left, bottom, right, "")
                runs = [
                    (book.add_format({"font_script": int(up), "font_strikeout": struck}), part)
                    if up or struck
                    else (None, part)
                    for part, up, struck in _runs(text)
                ]
                if len(runs) > 1:
                    sheet.write_rich_string(top, left, *(x for run in runs for x in run if x))
                for style, part in runs * (len(runs) == 1):
                    is_number = re.fullmatch(r"-?\d+(\.\d+)?", part)
                    write = sheet.write_number if is_number else sheet.write_string
                    write(top, left, float(part) if is_number else part, style)
    return out.getvalue()


def as_docx(items, change=lambda document: None):
    def fill(paragraph, text):
        for part, is_raised, is_struck in _runs(text):
            font = paragraph.add_run(part).font
            font.superscript, font.strike = is_raised or None, is_struck or None

    document = docx.Document()
    for item in items:
        if isinstance(item, str):
            fill(document.add_paragraph(), item)
            continue
        table = document.add_table(len(item), max(map(len, item)), "Table Grid")
        for top, left, bottom, right, text in _cells(item):
            fill(table.cell(top, left).merge(table.cell(bottom, right)).paragraphs[0], text)
        document.add_paragraph()
    change(document)
    document.save(out := io.BytesIO())
    return out.getvalue()


def as_pdf(items, style="ruled", height_mm=297, repeats_header=0, more_css=""):
    import weasyprint

    def marked(text):
        tags = ((part, "sup" if up else "s" if out else "span") for part, up, out in _runs(text))
        return "".join(f"<{tag}>{html.escape(part)}</{tag}>" for part, tag in tags)

    def table(rows):
        lines = [""] * len(rows)
        for top, left, bottom, right, text in _cells(rows):
            spans = f"rowspan={bottom - top + 1} colspan={right - left + 1}"
            lines[top] += f"<td {spans}><p>{marked(text)}</p></td>"
        head, body = (
            "".join(f"<tr>{x}</tr>" for x in own)
            for own in (lines[:repeats_header], lines[repeats_header:])
        )
        return f"<table><thead>{head}</thead><tbody>{body}</tbody></table>"

    css = f"""
        @page {{ size: 420mm {height_mm}mm; margin: 12mm;
            @bottom-center {{ content: "Page " counter(page) " of " counter(pages) }} }}
        body {{ font: 9pt sans-serif }} table {{ border-collapse: collapse; margin: 12pt 0 40pt }}
        td {{ padding: 3pt 5pt; text-align: center; vertical-align: top }} td p {{ margin: 0 }}
        tr {{ break-inside: avoid }} sup {{ font-size: 65%; line-height: 0 }} {PDF_STYLES[style]}"""
    body = "".join(f"<p>{marked(i)}</p>" if isinstance(i, str) else table(i) for i in items)
    return weasyprint.HTML(string=f"<style>{css}{more_css}</style>{body}").write_pdf()


WRITERS = {"csv": as_csv, "xlsx": as_xlsx, "docx": as_docx, "pdf": as_pdf}


def saved(write, text, form="docx", **options):
    """`write` is the fixture."""
    return write(WRITERS[form](parse(text), **options), f"exhibit.{form}")
