## The plant file

opcua-not-built = this program was built without its OPC UA server
opcua-build-with-it = remove [opcua], or use a build that has the Cargo feature "opcua", as the default one does
opcua-form-listen = an IP address and a port in quotes, like "0.0.0.0:4840"
opcua-form-host = the host name or IP address by which clients reach this server, with no port, like "scales.example"
opcua-port-taken = another part of this file already listens at { $address }
opcua-use-own-port = give the OPC UA server a port of its own
opcua-ids-clash = in OPC UA, the ID "{ $long }" could also name a part of "{ $short }"
opcua-rename = replace the dot in "{ $long }" with a hyphen

## The alarm

alarm-kind-opcua = OPC UA server
opcua-cannot-listen = the OPC UA server cannot listen at { $address }: { $cause }; stop the program that has that port, or change listen in [opcua]
opcua-cannot-start = the OPC UA server cannot start: { $cause }
opcua-renewal-near = the OPC UA server replaces its certificate on { $date }, and its clients must then trust the new one; to choose the moment, renew it on the OPC UA page

## The audit log

access-signed-in-over = Signed in over { $way } from { $address }
opcua-certificate-made = The OPC UA server made itself the certificate { $thumbprint }
opcua-certificate-trusted = Trusted the OPC UA client { $subject }, with the certificate { $thumbprint }
opcua-certificate-removed = Stopped trusting the OPC UA client { $subject }, with the certificate { $thumbprint }
opcua-client-refused = Refused an OPC UA client at { $address }: { $why }

## Refusals

opcua-too-many-trusted = { $most } certificates are trusted already; remove one first
opcua-not-waiting = no certificate with that thumbprint is waiting; let the client try to connect, and then trust it
opcua-not-trusted = no certificate with that thumbprint is trusted
opcua-not-running = the OPC UA server is not running; add [opcua] to the plant file, or see its alarm
opcua-too-many-connections = there are too many connections; close one, or try again in a minute
opcua-malformed = this is no OPC UA message, or it is too large
opcua-too-slow = the other side took too long
opcua-policy-not-offered = this security policy is not offered; use Aes256_Sha256_RsaPss, Aes128_Sha256_RsaOaep or Basic256Sha256, with SignAndEncrypt
opcua-needs-encryption = unencrypted sessions are off; connect with SignAndEncrypt, or set anonymous = true in [opcua]
opcua-channel-changed = a connection must keep its security policy and its certificate
opcua-certificate-unreadable = the client's certificate cannot be read; send one X.509 certificate with an RSA key, without its issuers
opcua-certificate-weak = the certificate { $thumbprint } needs an RSA key of 2048 to 4096 bits
opcua-certificate-out-of-date = the certificate { $thumbprint } has expired or is not valid yet; renew it, or set the clocks right
opcua-certificate-untrusted = the certificate { $thumbprint } is not trusted; an admin can trust it on the OPC UA page
opcua-other-server-certificate = the client expects another certificate of this server; let it fetch and trust the present one
opcua-handshake-failed = the handshake could not be decrypted and verified; check that the client's key belongs to its certificate
opcua-too-many-handshakes = too many handshakes from this address have failed; try again in { $seconds } s
opcua-sign-in-ended = the user was removed or has a new password, or the token was revoked; sign in again
opcua-anonymous-cannot-weigh = { $method } needs an operator, and an anonymous session can only read
opcua-anonymous-reads-only = { $method } needs a supervisor, and an anonymous session can only read

## The page

page-section-opcua = OPC UA
page-opcua-about = SCADA systems and PLCs read the weights here. An encrypted client needs a trusted certificate, and a user or a token.
page-opcua-off = The OPC UA server is off
page-opcua-how-to-start = Add <code>[opcua]</code> with <code>listen = "0.0.0.0:4840"</code> to the plant file, and reload it.
page-opcua-server = Server
page-opcua-endpoint = Endpoint
page-opcua-not-running = Not running
page-opcua-access = Access
page-opcua-open-to-read = Anybody may read, unencrypted. Commands need an encrypted connection and a supervisor.
page-opcua-encrypted-only = Only signed and encrypted, with a user or a token.
page-opcua-first-node = A node to try
page-opcua-certificate = Certificate
page-opcua-expires = Expires
page-opcua-expired = Expired
page-opcua-renews = Renews itself
page-opcua-download = Download the certificate
page-opcua-renew = Renew now
page-opcua-renew-question = Replace the server's key and certificate? All clients are disconnected, and each encrypted one must trust the new certificate.
page-opcua-now-renewing = The server is making its new certificate.
page-opcua-waiting = Waiting to be trusted
page-opcua-none-waiting = A client's certificate appears here once it has tried to connect.
page-opcua-from = From
page-opcua-last-seen = Last seen
page-opcua-trust = Trust
page-opcua-trust-question = Anybody can put any name in a certificate. Does the client itself show the thumbprint { $thumbprint }?
page-opcua-now-trusted = The certificate is trusted, so its client can connect now.
page-opcua-trusted = Trusted clients
page-opcua-none-trusted = No client is trusted yet.
page-opcua-trusted-on = Trusted
page-opcua-trusted-by = by { $actor }
page-opcua-remove = Remove
page-opcua-remove-question = Stop trusting { $subject }? Its connections end at once.
page-opcua-now-removed = The certificate is no longer trusted.
page-opcua-connected = Connected now
page-opcua-none-connected = No client is connected.
page-opcua-user = User
page-opcua-since = Since
page-opcua-not-encrypted = Not encrypted
