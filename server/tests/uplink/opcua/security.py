"""An encrypted client is trusted, signs in and commands; and each thing that it may not do is refused."""

import asyncio
import sqlite3
import stat
from datetime import UTC, datetime, timedelta
from pathlib import Path

from asyncua import Client, ua
from asyncua.crypto import security_policies as policies
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from rig import PATIENCE_S, Site, eventually, node, refused, site

PASSWORD = "a long enough password"
URI = "urn:example:scada"
OFFERED = [
    policies.SecurityPolicyAes256Sha256RsaPss,
    policies.SecurityPolicyAes128Sha256RsaOaep,
    policies.SecurityPolicyBasic256Sha256,
]


def certify(path: Path, days_left: int = 10) -> str:
    """Writes a new certificate and its key beside `path`, and gives the thumbprint."""
    key = rsa.generate_private_key(65537, 2048)
    name = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, "<b>SCADA")])
    end = datetime.now(UTC) + timedelta(days=days_left)
    draft = x509.CertificateBuilder(name, name, key.public_key(), 1, end - timedelta(days=400), end)
    draft = draft.add_extension(x509.SubjectAlternativeName([x509.UniformResourceIdentifier(URI)]), critical=False)
    certificate = draft.sign(key, hashes.SHA256())
    path.with_suffix(".der").write_bytes(certificate.public_bytes(serialization.Encoding.DER))
    pem = key.private_bytes(serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    path.with_suffix(".pem").write_bytes(pem)
    return certificate.fingerprint(hashes.SHA1()).hex()


async def connect(
    at: Site,
    user: str | None = "maria",
    password: str = PASSWORD,
    policy: type[policies.SecurityPolicy] = OFFERED[0],
    files: tuple[str, str] = ("scada.der", "scada.pem"),
) -> Client:
    client = Client(at.url, timeout=PATIENCE_S, watchdog_intervall=PATIENCE_S)
    client.application_uri = URI
    certificate, key = (at.folder / name for name in files)
    await client.set_security(policy, certificate, key, server_certificate=at.fetch("/api/v1/opcua/certificate"))
    if user:
        client.set_user(user)
        client.set_password(password)
    await client.connect()
    return client


async def all_gone(at: Site) -> None:
    await eventually(lambda: at.api("opcua")["clients"], lambda clients: not clients)


async def trust(at: Site) -> str:
    endpoints = await Client(at.url, PATIENCE_S).connect_and_get_server_endpoints()
    assert {each.SecurityPolicyUri for each in endpoints} == {policy.URI for policy in OFFERED}
    assert {(each.SecurityMode.name, each.EndpointUrl) for each in endpoints} == {("SignAndEncrypt", at.url + "/")}
    await refused(Client(at.url, PATIENCE_S).connect(), "BadSecurityPolicyRejected")
    thumbprint = certify(at.folder / "scada")
    await refused(connect(at), "BadCertificateUntrusted")
    assert [each["certificate"]["thumbprint"] for each in at.api("opcua")["waiting"]] == [thumbprint]
    page = at.fetch("/opcua").decode()
    assert thumbprint in page and "<b>" not in page
    at.api(f"opcua/clients/{thumbprint}/trust", b"")
    await at.audited("action=opcua.certificate_trusted&actor=token:tester", thumbprint)
    for policy in OFFERED:
        client = await connect(at, policy=policy)
        await client.open_secure_channel(renew=True)
        assert await node(client, "unit.Gross").read_value() == 756.8
        await client.disconnect()
    await at.audited("action=session.started&actor=maria", "over OPC UA from 127.0.0.1")
    return thumbprint


async def refusals(at: Site) -> None:
    for policy in [policies.SecurityPolicyBasic128Rsa15, policies.SecurityPolicyBasic256]:
        await refused(connect(at, policy=policy), "BadSecurityPolicyRejected")
    certify(at.folder / "old", days_left=-1)
    await refused(connect(at, files=("old.der", "old.pem")), "BadCertificateTimeInvalid")
    await refused(connect(at, user=None), "BadIdentityTokenRejected", "BadIdentityTokenInvalid")
    at.cli("user", "add", "carlo", "--role", "viewer", typed=PASSWORD)
    for _ in range(5):
        await refused(connect(at, "carlo", "not his password"), "BadUserAccessDenied")
    await at.audited("action=session.refused", "127.0.0.1")
    await refused(connect(at, "carlo"), "BadUserAccessDenied")


async def may_call(client: Client, method: str) -> bool:
    return bool((await node(client, f"unit.{method}").read_attribute(ua.AttributeIds.UserExecutable)).Value.Value)


async def commands(at: Site) -> None:
    client = await connect(at)
    await client.load_data_type_definitions()
    scale = node(client, "unit")
    await refused(scale.call_method("5:SetZero"), "BadInvalidState")
    await refused(scale.call_method("5:SetTare", 1), "BadTooManyArguments")
    await scale.call_method("5:SetTare")
    at.scale.say("load 800")
    await eventually(lambda: at.api("instruments/unit"), lambda unit: unit["net"] == "43.2" and unit["stable"])
    assert await node(client, "unit.CurrentWeight.TareMode").read_value() == 1
    at.fetch("/users", b"change=set-role&name=maria&role=auditor")
    assert not await may_call(client, "RegisterWeight")
    await refused(scale.call_method("5:RegisterWeight"), "BadUserAccessDenied")
    at.fetch("/users", b"change=set-role&name=maria&role=operator")
    assert await may_call(client, "RegisterWeight") and not await may_call(client, "ClearTare")
    await refused(scale.call_method("5:ClearTare"), "BadUserAccessDenied")
    await scale.call_method(ua.NodeId(471, 5))
    at.fetch("/users", b"change=set-role&name=maria&role=supervisor")
    (weighing,) = at.api("weighings")["items"]
    assert (weighing["net"], weighing["actor"]) == ("43.2", "maria")
    assert (await node(client, "unit.RegisteredWeight").read_value()).Net == 43.2
    assert await node(client, "unit.RegisteredWeight.WeightId").read_value() == str(weighing["alibi_id"])
    await scale.call_method("5:ClearTare")
    await eventually(node(client, "unit.Net").read_value, lambda net: net == 800)

    at.fetch("/users", b"change=set-role&name=maria&role=viewer")
    await refused(scale.call_method("5:SetTare"), "BadUserAccessDenied")
    await at.audited("action=access.refused&actor=maria", "unit.SetTare")
    assert [each["actor"] for each in at.api("opcua")["clients"]] == ["maria"]
    at.cli("user", "remove", "maria")
    await all_gone(at)
    at.scale.say("load 756.8")


async def limits(at: Site) -> None:
    """Ten handshakes with the wrong key shut out even the right one, and the 51st connection is turned away."""
    wrong = (refused(connect(at, files=("scada.der", "old.pem")), "BadSecurityChecksFailed") for _ in range(10))
    await asyncio.gather(*wrong)
    await at.audited("action=access.refused", "could not be decrypted")
    await refused(connect(at, "tester", at.token), "BadSecurityChecksFailed")
    address = at.url.removeprefix("opc.tcp://").split(":")
    connections = [await asyncio.open_connection(*address) for _ in range(51)]
    assert b"too many connections" in await connections[-1][0].read()
    for _, writer in connections:
        writer.close()


async def renewal(at: Site, thumbprint: str) -> None:
    def own() -> str:
        return str(at.api("opcua")["certificate"]["thumbprint"])

    first = own()
    assert stat.S_IMODE((at.folder / "data/opcua/private.pem").stat().st_mode) == 0o600
    at.server.stop()
    await at.serve()
    assert own() == first
    at.api("opcua/certificate", b"")
    await at.find(lambda status: status["certificate"]["thumbprint"] != first)
    await at.audited("action=opcua.certificate_made&actor=token:tester", own())

    at.server.stop()
    ending = certify(at.folder / "ending", days_left=20)
    with sqlite3.connect(at.folder / "data/access.db") as database:
        database.execute("UPDATE opcua_identity SET certificate = ?", [(at.folder / "ending.der").read_bytes()])
    database.close()
    await at.serve()
    assert own() != ending
    await at.audited("action=opcua.certificate_made&actor=server", own())

    client = await connect(at, "tester", at.token)
    assert await node(client, "unit.Gross").read_value() == 756.8
    assert [each["actor"] for each in at.api("opcua")["clients"]] == ["token:tester"]
    at.api(f"opcua/clients/{thumbprint}/distrust", b"")
    await all_gone(at)
    await refused(connect(at, "tester", at.token), "BadCertificateUntrusted")


async def main() -> None:
    with site() as at:
        await at.start("")
        at.cli("user", "add", "maria", "--role", "supervisor", typed=PASSWORD)
        thumbprint = await trust(at)
        await refusals(at)
        await commands(at)
        await limits(at)
        await renewal(at, thumbprint)


asyncio.run(main())
