## The plant file

opcua-not-built = dieses Programm wurde ohne OPC-UA-Server gebaut
opcua-build-with-it = [opcua] entfernen oder einen Build mit dem Cargo-Feature "opcua" verwenden, etwa den Standard-Build
opcua-form-listen = IP-Adresse und Port in Anführungszeichen, etwa "0.0.0.0:4840"
opcua-form-host = der Hostname oder die IP-Adresse, unter der Clients diesen Server erreichen, ohne Port, etwa "scales.example"
opcua-port-taken = ein anderer Teil dieser Datei belegt bereits { $address }
opcua-use-own-port = dem OPC-UA-Server einen eigenen Port geben
opcua-ids-clash = in OPC UA könnte die ID "{ $long }" auch einen Teil von "{ $short }" bezeichnen
opcua-rename = den Punkt in "{ $long }" durch einen Bindestrich ersetzen

## The alarm

alarm-kind-opcua = OPC-UA-Server
opcua-cannot-listen = der OPC-UA-Server kann { $address } nicht öffnen: { $cause }; das Programm beenden, das den Port belegt, oder listen in [opcua] ändern
opcua-cannot-start = der OPC-UA-Server kann nicht starten: { $cause }
opcua-renewal-near = der OPC-UA-Server ersetzt sein Zertifikat am { $date }, und seine Clients müssen dann dem neuen vertrauen; um den Zeitpunkt selbst zu wählen, es auf der Seite „OPC UA“ erneuern

## The audit log

access-signed-in-over = Über { $way } von { $address } angemeldet
opcua-certificate-made = Der OPC-UA-Server hat sich das Zertifikat { $thumbprint } ausgestellt
opcua-certificate-trusted = OPC-UA-Client { $subject } mit dem Zertifikat { $thumbprint } als vertrauenswürdig eingestuft
opcua-certificate-removed = Dem OPC-UA-Client { $subject } mit dem Zertifikat { $thumbprint } das Vertrauen entzogen
opcua-client-refused = OPC-UA-Client von { $address } abgewiesen: { $why }

## Refusals

opcua-too-many-trusted = es gibt bereits { $most } vertrauenswürdige Zertifikate; zuerst eines entfernen
opcua-not-waiting = kein Zertifikat mit diesem Fingerabdruck wartet; den Client eine Verbindung versuchen lassen und ihm dann vertrauen
opcua-not-trusted = es gibt kein vertrauenswürdiges Zertifikat mit diesem Fingerabdruck
opcua-not-running = der OPC-UA-Server läuft nicht; [opcua] in der Anlagendatei ergänzen oder seinen Alarm ansehen
opcua-too-many-connections = es gibt zu viele Verbindungen; eine schließen oder in einer Minute erneut versuchen
opcua-malformed = dies ist keine OPC-UA-Nachricht, oder sie ist zu groß
opcua-too-slow = die Gegenstelle hat zu lange gebraucht
opcua-policy-not-offered = diese Sicherheitsrichtlinie wird nicht angeboten; Aes256_Sha256_RsaPss, Aes128_Sha256_RsaOaep oder Basic256Sha256 mit SignAndEncrypt verwenden
opcua-needs-encryption = unverschlüsselte Sitzungen sind abgeschaltet; mit SignAndEncrypt verbinden oder anonymous = true in [opcua] setzen
opcua-channel-changed = eine Verbindung muss ihre Sicherheitsrichtlinie und ihr Zertifikat beibehalten
opcua-certificate-unreadable = das Zertifikat des Clients ist nicht lesbar; ein einzelnes X.509-Zertifikat mit RSA-Schlüssel senden, ohne seine Aussteller
opcua-certificate-weak = das Zertifikat { $thumbprint } braucht einen RSA-Schlüssel mit 2048 bis 4096 Bit
opcua-certificate-out-of-date = das Zertifikat { $thumbprint } ist abgelaufen oder noch nicht gültig; es erneuern oder die Uhren richtig stellen
opcua-certificate-untrusted = dem Zertifikat { $thumbprint } wird nicht vertraut; ein Administrator kann das auf der Seite „OPC UA“ ändern
opcua-other-server-certificate = der Client erwartet ein anderes Zertifikat dieses Servers; er muss das aktuelle abrufen und ihm vertrauen
opcua-handshake-failed = der Handshake ließ sich nicht entschlüsseln und verifizieren; prüfen, ob der Schlüssel des Clients zu seinem Zertifikat gehört
opcua-too-many-handshakes = zu viele Handshakes von dieser Adresse sind fehlgeschlagen; in { $seconds } s erneut versuchen
opcua-sign-in-ended = der Benutzer wurde entfernt oder hat ein neues Passwort, oder das Token wurde widerrufen; erneut anmelden
opcua-anonymous-cannot-weigh = { $method } erfordert einen Wäger, und eine anonyme Sitzung kann nur lesen
opcua-anonymous-reads-only = { $method } erfordert einen Schichtleiter, und eine anonyme Sitzung kann nur lesen

