"""Fixtures for the tests, the docstrings' examples and nbval."""

import os
import tempfile
from pathlib import Path

import pytest
from hypothesis import settings

import neutrolab
from neutrolab.workbook.folder import OUTPUT_VARIABLE

pytest_plugins = ["beyond_nbval"]

settings.register_profile("quick", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("quick")


def pytest_configure(config):
    """Send what notebooks write to a scratch folder, so that the checkout stays clean."""
    scratch = tempfile.TemporaryDirectory()
    config.add_cleanup(scratch.cleanup)
    os.environ[OUTPUT_VARIABLE] = scratch.name
    # A line of progress comes only on a slow run, and nbval would take it for a changed output.
    os.environ["TQDM_DISABLE"] = "1"


@pytest.fixture(autouse=True)
def _nl(doctest_namespace):
    doctest_namespace["nl"] = neutrolab


@pytest.fixture(scope="session")
def root():
    return Path(__file__).parent


@pytest.fixture(scope="session")
def reference(root):
    """Outside data with known answers, which are not ours to ship."""
    folder = root.parent / "shared" / "reference"
    if not folder.is_dir():
        pytest.skip("the reference data are not at ../shared/reference")
    return folder
