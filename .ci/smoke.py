"""The short run that a build for any platform must pass: smoke.py [RUNNER] PROGRAM, where PROGRAM is a full path."""

import json
import re
import signal
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

T = TypeVar("T")

# An emulated debug build on a busy machine is slow. Nothing waits this long unless it fails.
PATIENCE_S = 300
CONFIG = ("--config", "plant.toml")
PLANT = """\
[server]
listen = "127.0.0.1:0"
timezone = "Europe/Rome"

[[bus]]
id = "line"
{line}
timeout_ms = 3000

[[instrument]]
id = "scale"
model = "dat1400"
protocol = "{protocol}"
bus = "line"
trade = true
"""


def eventually(what: str, find: Callable[[], T | None]) -> T:
    deadline = time.monotonic() + PATIENCE_S
    while not (found := find()):
        assert time.monotonic() < deadline, f"waited in vain for {what}"
        time.sleep(0.2)
    return found


def passed(step: str) -> None:
    print(f"ok: {step}", flush=True)


@dataclass
class Running:
    process: subprocess.Popen[str]
    log: Path

    def says(self, pattern: str) -> str:
        """Waits for a line of its output, and gives the pattern's group."""

        def find() -> re.Match[str] | None:
            has_ended = self.process.poll() is not None
            match = re.search(pattern + r"\s", self.log.read_text(errors="replace"))
            assert match or not has_ended, f"it ended with {self.process.returncode}"
            return match

        return eventually(pattern, find)[1]

    def type(self, line: str) -> None:
        print(line, file=self.process.stdin, flush=True)

    def stop(self) -> None:
        """Presses Ctrl-C."""
        self.process.send_signal(signal.SIGINT)
        assert self.process.wait(PATIENCE_S) == 0, f"it ended with {self.process.returncode}"


@dataclass
class Program:
    command: list[str]
    folder: Path

    def within(self, name: str) -> "Program":
        (self.folder / name).mkdir()
        return Program(self.command, self.folder / name)

    def run(self, *arguments: str, status: int = 0) -> str:
        command = [*self.command, *arguments]
        done = subprocess.run(command, cwd=self.folder, input=b"", capture_output=True, timeout=PATIENCE_S, check=False)
        said = (done.stdout + done.stderr).decode(errors="replace")
        assert done.returncode == status, f"{arguments} ended with {done.returncode}:\n{said}"
        return said

    def expect(self, words: str, *arguments: str, status: int = 0) -> None:
        said = self.run(*arguments, status=status)
        assert words in said, f"{arguments} did not say {words!r}:\n{said}"

    @contextmanager
    def start(self, *arguments: str) -> Iterator[Running]:
        """Kills it at the end, if it still runs."""
        command = [*self.command, *arguments]
        with tempfile.NamedTemporaryFile() as log:
            process = subprocess.Popen(
                command, cwd=self.folder, stdin=subprocess.PIPE, stdout=log, stderr=log, text=True
            )
            try:
                yield Running(process, Path(log.name))
            except BaseException:
                print(f"--- {arguments}\n{Path(log.name).read_text(errors='replace')}", file=sys.stderr)
                raise
            finally:
                process.kill()
                process.wait()

    def make_plant(self, line: str, protocol: str) -> str:
        """Writes a plant of one scale, and gives an admin's token."""
        (self.folder / "plant.toml").write_text(PLANT.format(line=line, protocol=protocol))
        said = self.run("token", "create", "smoke", "--role", "admin", *CONFIG)
        return str(re.findall(r"stadera_\w+", said)[0])


class Client:
    def __init__(self, url: str, token: str | None = None) -> None:
        self.url = url
        self.opener = urllib.request.build_opener(urllib.request.ProxyHandler({}), urllib.request.HTTPCookieProcessor())
        self.opener.addheaders = [("Authorization", f"Bearer {token}")] if token else []

    def fetch(self, path: str, body: bytes | None = None) -> str:
        with self.opener.open(self.url + path, body, PATIENCE_S) as answer:
            return str(answer.read().decode())

    def api(self, path: str, body: object = None) -> Any:
        return json.loads(self.fetch(f"/api/v1/{path}", json.dumps(body).encode() if body else None))

    def sees(self, weight: str) -> None:
        def is_steady() -> bool:
            scale = self.api("instruments/scale")
            return bool(scale["net"] == weight and scale["stable"])

        eventually(f"a steady {weight} kg", is_steady)

    def weigh(self, scale: Running, weight: str) -> None:
        scale.type(f"load {weight}")
        self.sees(weight)
        self.api("instruments/scale/commands", {"command": "weigh"})

    def expect_weighings(self, *weights: str) -> None:
        def recorded() -> list[str]:
            return [each["net"] for each in self.api("weighings")["items"]]

        eventually(f"the weighings {weights}", lambda: len(recorded()) >= len(weights))
        assert recorded() == list(weights), recorded()

    def actions(self) -> list[str]:
        return [entry["action"] for entry in self.api("audit?limit=1000")["items"]]


