import os
import re
from pathlib import Path

import lab_browser
import lab_server
import pytest
from playwright.sync_api import expect

pytestmark = pytest.mark.slow

NOTEBOOKS = sorted(path.name for path in (Path(__file__).parents[2] / "notebooks").glob("*.ipynb"))
ERRORS = "[data-mime-type$='.stderr'], [data-mime-type$='.error'], .jupyter-widgets-error-widget"
expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    if not lab_browser.CHROMIUM:
        assert not os.environ.get("NEUTROLAB_REQUIRE_BROWSER"), "Chromium is required"
        pytest.skip("no browser: put chromium on PATH, or its path in NEUTROLAB_CHROMIUM")
    with (
        lab_server.serve(tmp_path_factory.mktemp("lab")) as server,
        lab_browser.chromium() as browser,
    ):
        yield lab_browser.lab(browser, server), server


def assert_no_errors(page):
    assert page.locator(ERRORS).all_text_contents() == []
    text = " ".join(page.locator(".jp-OutputArea").all_text_contents())
    assert not any(sign in text for sign in ("Traceback", "model not found", "Error displaying"))
    assert page.locator("mjx-merror").count() == 0


def nudges(panel):
    """Yield one action for each control of a panel, which moves it by a step."""
    for handle in panel.locator(".noUi-handle").all():
        room = [float(handle.get_attribute(f"aria-value{x}")) for x in ("min", "now", "max")]
        key = "ArrowLeft" if room[1] - room[0] > room[2] - room[1] else "ArrowRight"
        yield lambda handle=handle, key=key: handle.press(key)
    for group in panel.locator(".widget-toggle-buttons").all():
        yield group.locator("button:not(.mod-active)").first.click
    for menu in panel.locator("select").all():
        yield lambda menu=menu: menu.select_option(index=1)


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_notebook_unrun_and_then_live(lab, name):
    page, server = lab
    stored = (server.book / "notebooks" / name).read_text(encoding="utf-8")
    with lab_browser.notebook(page, name):
        expect(page.locator(".jp-RenderedImage img")).to_have_count(stored.count('"image/png": "'))
        assert_no_errors(page)

        lab_browser.run_all(page)
        panels = page.locator(".neutrolab-panel")
        expect(panels.locator("img")).to_have_count(stored.count("<Panel:"))

        def pictures():
            return panels.locator("img").evaluate_all("images => images.map(x => x.src)")

        for i, panel in enumerate(panels.all()):
            moves = 0
            for nudge in nudges(panel):
                before = pictures()
                nudge()
                if not moves:  # A later control may rightly leave the picture as it is.
                    expect(panel.locator("img")).not_to_have_attribute("src", before[i])
                page.wait_for_timeout(150)
                lab_browser.wait_until_idle(page)
                after = pictures()
                assert after[:i] + after[i + 1 :] == before[:i] + before[i + 1 :]
                # Sliders can ask for more failures than a window holds; nothing else may fail.
                assert not re.search(
                    "Nothing to show(?!: the number of failures)", panel.inner_text()
                )
                moves += 1
            assert moves
        assert_no_errors(page)


def test_an_uploaded_file_is_corrected_with_the_menus_and_fitted(lab, tmp_path):
    (tmp_path / "mine.csv").write_text("Load;Run;Code\n5;1,5;2\n7;2,5;2\n6;4;2\n8;7;2\n4;9;1\n")
    page, _ = lab
    with lab_browser.notebook(page, "06-your-own-system.ipynb"):
        lab_browser.run_all(page)
        with page.expect_file_chooser() as chooser:
            page.locator(".widget-upload").click()
        chooser.value.set_files(tmp_path / "mine.csv")
        form = page.locator(".neutrolab-upload")
        expect(form).to_contain_text("no column was recognised as the time")
        form.get_by_label("time", exact=True).select_option("Run")
        expect(form).to_contain_text("'Run' as time")
        form.get_by_label("failed or working").select_option("Code")
        expect(form).to_contain_text("could mean either")
        form.get_by_label("means a failure").select_option("2")
        expect(form).to_contain_text("'2' failed; '1' still working")
        page.locator(".jp-CodeCell", has_text="upload.records").locator(".jp-InputPrompt").click()
        page.evaluate("jupyterapp.commands.execute('notebook:run-all-below')")
        result = page.locator(".jp-CodeCell", has_text="upload.records")
        expect(result).to_contain_text("5 units: 4 exact, 1 right-censored")
        lab_browser.wait_until_idle(page)
        assert_no_errors(page)
