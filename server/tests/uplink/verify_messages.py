"""Checks every site's chain from the messages that a subscriber got, and from nothing else.

Usage: verify_messages.py FILE, where FILE is the output of mosquitto_sub -q 1 -t 'stadera/#' -F '%t %q %p'.
Prints each site's key fingerprint and the hashes of its signed records, as JSON.
"""

import hashlib
import json
import sys
from collections import defaultdict
from pathlib import Path

sys.path.append(str(Path(__file__).parent.parent / "ledger"))
from verify_bundle import check_head, record_hash

START = "0" * 64


def main(path: str) -> None:
    chains: dict[str, list[str]] = defaultdict(lambda: [START])
    signed = {}
    for line in Path(path).read_text(encoding="utf-8").splitlines():
        topic, qos, payload = line.split(" ", 2)
        _, site, kind = topic.split("/", 2)
        if kind not in ("ledger", "head"):
            continue
        message, chain = json.loads(payload), chains[site]
        seq = message["seq"]
        assert qos == "1" and message["site"] == site, line
        if kind == "ledger":
            assert seq <= len(chain), f"{site}: record {len(chain)} is missing"
            assert message["prev"] == chain[seq - 1] and message["hash"] == record_hash(site, message), line
            if seq == len(chain):
                chain.append(message["hash"])
        else:
            check_head(message)
            fingerprint = hashlib.sha256(bytes.fromhex(message["key"])).hexdigest()
            signed[site] = {"fingerprint": fingerprint, "hashes": chain[1 : seq + 1]}
        assert chain[seq] == message["hash"], f"{site}: two records have the number {seq}"
    print(json.dumps(signed))


if __name__ == "__main__":
    main(sys.argv[1])
