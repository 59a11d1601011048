"""Release 1.0's files in a house style: which give way to ours, and which keys they misprint."""

import hashlib
from collections.abc import Collection, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from mpe_report.device.model import Device
from mpe_report.errors import Location, Problem

# Of each file's name and text.
_DIGESTS = """
    0b198c85fc5b3b8e 0ce5459461b0c831 0cf632dc2f8e3e9b 123cdf71c2ef01c1 21910e1d47650457
    21c67dfba50828ea 24af942dcb378c1f 3784c4d6925d38d7 37de19ae215e83dc 3aeb2b008c0e4523
    457ae60f7a5d2037 4642b18958b0f83c 55e86cbc9ce4c80d 5e897a242724240b 61c2e81b4bbd47e0
    69c9fcf99e18694d 6dceb03f15e5e741 71fad080deb6dbc8 777e448d850d1bb5 792dc13df592278f
    9181ad49dff4d7ed a1a2b71bb7a4ff15 a75e72fc9e66feca a7b7b779920ce187 a85c564b4131b2f7
    b41ea1a53a8395e8 ca4952c68ef38ef1 d1e6dfd49a9e5503 d21be195d35c06ac d709b842e45a82e4
    e48dc631faa6081d e87c78ffaa69ba5b e97a9259b45dff4b e9c91ecab502f20b ecb99d1bdec6cf23
    f7115cb344a1a916 f75788f2b9b06943 f7ba840832abe6b6 ff14920b6f8669d7
"""
_IDENTIFIERS = ("contains", "hvin", "pmn", "fvin", "hmn")
_DETAILS = ("applicant_address", "hardware", "software", "description")


def own_text(house: Path, name: str) -> str | None:
    """A house file, unless it is missing or is one of 1.0's that was never changed."""
    if not (house / name).is_file():
        return None
    try:
        text = (house / name).read_text("utf-8-sig", "replace")
    except OSError:
        return ""  # loading it will say why
    digest = hashlib.sha256(f"{name}\n{text}".encode()).hexdigest()[:16]
    return None if digest in _DIGESTS else text


def leaves_powers_apart(house: Path) -> bool:
    """1.0's results table has power and gain only where they fit, and expects a table before it."""
    return "shared_table" in (own_text(house, "results.html") or "")


class _Key(NamedTuple):
    name: str
    is_misprinted: bool
    files: tuple[str, ...]  # that lead to its place, the nearest first


def _keys(device: Device, read: Collection[str]) -> Iterator[_Key]:
    """`read` holds the variables and `.attributes` that the templates looked at."""
    options = device.report
    for name in (name for name in (*_IDENTIFIERS, *_DETAILS) if getattr(device.identity, name)):
        yield _Key(name, f".{name}" not in read, ("title.html",))
    for name in (name for name in ("uncertainty", "decision_rule") if getattr(options, name)):
        yield _Key(name, f".{name}" not in read, ("uncertainty.html",))
    if options.permissive_change:
        yield _Key("permissive_change", ".original_grant" not in read, ("permissive-change.html",))
    if options.simultaneous_reason:
        file = "simultaneous-groups.html" if device.groups else "simultaneous-none.html"
        yield _Key("simultaneous_reason", ".simultaneous_reason" not in read, (file, "part.html"))
    if options.rows != "all":
        yield _Key("rows", ".hides_modes" not in read, ("results.html", "part.html"))
    if any(m.integral for m in device.modes) or any(a.integral for a in device.antennas.values()):
        yield _Key("integral", "antenna_conditions" in read, ("manual.html",))
    if any(mode.source for mode in device.modes):
        yield _Key("source", ".evidence" not in read, ("sources.html", "transmitters.html"))
    if any(mode.source_based for mode in device.modes):
        yield _Key("source_based", "averaging_min" in read, ("manual.html",))


def misprints(device: Device, house: Path, read: Collection[str]) -> Iterator[Problem]:
    keys: dict[Path, list[str]] = {}
    for key in (key for key in _keys(device, read) if key.is_misprinted):
        texts = {name: own_text(house, name) for name in (*key.files, "appendix.html")}
        own = (n for n, text in texts.items() if text is not None and f"default/{n}" not in text)
        keys.setdefault(house / next(own, ""), []).append(f"`{key.name}`")
    for path, names in keys.items():
        yield refusal(path, names)


def refusal(path: Path, names: Iterable[str]) -> Problem:
    return Location(str(path)).problem(
        f"the device file has {', '.join(names)}, which this template does not know: run "
        "`mpe-report templates NEW-FOLDER`, and make your changes again in the new copy"
    )
