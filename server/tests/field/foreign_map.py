"""Another maker's scale as pymodbus serves it: 12345 in two registers, and the argument in every hole."""

import asyncio
import sys

from pymodbus.server import ModbusTcpServer
from pymodbus.simulator import DataType, SimData, SimDevice


async def main() -> None:
    words = [address if sys.argv[1] == "address" else int(sys.argv[1]) for address in range(10_000)]
    words[7:9] = [0, 12_345]
    device = SimDevice(1, [SimData(0, values=words, datatype=DataType.REGISTERS)])
    server = ModbusTcpServer([device], address=("127.0.0.1", 0))
    await server.serve_forever(background=True)
    assert isinstance(server.transport, asyncio.Server)
    print(f"listening on 127.0.0.1:{server.transport.sockets[0].getsockname()[1]}", flush=True)
    await server.serving


asyncio.run(main())
