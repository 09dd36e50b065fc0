"""The plainest pymodbus master. It takes the same arguments as libmodbus_loop.c."""

import asyncio
import contextlib
import itertools
import logging
import sys
import time

from pymodbus.client import AsyncModbusTcpClient, ModbusSerialClient
from pymodbus.exceptions import ModbusException

LIVE_REGISTERS = 9


def poll_line(device: str, baud: int, units: int, timeout_ms: int) -> None:
    line = ModbusSerialClient(device, baudrate=baud, timeout=timeout_ms / 1000, retries=0)
    for unit in itertools.cycle(range(1, units + 1)):
        with contextlib.suppress(ModbusException):
            line.read_holding_registers(0, count=LIVE_REGISTERS, device_id=unit)


async def poll_unit(port: int, period_s: float) -> None:
    unit = AsyncModbusTcpClient("127.0.0.1", port=port, timeout=10)
    await unit.connect()
    due = time.monotonic()
    while True:
        with contextlib.suppress(ModbusException):
            await unit.read_holding_registers(0, count=LIVE_REGISTERS, device_id=255)
        due = max(due + period_s, time.monotonic())
        await asyncio.sleep(due - time.monotonic())


async def poll_fleet(first_port: int, units: int, period_ms: int) -> None:
    await asyncio.gather(*(poll_unit(first_port + n, period_ms / 1000) for n in range(units)))


if __name__ == "__main__":
    logging.disable()
    if sys.argv[1] == "rtu":
        poll_line(sys.argv[2], *map(int, sys.argv[3:]))
    else:
        asyncio.run(poll_fleet(*map(int, sys.argv[2:])))
