"""The lab profile: a file of its own, or the same keys in place."""

import re
from pathlib import Path

from mpe_report.device.model import Logo
from mpe_report.device.sections import Lab
from mpe_report.device.typed import Refusal, Typed, plain, quote, squash
from mpe_report.errors import InputError
from mpe_report.reading import files, keys, logo
from mpe_report.reading.intake import Intake
from mpe_report.reading.nodes import Block, Node, is_empty
from mpe_report.reading.yaml_tree import read_yaml
from mpe_report.version import FORMAT


def check_format(root: Node, intake: Intake) -> None:
    """Before anything else, since a newer format's keys would all look like mistakes."""
    entries = root.items() if isinstance(root, Block) else ()
    for node in (node for key, node in entries if squash(key) == "format"):
        number = isinstance(node, Typed) and re.fullmatch(r"([1-9][0-9]{0,8})(\.0)?", plain(node))
        if not number:
            intake.refuse(node.at, f"{quote(node)} is not a format: write `format: {FORMAT}`")
        elif int(number[1]) > FORMAT:
            message = f"this file has format {number[1]}, and this version reads up to {FORMAT}"
            intake.stop(node.at, f"{message}: upgrade mpe-report")


def read_lab(node: Node | None, intake: Intake) -> tuple[Lab | None, Logo | None]:
    if node is None or is_empty(node):
        return None, None
    with intake.placing(node.at):
        if isinstance(node, Typed):
            path = files.named_path(node, node.at, files.YAML_SUFFIXES, "a lab profile")
            node = read_yaml(path, intake)
        check_format(node, intake)
        lab, given = keys.build(Lab, node, "the lab profile", intake, ("format",))
        if "logo" not in given.values:
            return lab, None
        at = given.nodes["logo"].at
        with intake.placing(at):
            path = files.named_path(given.values["logo"], at, logo.SUFFIXES, "a logo")
            return lab, logo.read_logo(path, intake)
    return None, None


def is_lab_profile(path: Path, intake: Intake | None = None) -> bool:
    """Has it a lab's keys and none of a device's? A file that cannot be read has neither."""
    try:
        root = read_yaml(path, intake or Intake())
    except (Refusal, InputError):
        return False
    forms = set(map(squash, root)) - {"format"} if isinstance(root, Block) else set()
    own = set(map(squash, [*Lab.by_key, *Lab.synonyms]))
    return forms.isdisjoint(keys.SECTIONS) and len(forms & own) > len(forms - own)
