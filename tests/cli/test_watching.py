import http.client
import socket
import subprocess
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

from helpers import COMMAND, device, needs_browser, one, pdf_text, until
from mpe_report.report import browser

TABLE = "Band,EIRP (dBm)\nBLE,{}"
DEVICE = device({"R": {"modes": "data/t.csv"}}, report={"lab": "lab.yaml"})
expect.set_options(timeout=60_000)


@pytest.fixture
def start(write, tmp_path):
    write(TABLE.format(20), "data/t.csv")
    write("name: First Lab", "lab.yaml")
    write("", "house/house.css")
    write(DEVICE)
    processes = []

    def start_command(*arguments):
        with (tmp_path / "errors.txt").open("w") as errors:
            command = [*COMMAND, *arguments, "device.yaml", "--templates", "house"]
            processes.append(
                subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE, stderr=errors)
            )
        return processes[-1]

    yield start_command
    for process in processes:
        process.kill()
        process.communicate()


@pytest.fixture
def url(start):
    return start("preview", "--no-open").stdout.readline().split()[2].decode()


def test_watch_survives_bad_input_and_saving_by_renaming(start, write, tmp_path):
    start("render", "--watch", "-f", "html")
    report = tmp_path / "device.html"

    def shows(text):
        until(lambda: report.exists() and text in report.read_text("utf-8"))

    shows("0.0199")
    write(TABLE.format("TBD"), "data/t.csv")
    until(lambda: "cannot read `TBD`" in (tmp_path / "errors.txt").read_text())
    write(TABLE.format(30), "data/t.csv")
    shows("0.1989")
    for name in ("Renamed once", "Renamed twice"):
        write(one(name=name), "swap.tmp").replace(tmp_path / "device.yaml")
        shows(name)
    assert "Traceback" not in (tmp_path / "errors.txt").read_text()


def test_the_server_serves_only_this_report_under_its_own_name(url):
    address = urlsplit(url)

    def status(path, host=address.netloc):
        connection = http.client.HTTPConnection(address.hostname, address.port)
        connection.request("GET", path, headers={"Host": host})
        return connection.getresponse().status

    assert address.hostname == "127.0.0.1"
    assert status("/") == status("/", f"localhost:{address.port}") == 200
    assert status("/") != status("/events", f"other.example:{address.port}") == 403
    assert {status(p) for p in ("/device.yaml", "/../lab.yaml", "/fonts/../preview.js")} == {404}


def test_a_preview_can_be_restarted_on_its_port_at_once(start):
    def serve(port):
        process = start("preview", "--no-open", "--port", str(port))
        return process, urlsplit(process.stdout.readline().split()[2].decode()).port

    first, port = serve(0)
    with socket.create_connection(("127.0.0.1", port)) as connection:
        connection.sendall(b"GET / HTTP/1.0\r\n\r\n")
        while connection.recv(4096):  # the side that closes first holds the port for a minute
            pass
    assert start("preview", "--no-open", "--port", str(port)).wait(60) == 3
    first.terminate()
    first.wait(60)
    assert serve(port)[1] == port


@needs_browser
def test_the_page_follows_every_save(url, write):
    with sync_playwright() as driver:
        page = driver.chromium.launch(executable_path=browser.find()).new_page()
        page.goto(url)
        report, bar = page.locator("#preview-report"), page.locator("#preview-bar")
        expect(report).to_contain_text("0.0199")
        page.evaluate("window.scrollTo(0, 400)")

        write(TABLE.format(23), "data/t.csv")
        expect(report).to_contain_text("0.0397")
        write("name: Other Lab", "lab.yaml")
        expect(report).to_contain_text("Other Lab")
        write("<p>House words</p>", "house/manual.html")
        expect(report).to_contain_text("House words")
        # Chromium anchors the scroll position to the text, which may move by part of a pixel.
        assert abs(page.evaluate("window.scrollY") - 400) <= 2

        write(one(power="<b>20"))
        expect(bar).to_contain_text("out of date")
        expect(bar.locator("pre")).to_contain_text('"power": "<b>20"')
        expect(report).to_have_class("out-of-date")
        expect(report).to_contain_text("0.0397")
        assert page.request.get(f"{url}report.pdf").status == 409

        write(one(power="1 W"))
        expect(report).not_to_have_class("out-of-date")
        saved = {}
        for label in ("PDF", "Word"):
            with page.expect_download(timeout=120_000) as download:
                page.get_by_text(f"Download {label}").click()
            saved[download.value.suggested_filename] = download.value.path().read_bytes()
        assert "0.1989" in pdf_text(saved["device.pdf"])
        assert saved["device.docx"].startswith(b"PK")
