"""Drives a factory-new simulated DAT 1400, with 0.50471 mV/V on its cell, as a CANopen master would.

Usage: canopen_master.py PTY EDS
"""

import queue
import sys
import time
from collections.abc import Callable

import canopen

PATIENCE_S = 30


def wait_for(condition: Callable[[], bool]) -> None:
    deadline = time.monotonic() + PATIENCE_S
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)


def reset(network: canopen.Network, node: canopen.RemoteNode) -> None:
    beats: queue.Queue[bytes] = queue.Queue()

    def hear(_id: int, data: bytearray, _time: float) -> None:
        beats.put(bytes(data))

    network.subscribe(0x701, hear)
    node.nmt.state = "RESET"
    while beats.get(timeout=PATIENCE_S) != b"\x00":
        pass
    network.unsubscribe(0x701, hear)


def check_dictionary(node: canopen.RemoteNode) -> None:
    """Every object of the data sheet can be read, at its size, and holds its default."""
    for entry in node.object_dictionary.values():
        for variable in [entry] if isinstance(entry, canopen.objectdictionary.ODVariable) else entry.values():
            if variable.readable:
                value = variable.decode_raw(node.sdo.upload(variable.index, variable.subindex))
                assert variable.default in (None, value), f"{variable.index:X}/{variable.subindex} is {value}"
    assert node.sdo[0x1008].raw == "Stadera DAT 1400"


def calibrate(network: canopen.Network, node: canopen.RemoteNode) -> None:
    """The manual's tank reads 756.8, also after a reset."""
    node.sdo.download(0x200E, 1, (3000).to_bytes(4, "little"), force_segment=True)
    for index, value in [(0x200F, 20007), (0x2011, 1), (0x2010, 2), (0x201E, 15000)]:
        node.sdo[index][1].raw = value
    node.store()
    reset(network, node)
    wait_for(lambda: node.sdo[0x2001][1].raw == 7568 and node.sdo[0x2000][1].raw & 2 != 0)
    try:
        node.sdo[0x2010][1].raw = 3
    except canopen.SdoAbortedError as refusal:
        assert refusal.code == 0x06090030
    else:
        raise AssertionError("a division of 3 was taken")


def check_pdos(network: canopen.Network, node: canopen.RemoteNode) -> None:
    node.tpdo.read()
    timed, synchronous = node.tpdo[1], node.tpdo[2]
    timed.event_timer = 20
    synchronous.clear()
    synchronous.add_variable(0x2004, 1)
    synchronous.add_variable(0x2002, 1)
    synchronous.trans_type = 1
    node.tpdo.save()
    node.nmt.state = "OPERATIONAL"
    wait_for(lambda: [variable.raw for variable in timed] == [7568, 7568])
    assert synchronous.timestamp is None
    network.sync.transmit()
    wait_for(lambda: [variable.raw for variable in synchronous] == [0, 7568])
    node.sdo[0x2006][1].raw = 2
    wait_for(lambda: [variable.raw for variable in timed] == [7568, 0])
    assert node.nmt.wait_for_heartbeat(PATIENCE_S) == "OPERATIONAL"


def main(pty: str, eds: str) -> None:
    with canopen.Network() as network:
        network.connect(interface="slcan", channel=pty, bitrate=20000, sleep_after_open=0)
        node = network.add_node(1, eds)
        assert isinstance(node, canopen.RemoteNode)
        node.sdo.RESPONSE_TIMEOUT = PATIENCE_S
        reset(network, node)
        wait_for(lambda: 0x6310 in [error.code for error in node.emcy.active])
        check_dictionary(node)
        calibrate(network, node)
        check_pdos(network, node)
        print("break the cell")
        wait_for(lambda: 0x5030 in [error.code for error in node.emcy.active])


if __name__ == "__main__":
    main(*sys.argv[1:])
