"""What only a browser can show."""

import shutil

from playwright.sync_api import expect

from editing import document, drop, open_tab
from helpers import WIFI, device, one

TABS = ("Device", "Radios", "Antennas", "Transmit together", "Report", "Changes", "YAML")
CONTROLS = "input, select, textarea, button, summary, a[href]"
UNLABELLED = """(fields) => fields.filter((field) =>
    !(field.ariaLabel || field.labels[0]?.textContent.trim())).map((field) => field.outerHTML)"""
# Of a set of radio buttons, the arrow keys reach the rest.
UNREACHED = """(controls) => controls.filter((own) => own.checkVisibility() && !own.wasReached
    && !(own.type === "radio" && !own.checked)).map((own) => own.outerHTML)"""
SPILLS = """() => [document.documentElement, ...document.querySelectorAll(".panel, header")]
    .filter((own) => own.scrollWidth > own.clientWidth).length
    + (document.documentElement.scrollHeight > innerHeight && document.body.matches(".editor"))"""


def check_page(page):
    assert page.eval_on_selector_all("input, select, textarea", UNLABELLED) == []
    assert page.evaluate(SPILLS) == 0
    page.evaluate("addEventListener('focusin', (event) => (event.target.wasReached = true))")
    page.locator("header :is(a, b)").first.evaluate("(own) => (own.tabIndex = 0, own.focus())")
    for _ in range(page.locator(f"{CONTROLS}, [tabindex='0']").count() + 5):
        page.keyboard.press("Tab")
    assert page.eval_on_selector_all(CONTROLS, UNREACHED) == []


def test_every_field_has_a_label_is_reached_by_keyboard_and_fits_a_small_screen(serve, page):
    page.goto(serve().address)
    check_page(page)
    page.get_by_label("Sample").select_option("gateway")
    page.get_by_role("button", name="Open the sample").click()
    for tab in TABS:
        open_tab(page, tab)
        check_page(page)


def test_typing_is_not_disturbed_by_the_answers(serve, page, write):
    path = write(one(), "work/device.yaml")
    page.goto(serve("device.yaml").address)
    page.get_by_label("Name", exact=True).fill("")
    page.keyboard.type("A gateway,  rev. 2", delay=40)
    page.keyboard.press("Tab")
    page.keyboard.type("GW-1")
    page.keyboard.press("Control+S")
    expect(page.locator("#told")).to_contain_text("Saved")
    expect(page.get_by_label("Model")).to_be_focused()
    assert '"name": "A gateway,  rev. 2",\n  model: GW-1\n' in path.read_text("utf-8")
    page.keyboard.press("Control+Z")
    expect(page.get_by_label("Model")).to_have_value("")


def test_a_reload_or_a_stopped_editor_loses_nothing(serve, page, write):
    write(one(), "work/device.yaml")
    first = serve("device.yaml")
    page.goto(first.address)
    page.get_by_label("Model").fill("Before the reload")
    page.reload()
    expect(page.get_by_label("Model")).to_have_value("Before the reload")

    first.process.kill()
    first.process.wait()
    page.get_by_label("Applicant").fill("After the stop")
    expect(page.get_by_role("alert")).to_contain_text("not yet received: After the stop")
    page.goto(serve("device.yaml").address)
    expect(page.get_by_label("Applicant")).to_have_value("After the stop")
    expect(page.get_by_label("Model")).to_have_value("Before the reload")


def test_the_page_follows_the_disk_and_shows_no_stale_result(serve, page, write):
    write(one(), "work/device.yaml")
    page.goto(serve("device.yaml").address)
    appendix = page.frame_locator("#appendix").locator("main")
    expect(appendix).to_contain_text("0.0199")
    write(one(power="30 dBm"), "work/device.yaml")
    expect(appendix).to_contain_text("0.1989")
    page.get_by_label("Distance").fill("near")
    expect(page.get_by_text("Out of date", exact=True)).to_be_visible()
    expect(page.get_by_role("region", name="United States")).to_have_count(0)
    page.get_by_role("button", name="Download PDF").click(force=True)
    expect(page.locator("#message")).to_contain_text("fix the errors first")


def test_a_mistake_in_a_house_style_is_told_in_place_of_the_appendix(serve, page, write):
    write(one(), "work/device.yaml")
    write("{{ nothing }}", "work/house/manual.html")
    page.goto(serve("device.yaml", "--templates", "house").address)
    expect(page.locator("#out-of-date")).to_contain_text("manual.html, line 1")


def test_users_text_stays_text(serve, page, write):
    text = "</textarea>'\"><img src=x onerror=alert(1)>{{ 7 * 7 }}"
    content = device({text: {"band": "BLE", "power": "0 dBm", "antenna": text}})
    content |= {"device": {"name": text}, "antennas": {text: {"gain": "0 dB", "type": text}}}
    path = write(content, "work/device.yaml")
    path.write_text(f"# {text}\n{path.read_text()}")
    shutil.copy(path, path.with_name("a&b=#'%41.yaml"))
    page.goto(serve().address)
    page.get_by_role("link", name="a&b=#'%41.yaml").click()
    open_tab(page, "Radios")
    table = f"Mode | Band | EIRP (dBm) | {text}\n{text} | BLE | 0 | 1\n\n{text} 3 dB"
    drop(page.locator("#more-radios"), document(table, "<img src=x>.csv"))
    expect(page.locator(".sheet")).to_contain_text(text)
    for tab in TABS:
        open_tab(page, tab)
        assert page.locator("img").count() == 0
    appendix = page.frame_locator("#appendix")
    expect(appendix.locator("main")).to_contain_text(text)
    assert appendix.locator("img").count() == 0


def modes(*dbm):
    return one(power=None, modes=[{"name": f"m{own}", "power": f"{own} dBm"} for own in dbm])


def test_typing_stops_where_the_rows_may_have_moved(serve, page, write):
    write(modes(10, 11), "work/device.yaml")
    page.goto(f"{serve('device.yaml').address}#radios")
    page.get_by_label("Power, row 1").select_text()
    write(modes(39, 10, 11), "work/device.yaml")
    expect(page.locator("#message")).to_contain_text("changed on disk or in another window")
    page.keyboard.type("20 dBm")
    expect(page.get_by_label("Power, row 1")).to_have_value("39 dBm")
    expect(page.locator("#status")).to_have_text("Saved")


def test_a_double_click_removes_one_row(serve, page, write):
    write(modes(10, 40, 12), "work/device.yaml")
    page.goto(f"{serve('device.yaml').address}#radios")
    page.get_by_role("button", name="Remove row 1").click()
    expect(page.get_by_label("Power, row 1")).to_have_value("40 dBm")
    page.mouse.down(click_count=2)
    page.mouse.up(click_count=2)
    open_tab(page, "Changes")
    expect(page.get_by_role("tabpanel").get_by_role("listitem")).to_have_text(["Radio, m10"])


def test_arrowing_past_a_choice_keeps_the_groups(serve, page, write):
    radios = dict.fromkeys("ABC", WIFI)
    write(device(radios, simultaneous=[["A", "B"], ["B", "C"]]), "work/device.yaml")
    page.goto(f"{serve('device.yaml').address}#together")
    page.get_by_label("Only these groups").press("ArrowUp")
    expect(page.locator("#status")).to_have_text("Unsaved changes")
    page.keyboard.press("ArrowDown")
    expect(page.locator("#status")).to_have_text("Saved")