@contextmanager
def serve(program: Program, token: str) -> Iterator[tuple[Running, Client]]:
    with program.start("serve", *CONFIG) as server:
        yield server, Client(server.says(r"listening on (\S+)"), token)


def demo(program: Program) -> None:
    with program.start("demo", "--listen", "127.0.0.1:0") as running:
        running.says(r"(Sign in:)")
        client = Client(running.says(r"The demo is at (\S+)"))
        assert "<main" in client.fetch("/")
        eventually("a live value", lambda: '"state":"ok"' in client.fetch("/api/v1/instruments"))
        running.stop()
    passed("the demo shows its pages and live values, and stops at Ctrl-C")


def reload(program: Program, client: Client) -> None:
    with (program.folder / "plant.toml").open("a") as plant:
        plant.write('name = "Renamed"\n')
    program.run("reload", *CONFIG)
    assert client.api("instruments/scale")["name"] == "Renamed"


def kill_and_restart(program: Program, token: str, scale: Running) -> None:
    with serve(program, token) as (server, client):
        client.weigh(scale, "756.8")
        server.process.kill()
    with serve(program, token) as (server, client):
        # A second weighing shows that the server has been through the unit's memory again.
        client.weigh(scale, "120.5")
        client.expect_weighings("756.8", "120.5")
        passed("a weighing is there exactly once after a kill")

        program.expect("another server is already using", "serve", *CONFIG, status=1)
        passed("the lock refuses a second server")
        reload(program, client)
        passed("reload")
        program.run("verify", *CONFIG)
        program.run("backup", *CONFIG, "--output", "backup")
        passed("verify and backup, beside the running server")
        server.stop()


def restore(program: Program, token: str, scale: Running) -> None:
    (program.folder / "data/stadera.db").write_bytes(b"spoilt" * 1000)
    program.run("verify", *CONFIG, status=1)
    program.run("restore", *CONFIG, "backup", "--all")
    with serve(program, token) as (server, client):
        client.weigh(scale, "300.0")
        client.expect_weighings("756.8", "120.5", "300.0")
        assert "ledger.restored" in client.actions()
        server.stop()
    program.run("verify", *CONFIG)
    program.run("export", *CONFIG, "--format", "bundle", "--output", "bundle.jsonl")
    program.run("verify", "--bundle", "bundle.jsonl")
    passed("restore brings a spoilt ledger back, and its bundle verifies")


def short_run(program: Program) -> None:
    print(program.run("--version").strip(), flush=True)
    demo(program.within("demo"))
    program = program.within("Cava è più")
    with program.start("sim", "dat1400", "--protocol", "modbus-tcp", "--tcp", "127.0.0.1:0", "--trade") as scale:
        address = scale.says(r"listening on (\S+)")
        token = program.make_plant(f'tcp = "{address}"', "modbus-tcp")
        kill_and_restart(program, token, scale)
        restore(program, token, scale)
        scale.stop()


def over_a_pty(program: Program) -> None:
    with program.start("sim", "dat1400", "--protocol", "modbus-rtu", "--pty", "tty", "--trade") as scale:
        scale.says(r"listening on (\S+)")
        with serve(program, program.make_plant('serial = "tty"', "modbus-rtu")) as (_, client):
            client.weigh(scale, "42.0")
            client.expect_weighings("42.0")
    passed("a weighing over a pty")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        linux = Program(sys.argv[1:], Path(scratch))
        short_run(linux)
        # QEMU 7.2 lacks TCGETS2, the call that sets a serial port up.
        if len(linux.command) == 1:
            over_a_pty(linux.within("pty"))
