"""Driving JupyterLab in headless Chromium."""

import os
import shutil
from contextlib import contextmanager

from playwright.sync_api import sync_playwright

NAMES = (os.environ.get("NEUTROLAB_CHROMIUM"), "chromium", "chromium-browser", "google-chrome")
CHROMIUM = next(filter(None, (shutil.which(name) for name in NAMES if name)), None)
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
_SESSION = "window.jupyterapp?.shell.currentWidget?.sessionContext"


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=_QUIET)
        yield browser
        browser.close()


@contextmanager
def notebook(browser, server, name):
    page = browser.new_page(viewport={"width": 1300, "height": 1000})
    page.set_default_timeout(120_000)
    try:
        page.goto(
            f"{server.url}lab/workspaces/{name[:2]}/tree/notebooks/{name}?token={server.token}"
        )
        wait_until_idle(page)
        yield page
        page.evaluate(f"{_SESSION}.shutdown()")
    finally:
        page.close()


def wait_until_idle(page):
    page.wait_for_function(f"{_SESSION}?.kernelDisplayStatus === 'idle'")


def run_all(page):
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
    wait_until_idle(page)
