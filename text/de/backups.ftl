backup-cannot-write-in = kann nicht in { $folder } schreiben
backup-not-verified = nicht geprüft
backup-cannot-make = kann { $folder } nicht anlegen
backup-cannot-remove = kann { $folder } nicht entfernen

backup-ledger-not-whole = das Journal der Sicherung ist nicht intakt: { $cause }; `stadera verify` ausführen
backup-file-left-out = eine Datei fehlt in der Sicherung: { $causes }
backup-older-not-removed = eine Sicherung wurde geschrieben, aber der Server { $cause }

restore-from-data-dir = das ist data_dir selbst; eine Sicherung angeben
restore-not-a-backup = { $folder } ist keine Sicherung, denn { $file } fehlt; einen Ordner angeben, den `stadera backup` oder der Server angelegt hat
restore-backup-not-whole = die Sicherung ist nicht intakt: { $cause }
restore-refused = { $objections }. Nichts wurde geändert. Eine andere Sicherung angeben oder diese mit --force übernehmen, was protokolliert wird
restore-file-damaged = { $file } in der Sicherung ist beschädigt: { $cause }
restore-cannot-copy = kann { $path } nicht kopieren
restore-needs-a-backup = das Journal entspricht seinem signierten Prüfpunkt; eine Sicherung zum Zurückspielen angeben
restore-nothing-lost = kein signierter Datensatz ging verloren
restore-records-lost = die Datensätze { $first } bis { $last } gingen verloren
restore-later-records-lost = alles danach Erfasste ist verloren
restore-done = Das Journal wurde bis Datensatz { $seq } wiederhergestellt; { $loss }
restore-draft-being-read = ein anderes Programm liest { $folder }; dieses schließen und erneut versuchen
restore-not-signed = die Wiederherstellung ließ sich nicht signieren; freien Platz in data_dir prüfen

backup-overdue = die Sicherung ist überfällig und läuft schon { $age }; den Datenträger von { $folder } prüfen
backup-thread-not-started = kann den Thread für Sicherungen nicht starten
backup-written = Sicherung nach { $folder } geschrieben
backup-failed = die Sicherung nach { $folder } ist fehlgeschlagen: { $cause }

restore-of-another-ledger = die Sicherung gehört zum Standort { $site } mit dem Schlüssel { $theirs }, data_dir enthält aber ein anderes Journal mit dem Schlüssel { $ours }
restore-of-another-site = die Sicherung gehört zum Standort { $site }, diese Konfiguration aber zum Standort { $ours }
restore-done-by-force = { $done }. Das wurde trotz Einwand erzwungen: { $objections }

