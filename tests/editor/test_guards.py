"""The editor writes files, so it answers only its own page, about its own folder."""

import http.client
import json
import os
import subprocess
import sys
from pathlib import Path
from urllib.parse import parse_qs, urlencode, urlsplit

import psutil
import pytest

from editing import Session
from helpers import device, needs_posix, one
from mpe_report.reading import limits

GUARDED = [
    *(("GET", path) for path in ("/", "/appendix", "/download", "/limits")),
    *(("POST", path) for path in ("/start", "/edit", "/upload")),
]
SECRET = "Band,EIRP (dBm)\nBLE,7"


@pytest.fixture
def ask(serve, write):
    write(one(), "work/device.yaml")
    write(one(), "outside.yaml")
    served = serve()
    address = urlsplit(served.address)

    def request(method, path, body=b"{}", headers=(), **query):
        query = {"token": parse_qs(address.query)["token"][0], "file": "device.yaml"} | query
        connection = http.client.HTTPConnection(address.hostname, address.port)
        connection.request(method, f"{path}?{urlencode(query)}", body, dict(headers))
        response = connection.getresponse()
        return response.status, response.read().decode(errors="replace")

    request.served, request.port = served, address.port
    return request


def test_it_listens_on_loopback_with_a_new_token_at_each_start(ask, serve):
    listeners = psutil.Process(ask.served.process.pid).net_connections()
    assert {own.laddr.ip for own in listeners} == {"127.0.0.1"}
    tokens = {urlsplit(own.address).query for own in (ask.served, serve())}
    assert len(tokens) == 2
    assert all(len(token) > 30 for token in tokens)


def test_a_request_needs_the_token_and_our_own_host_and_origin(ask):
    others = [
        {"Host": f"other.example:{ask.port}"},
        *({"Origin": own} for own in ("http://other.example", "null", "http://127.0.0.1:1")),
    ]
    for route in GUARDED:
        assert {ask(*route, token=token)[0] for token in ("", "wrong", "é")} == {403}
        assert {ask(*route, headers=headers)[0] for headers in others} == {403}
    own = {"Host": f"localhost:{ask.port}", "Origin": f"http://localhost:{ask.port}"}
    assert ask("POST", "/edit", headers=own)[0] == 200
    paths = ("/device.yaml", "/editor/page.html", "/editor/../editor/app.py", "/report.pdf")
    assert {ask("GET", path)[0] for path in paths} == {404}


@needs_posix
def test_only_device_files_in_its_folder_are_opened(ask, tmp_path):
    (tmp_path / "work/link.yaml").symlink_to(tmp_path / "outside.yaml")
    (tmp_path / "work/up").symlink_to(tmp_path)
    names = ["../outside.yaml", tmp_path / "outside.yaml", "link.yaml", "up/outside.yaml"]
    for name in (*names, "notes.txt", "none.yaml", "a\0.yaml"):
        assert ask("POST", "/edit", file=name)[0] == 422
    assert "outside.yaml" not in ask("GET", "/", file="")[1]


def test_an_upload_stays_in_the_folder_and_within_the_limits(ask, tmp_path):
    def upload(name, size, body):
        edit, files = json.dumps({"action": "documents"}), json.dumps([[name, size]])
        return ask("POST", "/start", body, edit=edit, files=files)

    assert upload("..\\../up.csv", len(SECRET), SECRET.encode())[0] == 200
    assert upload("run.bat", 4, b"text")[0] == 422
    assert upload("big.xlsx", limits.TABLE_BYTES + 1, b"") == (
        413,
        "big.xlsx is larger than the limit of 20 MB.",
    )
    assert upload("more.csv", 4, SECRET.encode())[0] == 413
    assert upload("less.csv", 400, SECRET.encode())[0] == 422
    found = sorted(path.relative_to(tmp_path).as_posix() for path in tmp_path.rglob("*.*"))
    assert found == ["outside.yaml", "work/.up.yaml.unsaved", "work/device.yaml", "work/up.csv"]


def test_a_request_of_another_form_is_refused_in_words(ask):
    revision = json.loads(ask("POST", "/edit")[1])["revision"]
    for body in (b"", b"[]", b'{"route": [-1]}', b'{"file": "../lab"}'):
        assert ask("POST", "/edit", body)[0] == 400
    for action in ("format", "rename", "remove-radio", "member", "add", "logo"):
        status, text = ask("POST", "/edit", json.dumps({"action": action, "revision": revision}))
        assert (status, bool(json.loads(text)["refusal"])) == (200, True)
    assert ask("GET", "/download", format="exe")[0] == 422
    assert ask("GET", "/download", format="pdf", market="eu")[0] == 422


def test_only_what_the_opened_file_names_is_read_outside_the_folder(write, tmp_path):
    for name in ("named.csv", "secret.csv"):
        write(SECRET, name)
    lab, secret = write("name: Lab\n", "lab.yaml"), write("name: Secret\n", "secret.yaml")
    content = device({"R": {"modes": "../named.csv"}}, report={"lab": "../lab.yaml"})
    session = Session(tmp_path / "work", write(content, "work/device.yaml"))
    session.on("report").type("Name", "New").press("Save")
    assert (session.results.verdict, lab.read_text()) == ("pass", "name: New\n")
    session.type("Lab profile", str(secret)).on("radios").type("File", "../secret.csv")
    for tab in ("radios", "report"):
        shown = session.press("Save").on(tab).html.text_content()
        assert ("outside the editor's folder" in shown, "Secret" in shown) == (True, False)
        assert session.all(".sheet") == []
    assert session.send(action="set", file="lab", route=["name"], value="x").state["refusal"]


def test_a_name_in_a_file_with_a_mistake_counts_once_that_is_fixed(write, tmp_path):
    write(SECRET, "named.csv")
    text = (
        "device: {name: U}\nevaluation: {distance: 20 cm}\nradios:\n R:\n  modes: ..\\named.csv\n"
    )
    session = Session(tmp_path / "work", write(text + "[", "work/device.yaml"))
    assert session.send(action="text", value=text).results.verdict == "pass"


def test_unsaved_changes_cannot_name_a_file_outside_the_folder(write, tmp_path):
    kept = {"files": {"../new.yaml": {"text": "name: x", "from": None}}, "last_edit": ""}
    write(kept, "work/.device.yaml.unsaved")
    Session(tmp_path / "work", write(one(), "work/device.yaml")).press("Save")
    assert not (tmp_path / "new.yaml").exists()


def test_the_launcher_works_in_a_folder_of_the_users_documents(tmp_path):
    (tmp_path / "Documents").mkdir()
    homes = dict.fromkeys(("HOME", "USERPROFILE"), str(tmp_path))
    launcher = Path(sys.executable).with_name("mpe-report-editor")
    # Its browser is a program that only ends.
    environment = os.environ | homes | {"BROWSER": f"{sys.executable} -c pass %s"}
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([launcher], env=environment, **pipes) as process:
        lines = process.stdout.readline(), process.stderr.readline()
        process.terminate()
    assert lines[0].startswith("Editor at http://127.0.0.1:")
    assert str(tmp_path / "Documents" / "mpe-report") in lines[1]


@pytest.mark.parametrize(
    ("name", "words"),
    [("lab.yaml", "lab profile"), ("no/d.yaml", "no such folder"), ("a.txt", "name a device file")],
)
def test_the_command_refuses_what_it_cannot_open(run, write, name, words):
    write("name: Lab", "lab.yaml")
    ran = run("edit", name, "--no-open")
    assert (ran.status, words in ran.err) == (2, True)
