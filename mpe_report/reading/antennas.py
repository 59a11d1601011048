"""The `antennas` section, and the antennas of one mode over its band."""

from collections.abc import Iterable, Mapping, Sequence

from mpe_report.device.fields import read_line
from mpe_report.device.mode_keys import AntennaKeys, GainRange
from mpe_report.device.model import Chain
from mpe_report.device.typed import Refusal, advice, each, quote, squash
from mpe_report.reading import keys
from mpe_report.reading.intake import Intake
from mpe_report.reading.nodes import Block, Node
from mpe_report.rules.spectrum import Span

# None stands for an antenna that is defined but could not be read.
Antennas = Mapping[str, AntennaKeys | None]


def read_antennas(node: Node | None, intake: Intake) -> Antennas:
    antennas: dict[str, AntennaKeys | None] = {}
    if isinstance(node, Block):
        for name, entry in node.items():
            with intake.placing(name.at):
                what = f"the antenna {quote(name)}"
                antennas[new_name(name, antennas)] = keys.build(AntennaKeys, entry, what, intake)[0]
    elif node is not None:
        intake.refuse(node.at, "`antennas` holds each by its name, like `whip: {gain: ...}`")
    return antennas


def new_name(text: str, taken: Mapping[str, object]) -> str:
    name = read_line(text)
    if name in taken:
        raise Refusal(f"{quote(name)} is already given: keep one")
    return name


def known_name(text: str, names: Iterable[str], kind: str) -> str:
    """The radio or antenna that `text` refers to, in any case and spacing if that is clear."""
    names = list(names)
    matches = [text] if text in names else [n for n in names if squash(n) == squash(text)]
    if len(matches) != 1:
        fix = advice(text, names[:500]) if names else f"define it under `{kind}s`"
        raise Refusal(f"there is no {kind} {quote(text)}: {fix}")
    return str(matches[0])


def chain(gains: Sequence[GainRange], span: Span, name: str | None, loss_db: float) -> Chain:
    """The highest and lowest gain among the ranges that overlap the band."""
    ranges = sorted((r.span or span, r.gain_dbi) for r in gains if (r.span or span).overlaps(span))
    reached_mhz = span.low_mhz
    for covered, _ in ranges:
        if covered.low_mhz <= reached_mhz:
            reached_mhz = max(reached_mhz, covered.high_mhz)
    if not ranges or reached_mhz < span.high_mhz:
        resumes_mhz = [r.low_mhz for r, _ in ranges if r.low_mhz > reached_mhz]
        gap = Span(reached_mhz, min([*resumes_mhz, span.high_mhz]))
        owner = f"the antenna {quote(name)} has no gain" if name else "no gain is given"
        raise Refusal(f"{owner} for {gap}, which this mode uses: add that range to its `gain`")
    gains_dbi = [gain_dbi for _, gain_dbi in ranges]
    return Chain(name, max(gains_dbi), min(gains_dbi), loss_db)


def named_chains(names: Sequence[str], antennas: Antennas, span: Span) -> tuple[Chain, ...] | None:
    """None where one of them could not be read, which has been reported."""
    found = [(n, antennas[n]) for n in each(lambda n: known_name(n, antennas, "antenna"), names)]
    chains = [chain(a.gain, span, name, a.cable_loss) for name, a in found if a]
    return tuple(chains) if len(chains) == len(found) else None
