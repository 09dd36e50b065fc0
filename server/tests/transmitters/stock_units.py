"""A DAT 1400 and a DAT 400 as pymodbus serves them: the manuals' holding registers, and exception 2 for all others."""

import asyncio

from pymodbus.server import ModbusTcpServer
from pymodbus.simulator import DataType, SimData, SimDevice

# Runs of registers, each under the manual's number of its first.
DAT1400 = {
    1: [0x100A, 0, 0x303F, 0xFFFF, 0xFFCF, 0, 0x32C8, 0, 1],
    101: [0, 0x082A, 3, 0x3DE8],
    201: [0] * 4,
    501: [0] * 3,
    1001: [0] * 7,
    1101: [1, 1, 0, 3000, 20000] + [0] * 6,
    1151: [0] * 22,
    1201: [5, 1, 25, 250, 1500, 25],
    1301: [0, 15000, 2, 0, 0, 0, 0, 100],
    1401: [0] * 16,
    1501: [0] * 8,
    2000: [0],
    2100: [0],
}
DAT400 = {
    1: [0, 0, 0, 3949, 0, 0, 0x1D90, 0x6485, 0, 0x01B0],
    20: [4000],
    80: [0] * 4,
    100: [0, 3000, 20007, 0, 1500, 0, 0],
    110: [0],
    150: [7],
    180: [5, 2, 0, 0],
    200: [1, 2, 0, 0] * 2,
    300: [1, 17, 0, 0],
    400: [0] * 6,
}


def device(unit: int, runs: dict[int, list[int]]) -> SimDevice:
    return SimDevice(unit, [SimData(first - 1, values=run, datatype=DataType.REGISTERS) for first, run in runs.items()])


async def main() -> None:
    server = ModbusTcpServer([device(0xFF, DAT1400), device(17, DAT400)], address=("127.0.0.1", 0))
    await server.serve_forever(background=True)
    assert isinstance(server.transport, asyncio.Server)
    print(f"listening on 127.0.0.1:{server.transport.sockets[0].getsockname()[1]}", flush=True)
    await server.serving


asyncio.run(main())
