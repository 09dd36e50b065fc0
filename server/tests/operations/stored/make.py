"""Runs a release of Stadera through a short day, and keeps what it stores: make.py BINARY NEW_FOLDER."""

import http.cookiejar
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
import urllib.parse
import urllib.request
from pathlib import Path

binary, out = Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve()
os.environ.update(USER="tester", SUDO_USER="tester")
os.chdir(tempfile.mkdtemp())
PASSWORD = "only for this fixture"
children = []


def start(*arguments):
    log = Path(f"{len(children)}.log")
    with log.open("w") as file:
        child = subprocess.Popen([binary, *arguments], stdin=subprocess.PIPE, stdout=file, stderr=file, text=True)
    children.append(child)
    return child, until(lambda: re.search(r"listening on (\S+)\n", log.read_text()))[1]


def until(look):
    for _ in range(600):
        if seen := look():
            return seen
        time.sleep(0.1)
    sys.exit("waited in vain")


def cli(*arguments, typed=None):
    command = [binary, *arguments, "--config", "plant.toml"]
    return subprocess.run(command, input=typed, stdout=subprocess.PIPE, text=True, check=True).stdout


def fetch(path, body=None):
    data = None if body is None else json.dumps(body).encode()
    return urllib.request.urlopen(urllib.request.Request(url + path, data, {"Authorization": f"Bearer {token}"})).read()


def api(path, body=None):
    return json.loads(fetch(f"/api/v1/{path}", body) or "null")


def say(unit, line):
    print(line, file=sims[unit][0].stdin, flush=True)


def load(unit, gross):
    say(unit, f"load {gross}")
    until(lambda: (seen := api(f"instruments/{unit}"))["gross"] == gross and seen["stable"] is not False)


def weigh(unit, gross, reference):
    load(unit, gross)
    return api(f"instruments/{unit}/commands", {"command": "weigh", "reference": reference})["weighing"]


def lift(gross):
    lifts = len(api("adders/crane/lifts")["items"])
    load("hoist", gross)
    time.sleep(3)
    load("hoist", "0")
    until(lambda: len(api("adders/crane/lifts")["items"]) > lifts)


def alarm(kind):
    return until(lambda: [each for each in api("alarms")["items"] if each["kind"] == kind])[0]["id"]


try:
    sims, plant = {}, "[server]\nlisten = '127.0.0.1:0'\nsite = 'fixture'\ntimezone = 'Europe/Rome'\n"
    for unit, model, flags, keys in [
        ("scale", "dat1400", ["--trade"], "trade = true"),
        ("hopper", "dat400", [], "high = 400"),
        ("hoist", "rin1pl", [], "hoist = { rated_load = 4000, group = 'M5' }"),
        ("hoist-2", "rin1pl", [], ""),
    ]:
        sims[unit] = start("sim", model, "--protocol", "modbus-rtu", "--tcp", "127.0.0.1:0", *flags)
        plant += f"\n[[bus]]\nid = '{unit}-line'\ntcp = '{sims[unit][1]}'\n\n[[instrument]]\nid = '{unit}'\n"
        plant += f"model = '{model}'\nbus = '{unit}-line'\nprotocol = 'modbus-rtu'\naddress = 1\n{keys}\n"
    plant += "\n[[adder]]\nid = 'crane'\nmembers = ['hoist', 'hoist-2']\nlimit = 8000\n"
    Path("plant.toml").write_text(plant)
    token = cli("token", "create", "erp", "--role", "admin").strip()
    cli("user", "add", "admin", "--role", "admin", typed=PASSWORD + "\n")

    server, url = start("serve", "--config", "plant.toml")
    weigh("scale", "756.8", "Müller")
    wrong = weigh("scale", "120.5", "wrong lot")
    api(f"weighings/{wrong['seq']}/void", {"reason": "wrong lot"})
    say("scale", "next-id 5")
    weigh("scale", "300.0", "after the gap")
    weigh("hopper", "500", "batch 1")
    api(f"alarms/{alarm('gap')}/acknowledge", {"comment": "seen"})
    lift("2500")
    server.terminate()
    server.wait()
    cli("backup", "--output", "backup")

    # The rest is not in the backup, and is left in the logs by a kill.
    server, url = start("serve", "--config", "plant.toml")
    cli("token", "create", "later", "--role", "viewer")
    weigh("scale", "42.0", "after the backup")
    lift("3000")
    api(f"alarms/{alarm('high')}/shelve", {"minutes": 60, "comment": "being emptied"})
    cookies = http.cookiejar.CookieJar()
    browser = urllib.request.build_opener(urllib.request.HTTPCookieProcessor(cookies))
    csrf = re.search(r'name="csrf" value="(\w+)"', browser.open(url + "/sign-in").read().decode())[1]
    form = urllib.parse.urlencode({"name": "admin", "password": PASSWORD, "csrf": csrf})
    browser.open(url + "/sign-in", form.encode())
    out.mkdir()
    (out / "settings.json").write_bytes(fetch("/instruments/hopper/setup/backup/file"))
    (out / "bundle.jsonl").write_bytes(fetch("/api/v1/exports/bundle"))
    (out / "head.json").write_bytes(fetch("/api/v1/head"))
    time.sleep(62)  # Trends are written once a minute.
    facts = {
        "unix_time": int(time.time()),
        "token": token,
        "password": PASSWORD,
        "session": next(each.value for each in cookies if each.name == "stadera_session"),
        "fingerprint": cli("verify").split()[-1],
        "lists": {name: api(name)["items"] for name in ["weighings", "gaps", "audit", "adders/crane/lifts"]},
        "alarms": api("alarms")["items"],
    }
    (out / "facts.json").write_text(json.dumps(facts, ensure_ascii=False) + "\n")
finally:
    for child in reversed(children):
        child.kill()
        child.wait()
for folder in ["data", "backup"]:
    shutil.copytree(folder, out / folder, ignore=shutil.ignore_patterns("*.lock", "*-shm"))
for port, (_, address) in enumerate(sims.values(), 1):
    plant = plant.replace(f"'{address}'", f"'127.0.0.1:{port}'")
(out / "plant.toml").write_text(plant)
