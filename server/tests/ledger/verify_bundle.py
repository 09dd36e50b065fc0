"""Checks a bundle by docs/ledger-format.md alone, sharing no code with the server.

Usage: verify_bundle.py BUNDLE FINGERPRINT
"""

import hashlib
import json
import sys
from collections.abc import Iterator
from typing import Any

from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PublicKey

Object = dict[str, Any]

COLUMNS = {
    "weighings": "kind instrument epoch alibi_id net gross tare unit happened_after happened_by source actor reference "
    "command_seq settings_seq gap_seq",
    "gaps": "instrument epoch first_id last_id happened_after happened_by follows_seq",
    "audit": "actor action subject message details refers_seq key",
}


def encode(*values: str | int | None) -> bytes:
    texts = (None if value is None else str(value).encode() for value in values)
    return b"".join(b"-," if text is None else b"%d:%s," % (len(text), text) for text in texts)


def record_hash(site: str, record: Object) -> str:
    names = ["table", "prev", "seq", "recorded_at", *COLUMNS[record["table"]].split()]
    return hashlib.sha256(encode("stadera-record-1", site, *(record[name] for name in names))).hexdigest()


def check_signature(signed: Object, message: bytes) -> None:
    try:
        key = Ed25519PublicKey.from_public_bytes(bytes.fromhex(signed["key"]))
        key.verify(bytes.fromhex(signed["signature"]), message)
    except InvalidSignature:
        sys.exit("the signature does not fit")


def check_head(head: Object) -> None:
    check_signature(head, encode("stadera-head-1", head["site"], head["seq"], head["hash"]))


def check_bundle(lines: Iterator[Object], fingerprint: str) -> int:
    opening = next(lines)
    last = opening["prev"]
    numbers = range(opening["first_seq"], opening["last_seq"] + 1)
    for seq in numbers:
        record = next(lines, {})
        if record.get("seq") != seq or record["prev"] != last or record["hash"] != record_hash(opening["site"], record):
            sys.exit(f"record {seq} is bad")
        last = record["hash"]
    (closing,) = lines
    stated = (opening[name] for name in ["site", "from", "to", "first_seq", "last_seq", "prev"])
    check_signature(closing, encode("stadera-bundle-1", *stated, last))
    if hashlib.sha256(bytes.fromhex(closing["key"])).hexdigest() != fingerprint:
        sys.exit("another key signed it")
    return len(numbers)


if __name__ == "__main__":
    with open(sys.argv[1], encoding="utf-8") as file:
        print(check_bundle(map(json.loads, file), sys.argv[2]), "records are whole")
