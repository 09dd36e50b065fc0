"""A server with one simulated scale, `unit`, for the scripts beside this file. Their argument is the program."""

import asyncio
import contextlib
import json
import logging
import re
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Awaitable, Callable, Iterator
from pathlib import Path
from typing import Any

from asyncua import Client, Node, ua

STADERA = sys.argv[1]
PATIENCE_S = 45
SCALES = "http://opcfoundation.org/UA/Scales/V2/"

logging.disable()


async def eventually(look: Callable[[], Any], wanted: Callable[[Any], Any] = bool) -> Any:
    """Looks until `wanted` holds of what it sees, and gives that."""
    end = time.monotonic() + PATIENCE_S
    while True:
        seen = look()
        seen = await seen if isinstance(seen, Awaitable) else seen
        if wanted(seen):
            return seen
        assert time.monotonic() < end, f"waited in vain; saw last: {seen}"
        await asyncio.sleep(0.03)


async def refused(attempt: Awaitable[Any], *statuses: str) -> None:
    try:
        await attempt
    except ua.UaStatusCodeError as error:
        assert ua.StatusCode(error.code).name in statuses, f"{error!r}, not {statuses}"
    else:
        raise AssertionError(f"not refused with {statuses}")


def node(client: Client, name: str) -> Node:
    return client.get_node(ua.NodeId(name, 2))


async def read(client: Client, name: str) -> ua.DataValue:
    return await node(client, name).read_data_value(raise_on_bad_status=False)


class Program:
    """A command that runs until the rig closes."""

    def __init__(self, stack: contextlib.ExitStack, *arguments: object) -> None:
        self.output = stack.enter_context(tempfile.NamedTemporaryFile())  # noqa: SIM115
        command = [STADERA, *map(str, arguments)]
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=self.output, stderr=self.output)
        stack.enter_context(self.process)
        stack.callback(self.stop)

    def log(self) -> str:
        return Path(self.output.name).read_text()

    async def printed(self, pattern: str) -> str:
        return re.findall(pattern, await eventually(self.log, lambda log: re.search(pattern, log)))[-1]

    def say(self, line: str) -> None:
        assert self.process.stdin
        self.process.stdin.write(f"{line}\n".encode())
        self.process.stdin.flush()

    def stop(self) -> None:
        self.process.terminate()
        self.process.wait(PATIENCE_S)
        if sys.exc_info()[0]:
            print(self.log()[-3000:], file=sys.stderr)


class Site:
    def __init__(self, stack: contextlib.ExitStack) -> None:
        self.stack = stack
        self.folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        self.config = self.folder / "plant.toml"
        self.scale = Program(stack, "sim", "dat1400", "--protocol", "modbus-tcp", "--tcp", "127.0.0.1:0", "--trade")

    async def start(self, keys: str) -> None:
        self.endpoint = await self.scale.printed(r"(127\.0\.0\.1:\d+)\s")
        self.scale.say("load 756.8")
        self.write(keys)
        self.token = self.cli("token", "create", "tester", "--role", "admin")
        await self.serve()

    async def serve(self) -> None:
        self.server = Program(self.stack, "serve", "--config", self.config)
        self.pages = await self.server.printed(r"listening on (\S+)\s")
        await self.find()
        await eventually(lambda: self.api("instruments/unit"), lambda unit: unit["gross"] == "756.8" and unit["stable"])

    async def find(self, wanted: Callable[[Any], Any] = bool) -> None:
        status = await eventually(lambda: self.api("opcua"), lambda status: status["url"] and wanted(status))
        self.url = status["url"]

    def write(self, keys: str, unit: str = "unit", more: str = "") -> None:
        self.config.write_text(
            f"[server]\nlisten = '127.0.0.1:0'\n[opcua]\nlisten = '127.0.0.1:0'\n{keys}\n"
            f"[[bus]]\nid = 'line'\ntcp = '{self.endpoint}'\ntimeout_ms = 1000\n"
            f"[[instrument]]\nid = '{unit}'\nbus = 'line'\nmodel = 'dat1400'\nprotocol = 'modbus-tcp'\ntrade = true\n"
            + more
        )

    def cli(self, *arguments: str, typed: str = "") -> str:
        command = [STADERA, *arguments, "--config", str(self.config)]
        ran = subprocess.run(command, input=typed, capture_output=True, text=True, check=False)
        assert ran.returncode == 0, ran.stderr
        return ran.stdout.strip()

    def fetch(self, path: str, body: bytes | None = None) -> bytes:
        request = urllib.request.Request(self.pages + path, body, {"Authorization": f"Bearer {self.token}"})
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request) as reply:
            return bytes(reply.read())

    def api(self, path: str, body: bytes | None = None) -> Any:
        return json.loads(self.fetch(f"/api/v1/{path}", body) or "null")

    async def audited(self, query: str, words: str) -> None:
        await eventually(
            lambda: self.api(f"audit?{query}")["items"], lambda all: any(words in e["message"] for e in all)
        )


@contextlib.contextmanager
def site() -> Iterator[Site]:
    with contextlib.ExitStack() as stack:
        yield Site(stack)
