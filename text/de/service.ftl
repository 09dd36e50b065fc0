service-needs-role = dafür ist mindestens die Rolle { $needed } nötig, { $name } hat aber die Rolle { $role }
service-request-refused = { $method } { $path } abgelehnt: { $why }
service-command-needs-admin = für den Befehl `{ $name }` ist die Rolle Administrator nötig
service-refused = Abgelehnt: { $why }
service-settings-backed-up = Einstellungen gesichert

service-shelving-needs-minutes = zum Zurückstellen ist `minutes` nötig, von 1 bis { $most }
service-comment-is-one-line = ein Kommentar ist eine Zeile mit höchstens { $most } Zeichen
service-nothing-done = nichts wurde ausgeführt: { $cause }
service-alarm-acknowledged = Quittiert: { $title } ({ $detail })
service-alarm-shelved = Für { $minutes } min zurückgestellt: { $title } ({ $detail })
service-alarm-unshelved = Wieder aktiviert: { $title } ({ $detail })
service-with-comment = { $act }. Kommentar: { $comment }

service-no-backups-scheduled = es sind keine Sicherungen geplant; [backup] mit einem Ordner in die Anlagendatei eintragen und sie neu laden

service-no-such-weighing = es gibt keine Wägung mit der Nummer { $seq }
service-process-weighing-not-stored = Prozesswägungen werden in keinem Gerät gespeichert
service-cannot-ask-instrument = das Gerät lässt sich zurzeit nicht abfragen: { $cause }
service-exported = { $name } exportiert
service-verification-running = Eine Prüfung läuft bereits.
service-ledger-not-whole = Das Journal ist nicht intakt: { $cause }.

service-no-reload-in-demo = die Demo lässt sich nicht neu laden; sie neu starten
service-config-kept = Die laufende Konfiguration bleibt: { $cause }
service-reloaded = Konfiguration neu geladen: { $changes }
service-reloaded-but-for-server = Konfiguration neu geladen: { $changes }; die Änderungen in [server] gelten erst nach einem Neustart
