#!/usr/bin/env python3
"""Measures polling beside libmodbus and pymodbus, on loopback. docs/performance.md explains the figures.

Needs Linux, a C compiler, libmodbus-dev, and pymodbus with pyserial in the Python that runs it.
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

HERE = Path(__file__).parent
FIRST_PORT = 20000
LISTEN = "127.0.0.1:19999"
WARMUP_S = 5
UNITS_ON_LINE = 8
TIMEOUT_MS = 200
LINES = [(115200, ""), (9600, ""), (115200, "3,6")]
# Units and milliseconds a poll. The second of the large fleets asks for more than two cores can do.
COMPARED_FLEET = (1000, 100)
FLEETS = [(9000, 500), (9000, 100)]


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
class Bench:
    stadera: Path
    folder: Path
    seconds: int
    peers: bool

    def masters(self, plant: str, *arguments: object) -> dict[str, list[object]]:
        """The command of each master. Ours runs whole: ledger, history, alarms and web server."""
        config = self.folder / "plant.toml"
        config.write_text(f'[server]\nlisten = "{LISTEN}"\ndata_dir = "{tempfile.mkdtemp(dir=self.folder)}"\n{plant}')
        peers: dict[str, list[object]] = {
            "libmodbus": [self.folder / "libmodbus_loop", *arguments],
            "pymodbus": [sys.executable, HERE / "peers/pymodbus_loop.py", *arguments],
        }
        return (peers if self.peers else {}) | {"stadera": [self.stadera, "serve", "--log", "error", "--config", config]}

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
        costs: dict[str, list[float]] = {}
        # The masters take turns, so that a shared machine's moods strike all alike.
        for _ in range(rounds):
            for name, master in self.masters(plant, "tcp", FIRST_PORT, units, period_ms).items():
                if name == "stadera" or (units, period_ms) == COMPARED_FLEET:
                    costs.setdefault(name, []).append(self.cost_us(name, master, units, period_ms))
        for name, each in costs.items() if rounds > 1 else []:
            ratios = sorted(ours / theirs for ours, theirs in zip(each, costs.get("libmodbus", []), strict=False))
            times = f", {median(ratios):.2f} times libmodbus ({ratios[0]:.2f} to {ratios[-1]:.2f})" if ratios else ""
            print(f"{units:5} TCP units {name:9} median {median(each):.1f} us{times}", flush=True)

    def cost_us(self, name: str, master: list[object], units: int, period_ms: int) -> float:
        with running(self.folder / "fleet", FIRST_PORT, units, 60 + self.seconds) as rig:
            assert rig.stdout
            rig.stdout.readline()
            with running(*master) as process:
                marks = []
                for seconds in [WARMUP_S + units // 1000, self.seconds]:
                    served = [int(rig.stdout.readline()) for _ in range(seconds)][-1]
                    marks.append((served, cpu_seconds(process.pid), peak_megabytes(process.pid)))
                # Asked last, so that its own cost stays out of the figures.
                missed = f"  missed since the start {self.missed_polls()}" if name == "stadera" else ""
        (served_before, cpu_before, _), (served, cpu, memory) = marks
        polls = served - served_before
        share = polls / (units * self.seconds * 1000 / period_ms)
        cost = (cpu - cpu_before) / polls * 1e6
        figures = f"{cost:6.1f} us CPU a poll  polls made {share:.3f}  {memory:4.0f} MB{missed}"
        print(f"{units:5} TCP units {name:9} {figures}", flush=True)
        return cost

    def missed_polls(self) -> int:
        create = ["token", "create", "bench", "--role", "admin", "--config", str(self.folder / "plant.toml")]
        token = subprocess.run([self.stadera, *create], capture_output=True, text=True, check=True).stdout.strip()
        missed, after = 0, ""
        while True:
            url = f"http://{LISTEN}/api/v1/buses?limit=1000{after}"
            request = urllib.request.Request(url, headers={"Authorization": f"Bearer {token}"})
            with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request) as reply:
                page = json.load(reply)
            missed += sum(unit["missed"] + unit["failed"] for bus in page["items"] for unit in bus["instruments"])
            if page["next"] is None:
                return missed
            after = f"&after={page['next']}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--stadera", type=Path, default=HERE / "../../target/release/stadera")
    parser.add_argument("--seconds", type=int, default=20, help="measured, after the warm-up")
    parser.add_argument("--rounds", type=int, default=5, help="of the compared fleet")
    parser.add_argument("--only", choices=["line", "fleet", "sizes"])
    parser.add_argument("--no-peers", action="store_true")
    args = parser.parse_args()
    _, most_files = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["cc", "-O2", "-o", f"{folder}/fleet", HERE / "rig/fleet.c"], check=True)
        if not args.no_peers:
            source = HERE / "peers/libmodbus_loop.c"
            subprocess.run(["cc", "-O2", "-o", f"{folder}/libmodbus_loop", source, "-lmodbus"], check=True)
        bench = Bench(args.stadera, Path(folder), args.seconds, not args.no_peers)
        for baud, dead in LINES if args.only in (None, "line") else []:
            bench.line(baud, dead)
        if args.only in (None, "fleet"):
            bench.fleet(*COMPARED_FLEET, rounds=args.rounds)
        for fleet in FLEETS if args.only in (None, "sizes") else []:
            bench.fleet(*fleet, rounds=1)


if __name__ == "__main__":
    main()
