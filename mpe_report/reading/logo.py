"""A lab's logo, without the names and paths that drawing programs leave in their files."""

import hashlib
import io
import re
from functools import lru_cache
from pathlib import Path

from mpe_report.device.model import Logo
from mpe_report.device.typed import Refusal, quote
from mpe_report.reading import files, limits
from mpe_report.reading.intake import Intake

SUFFIXES = (".png", ".jpg", ".jpeg", ".svg")
_SVG = "{http://www.w3.org/2000/svg}"
_KEPT_NAMESPACES = ("{http://www.w3.org/1999/xlink}", "{http://www.w3.org/XML/1998/namespace}")
_DROPPED = ("metadata", "title", "desc", "script", "foreignObject")
_OUTSIDE = re.compile(r"@import|url\(\s*+['\"]?+(?!#|data:)", re.IGNORECASE)
_MOST_PIXELS, _PRINTED_PIXELS = 50_000_000, 1600


def read_logo(path: Path, intake: Intake) -> Logo:
    content = files.read_bytes(path, limits.LOGO_BYTES, intake)
    if path.suffix.lower() != ".svg":
        return Logo(*_raster(content, path), hashlib.sha256(content).hexdigest())
    # Digested once cleaned, so that a checkout's line ends leave the fingerprint alone.
    content = _vector(content, path)
    return Logo(content, "image/svg+xml", hashlib.sha256(content).hexdigest())


@lru_cache(maxsize=1)  # an editor reads it again at every keystroke
def _raster(content: bytes, path: Path) -> tuple[bytes, str]:
    from PIL import Image, ImageOps

    cleaned = io.BytesIO()
    try:
        with Image.open(io.BytesIO(content), formats=("PNG", "JPEG")) as original:
            if original.width * original.height > _MOST_PIXELS:
                raise Image.DecompressionBombError
            kind = "PNG" if original.format == "PNG" else "JPEG"
            image = ImageOps.exif_transpose(original).convert("RGBA" if kind == "PNG" else "RGB")
    except Image.DecompressionBombError:
        raise Refusal(f"{quote(path.name)} has too many pixels: save a smaller copy") from None
    except (OSError, ValueError, SyntaxError):
        raise Refusal(f"{quote(path.name)} is not a PNG or JPEG picture: save it again") from None
    image.thumbnail((_PRINTED_PIXELS, _PRINTED_PIXELS))
    image.info.clear()
    image.save(cleaned, kind, quality=95)
    return cleaned.getvalue(), f"image/{kind.lower()}"


def _vector(content: bytes, path: Path) -> bytes:
    from lxml import etree

    try:
        root = etree.fromstring(content, etree.XMLParser(remove_comments=True, remove_pis=True))
    except etree.XMLSyntaxError:
        root = None
    if root is None or root.tag != f"{_SVG}svg":
        raise Refusal(f"{quote(path.name)} is not an SVG picture: save it again, or use a PNG")
    for element in list(root.iter()):
        tag, parent = str(element.tag), element.getparent()
        if parent is not None and (not tag.startswith(_SVG) or tag[len(_SVG) :] in _DROPPED):
            parent.remove(element)
    for element in root.iter():
        for name in element.keys():  # noqa: SIM118 - an element is no dict
            if name.startswith(("{", "on", "data-")) and not name.startswith(_KEPT_NAMESPACES):
                del element.attrib[name]
        links = [value for name, value in element.items() if name.endswith("href")]
        outside = element.tag != f"{_SVG}a" and any(not x.startswith(("#", "data:")) for x in links)
        if outside or _OUTSIDE.search(" ".join([*element.values(), element.text or ""])):
            raise Refusal(f"{quote(path.name)} refers to another file: embed it, or use a PNG")
    etree.cleanup_namespaces(root)
    return etree.tostring(root, encoding="utf-8")
