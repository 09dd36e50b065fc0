#!/usr/bin/env python3
"""Measures what ten Modbus clients and one OPC UA client cost a fleet, and how soon a change reaches them.

Needs Linux, a C compiler, and asyncua in the Python that runs it. docs/performance.md explains the figures.
"""

import argparse
import asyncio
import contextlib
import logging
import multiprocessing
import resource
import socket
import struct
import subprocess
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from statistics import median
from typing import Any

from asyncua import ua
from asyncua.client.client import Client
from asyncua.ua import ua_binary
from asyncua.ua.attribute_ids import AttributeIds
from field import FIRST_PORT, HERE, LISTEN, cpu_seconds, instrument, peak_megabytes, running

POLL_MS = 100
MODBUS = ("127.0.0.1", 19998)
OPCUA = "127.0.0.1:19997"
MODBUS_CLIENTS = 10
# Unit numbers end at 255, so each client reads this many instruments of its own.
UNITS_A_CLIENT = 25
MODBUS_PERIOD_S = 0.1
PUBLISHING_MS = 50
# The fleet's load, in last digits, is the time in milliseconds modulo this.
CLOCK_WRAP_MS = 20000
START_S = 5
SETTLE_S = 5


@dataclass
class Delays:
    """What a client has seen between two moments, in milliseconds."""

    start: float
    end: float
    last: dict[int, int] = field(default_factory=dict)
    ages: list[int] = field(default_factory=list)
    waits: list[int] = field(default_factory=list)
    bad: int = 0

    def note(self, unit: int, digits: int | None, now: float) -> None:
        """A change just after the reading that the client had before has waited until now."""
        counts = self.start <= now < self.end
        if digits is None:
            self.bad += counts
            return
        before = self.last.get(unit)
        self.last[unit] = digits
        if counts and before is not None and before != digits:
            self.ages.append((int(now * 1000) - digits) % CLOCK_WRAP_MS)
            self.waits.append((int(now * 1000) - before) % CLOCK_WRAP_MS)

    def summary(self) -> str:
        def spread(delays: list[int]) -> str:
            delays.sort()
            return "/".join(str(delays[int(share * (len(delays) - 1))]) for share in (0.5, 0.99, 1))

        rate = len(self.ages) / (self.end - self.start)
        delays = f"from a poll {spread(self.ages)} ms, from a change {spread(self.waits)} ms"
        return f"{rate:6.0f} values/s, {self.bad} bad; median/99 %/most: {delays}"


def read_by_modbus(units: int, delays: Delays) -> str:
    clients = [socket.create_connection(MODBUS) for _ in range(MODBUS_CLIENTS)]
    due = time.time()
    while due < delays.end:
        for first in range(0, min(units, MODBUS_CLIENTS * UNITS_A_CLIENT), MODBUS_CLIENTS):
            turn = list(zip(clients, range(first + 1, units + 1), strict=False))
            for client, unit in turn:
                client.sendall(struct.pack(">3H2B2H", 1, 0, 6, unit, 3, 0, 8))
            for client, unit in turn:
                state, gross = struct.unpack(">9xH2xi8x", client.recv(25, socket.MSG_WAITALL))
                delays.note(unit, None if state else gross, time.time())
        due += MODBUS_PERIOD_S
        time.sleep(max(0, due - time.time()))
    return delays.summary()


def take_publication(reply: Any, delays: Delays) -> tuple[int, int | None]:
    """Gives the subscription and the number to acknowledge. asyncua's own decoding would take most of a core."""
    now = time.time()
    ua_binary.nodeid_from_binary(reply)
    ua_binary.struct_from_binary(ua.ResponseHeader, reply)
    body = reply.read(len(reply))
    subscription, kept = struct.unpack_from("<Ii", body)
    at = 8 + 4 * max(kept, 0)
    sequence, parts = struct.unpack_from("<xI8xi", body, at)
    if parts < 1:
        return subscription, None
    (count,) = struct.unpack_from("<9xi", body, at + 17)
    at += 30
    for _ in range(count):
        unit, fields, kind = struct.unpack_from("<IBB", body, at)
        has_weight = fields & 1 and kind == ua.VariantType.ExtensionObject.value
        delays.note(unit, round(struct.unpack_from("<d", body, at + 15)[0] * 10) if has_weight else None, now)
        at += 5 + (34 if has_weight else fields & 1) + 4 * bool(fields & 2) + 8 * (fields & 12).bit_count()
    return subscription, sequence


