# `stadera service`
windows-service-elsewhere = `stadera service` ist für Windows; unter Linux das .deb oder deploy/stadera.service installieren und `systemctl enable --now stadera` ausführen
windows-service-installed = Der Dienst { $name } ist installiert. Er führt { $file } bei jedem Systemstart aus und schreibt sein Log nach { $log }. Jetzt starten mit: net start "{ $name }"
windows-service-backup-rights = Für die Sicherungen braucht das Konto Lokaler Dienst das Schreibrecht in { $folder }.
windows-service-removed = Der Dienst { $name } ist gestoppt und entfernt. Anlagendatei und Daten bleiben erhalten.
windows-service-needs-admin = nur ein Administrator darf Dienste ändern; das Terminal mit "Als Administrator ausführen" öffnen
windows-service-needs-folder = { $file } liegt im Stammordner eines Laufwerks, wo der Dienst jede Datei ändern dürfte; die Datei in einen eigenen Ordner verschieben
windows-service-exists = es gibt bereits einen Dienst { $name }; ihn mit `stadera service uninstall` entfernen oder mit --name einen anderen wählen
windows-service-unknown = es gibt keinen Dienst { $name }; den --name angeben, mit dem er installiert wurde
windows-service-being-removed = der Dienst { $name } wird noch entfernt; das Fenster Dienste schließen und erneut versuchen
windows-service-still-running = der Dienst { $name } hat nicht gestoppt und wurde daher nicht entfernt; sein Log prüfen und erneut versuchen
windows-service-refused = Windows hat die Änderung des Dienstes { $name } abgelehnt: { $cause }
windows-service-cannot-grant = kann dem Konto Lokaler Dienst keine Rechte für { $path } geben; einen NTFS-Datenträger dieses Rechners verwenden
windows-service-run-by-hand = nur Windows führt diesen Befehl aus; `net start { $name }` verwenden, oder `stadera serve` in einem Terminal
