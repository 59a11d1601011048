"""Using the editor in tests: through its HTML alone, or in a browser."""

import base64
import json

import lxml.html

import documents
from helpers import spaced
from mpe_report.editor import edits
from mpe_report.editor.edits.edit import Edit, Upload
from mpe_report.editor.folder import Folder
from mpe_report.editor.view import page
from mpe_report.editor.workspace import Workspace
from mpe_report.report.outputs import Options

TABS = ("device", "radios", "antennas", "together", "report", "changes", "yaml")


def document(text, name):
    return Upload(name, documents.WRITERS[name.rpartition(".")[2]](documents.parse(text)))


class Session:
    """Sends only what the page's own elements would."""

    def __init__(self, folder, path=None, workspace=None):
        self.workspace = workspace or Workspace(Folder(folder), path, Options())
        self.state = {"tab": "", "revision": ""}
        self.send()

    def send(self, *uploads, **edit):
        edit = {"tab": self.state["tab"], "revision": self.state["revision"]} | edit
        done = edits.carry_out(self.workspace, Edit(**edit), uploads)
        self.state = page.state(self.workspace, done)
        self.html = lxml.html.fromstring(f"<div>{''.join(self.state['regions'].values())}</div>")
        return self

    def on(self, tab):
        return self.send(tab=tab)

    @property
    def text(self):
        return self.workspace.draft.text

    @property
    def results(self):
        return self.workspace.outcome.results

    def all(self, selector, within=None):
        top = self.html if within is None else self.all(f'[aria-label="{within}"]')[0]
        return top.cssselect(selector)

    def words(self, selector, within=None):
        return [spaced(own.text_content()) for own in self.all(selector, within)]

    def field(self, label, within=None):
        named = [own for own in self.all("label[for]", within) if own.text_content() == label]
        groups = [own.getparent() for own in self.all("legend", within) if own.text == label]
        found = [self.html.get_element_by_id(own.get("for")) for own in named] + groups
        return (found or self.all(f'[aria-label="{label}"]', within))[0]

    def remarks_at(self, label, within=None):
        ids = self.field(label, within).get("aria-describedby", "").split()
        found = map(self.html.get_element_by_id, ids)
        return [spaced(own.text_content()) for own in found if "remark" in own.classes]

    def type(self, label, value, within=None, burst=""):
        edit = json.loads(self.field(label, within).get("data-edit"))
        return self.send(**edit | {"value": value, "burst": burst})

    def press(self, label, within=None):
        [button, *_] = (
            own
            for own in self.all("button[data-edit]", within)
            if label in (own.get("aria-label"), spaced(own.text_content()))
        )
        return self.send(**json.loads(button.get("data-edit")))

    def reveal(self, label, within=None):
        [option, *_] = (own for own in self.all(".adder option", within) if own.text == label)
        return self.send(action="reveal", value=option.get("value"))

    def paste(self, label, value, within=None):
        field = self.field(label, within)
        cell, edit = field.getparent(), json.loads(field.get("data-edit"))
        keys = [own.get("data-key") for own in (cell, *cell.itersiblings()) if own.get("data-key")]
        return self.send(action="paste", route=edit["route"][:-1], keys=keys, value=value)

    def drop(self, selector, *uploads):
        return self.send(*uploads, **json.loads(self.all(selector)[0].get("data-drop")))


def drop(locator, upload):
    """As a file from the desktop arrives."""
    transfer = locator.page.evaluate_handle(
        """([name, content]) => {
            const transfer = new DataTransfer();
            const bytes = Uint8Array.from(atob(content), (c) => c.charCodeAt());
            transfer.items.add(new File([bytes], name));
            return transfer;
        }""",
        [upload.name, base64.b64encode(upload.content).decode()],
    )
    locator.dispatch_event("drop", {"dataTransfer": transfer})


def open_tab(page, name):
    page.get_by_role("tab", name=name).click()
    page.get_by_role("tabpanel", name=name).wait_for()


def downloaded(page, label):
    with page.expect_download(timeout=120_000) as download:
        page.get_by_role("button", name=label).click()
    return download.value.suggested_filename, download.value.path().read_bytes()
