"""The tabs that are forms alone: Device, Antennas and Report."""

from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from mpe_report.device.mode_keys import AntennaKeys
from mpe_report.device.sections import Evaluation, Identity, Lab, ReportOptions
from mpe_report.editor.declared import Control, keys_of
from mpe_report.editor.edits import lab
from mpe_report.editor.edits.edit import Edit
from mpe_report.editor.edits.values import reported_routes
from mpe_report.editor.folder import relative
from mpe_report.editor.view.forms import Field, Form, Forms, Option
from mpe_report.editor.view.places import normal
from mpe_report.editor.view.questions import Question
from mpe_report.editor.view.remarks import Remark
from mpe_report.editor.view.setting import Setting
from mpe_report.editor.yaml_text.tree import Member, Node
from mpe_report.reading import files
from mpe_report.reading.lab import is_lab_profile
from mpe_report.rules import RULES

_PRODUCT = ("name", "model", "applicant", "fcc_id", "ic_id", "description")
_EVALUATION = ("markets", "distance", "exposure", "body")
_ANTENNA = ("gain", "type", "model", "cable_loss", "integral")
_REPORT = ("appendix", "number", "revision", "date", "layout", "power_source", "notes", "history")


class Device:
    def __init__(self, setting: Setting) -> None:
        self.notes = setting.heading_comments + setting.comments_on("device")
        self.evaluation_notes = setting.comments_on("evaluation")
        self.has_reported = bool(reported_routes(setting.tree.root))
        self.evaluation = setting.forms.form(("evaluation",), Evaluation, _EVALUATION)
        _tick_markets_of_rules(self.evaluation, setting)
        self.product = setting.forms.form(("device",), Identity, _PRODUCT)


def _tick_markets_of_rules(form: Form, setting: Setting) -> None:
    """So that ticking another market adds it to those that are evaluated now."""
    markets, node = form.parts[0], setting.tree.root.at("evaluation", "rules")
    if isinstance(markets, Field) and not markets.value:
        declared = keys_of(Evaluation)["rules"]
        rules = declared.chosen(node.value if node else declared.default) or ()
        keys = {RULES[name].filed_in.key for name in rules}
        markets.options = [own._replace(is_chosen=own.value in keys) for own in markets.options]


class Antenna(NamedTuple):
    id: str
    name: Field
    form: Form
    remove: Edit
    is_copied: bool
    questions: Sequence[Question]
    remarks: Sequence[Remark]
    notes: Sequence[str]


class Antennas:
    def __init__(self, setting: Setting) -> None:
        self._setting, holder = setting, setting.tree.root.at("antennas")
        self.antennas = [self._antenna(*own) for own in enumerate(holder.members if holder else ())]

    def _antenna(self, number: int, member: Member) -> Antenna:
        setting, route = self._setting, ("antennas", number)
        return Antenna(
            setting.forms.id_of(*route, "card"),
            setting.name_field(route, member.name, "Antenna"),
            setting.forms.form(route, AntennaKeys, _ANTENNA),
            Edit(action="remove", route=route),
            member.node.is_copied,
            [own for own in setting.questions if normal(own.route)[:2] == route],
            setting.remarks.take("device", route),
            setting.comments_in(member),
        )


class Report:
    def __init__(self, setting: Setting) -> None:
        workspace, node = setting.workspace, setting.tree.root.at(*lab.ROUTE)
        self.options = setting.forms.form(("report",), ReportOptions, _REPORT, ["lab"])
        self.lab: Form | None = None
        self.lab_file = path.name if (path := workspace.lab_path) else ""
        if path and (tree := workspace.tree_of(path)):
            forms = Forms(tree.root, "lab", setting.remarks, workspace.revealed)
            self.lab = forms.form((), Lab, apart=["format"])
        elif node and node.is_mapping:
            self.lab = setting.forms.form(lab.ROUTE, Lab, apart=["format"])
        self.profile = None if node and node.is_mapping else _profile_menu(setting, node)


@lru_cache(maxsize=1024)
def _is_profile(path: Path, _signature: object) -> bool:
    return is_lab_profile(path)


def is_profile(path: Path) -> bool:
    return _is_profile(path, files.signature(path))


def _profile_menu(setting: Setting, node: Node | None) -> Field:
    workspace, named = setting.workspace, (node and node.real.text) or ""
    draft = workspace.draft
    paths = [*filter(is_profile, workspace.folder.yaml_files()), *draft.unsaved]
    names = [relative(path, draft.path) for path in paths if path != draft.path]
    options = [
        Option(name, name or "None", name == named) for name in dict.fromkeys(["", *names, named])
    ]
    return Field(
        setting.forms.id_of(*lab.ROUTE),
        "Lab profile",
        Edit(action="set", route=lab.ROUTE),
        Control.MENU,
        help="The letterhead and the signature lines.",
        options=options,
        remarks=setting.remarks.take("device", lab.ROUTE),
    )
