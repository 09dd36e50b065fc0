#!/usr/bin/env python3
"""Measures polling beside libmodbus, pymodbus and an earlier release, on loopback.

docs/performance.md explains the figures. Needs Linux, a C compiler, libmodbus-dev, and pymodbus with pyserial in the
Python that runs it.
"""

import argparse
import contextlib
import json
import os
import resource
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from typing import Any

HERE = Path(__file__).parent
FIRST_PORT = 20000
LISTEN = "127.0.0.1:19999"
WARMUP_S = 5
# For how long each unit's readings are counted in a large fleet, to see whether all are slowed alike.
EVENNESS_S = 5
UNITS_ON_LINE = 8
TIMEOUT_MS = 200
LINES = [(115200, ""), (9600, ""), (115200, "3,6")]
# Units and milliseconds a poll. The last asks for more than two cores can do.
COMPARED_FLEET = (1000, 100)
LARGE_FLEET = (9000, 500)
OVERLOADED_FLEET = (9000, 100)
PEERS = ["libmodbus", "pymodbus"]


@contextlib.contextmanager
def running(*command: object) -> Iterator[subprocess.Popen[str]]:
    with subprocess.Popen([str(part) for part in command], stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process
        finally:
            process.kill()


def cpu_seconds(pid: int) -> float:
    user, system = Path(f"/proc/{pid}/stat").read_text().rsplit(")", 1)[1].split()[11:13]
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")


def peak_megabytes(pid: int) -> float:
    return int(Path(f"/proc/{pid}/status").read_text().split("VmHWM:")[1].split()[0]) * 1024 / 1e6


def instrument(number: int, bus: str, keys: str) -> str:
    return f'[[instrument]]\nid = "unit-{number}"\nmodel = "dat1400"\ntrade = true\nbus = "{bus}"\n{keys}\n'


@dataclass
class Result:
    cost_us: float
    polls_per_s: float


@dataclass
class Bench:
    stadera: Path
    folder: Path
    seconds: int
    peers: list[str]
    baseline: Path | None = None

    def masters(self, plant: str, *arguments: object) -> dict[str, list[object]]:
        """The command of each master. Ours runs whole: ledger, history, alarms and web server."""
        masters: dict[str, list[object]] = {
            "libmodbus": [self.folder / "libmodbus_loop", *arguments],
            "pymodbus": [sys.executable, HERE / "peers/pymodbus_loop.py", *arguments],
        }
        masters = {name: masters[name] for name in self.peers}
        for name, binary in [("baseline", self.baseline), ("stadera", self.stadera)]:
            if binary:
                config = self.folder / f"{name}.toml"
                data_dir = tempfile.mkdtemp(dir=self.folder)
                config.write_text(f'[server]\nlisten = "{LISTEN}"\ndata_dir = "{data_dir}"\n{plant}')
                masters[name] = [binary, "serve", "--log", "error", "--config", config]
        return masters

    def line(self, baud: int, dead: str) -> None:
        link = self.folder / "line"
        plant = f'[[bus]]\nid = "line"\nserial = "{link}"\nbaud = {baud}\ntimeout_ms = {TIMEOUT_MS}\n' + "".join(
            instrument(n, "line", f'protocol = "modbus-rtu"\naddress = {n}\npoll_ms = 0')
            for n in range(1, UNITS_ON_LINE + 1)
        )
        # The DAT 1400's cycle time for a request of 8 characters and a reply of 23.
        limit_per_s = 1 / ((8 + 23 + 8) * 10 / baud + 0.004)
        for name, master in self.masters(plant, "rtu", link, baud, UNITS_ON_LINE, TIMEOUT_MS).items():
            options = ["--baud", baud, "--dead", dead, "--warmup", WARMUP_S, "--seconds", self.seconds]
            with running(sys.executable, HERE / "rig/line.py", link, *options) as rig:
                while not link.exists() and rig.poll() is None:
                    time.sleep(0.01)
                with running(*master):
                    seen = json.loads(rig.communicate()[0])
            share = seen["live_per_s"] / limit_per_s
            print(f"{baud:6} baud, dead {dead or '-':3} {name:9} share of the limit {share:.3f}  {seen}", flush=True)

    def fleet(self, units: int, period_ms: int, rounds: int) -> None:
        plant = "".join(
            f'[[bus]]\nid = "port-{n}"\ntcp = "127.0.0.1:{FIRST_PORT + n}"\n'
            + instrument(n, f"port-{n}", f'protocol = "modbus-tcp"\npoll_ms = {period_ms}')
            for n in range(units)
        )
        results: dict[str, list[Result]] = {}
        # The masters take turns, so that a shared machine's moods strike all alike.
        for _ in range(rounds):
            for name, master in self.masters(plant, "tcp", FIRST_PORT, units, period_ms).items():
                if name not in self.peers or (units, period_ms) == COMPARED_FLEET:
                    results.setdefault(name, []).append(self.measure(name, master, units, period_ms))
        for name, each in results.items() if rounds > 1 else []:
            costs = [result.cost_us for result in each]
            rates = [result.polls_per_s for result in each]
            figures = f"median {median(costs):.1f} us, {median(rates):.0f} polls a second"
            figures += compare("CPU of libmodbus", costs, [other.cost_us for other in results.get("libmodbus", [])])
            figures += compare("polls of baseline", rates, [other.polls_per_s for other in results.get("baseline", [])])
            print(f"{units:5} TCP units {name:9} {figures}", flush=True)

    def measure(self, name: str, master: list[object], units: int, period_ms: int) -> Result:
        with running(self.folder / "fleet", FIRST_PORT, units, 90 + self.seconds) as rig:
            assert rig.stdout
            rig.stdout.readline()
            with running(*master) as process:
                marks = []
                for seconds in [WARMUP_S + units // 1000, self.seconds]:
                    served = [int(rig.stdout.readline()) for _ in range(seconds)][-1]
                    marks.append((served, cpu_seconds(process.pid), cpu_seconds(rig.pid), peak_megabytes(process.pid)))
                # Asked last, so that its own cost stays out of the figures.
                report = self.own_report(master[0], master[-1]) if name not in self.peers else ""
        (served_before, cpu_before, rig_cpu_before, _), (served, cpu, rig_cpu, memory) = marks
        polls = served - served_before
        result = Result((cpu - cpu_before) / polls * 1e6, polls / self.seconds)
        share = result.polls_per_s / (units * 1000 / period_ms)
        figures = f"{result.cost_us:6.1f} us CPU a poll (rig {(rig_cpu - rig_cpu_before) / polls * 1e6:.1f})"
        figures += f"  {result.polls_per_s:.0f} a second, {share:.3f} of those due  {memory:4.0f} MB{report}"
        print(f"{units:5} TCP units {name:9} {figures}", flush=True)
        return result

    def own_report(self, binary: object, config: object) -> str:
        """What the server says of itself: whether all units get their share, and what it shows as a value."""
        create = [str(binary), "token", "create", "bench", "--role", "admin", "--config", str(config)]
        token = subprocess.run(create, capture_output=True, text=True, check=True).stdout.strip()
        before = [unit["readings"] for bus in items(token, "buses") for unit in bus["instruments"]]
        time.sleep(EVENNESS_S if len(before) > COMPARED_FLEET[0] else 0)
        units = [unit for bus in items(token, "buses") for unit in bus["instruments"]]
        ages = [unit["age_ms"] for unit in items(token, "instruments") if unit["state"] == "ok"]
        overview = len(get(token, "/"))
        alarms = sorted({alarm["kind"] for alarm in items(token, "alarms")})
        readings = [unit["readings"] - count for unit, count in zip(units, before, strict=True)]
        return (
            f"\n{'':16}missed {sum(unit['missed'] + unit['failed'] for unit in units)}"
            f"; further readings a unit {min(readings)} to {max(readings)}"
            f"; {len(ages)} values, at most {max(ages, default=0)} ms old"
            f"; alarms {alarms}; overview {overview / 1000:.0f} KB"
        )


def compare(what: str, ours: list[float], theirs: list[float]) -> str:
    ratios = sorted(one / other for one, other in zip(ours, theirs, strict=False))
    return f", {median(ratios):.2f} times the {what} ({ratios[0]:.2f} to {ratios[-1]:.2f})" if ratios else ""


def get(token: str, path: str) -> bytes:
    request = urllib.request.Request(f"http://{LISTEN}{path}", headers={"Authorization": f"Bearer {token}"})
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request) as reply:
        return bytes(reply.read())


def items(token: str, route: str) -> Iterator[Any]:
    after = ""
    while True:
        page = json.loads(get(token, f"/api/v1/{route}?limit=1000{after}"))
        yield from page["items"]
        if page["next"] is None:
            return
        after = f"&after={page['next']}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--stadera", type=Path, default=HERE / "../../target/release/stadera")
    parser.add_argument("--baseline", type=Path, help="the binary of an earlier release, to run in turns with ours")
    parser.add_argument("--seconds", type=int, default=20, help="measured, after the warm-up")
    parser.add_argument("--rounds", type=int, default=5, help="of the compared fleet; the overloaded one takes up to 3")
    parser.add_argument("--only", choices=["line", "fleet", "sizes", "large", "overload"])
    parser.add_argument("--peers", nargs="*", choices=PEERS, default=PEERS)
    parser.add_argument("--no-peers", dest="peers", action="store_const", const=[])
    args = parser.parse_args()
    _, most_files = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["cc", "-O2", "-o", f"{folder}/fleet", HERE / "rig/fleet.c"], check=True)
        if "libmodbus" in args.peers:
            source = HERE / "peers/libmodbus_loop.c"
            subprocess.run(["cc", "-O2", "-o", f"{folder}/libmodbus_loop", source, "-lmodbus"], check=True)
        bench = Bench(args.stadera, Path(folder), args.seconds, args.peers, args.baseline)
        for baud, dead in LINES if args.only in (None, "line") else []:
            bench.line(baud, dead)
        if args.only in (None, "fleet"):
            bench.fleet(*COMPARED_FLEET, rounds=args.rounds)
        if args.only in (None, "sizes", "large"):
            bench.fleet(*LARGE_FLEET, rounds=1)
        if args.only in (None, "sizes", "overload"):
            bench.fleet(*OVERLOADED_FLEET, rounds=min(args.rounds, 3))


if __name__ == "__main__":
    main()
