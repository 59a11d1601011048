"""The text of a device file for a tune-up document."""

from collections.abc import Iterator

from mpe_report.device.typed import quote
from mpe_report.reading.tables.selection import as_yaml
from mpe_report.reading.tables.survey import Radio, Survey

_SHOWN = 6


def device_file(survey: Survey, name: str, document: str) -> str:
    """`document` is its path from the device file's folder."""
    lines = [
        "# Fill in each line that ends in `...`, and remove the # before it.",
        "format: 1",
        "",
        "device:",
        f"  name: {as_yaml(name)}  # the product's name",
        "  # model: ...",
        "  # applicant: ...",
        "  # fcc_id: ...",
        "",
        "evaluation:",
        "  markets: us  # or a list: [us, canada, eu]",
        "  distance: 20 cm  # from the antennas to people: check it",
        "",
        "radios:",
        *(f"  {line}" for radio in survey.radios for line in _radio(radio, document)),
    ]
    if len(survey.radios) > 1:
        names = ", ".join(as_yaml(radio.name) for radio in survey.radios[:2])
        lines += ["", f"# The radios that transmit together: all, none, or groups like [[{names}]]"]
        lines += ["# simultaneous: ..."]
    if survey.problems:
        lines += ["", "# Still to be corrected:"]
        lines += (f"# - {' '.join(problem.split())}" for problem in survey.problems[:_SHOWN])
    return "\n".join(lines) + "\n"


def _radio(radio: Radio, document: str) -> Iterator[str]:
    keys = {"file": [document], **{key: values for key, values in radio.choice.items() if values}}
    values = {key: ", ".join(map(as_yaml, own)) for key, own in keys.items()}
    entries = (
        f"{key}: [{own}]" if keys[key][1:] else f"{key}: {own}" for key, own in values.items()
    )
    yield f"{as_yaml(radio.name)}:"
    yield f"  modes: {{{', '.join(entries)}}}"
    if radio.parts:
        yield f"  # Write true if {' and '.join(radio.parts)} never transmit together; else false."
        yield "  one_radio: unknown"
    if "band" in radio.lacks:
        yield "  # The frequency range in MHz, for the rows that give none."
        yield "  # band: ..."
    if "gain" in radio.lacks:
        for text in radio.gains[:_SHOWN]:
            yield f"  # The document says {quote(text)}."
        each = (
            f": a list in brackets, for {', '.join(radio.antennas)}" if radio.antennas[1:] else ""
        )
        yield f"  # The peak gain in dBi{each}."
        yield "  # gain: ..."
    if "tolerance" in radio.lacks:
        yield "  # In dB, unless the table's powers are already the maximum."
        yield "  # tolerance: ..."
