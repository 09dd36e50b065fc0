alarm-kind-overload = Überlast
alarm-kind-adder-limit = Kran über dem Grenzwert
alarm-kind-member-limit = Hubwerk über dem Grenzwert
alarm-kind-limiter = Alarm des Lastbegrenzers
alarm-kind-fault = Gerätestörung
alarm-kind-storage = Datensätze nicht speicherbar
alarm-kind-damaged = Datensätze beschädigt
alarm-kind-sealed-change = Versiegelter Parameter geändert
alarm-kind-bus = Bus ausgefallen
alarm-kind-unrecorded = Wägungen werden nicht erfasst
alarm-kind-second-master = Zweiter Master auf der Leitung
alarm-kind-memory-moved = Alibispeicher unter anderem Namen
alarm-kind-adder-mismatch = Kransumme nicht stimmig
alarm-kind-contact = Verbindung verloren
alarm-kind-no-total = Keine Gesamtlast des Krans
alarm-kind-gap = Wägungen fehlen
alarm-kind-backup = Sicherung fehlgeschlagen oder überfällig
alarm-kind-high = Obergrenze überschritten
alarm-kind-low = Untergrenze unterschritten
alarm-kind-underload = Unterlast
alarm-kind-imbalance = Ungleiche Last
alarm-kind-adder-warning = Kran nahe am Grenzwert
alarm-kind-member-warning = Hubwerk nahe am Grenzwert
alarm-kind-uncalibrated = Nicht justiert
alarm-kind-overhaul = Generalüberholung fällig
alarm-kind-uncertain = Zählerstand unsicher
alarm-kind-uplink = Broker nicht erreichbar
alarm-kind-config = Konfigurationswarnung
alarm-kind-alarms-lost = Frühere Alarme verloren
alarm-kind-housekeeping = Trends, Zählerstände oder Alarme nicht speicherbar
alarm-kind-trend-room = Trends brauchen mehr Platz

alarm-priority-high = Hoch
alarm-priority-medium = Mittel
alarm-priority-low = Niedrig

alarm-state-unacknowledged = Unquittiert
alarm-state-acknowledged = Quittiert
alarm-state-returned = Gegangen, unquittiert
alarm-state-shelved = Zurückgestellt

alarm-was-raised = Gekommen
alarm-was-cleared = Gegangen
alarm-was-acknowledged = Quittiert
alarm-was-shelved = Zurückgestellt
alarm-was-unshelved = Wieder aktiviert
alarm-shelving-expired = Zurückstellung abgelaufen
alarm-shelving-expired-for = Zurückstellung abgelaufen: { $title }

alarm-load-above-range = die Last liegt über dem Wägebereich
alarm-load-below-range = die Last liegt unter dem Wägebereich
alarm-cannot-measure = keine Messung möglich: Sensor und Kabel prüfen
alarm-no-calibration = das Gerät ist nicht justiert
alarm-above-level = { $value } { $unit } erreicht, über der Grenze von { $level } { $unit }
alarm-below-level = { $value } { $unit } erreicht, unter der Grenze von { $level } { $unit }
alarm-bus-down = keines der { $count } Geräte antwortet: { $why }
alarm-second-master = es kommen Antworten, die hier niemand angefordert hat, daher haben die Geräte keine Werte: den zweiten Master stoppen

alarm-id-missing = Alibi-ID { $id } fehlt im Journal
alarm-ids-missing = die Alibi-IDs { $first } bis { $last } fehlen im Journal
alarm-damage = beschädigte oder fehlende Datensätze: { $count }; das Journal prüfen und mit einer Sicherung vergleichen
alarm-damage-from-record = beschädigte oder fehlende Datensätze: { $count }, zuerst Datensatz { $first }; das Journal prüfen und mit einer Sicherung vergleichen

alarm-cannot-save = alarms.db lässt sich nicht schreiben: { $cause }
alarm-database-unreadable = alarms.db war nicht lesbar ({ $cause }), daher sind die Alarme vor diesem Start verloren. Die Datei bleibt als { $kept } erhalten.
alarm-database-was-set-aside = alarms.db war bei einem früheren Start nicht lesbar, daher sind die Alarme vor diesem Start verloren. Die Datei bleibt als { $kept } erhalten.
alarm-json-unreadable = alarms.json war nicht lesbar ({ $cause }), daher sind die Alarme darin verloren. Die Datei bleibt als { $kept } erhalten.
alarm-json-ids-do-not-fit = die IDs der Alarme passen nicht zusammen
alarm-json-beside-database = alarms.json lag neben einer bereits benutzten alarms.db, daher werden die Alarme darin nicht angezeigt. Die Datei bleibt als { $kept } erhalten. Um stattdessen sie zu verwenden: Server stoppen, alarms.db verschieben und der Datei den alten Namen geben.

alarm-kind-behind = Server überlastet
alarm-server-behind = er schafft nur { $percent } % seiner Abfragen, daher kommen alle Werte langsamer; `poll_ms` erhöhen oder dem Server mehr Kerne geben
