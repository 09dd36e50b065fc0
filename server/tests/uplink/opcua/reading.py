"""An anonymous client browses, reads, subscribes and reads history, through an overload, a silence and a reload."""

import asyncio
import math
from datetime import UTC, datetime, timedelta
from typing import Any

from asyncua import Client, Node, ua
from rig import PATIENCE_S, SCALES, Site, eventually, node, read, refused, site

CALCULATED = 0x401


class Heard:
    def __init__(self) -> None:
        self.values: list[ua.DataValue] = []

    def datachange_notification(self, _node: Node, _value: Any, data: Any) -> None:
        self.values.append(data.monitored_item.Value)

    async def until(self, status: str, value: float | None = None) -> ua.DataValue:
        def is_it(last: list[ua.DataValue]) -> bool:
            return any(each.StatusCode.name == status and each.Value.Value == value for each in last)

        return (await eventually(lambda: self.values[-1:], is_it))[0]


async def check_members(instance: Node, declaration: Node) -> None:
    """Demands every mandatory member that the declaration and its supertypes have, at any depth."""
    members = {(await each.read_browse_name()).to_string(): each for each in await instance.get_children()}
    for declared in await declaration.get_children(ua.ObjectIds.Aggregates):
        (rule,) = await declared.get_referenced_nodes(ua.ObjectIds.HasModellingRule, ua.BrowseDirection.Forward)
        if rule.nodeid.Identifier == ua.ObjectIds.ModellingRule_Mandatory:
            await check_members(members[(await declared.read_browse_name()).to_string()], declared)


async def browse_by_type(client: Client) -> Node:
    scales = await client.get_namespace_index(SCALES)
    assert await client.get_namespace_index("urn:stadera") == 2
    simple = client.get_node(ua.NodeId(3, scales))
    (scale,) = await simple.get_referenced_nodes(ua.ObjectIds.HasTypeDefinition, ua.BrowseDirection.Inverse)
    assert await scale.read_type_definition() == simple.nodeid
    assert scale == await client.nodes.root.get_child(["0:Objects", "4:Machines", "2:unit"])
    names = [name.split(":")[1] for name in await simple.get_path(as_string=True)]
    assert names[-5:] == [
        "BaseObjectType",
        "TopologyElementType",
        "ComponentType",
        "ScaleDeviceType",
        "SimpleScaleType",
    ]
    await check_members(scale, await simple.get_parent())
    await check_members(node(client, "unit.WeighingRange"), client.get_node(ua.NodeId(23, scales)))
    return await scale.get_child(f"{scales}:CurrentWeight")


async def reads(client: Client) -> None:
    current = await browse_by_type(client)
    await client.load_data_type_definitions()
    weight = await current.read_value()
    assert (weight.Gross, weight.Net, weight.Tare) == (756.8, 756.8, 0)
    unit = await (await current.get_child("0:EngineeringUnits")).read_value()
    assert (unit.UnitId, unit.DisplayName.Text) == (4933453, "kg")
    assert await (await current.get_child("0:EURange")).read_value() == ua.Range(0, 3000)
    assert await node(client, "unit.WeighingRange.ActualScaleInterval").read_value() == 0.1
    assert [(await read(client, f"unit.{name}")).Value.Value for name in ["Net", "State"]] == [756.8, "ok"]
    assert (await read(client, "unit.Value")).StatusCode.name == "BadNoData"
    assert (await read(client, "unit.Nothing")).StatusCode.name == "BadNodeIdUnknown"
    await refused(node(client, "unit.Gross").write_value(1.0), "BadNotWritable")
    await refused(node(client, "unit").call_method("5:SetTare"), "BadUserAccessDenied")


async def enabled_again(client: Client) -> None:
    heard = Heard()
    subscription = await client.create_subscription(50, heard)
    await subscription.subscribe_data_change(node(client, "unit.Gross"))
    await heard.until("Good", 756.8)
    await subscription.set_monitoring_mode(ua.MonitoringMode.Disabled)
    heard.values.clear()
    await subscription.set_monitoring_mode(ua.MonitoringMode.Reporting)
    await heard.until("Good", 756.8)
    await subscription.delete()


