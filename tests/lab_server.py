"""A real `neutrolab lab` on the loopback address, with its settings in a scratch folder."""

import json
import os
import secrets
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path


@dataclass
class Server:
    url: str
    token: str
    book: Path

    def get(self, path):
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(f"{self.url}{path}?token={self.token}", timeout=30) as response:
            return json.load(response)


@contextmanager
def serve(home):
    # JupyterLab draws only the cells in view unless told otherwise, and asks about news.
    for plugin, values in {
        "notebook-extension/tracker": {"windowingMode": "none"},
        "apputils-extension/notification": {"fetchNews": "false"},
    }.items():
        path = home / "settings" / "@jupyterlab" / f"{plugin}.jupyterlab-settings"
        path.parent.mkdir(parents=True)
        path.write_text(json.dumps(values))
    folders = {
        "JUPYTERLAB_SETTINGS_DIR": "settings",
        "JUPYTERLAB_WORKSPACES_DIR": "workspaces",
        "JUPYTER_RUNTIME_DIR": "runtime",
        "JUPYTER_DATA_DIR": "data",
        "JUPYTER_CONFIG_DIR": "config",
    }
    token = secrets.token_hex(16)
    environment = os.environ | {key: str(home / name) for key, name in folders.items()}
    command = [sys.executable, "-m", "neutrolab", "lab", str(home / "book"), "--no-browser"]
    command += ["--ip=127.0.0.1", "--LabApp.expose_app_in_browser=True"]
    command += ["--LabApp.extension_manager=readonly"]
    command += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    with (home / "log").open("w") as log:
        process = subprocess.Popen(
            command, env=environment | {"JUPYTER_TOKEN": token}, cwd=home, stdout=log, stderr=log
        )
    try:
        for _ in range(600):
            try:
                about = json.loads(next(home.glob("runtime/jpserver-*.json")).read_text())
                server = Server(f"http://127.0.0.1:{about['port']}/", token, home / "book")
                server.get("api/status")
                break
            except (StopIteration, OSError, ValueError):
                assert process.poll() is None, (home / "log").read_text()
                time.sleep(0.2)
        else:
            raise TimeoutError((home / "log").read_text())
        yield server
    finally:
        process.terminate()
        process.wait(60)
