"""Install into clean environments, and use twoshop far from the checkout. Needs the registry."""

import json
import os
import shutil
import signal
import socket
import subprocess
import sys
import time
import zipfile
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

from engine.base.cache_folders import cache_folders
from tests.browser.driver import ROOT, answer, chart, launch_chromium
from tests.browser.expecting import PATIENCE_MS
from tests.browser.plans import bars, drag, first_bar, outcome

pytestmark = pytest.mark.skipif(os.name == "nt", reason="uses POSIX paths, modes and signals")

JOBS = "job,press,bindery\nFlyers,2,2\nMenus,2,3\nPosters,2,4\n"
# Seven hours of work from Thursday 13:00. Friday is New Year's Day, so it ends on Monday.
DATED = {
    "unit": "h",
    "objective": "makespan",
    "calendar": {
        "start": "2026-12-31T13:00",
        "timezone": "Europe/Berlin",
        "holidays": "DE",
        "shifts": [{"days": ["Mon", "Tue", "Wed", "Thu", "Fri"], "from": "08:00", "to": "16:00"}],
    },
    "machines": ["Press", "Bindery"],
    "jobs": [{"name": "Flyers", "times": [1, 4]}, {"name": "Posters", "times": [3, 2]}],
}
# Root writes to any folder, unless its process gives up that right.
AS_ORDINARY_USER = ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"]


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def uv(*arguments):
    run(sys.executable, "-m", "uv", "--quiet", *arguments)


class Installation:
    """twoshop alone in a new environment, with an empty home folder to work in."""

    def __init__(self, folder, requirement):
        self.bin, self.home = folder / "venv" / "bin", folder / "home"
        uv("venv", "--python", sys.executable, folder / "venv")
        uv("pip", "install", "--python", self.bin / "python", requirement)
        (self.package,) = folder.glob("venv/lib/*/site-packages/engine")
        self.home.mkdir()
        (self.home / "jobs.csv").write_text(JOBS)
        (self.home / "dated.json").write_text(json.dumps(DATED))
        # A filled cache, as a container image would bring. Compiling is tested elsewhere.
        self.kernels = folder / "kernels"
        self.kernels.mkdir()
        for path in cache_folders()[-1].glob("*.nbc"):
            shutil.copy(path, self.kernels)
        environment = {
            "PATH": os.environ["PATH"],
            "HOME": str(self.home),
            "NUMBA_CACHE_DIR": str(self.kernels),
            "PYTHONTZPATH": "",  # Windows has no time zone data of its own.
        }
        self.options = {"cwd": self.home, "env": environment}
        self.prefix = []

    def twoshop(self, *arguments):
        return run(*self.prefix, self.bin / "twoshop", *arguments, **self.options)

    def files(self):
        """Python's own bytecode aside."""
        paths = (path for path in self.package.rglob("*") if path.is_file())
        return {path: path.stat().st_mtime_ns for path in paths if path.suffix != ".pyc"}

    @contextmanager
    def read_only(self):
        """Folders only: the files may be hard links into the installer's cache."""
        folders = [self.package, *(path for path in self.package.rglob("*") if path.is_dir())]
        folders.append(self.kernels)
        before = self.files()
        if os.geteuid() == 0 and shutil.which("setpriv"):
            allowed = subprocess.run([*AS_ORDINARY_USER, "true"]).returncode == 0
            self.prefix = AS_ORDINARY_USER if allowed else []
        for folder in folders:
            folder.chmod(0o555)
        try:
            yield
        finally:
            for folder in folders:
                folder.chmod(0o755)
        assert self.files() == before

    @contextmanager
    def dashboard(self):
        """Starts `twoshop`, and gives the address that it hands to the user's browser."""
        with socket.create_server(("127.0.0.1", 0)) as probe:
            port = probe.getsockname()[1]
        browser, opened = self.home / "browser", self.home / "opened"
        browser.write_text('#!/bin/sh\necho "$1" > address && mv address opened\n')
        browser.chmod(0o755)
        self.options["env"]["BROWSER"] = str(browser)
        command = [*self.prefix, self.bin / "twoshop", "--port", str(port)]
        with subprocess.Popen(command, **self.options) as server:
            try:
                deadline = time.monotonic() + PATIENCE_MS / 1000
                while not opened.exists():
                    assert server.poll() is None and time.monotonic() < deadline
                    time.sleep(0.1)
                assert opened.read_text() == f"http://localhost:{port}\n"
                yield f"http://localhost:{port}"
                server.send_signal(signal.SIGINT)
                assert server.wait(PATIENCE_MS / 1000) == 0
            finally:
                server.kill()


def do_the_main_job(installed):
    result = json.loads(installed.twoshop("solve", "jobs.csv", "--down", "1:3-9", "--json"))
    assert (result["status"], result["value"]) == ("optimal", 33)
    said = installed.twoshop("solve", "dated.json", "--out", "plan.ics")
    assert "Mon 4 Jan 2027, 12:00" in said
    assert "Posters" in (installed.home / "plan.ics").read_text()
    with installed.dashboard() as url, sync_playwright() as playwright:
        link = installed.twoshop("link", "dated.json", "--base-url", url)
        browser = launch_chromium(playwright)
        page, foreign = browser.new_page(), []
        page.route(
            lambda address: urlsplit(address).hostname != "localhost",
            lambda route: (foreign.append(route.request.url), route.abort()),
        )
        page.set_default_timeout(PATIENCE_MS)
        page.goto(link.strip())
        expect(answer(page)).to_contain_text("Mon 4 Jan 2027, 12:00")
        expect(chart(page)).to_contain_text("Posters")
        drag(page, first_bar(page, 1), bars(page)[0]["left"] - 5)
        expect(outcome(page)).to_contain_text('"Posters" is in place 1')
        expect(answer(page)).to_contain_text("Mon 4 Jan 2027, 14:00")
        # Both follow from .streamlit/config.toml: no developer's toolbar, and no usage figures.
        expect(page.get_by_role("button", name="Deploy")).to_have_count(0)
        assert not foreign
        browser.close()


def test_the_wheel_works_with_its_folder_read_only(tmp_path):
    uv("build", "--wheel", "--out-dir", tmp_path, ROOT)
    (wheel,) = tmp_path.glob("*.whl")
    top_level = {Path(name).parts[0] for name in zipfile.ZipFile(wheel).namelist()}
    assert {name for name in top_level if not name.endswith(".dist-info")} == {"engine"}
    installed = Installation(tmp_path, wheel)
    with installed.read_only():
        do_the_main_job(installed)


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="this is not a git checkout")
def test_a_git_url_works(tmp_path):
    commit = run("git", "rev-parse", "HEAD", cwd=ROOT).strip()
    do_the_main_job(Installation(tmp_path, f"twoshop @ git+{ROOT.as_uri()}@{commit}"))
