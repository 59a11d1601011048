"""Characters that a browser had no font for. It says nothing, so the PDF is read back."""

import html
import io
import re
import unicodedata

import pypdf


def lost(page: str, pdf: bytes) -> str:
    text = html.unescape(re.sub(r"(?s)<head>.*?</head>|<[^>]*>", "", page))
    # Our own typeface covers the European alphabets.
    rare = [
        c for c in dict.fromkeys(text) if c > "\u052f" and unicodedata.category(c) in ("Lo", "So")
    ]
    if not rare:
        return ""
    printed = "".join(sheet.extract_text() for sheet in pypdf.PdfReader(io.BytesIO(pdf)).pages)
    printed = unicodedata.normalize("NFKC", printed)
    return "".join(c for c in rare if unicodedata.normalize("NFKC", c) not in printed)