## The page

page-section-opcua = OPC UA
page-opcua-about = Leitsysteme und SPS lesen hier die Gewichte. Ein verschlüsselter Client braucht ein vertrauenswürdiges Zertifikat sowie einen Benutzer oder ein Token.
page-opcua-off = Der OPC-UA-Server ist ausgeschaltet
page-opcua-how-to-start = <code>[opcua]</code> mit <code>listen = "0.0.0.0:4840"</code> in die Anlagendatei eintragen und sie neu laden.
page-opcua-server = Server
page-opcua-endpoint = Endpunkt
page-opcua-not-running = Läuft nicht
page-opcua-access = Zugriff
page-opcua-open-to-read = Jeder darf unverschlüsselt lesen. Befehle erfordern eine verschlüsselte Verbindung und einen Schichtleiter.
page-opcua-encrypted-only = Nur signiert und verschlüsselt, mit Benutzer oder Token.
page-opcua-first-node = Knoten zum Testen
page-opcua-certificate = Zertifikat
page-opcua-expires = Gültig bis
page-opcua-expired = Abgelaufen
page-opcua-renews = Erneuert sich
page-opcua-download = Zertifikat herunterladen
page-opcua-renew = Jetzt erneuern
page-opcua-renew-question = Schlüssel und Zertifikat des Servers ersetzen? Alle Clients werden getrennt, und jeder verschlüsselte muss dem neuen Zertifikat vertrauen.
page-opcua-now-renewing = Der Server erstellt sein neues Zertifikat.
page-opcua-waiting = Warten auf Freigabe
page-opcua-none-waiting = Das Zertifikat eines Clients erscheint hier nach seinem ersten Verbindungsversuch.
page-opcua-from = Von
page-opcua-last-seen = Zuletzt gesehen
page-opcua-trust = Vertrauen
page-opcua-trust-question = Jeder kann einen beliebigen Namen in ein Zertifikat schreiben. Zeigt der Client selbst den Fingerabdruck { $thumbprint }?
page-opcua-now-trusted = Dem Zertifikat wird vertraut; sein Client kann sich jetzt verbinden.
page-opcua-trusted = Vertrauenswürdige Clients
page-opcua-none-trusted = Noch keinem Client wird vertraut.
page-opcua-trusted-on = Freigegeben
page-opcua-trusted-by = von { $actor }
page-opcua-remove = Entfernen
page-opcua-remove-question = { $subject } nicht mehr vertrauen? Die Verbindungen dieses Clients enden sofort.
page-opcua-now-removed = Dem Zertifikat wird nicht mehr vertraut.
page-opcua-connected = Jetzt verbunden
page-opcua-none-connected = Kein Client ist verbunden.
page-opcua-user = Benutzer
page-opcua-since = Seit
page-opcua-not-encrypted = Unverschlüsselt