async def states(at: Site, client: Client) -> Heard:
    # The second is slow to publish, and the third leaves the sampling interval to the server.
    listeners = [Heard(), Heard(), Heard()]
    for heard, (publishing_ms, sampling_ms) in zip(listeners, [(50, 50), (400, 0), (50, -1)], strict=True):
        subscription = await client.create_subscription(publishing_ms, heard)
        await subscription.subscribe_data_change(node(client, "unit.Gross"), sampling_interval=sampling_ms)
        await heard.until("Good", 756.8)

    async def all_hear(status: str, value: float | None = None) -> ua.DataValue:
        first, *_ = await asyncio.gather(*(heard.until(status, value) for heard in listeners))
        return first

    changed_at = datetime.now(UTC)
    at.scale.say("load 1200.3 over 2")
    assert changed_at < (await all_hear("Good", 1200.3)).SourceTimestamp <= datetime.now(UTC)
    at.scale.say("load 3500")
    await all_hear("BadOutOfRange")
    assert (await read(client, "unit.CurrentWeight")).StatusCode.name == "BadOutOfRange"
    assert await node(client, "unit.CurrentWeight.Overload").read_value() is True
    assert await node(client, "unit.State").read_value() == "overload"
    silent_at = datetime.now(UTC)
    at.scale.say("freeze on")
    offline = await all_hear("BadNoCommunication")
    stale = [each for each in listeners[0].values if each.StatusCode.name == "BadTimeout"][-1]
    assert silent_at < stale.SourceTimestamp < offline.SourceTimestamp
    since = (await read(client, "unit.Net")).SourceTimestamp
    assert math.isclose(since.timestamp(), offline.SourceTimestamp.timestamp(), rel_tol=0, abs_tol=0.1)
    assert (await read(client, "unit.CurrentWeight.Overload")).StatusCode.name == "BadNoCommunication"
    at.scale.say("load 100")
    at.scale.say("freeze off")
    await all_hear("Good", 100.0)
    assert {each.StatusCode.value & 0xFFFF for each in listeners[1].values} == {0}
    return listeners[0]


async def history(client: Client, start: datetime) -> None:
    gross = node(client, "unit.Gross")
    await eventually(lambda: gross.read_raw_history(numvalues=1), lambda last: last[0].StatusCode.is_good())
    end = datetime.now(UTC) - timedelta(seconds=1)
    values = await gross.read_raw_history(start - timedelta(days=400), end)
    times = [each.SourceTimestamp for each in values]
    assert times == sorted(set(times))
    means = [each for each in values if each.StatusCode.is_uncertain()]
    assert means and all(each.StatusCode.value & 0xFFFF == CALCULATED for each in means)
    assert any(756.8 < each.Value.Value < 1200.3 for each in means)
    assert 756.8 in [each.Value.Value for each in values if each.StatusCode.is_good()]
    assert [each.SourceTimestamp for each in await gross.read_raw_history(end, times[0])] == times[:0:-1]
    details = ua.ReadRawModifiedDetails(IsReadModified=False, StartTime=times[0], EndTime=end, NumValuesPerNode=2)
    paged, point = [], None
    while point or not paged:
        result = await gross.history_read(details, point)
        paged += result.HistoryData.DataValues
        point = result.ContinuationPoint
    assert [each.SourceTimestamp for each in paged if each.Value.Value] == [
        each.SourceTimestamp for each in values if each.Value.Value
    ]
    await refused(node(client, "unit.Net").read_raw_history(start, end), "BadHistoryOperationUnsupported")
    await eventually(lambda: gross.read_raw_history(start), lambda all: "BadNoData" in [e.StatusCode.name for e in all])


async def main() -> None:
    with site() as at:
        await at.start("anonymous = true")
        start = datetime.now(UTC)
        async with Client(at.url, timeout=PATIENCE_S, watchdog_intervall=PATIENCE_S) as client:
            await reads(client)
            await enabled_again(client)
            await at.audited("action=access.refused", "unit.SetTare needs a supervisor")
            raw = node(client, "unit.Gross").read_raw_history
            await eventually(lambda: raw(start, numvalues=2), lambda values: len(values) == 2)
            heard = await states(at, client)
            await history(client, start)
            at.write("anonymous = true", unit="silo.7")
            at.cli("reload")
            await heard.until("BadNodeIdUnknown")
            machines = await client.nodes.objects.get_child("4:Machines")
            assert await machines.get_children() == [node(client, "silo.7")]
            await eventually(lambda: read(client, "silo.7.Gross"), lambda seen: seen.Value.Value == 100.0)
        await refused(Client(at.url.replace("//", "//maria:secret@"), PATIENCE_S).connect(), "BadIdentityTokenRejected")


asyncio.run(main())
