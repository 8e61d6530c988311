"""The HTML report in a real browser."""

import shutil

import pytest

from specengine import render_report
from tests.document import samples

sync_api = pytest.importorskip("playwright.sync_api", reason="playwright is not installed")
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
pytestmark = pytest.mark.skipif(CHROMIUM is None, reason="there is no chromium on PATH")

PATIENCE_MS = 120_000
CROPPED = """() => [...document.querySelectorAll('.equation > div, .table, html')]
    .filter(box => box.scrollWidth > box.clientWidth + 1).map(box => box.textContent.slice(0, 80))"""


@pytest.fixture(scope="module")
def opened(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pages")
    with sync_api.sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM)

        def opened(sample, lang="en", **options):
            file = folder / f"{sample.__name__}-{lang}.html"
            if not file.exists():
                file.write_bytes(render_report(sample(), ".html", lang=lang))
            page = browser.new_page(offline=True, **options)
            page.set_default_timeout(PATIENCE_MS)
            page.events = []
            for event in ("request", "pageerror", "dialog"):
                page.on(event, lambda thing: page.events.append(thing))
            page.goto(file.as_uri())
            return page

        yield opened
        browser.close()


def test_it_asks_for_nothing_else_and_names_stay_text(opened):
    page = opened(samples.every_origin)
    assert [event.url for event in page.events] == [page.url]
    assert all(name in page.inner_text("main") for name in samples.NAMES)
    assert page.locator("main :is(b, i, u, em, script)").count() == 0


def test_clicks_lead_from_a_result_down_to_the_spec_without_any_script(opened):
    page = opened(samples.every_origin, java_script_enabled=False)
    page.locator("tr", has_text="Chance").locator("a.n", has_text="13.08").first.click()
    assert "stated.chance" in page.inner_text(":target")
    page.locator(":target math a", has_text="12.5").first.click()
    assert page.inner_text(":target").strip().startswith("spread = 12.5")
    sync_api.expect(page.locator(":target")).to_be_in_viewport(timeout=PATIENCE_MS)
    page.go_back()
    assert "stated.chance" in page.inner_text(":target")


def test_every_link_has_its_target_and_maths_is_typeset(opened):
    page = opened(samples.showcase, "ru")
    assert page.locator("a.n").count() > 1000 and page.locator("figure svg").count() >= 6
    assert page.evaluate("[...document.links].map(a => a.hash).filter(to => !document.querySelector(to))") == []
    above, below = (part.bounding_box() for part in page.locator("mfrac").first.locator("> *").all())
    assert above["y"] + above["height"] <= below["y"]
    assert page.locator(".legend").first.inner_text().startswith("где")


@pytest.mark.parametrize("sample", [samples.every_origin, samples.showcase])
def test_nothing_is_cropped_on_screen_or_on_paper(opened, sample):
    page = opened(sample, "ru")
    assert page.evaluate(CROPPED) == []
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 643, "height": 970})  # A4 within its margins.
    assert page.evaluate(CROPPED) == [] and not page.is_visible("nav")


def test_search_narrows_the_page_until_a_link_is_followed(opened):
    page = opened(samples.every_origin)
    steps = page.locator(".step:visible")
    count = steps.count()
    page.fill("#search", "STATED.root 3,833")
    assert steps.count() == 1 and "Δz" in steps.first.inner_text().replace("\n", "").replace("𝑧", "z")
    assert page.inner_text("#found") == "Found: 2"  # The step, and the line that expects it.
    steps.first.locator("math a", has_text="12.5").click()
    assert steps.count() == count and page.is_visible(":target") and len(page.events) == 1


def test_on_a_phone_a_long_sum_wraps_and_keeps_its_result_in_sight(opened):
    page = opened(samples.showcase, "ru", viewport={"width": 380, "height": 800})
    cropped = page.evaluate(CROPPED.replace(", .table", ""))
    assert all(".cuts" in text or ".wagon_hours" in text for text in cropped)  # Fractions of long names scroll.
    result = page.locator("#s4 .equation a", has_text="57").bounding_box()
    assert result["x"] + result["width"] < 380
