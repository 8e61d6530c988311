import http.client
import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import threading
import time
from pathlib import Path
from types import SimpleNamespace

import pytest

from specengine.tools.live_report.watch import Watch

HERE = Path(__file__).parent
SPEC = """station "Южная" {
  include "part.station"
  delivery grain { deadline = deadline_given; legs = table "legs.csv" }
}
"""
LEGS = "leg;time, h;deviation, h\nпогрузка;10;3\nline;48;4\n"
PATIENCE_SECONDS = 60
# The script hands scrolling back to the browser once it has restored the position and heard from the server.
SETTLED = "() => document.readyState === 'complete' && history.scrollRestoration === 'auto'"
SCROLL_AFTER_A_FRAME = "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(() => done(scrollY))))"


def save(file, text):
    """In one step, or the server might report on the empty file in between."""
    draft = file.with_name("draft")
    draft.write_text(text, "utf-8")
    os.replace(draft, file)


class Served:
    def __init__(self, spec, *options):
        plugins = ["--plugin", HERE.parents[1] / "examples/on_time"]
        command = [sys.executable, "-m", "specengine", "serve", spec, "--port", "0", *plugins, *options]
        self.process = subprocess.Popen(
            command,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # A background job ignores it.
        )
        self.watchdog = threading.Timer(5 * PATIENCE_SECONDS, self.process.kill)  # Reading a pipe has no timeout.
        self.watchdog.daemon = True
        self.watchdog.start()
        self.url, self.port = re.search(r"(http://127\.0\.0\.1:(\d+)/)", self.process.stdout.readline()).groups()

    def get(self, path="/", method="GET", host=None):
        connection = http.client.HTTPConnection("127.0.0.1", int(self.port), timeout=PATIENCE_SECONDS)
        connection.request(method, path, headers={} if host is None else {"Host": host})
        with connection.getresponse() as answer:
            return answer.status, answer.read().decode()

    def wait_for(self, text):
        deadline = time.monotonic() + PATIENCE_SECONDS
        while text not in (page := self.get()[1]):
            assert time.monotonic() < deadline, page
            time.sleep(0.05)
        return page

    def interrupt(self):
        self.process.send_signal(signal.SIGINT)
        return self.process.communicate(timeout=PATIENCE_SECONDS)[1], self.process.returncode


@pytest.fixture
def spec(tmp_path):
    for name, text in {"yard.station": SPEC, "legs.csv": LEGS, "part.station": "let deadline_given = 71 h"}.items():
        (tmp_path / name).write_text(text, "utf-8")
    return tmp_path / "yard.station"


@pytest.fixture
def serve(spec):
    servers = []
    yield lambda *options: servers.append(Served(spec, *options)) or servers[-1]
    for server in servers:
        server.watchdog.cancel()
        server.process.kill()
        server.process.communicate()


@pytest.fixture
def page():
    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("Chromium is not on PATH")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium).new_page(viewport={"width": 900, "height": 500})
        page.set_default_timeout(PATIENCE_SECONDS * 1000)
        yield page


def test_the_open_page_follows_every_save(spec, serve, page):
    server, faults = serve(), []
    page.on("pageerror", faults.append)

    def shows(text):
        page.get_by_text(text).first.wait_for(state="attached")
        page.wait_for_function(SETTLED)
        return page.evaluate(SCROLL_AFTER_A_FRAME)

    page.goto(server.url)
    shows("58 h")
    page.locator("a.n").first.click()  # The address now has a fragment, which must not pull the page back.
    page.evaluate("scrollTo(0, 700)")
    save(spec.with_name("legs.csv"), LEGS.replace("48", "49"))
    assert shows("59 h") == 700

    save(
        spec.with_name("part.station"), 'let "🚂" = 1; let deadline_given = нету source "<img src=x onerror=alert(1)>"'
    )
    assert shows("Unknown name") == 0
    assert page.locator("mark").inner_text() == "нету"
    assert page.locator("mark").evaluate("it => getComputedStyle(it).textDecorationLine") == "underline"
    assert "<img src=x" in page.locator("pre").inner_text()
    assert (page.locator("img").count(), page.get_by_text("59 h").count()) == (0, 0)

    save(spec, SPEC.replace("part.", "later."))
    shows("There is no file")
    save(spec.with_name("later.station"), "let deadline_given = 83 h")
    assert shows("83 h") == 700

    assert page.locator("#live-notice").is_hidden()
    complaints, exit_code = server.interrupt()
    page.get_by_text("has stopped").wait_for()
    assert (exit_code, faults, "Traceback" in complaints, "error[unknown-name]" in complaints) == (0, [], False, True)


