"""An SMTP server (aiosmtpd) and an HTTPS receiver, which print what they accept as Python's own parsers read it.

Arguments: a certificate, its key, and the password of the user "scales". Addresses that begin with "gone" are refused.
One that begins with "grey" is put off three times.
"""

import asyncio
import email
import email.policy
import json
import ssl
import sys
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

from aiosmtpd.smtp import SMTP, AuthResult, Envelope, LoginPassword

certificate, key, password = sys.argv[1:]
tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
tls.load_cert_chain(certificate, key)
greylisting = ["450 try again later"] * 3


class Mailbox:
    async def handle_RCPT(self, _server: SMTP, _session: object, envelope: Envelope, address: str, _: object) -> str:
        if address.startswith("gone"):
            return "550 no such user"
        if address.startswith("grey") and greylisting:
            return greylisting.pop()
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, _server: SMTP, _session: object, envelope: Envelope) -> str:
        mail = email.message_from_bytes(envelope.content, policy=email.policy.default)
        headers = {name.lower(): str(value) for name, value in mail.items()}
        print(json.dumps({"recipients": envelope.rcpt_tos, "headers": headers, "body": mail.get_content()}))
        return "250 OK"


class Hook(BaseHTTPRequestHandler):
    def do_POST(self) -> None:
        print(json.dumps(json.loads(self.rfile.read(int(self.headers["Content-Length"])))))
        self.send_response(204)
        self.end_headers()


def authenticate(_server: SMTP, _session: object, _envelope: Envelope, _how: str, login: LoginPassword) -> AuthResult:
    if login == (b"scales", password.encode()):
        return AuthResult(success=True)
    return AuthResult(success=False, handled=False, message=f"535 {login.password.decode()} is wrong")


async def main() -> None:
    signed_in = {"authenticator": authenticate, "auth_required": True}
    kinds = {
        "starttls": ({"tls_context": tls, "require_starttls": True, **signed_in}, None),
        "implicit": ({"auth_require_tls": False, **signed_in}, tls),
        "none": ({}, None),
    }
    ports = {}
    for name, (options, wrapper) in kinds.items():
        server = await asyncio.get_running_loop().create_server(
            lambda options=options: SMTP(Mailbox(), hostname="localhost", **options), "127.0.0.1", 0, ssl=wrapper
        )
        ports[name] = server.sockets[0].getsockname()[1]
    https = HTTPServer(("127.0.0.1", 0), Hook)
    https.socket = tls.wrap_socket(https.socket, server_side=True)
    threading.Thread(target=https.serve_forever, daemon=True).start()
    print("ports", json.dumps({"https": https.server_port, **ports}))
    await asyncio.Future()


asyncio.run(main())
