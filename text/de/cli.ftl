cli-error = Fehler: { $error }

cli-backup-folder-exists = { $folder } existiert bereits; einen neuen Ordner angeben
cli-backup-written-to = Sicherung nach { $folder } geschrieben
cli-backup-ledger-not-whole = die Sicherung wurde geschrieben, aber ihr Journal ist nicht intakt: { $cause }
cli-backup-lacks-databases = die Sicherung enthält das Journal, aber nicht alle anderen Datenbanken: { $causes }
cli-restore-file-not-in-backup = { $file } bleibt unverändert, da die Sicherung diese Datei nicht enthält.
cli-restore-replaced-files = Die ersetzten Dateien liegen in { $folder }.

cli-demo-address =
    Die Demo läuft unter { $url }
    Anmelden: { $url }{ $link }
cli-demo-is-simulated = Alles darin ist simuliert, und die Daten werden beim Beenden gelöscht. Beenden mit Strg+C.

cli-export-audited = { $file } exportiert
cli-export-not-written = { $file } wurde nicht geschrieben
cli-export-record-count = { $count ->
        [one] { $count } Datensatz
       *[other] { $count } Datensätze
    } exportiert
cli-export-has-damaged-records = davon beschädigt und mit intact = false markiert: { $count }; `stadera verify` ausführen
cli-export-may-lack-records = beschädigte oder fehlende Datensätze im Journal: { $count }, daher ist der Export vielleicht unvollständig; `stadera verify` ausführen
cli-export-bundle-takes-no-filter = ein Prüfpaket belegt, dass nichts fehlt, und erlaubt daher weder --instrument noch --records noch --time
cli-export-time-needs-weighings = nur Wägungen haben eine Wägezeit; --time weglassen

cli-reload-cannot-write = kann nicht in { $folder } schreiben; bei laufendem Server unter dessen Konto ausführen
cli-reload-config-kept = die laufende Konfiguration bleibt: { $cause }
cli-reload-no-server = auf { $folder } läuft kein Server; ihn starten, oder neu starten, falls data_dir geändert wurde
cli-reload-not-answered = der Server hat die Anfrage angenommen, aber nicht geantwortet; das Ergebnis steht in seinem Log und im Audit-Log

cli-cannot-catch-signals = kann keine Signale empfangen
cli-status-opening = Die Datenbanken werden geöffnet
cli-status-serving = Erreichbar unter { $url }
cli-status-stopping = Wird beendet
cli-serve-cannot-listen = kann { $address } nicht öffnen: { $cause }; das Programm auf diesem Port beenden oder eine andere Adresse wählen

cli-user-password-prompt = Passwort:{" "}
cli-user-password-again = Wiederholen:{" "}
cli-user-passwords-differ = die beiden Passwörter sind verschieden; nichts wurde geändert
cli-user-password-unreadable = kann kein UTF-8-Passwort von der Standardeingabe lesen

cli-verify-cannot-read = kann { $file } nicht lesen
cli-verify-other-key = die Datensätze sind mit dem Schlüssel { $found } signiert, nicht mit { $held }
cli-verify-backup-files-damaged = das Journal der Sicherung ist intakt, nicht lesbar ist aber: { $files }; eine neue Sicherung erstellen
cli-verify-report =
    { $summary }
    letzter Hash:            { $hash }
    Schlüssel-Fingerabdruck: { $fingerprint }
cli-verify-compare-fingerprint = Jeder kann ein Prüfpaket signieren: Vergleichen Sie den Fingerabdruck mit Ihrem, oder geben Sie --fingerprint an.
cli-verify-file-and-file = { $first } und { $second }

cli-restore-file-was-missing = { $file } fehlte und ist wieder auf dem Stand der Sicherung.
cli-restore-file-was-damaged = { $file } war beschädigt und ist wieder auf dem Stand der Sicherung.
cli-restore-file-replaced = { $file } ist wieder auf dem Stand der Sicherung.
cli-restore-file-kept = { $file } bleibt unverändert; für den Stand der Sicherung mit --also { $file } wiederherstellen.

cli-account-created = { $date }  von { $creator }
cli-address-form = Host und Port angeben, etwa 127.0.0.1:8080

cli-progress-copying = kopiere    { $bar } { $done } von etwa { $all }
cli-progress-checking = prüfe      { $bar } { $done } von { $all } Datensätzen, noch { $time }
cli-progress-checking-indexes = prüfe die Indizes { $spinner } { $time }
cli-progress-exporting = exportiere { $bar } { $percent } %, { $records } Datensätze
cli-endpoint-form = einen Hostnamen oder vier Dezimalzahlen und einen Port angeben, etwa "192.0.2.10:1800"