def test_it_serves_the_report_alone_and_only_under_its_own_name(spec, serve):
    server = serve("--lang", "ru", "--set", "grain.deadline=99 h")
    assert '<html lang="ru">' in server.wait_for("99")
    assert server.get(host=f"localhost:{server.port}")[0] == 200
    for path in ("/yard.station", "/legs.csv", "/../legs.csv", "/index.html"):
        assert server.get(path)[0] == 404
    for host in ("yard.example", f"yard.example:{server.port}", "127.0.0.1.example", "localhost.example", ""):
        status, text = server.get(host=host)
        assert (status, "Южная" in text, server.get(method="HEAD", host=host)[0]) == (403, False, 403)
    assert server.get(method="POST")[0] == 501
    spec.unlink()
    server.wait_for("missing-file")
    save(spec, SPEC.replace("Южная", "Северная"))
    server.wait_for("Северная")


def test_it_takes_a_style(serve):
    assert "Appendix A" not in serve("--style", "note").wait_for("About this calculation")


def test_a_table_that_only_a_scenario_reads_is_watched(spec, serve):
    save(spec, SPEC.replace("\n}", '\n scenario winter { grain.legs = table "winter.csv" } }'))
    server = serve()
    server.wait_for("There is no file")
    save(spec.with_name("winter.csv"), LEGS.replace("48", "53"))
    server.wait_for("63\N{NO-BREAK SPACE}h")


def test_a_save_or_ctrl_c_ends_a_search(spec, serve):
    endless = "station s { counter { axles = 4 axle } }"
    save(spec, endless)
    server = serve("--plugin", HERE / "slow_plugin.py")
    next(line for line in server.process.stdout if "Searching" in line)
    assert "Calculating…" in server.get()[1]
    save(spec, endless.replace("4", "0"))
    server.wait_for("Axle counter")
    next(line for line in server.process.stdout if "it has no checks" in line)
    save(spec, endless)
    next(line for line in server.process.stdout if "Searching" in line)
    with_state = http.client.HTTPConnection("127.0.0.1", int(server.port), timeout=PATIENCE_SECONDS)
    with_state.request("HEAD", "/")
    assert with_state.getresponse().headers["Page-State"] == "outdated"
    assert server.interrupt() == ("", 0)


def test_a_busy_port_and_a_missing_spec_are_refused(cli, spec):
    with socket.create_server(("127.0.0.1", 0)) as other:
        port = other.getsockname()[1]
        busy = cli("serve", spec, "--port", port)
    assert (busy.exit_code, busy.stdout) == (2, "")
    assert f"Port {port} is in use" in busy.stderr and "--port 0" in busy.stderr
    missing = cli("serve", spec.with_name("yrad.station"), "--port", 0)
    assert (missing.exit_code, "Did you mean `yard.station`?" in missing.stderr) == (2, True)


def test_a_save_while_the_files_are_being_read_is_not_missed(spec, monkeypatch):
    table, now = spec.with_name("legs.csv"), 1_700_000_000 * 10**9
    # A file's clock ticks coarsely, so a save may be stamped a little before the reading began.
    monkeypatch.setattr("specengine.tools.live_report.watch.time", SimpleNamespace(time_ns=lambda: now + 10**7))
    for saved in (None, spec, table):
        for file in (spec, table):
            os.utime(file, (0, 0))
        watch = Watch([spec])
        if saved:
            saved.write_text("new", "utf-8")
            os.utime(saved, ns=(now, now))
        watch.keep_to([spec, table])
        assert watch.has_changed() is bool(saved)