async def subscribe(units: int, delays: Delays) -> str:
    logging.disable()
    async with Client(f"opc.tcp://{OPCUA}", timeout=60, watchdog_intervall=60) as client:
        assert client.uaclient.protocol
        send = client.uaclient.protocol.send_request
        create = ua.CreateSubscriptionRequest()
        create.Parameters = ua.CreateSubscriptionParameters(PUBLISHING_MS, 1000, 20, 0, True)
        created = ua_binary.struct_from_binary(ua.CreateSubscriptionResponse, await send(create, 60))
        items = ua.CreateMonitoredItemsParameters(created.Parameters.SubscriptionId, ua.TimestampsToReturn.Source)
        for unit in range(units):
            weight = ua.ReadValueId(ua.NodeId.from_string(f"ns=2;s=unit-{unit}.CurrentWeight"), AttributeIds.Value)
            how = ua.MonitoringParameters(ClientHandle=unit, SamplingInterval=0, QueueSize=1)
            items.ItemsToCreate.append(ua.MonitoredItemCreateRequest(weight, ua.MonitoringMode.Reporting, how))
        for result in await client.uaclient.create_monitored_items(items):
            result.StatusCode.check()
        request = ua.PublishRequest()
        while time.time() < delays.end:
            subscription, sequence = take_publication(await send(request, 60), delays)
            received = [] if sequence is None else [ua.SubscriptionAcknowledgement(subscription, sequence)]
            request = ua.PublishRequest(Parameters=ua.PublishParameters(received))
    return delays.summary()


def read_by_opcua(units: int, delays: Delays) -> str:
    return asyncio.run(subscribe(units, delays))


def plant(folder: Path, units: int, serves: bool) -> Path:
    text = f'[server]\nlisten = "{LISTEN}"\ndata_dir = "{tempfile.mkdtemp(dir=folder)}"\n'
    if serves:
        text += f'[modbus_server]\nlisten = "{MODBUS[0]}:{MODBUS[1]}"\n[opcua]\nlisten = "{OPCUA}"\nanonymous = true\n'
    for n in range(units):
        plc_unit = f"plc_unit = {n + 1}" if serves and n < MODBUS_CLIENTS * UNITS_A_CLIENT else ""
        text += f'[[bus]]\nid = "port-{n}"\ntcp = "127.0.0.1:{FIRST_PORT + n}"\n'
        text += instrument(n, f"port-{n}", f'protocol = "modbus-tcp"\npoll_ms = {POLL_MS}\n{plc_unit}')
    (folder / "plant.toml").write_text(text)
    return folder / "plant.toml"


def measure(stadera: Path, folder: Path, units: int, seconds: int, serves: bool) -> float:
    """Gives the polls a second that the fleet has answered."""
    with contextlib.ExitStack() as stack:
        fleet = stack.enter_context(running(folder / "fleet", FIRST_PORT, units, 120 + seconds, CLOCK_WRAP_MS))

        def polls_after(seconds: int) -> int:
            assert fleet.stdout
            return [int(fleet.stdout.readline()) for _ in range(seconds)][-1]

        polls_after(1)
        config = plant(folder, units, serves)
        server = stack.enter_context(running(stadera, "serve", "--log", "error", "--config", config))
        while polls_after(1) == 0:
            pass
        polls_after(START_S)
        delays = Delays(time.time() + SETTLE_S, time.time() + SETTLE_S + seconds)
        pool = stack.enter_context(ProcessPoolExecutor(2, multiprocessing.get_context("fork")))
        readers = {"Modbus": read_by_modbus, "OPC UA": read_by_opcua} if serves else {}
        seen = {name: pool.submit(reader, units, delays) for name, reader in readers.items()}
        polls_before = polls_after(SETTLE_S)
        cpu_before = cpu_seconds(server.pid)
        rate = (polls_after(seconds) - polls_before) / seconds
        cores = (cpu_seconds(server.pid) - cpu_before) / seconds
        label = "with clients" if serves else "alone"
        print(f"{label:12} {rate:6.0f} polls/s  {cores:.2f} cores  {peak_megabytes(server.pid):.0f} MB", flush=True)
        for name, summary in seen.items():
            print(f"  {name:10} {summary.result()}", flush=True)
    return rate


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--stadera", type=Path, default=HERE / "../../target/release/stadera")
    parser.add_argument("--units", type=int, default=1000)
    parser.add_argument("--seconds", type=int, default=20, help="measured, after the warm-up")
    parser.add_argument("--rounds", type=int, default=3)
    args = parser.parse_args()
    _, most_files = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["cc", "-O2", "-o", f"{folder}/fleet", HERE / "rig/fleet.c"], check=True)
        shares = []
        # The two take turns, so that a shared machine's moods strike both alike.
        for _ in range(args.rounds):
            alone, served = (measure(args.stadera, Path(folder), args.units, args.seconds, on) for on in (False, True))
            shares.append(served / alone)
    print(f"poll rate with clients: median {median(shares):.1%} of that alone, least {min(shares):.1%}")


if __name__ == "__main__":
    main()
