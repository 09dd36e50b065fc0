"""The short run under Wine, and then what only Windows has: COM ports and the service. smoke_windows.py PROGRAM"""

import os
import re
import select
import shutil
import subprocess
import sys
import tempfile
import threading
import tty
from pathlib import Path

from smoke import CONFIG, PATIENCE_S, Client, Program, Running, eventually, passed, reload, serve, short_run

# Rust's standard library needs this call, which Windows 10 has and Wine 8 lacks. It is never shipped.
PROCESS_PRNG = """
unsigned char SystemFunction036(void *, unsigned long);
__declspec(dllexport) int ProcessPrng(void *bytes, unsigned long long n) { return SystemFunction036(bytes, n); }
"""
SERVICE_KEY = r"HKLM\System\CurrentControlSet\Services\Stadera"


def null_modem() -> list[str]:
    """Two ptys, each of which receives what the other sends."""
    pairs = [os.openpty(), os.openpty()]
    ends = [master for master, _ in pairs]
    for _, slave in pairs:
        tty.setraw(slave)

    def carry() -> None:
        while True:
            for end in select.select(ends, [], [])[0]:
                os.write(ends[1 - ends.index(end)], os.read(end, 4096))

    threading.Thread(target=carry, daemon=True).start()
    return [os.ttyname(slave) for _, slave in pairs]


def prepare_wine(scratch: Path) -> None:
    """Makes a machine whose COM3 is wired to its COM12."""

    def quietly(*command: str) -> None:
        # Wine's own processes outlive the command, and would hold a pipe open.
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, timeout=PATIENCE_S)

    quietly("wine", "wineboot", "--init")
    for name, pty in zip(["COM3", "COM12"], null_modem(), strict=True):
        quietly("wine", "reg", "add", r"HKLM\Software\Wine\Ports", "/v", name, "/d", pty)
    library = scratch / "wine/drive_c/windows/system32/bcryptprimitives.dll"
    if not library.exists():
        compiler = ["x86_64-w64-mingw32-gcc", "-shared", "-o", str(library), "-xc", "-", "-ladvapi32"]
        subprocess.run(compiler, input=PROCESS_PRNG, text=True, check=True)
    # Ports are read at a boot. After it, the machine stays up between commands.
    quietly("wineserver", "--wait")
    quietly("wineserver", "--persistent")
    quietly("wine", "wineboot")


def com_ports(program: Program, token: str, scale: Running) -> None:
    program.run("check", *CONFIG, "--probe")
    program.expect(
        'serial = "COM12"',
        "scan",
        "--serial",
        r"\\.\com12",
        "--baud",
        "9600",
        "--addresses",
        "1-1",
        "--timeout-ms",
        "1000",
    )
    with serve(program, token) as (server, client):
        client.weigh(scale, "756.8")
        client.expect_weighings("756.8")
        server.stop()
    passed("check, scan and a weighing on COM12, with the simulator on COM3")


def mistakes(program: Program) -> None:
    program.make_plant('serial = "COM99"', "modbus-rtu")
    program.expect("COM12", "check", *CONFIG, "--probe", status=1)
    for path in [r"C:\data", r"C:\temp"]:
        (program.folder / "plant.toml").write_text(f'[server]\ndata_dir = "{path}"\n')
        program.expect(r"like 'C:\Stadera\data'", "check", *CONFIG, status=1)
    program.expect("use --tcp", "sim", "dat1400", "--protocol", "modbus-rtu", "--pty", "tty", status=1)
    passed("a missing port, a path in double quotes and --pty each get their cure")


def service(program: Program, token: str, scale: Running) -> None:
    wine = Program(["wine"], program.folder)
    log = program.folder / "stadera.log"

    def start() -> Client:
        wine.run("net", "start", "Stadera")
        starts = eventually("the service's log", lambda: re.findall(r"listening on (\S+)", log.read_text()))
        return Client(starts[-1], token)

    program.run("service", "install", *CONFIG)
    program.expect("already", "service", "install", *CONFIG, status=1)
    entry = wine.run("reg", "query", SERVICE_KEY)
    assert re.search(r"Start\s+REG_DWORD\s+0x2", entry), f"it does not start at boot:\n{entry}"
    assert r"C:\Plant files\plant.toml" in entry, entry
    try:
        client = start()
        client.weigh(scale, "120.5")
        reload(program, client)
        stops = client.actions().count("server.stopped")
        wine.run("net", "stop", "Stadera")
        eventually("the service's stop", lambda: "stopping" in log.read_text())
        log.write_text("")
        client = start()
        assert client.actions().count("server.stopped") == stops + 1
        client.expect_weighings("756.8", "120.5")
        program.run("service", "uninstall")
        assert "stopping" in log.read_text()
    except BaseException:
        print(log.read_text() if log.exists() else "the service has no log", file=sys.stderr)
        raise
    program.expect("there is no service", "service", "uninstall", status=1)
    program.run("verify", *CONFIG)
    passed("the service is installed, weighs, reloads, stops cleanly, starts again and is removed")


def run_all(built: Path, scratch: Path) -> None:
    prepare_wine(scratch)
    drive = scratch / "wine/drive_c"
    program = Program(["wine", str(shutil.copy(built, drive / "Program Files"))], drive)
    short_run(program)
    mistakes(program.within("mistakes"))
    program = program.within("Plant files")
    with program.start("sim", "dat1400", "--protocol", "modbus-rtu", "--serial", "COM3", "--trade") as scale:
        scale.says(r"listening on (COM3)")
        token = program.make_plant('serial = "com12"', "modbus-rtu")
        com_ports(program, token, scale)
        service(program, token, scale)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(WINEPREFIX=f"{folder}/wine", WINEDEBUG="-all", LC_ALL="C.UTF-8")
        # Wine would otherwise offer to download its browser engine and .NET, and add entries to the desktop's menu.
        os.environ["WINEDLLOVERRIDES"] = "mscoree,mshtml,winemenubuilder.exe="
        try:
            run_all(Path(sys.argv[1]), Path(folder))
        finally:
            # This ends the processes of our own WINEPREFIX, and no others.
            subprocess.run(["wineserver", "--kill"], check=False)
            subprocess.run(["wineserver", "--wait"], check=False)
