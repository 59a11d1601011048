"""The text of a device file with an exhibit's inputs, and its figures under `reported`."""

import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from mpe_report.reading.exhibits.model import MEASURED, VALUES
from mpe_report.reading.tables.selection import as_yaml
from mpe_report.review.audit.readings import RATIO_SCALES
from mpe_report.review.audit.summary import by_reason, sentence
from mpe_report.review.exhibit import ExhibitAudit
from mpe_report.review.exhibit.part import Part
from mpe_report.review.exhibit.saved_mode import (
    FILL_IN,
    Keys,
    as_printed,
    keys_of,
    quantity,
    reported_by,
)
from mpe_report.review.exhibit.study_file import study_sections
from mpe_report.review.exhibit.transmitters import radios_of
from mpe_report.rules.base import MOBILE_DISTANCE_CM, Conditions, Tier
from mpe_report.rules.exemption import ExemptionRule

REPLACE_NAME = "  # this is the file's name: replace it with the product's"


class _Mode(NamedTuple):
    """One set of inputs, which the exhibit may work under several rules and tiers."""

    keys: Keys
    parts: list[Part]


def _one_line(text: str) -> str:
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())


def _comment(text: str) -> str:
    return f"# {_one_line(text)}"


def _flow(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {_flow(own)}" for key, own in value.items()) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(_flow, value))}]"
    text = _one_line(str(value))
    return text if re.fullmatch(r"-?\d[\w. ±/%@-]*", text) else as_yaml(text)


def _scope(part: Part) -> object:
    return part.rule, part.setting.tier.value


def _has_result(part: Part) -> bool:
    results = part.of(*VALUES, "min_distance", "threshold")
    return any(part.inputs.measurement or own.column.role != MEASURED for own in results)


def device_file(exhibit: ExhibitAudit) -> str:
    return "\n".join(_Writer(exhibit).lines()) + "\n"


class _Writer:
    def __init__(self, exhibit: ExhibitAudit) -> None:
        parts = [p for p in exhibit.worked if _has_result(p) or p.line.of("gain", "eirp", "erp")]
        distances = [part.distance_cm for part in parts if part.distance_cm is not None]
        self.exhibit, self.parts = exhibit, parts
        self.sums = [own.summed for own in exhibit.account.fates.sums]
        self.distance_cm = max(distances, key=distances.count, default=None)
        self.rules = list(dict.fromkeys(part.rule for part in parts if part.rule))
        self.markets = list(dict.fromkeys(rule.filed_in.key for rule in self.rules))
        self.tiers = list(dict.fromkeys(part.setting.tier.value for part in parts))
        self.names = radios_of(parts, [summed.parts for summed in self.sums])
        self.radios: dict[str, list[_Mode]] = {}
        for part in parts:
            modes, keys = (
                self.radios.setdefault(self.names[part], []),
                keys_of(part, self.distance_cm),
            )
            alike = (
                m for m in modes if m.keys == keys and _scope(part) not in map(_scope, m.parts)
            )
            if not (mode := next(alike, None)):
                modes.append(mode := _Mode(keys, []))
            mode.parts.append(part)

    @property
    def is_by_market(self) -> bool:
        """Near the body, only `markets` evaluates what an exemption does not cover."""
        is_near = self.distance_cm is not None and self.distance_cm < MOBILE_DISTANCE_CM
        is_mixed = is_near and len(self.markets) < len(self.rules)
        is_possible = all(rule.is_limit or isinstance(rule, ExemptionRule) for rule in self.rules)
        return is_possible and (is_mixed or any(part.of("sar") for part in self.parts))

    def lines(self) -> Iterator[str]:
        path = self.exhibit.exhibit.path
        identity = {"name": self.exhibit.name or path.stem} | self.exhibit.exhibit.identity
        yield _comment(f"Read from {path.name}. Check it against that document.")
        yield "# Fill in each line that ends in `...`, and remove the # before it."
        yield from map(_comment, self._notes())
        yield from ("", "format: 1", "", "device:")
        for key, value in identity.items():
            is_files = key == "name" and not self.exhibit.name
            yield f"  {key}: {_flow(value)}" + REPLACE_NAME * is_files
        if study := self.exhibit.study:
            yield from ("", *study_sections(study))
            return
        yield from ("", "evaluation:", *(f"  {line}" for line in self._evaluation()), "", "radios:")
        for radio, modes in self.radios.items():
            yield from (f"  {_flow(radio)}:", "    modes:")
            yield from (f"      {line}" for mode in modes for line in self._mode(mode, modes))
        if lines := list(self._simultaneous()):
            yield from ("", *lines)

    def _notes(self) -> Iterator[str]:
        saved, audit = {part.line for part in self.parts}, self.exhibit.audit
        for line, part in () if self.exhibit.study else self.exhibit.account.lines.items():
            if line not in saved and _has_result(part):
                yield f"Not saved, since it gives no power: {part.title}, {line.place.name}."
        for own in audit.wrong:
            where = ", ".join(filter(None, [own.mode or own.radio, own.place]))
            right = f"{own.computed:.4g} {own.unit or ''}".strip()
            yield f"Disagrees: {own.printed} ({where}); its inputs give {right}."
        yield from (sentence(remark.message) for remark in audit.remarks)
        for why, figures in by_reason(audit.unchecked).items():
            first, more = figures[0], " and others" * bool(figures[1:])
            where = " at ".join(filter(None, [first.printed, first.place]))
            yield f"Not checked: {where}{more}; {why}."

    def _evaluation(self) -> Iterator[str]:
        if self.is_by_market:
            yield f"markets: {_flow(self.markets)}"
        else:
            lack = "  # the exhibit names none: add one, such as fcc" * (not self.rules)
            yield f"rules: {_flow([rule.name for rule in self.rules])}{lack}"
        if Tier.OCCUPATIONAL in self.tiers:
            yield f"exposure: {_flow(self.tiers)}"
        if (distance_cm := self.distance_cm) is not None:
            is_near = distance_cm < MOBILE_DISTANCE_CM
            text = quantity(distance_cm * 10, "mm") if is_near else quantity(distance_cm, "cm")
            has_two = any(own.code == "two-distances" for own in self.exhibit.audit.remarks)
            yield f"distance: {text}" + "  # the exhibit gives another too: see above" * has_two
        elif any(part.of("min_distance") for part in self.parts):
            yield "distance: minimum"
        elif not self.rules or any(rule.uses_distance for rule in self.rules):
            yield f"# distance: {FILL_IN}"
        conditions = [part.setting.conditions for part in self.parts] or [Conditions()]
        if all(own.extremity for own in conditions):
            yield "body: extremity"
        if (reflection := max(own.reflection for own in conditions)) != 1:
            yield f"reflection: {reflection:g}"
        issues = {
            p.setting.issue
            for p in self.parts
            if p.rule and "rss102_issue" in p.rule.filed_in.own_keys
        }
        if (issue := min(issues, default=None)) and issue != Conditions().rss102_issue:
            yield f"rss102_issue: {issue}"

    def _mode(self, mode: _Mode, of_radio: Sequence[_Mode]) -> Iterator[str]:
        keys, first = dict(mode.keys), mode.parts[0]
        note, bands = first.line.place.name, {own.keys["band"] for own in of_radio} - {FILL_IN}
        if keys["band"] == FILL_IN and len(bands) == 1 and first.inputs.frequencies.spans:
            keys["band"] = bands.pop()
            note += ". It names no band, so this is its radio's: check it"
        markets = {part.rule.filed_in.key for part in mode.parts if part.rule}
        if markets and markets != set(self.markets):
            keys["markets"] = sorted(markets)
        keys |= self._reported([(part, reported_by(part)) for part in mode.parts])
        open_ = [key for key in keys if key != "name" and str(keys[key]).endswith(FILL_IN)]
        lines = [f"{key}: {_flow(keys[key])}" for key in keys if key not in open_] or ["name: Mode"]
        yield f"- {lines[0]}  {_comment(note)}"
        yield from (f"  {line}" for line in lines[1:])
        yield from (f"  # {key}: {keys[key]}" for key in open_)

    def _reported(self, figures: Sequence[tuple[Part, Keys]]) -> Keys:
        """Under each one's rule and tier, where there are several."""
        reported: Keys = {}
        for part, own in figures:
            if part.rule and own:
                rule = part.rule.filed_in.key if self.is_by_market else part.rule.name
                names = [rule] * bool(self.rules[1:]) + [part.setting.tier.value] * bool(
                    self.tiers[1:]
                )
                level = reported
                for name in names:
                    level = level.setdefault(name, {})
                level |= own
        return {"reported": reported} if reported else {}

    def _is_worst(self, part: Part) -> bool:
        """Our sum takes each radio's worst mode, so only such a sum can be held against it."""
        alike = (
            p for p in self.parts if (self.names[p], _scope(p)) == (self.names[part], _scope(part))
        )
        return part.is_of_limit and all((own.ratio or 0) <= (part.ratio or 0) for own in alike)

    def _groups(self) -> dict[tuple[str, ...], list[tuple[Part, Keys]]]:
        """Each with its printed sums. An empty one stands for a sum whose radios are not known."""
        groups: dict[tuple[str, ...], list[tuple[Part, Keys]]] = {}
        for summed in self.sums:
            parts = [part for part in summed.parts if part in self.names]
            radios = tuple(name for name in self.radios if name in map(self.names.get, parts))
            sums = groups.setdefault(radios if len(radios) == len(summed.terms) else (), [])
            if parts and all(map(self._is_worst, parts)) and summed.total.unit in RATIO_SCALES:
                sums.append((parts[0], {"sum": as_printed(summed.total)}))
        return groups

    def _simultaneous(self) -> Iterator[str]:
        groups = self._groups()
        is_short = any(own.code == "short-sum" for own in self.exhibit.audit.remarks)
        if groups and all(groups) and not is_short:
            yield "simultaneous:  # as the exhibit adds them"
            for radios, sums in groups.items():
                reported = self._reported(sums)
                yield f"  - {_flow({'radios': [*radios], **reported} if reported else [*radios])}"
            return
        if self.exhibit.account.has_sum:
            yield "# A sum of the exhibit could not be saved. Each of its terms must be a radio."
        if len(self.radios) > 1:
            for said in self.exhibit.statements.never_together[:1]:
                yield _comment(f"The exhibit says {said.source}")
            yield "# Which radios transmit together: all, none, or groups? The default is all."
            yield f"# simultaneous: {FILL_IN}"
