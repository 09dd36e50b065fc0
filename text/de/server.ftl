server-started = Stadera { $version } gestartet
server-config-changed = Konfiguration seit dem letzten Betrieb geändert: { $changes }
server-config-only-hash = Die Konfigurationsdatei ist nicht die zuletzt gültige, von der nur ein Hash lesbar ist
server-more-warnings = { $first }; `stadera check` nennt { $more } weitere
server-entry-continued = Teil { $part } des vorigen Eintrags
server-stopped = Stadera beendet
server-config-recorded = Die gesamte Konfiguration wird protokolliert
server-config-recorded-again = Die gesamte Konfiguration wird protokolliert, da ihre früheren Datensätze beschädigt sind
server-config-warning = { $place }: { $cause }; Abhilfe: { $cure }

tls-version-1 = das Zertifikat hat X.509-Version 1, die keine Hostnamen vorsieht; als Version 3 neu ausstellen und dazu openssl mit -addext oder -extfile einen subjectAltName übergeben
tls-authority-as-host = das Zertifikat ist selbstsigniert und als Zertifizierungsstelle markiert, kann also nicht zugleich für einen Host gelten; mit -addext basicConstraints=critical,CA:FALSE neu ausstellen oder von einer Zertifizierungsstelle signieren lassen
tls-unknown-issuer = das Zertifikat ist selbstsigniert oder stammt von einer nicht vertrauenswürdigen Zertifizierungsstelle; diese Stelle oder das selbstsignierte Zertifikat in `ca_file` angeben
tls-wrong-name = das Zertifikat nennt diesen Host nicht in subjectAltName; einen enthaltenen Namen verwenden oder es neu ausstellen
tls-expired = das Zertifikat ist abgelaufen, oder die Uhr dieses Rechners geht vor; es erneuern oder die Uhr stellen
tls-not-yet-valid = das Zertifikat ist noch nicht gültig, oder die Uhr dieses Rechners geht nach; die Uhr stellen
tls-key-mismatch = Zertifikat und Schlüssel passen nicht zusammen; eine Kette angeben, die mit dem Zertifikat des Schlüssels beginnt
tls-unusable = { $keys } sind nicht verwendbar: { $cause }
tls-no-certificate = die Datei enthält kein Zertifikat
tls-unreadable-certificate = kann { $key } { $path } nicht lesen; die Datei muss PEM sein
tls-unreadable-key = kann tls_key { $path } nicht lesen; die Datei muss PEM sein, ohne Passphrase
