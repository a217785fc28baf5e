"""Driving JupyterLab in headless Chromium."""

import os
import shutil
from contextlib import contextmanager

from playwright.sync_api import sync_playwright

NAMES = (os.environ.get("NEUTROLAB_CHROMIUM"), "chromium", "chromium-browser", "google-chrome")
CHROMIUM = next(filter(None, (shutil.which(name) for name in NAMES if name)), None)
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
_PANEL = "window.jupyterapp?.shell.currentWidget"
_SESSION = f"{_PANEL}?.sessionContext"
# Every cell stays in the page, but the browser lays out only those in view.
_LAZY = ".jp-Cell { content-visibility: auto; contain-intrinsic-size: auto 200px; }"


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=_QUIET)
        yield browser
        browser.close()


def lab(browser, server):
    """Return a page with JupyterLab in it. It is slow to load, so notebooks take turns there."""
    page = browser.new_page(viewport={"width": 1300, "height": 1000})
    page.set_default_timeout(120_000)
    page.goto(f"{server.url}lab?token={server.token}")
    page.wait_for_function("window.jupyterapp?.restored.then(() => true)")
    page.add_style_tag(content=_LAZY)
    return page


@contextmanager
def notebook(page, name):
    """Open a notebook. Afterwards stop its kernel, and close it unsaved."""
    path = f"notebooks/{name}"
    page.evaluate("path => { jupyterapp.commands.execute('docmanager:open', {path}) }", path)
    page.wait_for_function(f"path => {_SESSION}?.path === path", arg=path)
    try:
        wait_until_idle(page)
        yield
    finally:
        page.evaluate(f"{_SESSION}.shutdown()")
        page.evaluate(f"{_PANEL}.dispose()")


def wait_until_idle(page):
    page.wait_for_function(f"{_SESSION}?.kernelDisplayStatus === 'idle'")


def run_all(page):
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
    wait_until_idle(page)
