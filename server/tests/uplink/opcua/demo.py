"""The first read of docs/opcua.md, and every node of every kind of unit, on the demo."""

import asyncio
import contextlib
import re
import subprocess
import sys
from pathlib import Path

from asyncua import Client, Node, ua
from rig import PATIENCE_S, Program, eventually, node, read

DOCS = Path(__file__).parents[4] / "docs/opcua.md"


async def variables(parent: Node) -> list[Node]:
    found = []
    for child in await parent.get_children_descriptions():
        below = Node(parent.session, child.NodeId)
        found += [below] * (child.NodeClass == ua.NodeClass.Variable) + await variables(below)
    return found


async def main() -> None:
    with contextlib.ExitStack() as stack:
        url = await Program(stack, "demo", "--listen", "127.0.0.1:0").printed(r"serving OPC UA at (\S+)\s")
        async with Client(url, timeout=PATIENCE_S, watchdog_intervall=PATIENCE_S) as client:
            await eventually(lambda: read(client, "lab.Gross"), lambda seen: seen.Value.Value == 120)
            for folder, value in [
                ("4:Machines", "Load"),
                ("2:Meters", "Value"),
                ("2:Counters", "Total"),
                ("2:Adders", "Gross"),
            ]:
                first, *_ = await (await client.nodes.objects.get_child(folder)).get_children()
                member = node(client, f"{first.nodeid.Identifier}.{value}")
                await eventually(lambda at=member: at.read_data_value(False), lambda seen: seen.StatusCode.is_good())
                for seen in await client.read_attributes(await variables(first)):
                    assert seen.SourceTimestamp and seen.StatusCode.is_good() == (seen.Value.Value is not None), seen
        example = re.findall(r"```python\n(.*?)```", DOCS.read_text(), re.DOTALL)[0]
        example = example.replace("opc.tcp://127.0.0.1:4840", url)
        printed = await asyncio.to_thread(
            subprocess.run, [sys.executable, "-c", example], capture_output=True, text=True
        )
        assert printed.stdout == "120.0\nWeightType(Gross=120.0, Net=120.0, Tare=0.0)\n", printed


asyncio.run(main())
