## templates/buses/list.html

page-buses-about = Alle seriellen Schnittstellen und TCP-Adressen der Anlagendatei. Einen Bus öffnen, um Fehler und Telegramme zu sehen.
page-buses-reload-question = Die Anlagendatei neu einlesen? Nur geänderte Busse werden neu gestartet.
page-buses-config-kept = Der Server läuft mit dem bisherigen Stand der Anlagendatei weiter.
page-buses-none-advice = stadera scan an einer Schnittstelle ausführen, die Ausgabe in die Anlagendatei einfügen und neu laden.
page-buses-none = Noch hat kein Bus ein Gerät.
page-buses-silent = { $count } ohne Antwort
page-buses-reload-config = Anlagendatei neu laden
page-buses-buses = Busse
page-buses-bus = Bus
page-buses-state = Zustand
page-buses-faults = Fehler
page-buses-load = Auslastung
page-buses-latency = Antwortzeit
page-buses-units = Geräte
page-buses-port = Schnittstelle
page-buses-cannot-open = Nicht zu öffnen
page-buses-running = In Betrieb

## templates/buses/bus.html

page-bus-sent-to = <muted>an</muted> { $unit }
page-bus-received-from = <muted>von</muted> { $unit }
page-bus-title = Bus { $bus }
page-bus-line = { $baud } Baud, { $frame }
page-bus-silence = Pause { $microseconds } µs
page-bus-timeout = Timeout { $milliseconds } ms
page-bus-frames-as-at = Stand <time>{ $time }</time>, neueste zuerst. <a>Aktualisieren</a>.
page-bus-no-frames-advice = Die Schnittstelle sowie Stromversorgung und Verdrahtung der Geräte prüfen.
page-bus-no-frames = Auf dieser Leitung wurde noch nichts übertragen.
page-bus-latest-faults = Letzte Fehler
page-bus-latest-frames = Letzte Telegramme
page-bus-figures = Kennzahlen
page-bus-units = Geräte
page-bus-age = Alter
page-bus-unit = Gerät
page-bus-meaning = Bedeutung
page-bus-bytes = Bytes
page-bus-load = Auslastung
page-bus-mean-latency = Mittlere Antwortzeit
page-bus-longest-latency = Längste Antwortzeit
page-bus-requests = Anfragen
page-bus-frames-received = Empfangene Telegramme
page-bus-faults = Fehler
page-bus-state = Zustand
page-bus-model-and-protocol = Modell und Protokoll
page-bus-address = Adresse
page-bus-readings = Messwerte
page-bus-failed-polls = Fehlerhafte Abfragen
page-bus-missed-polls = Ausgelassene Abfragen

## web/buses/frames.rs

page-bus-frame-with-value = { $meaning } → { $value } { $unit }
page-bus-frame-with-state = { $meaning } → { $state }
page-bus-exception = Ausnahme { $code }
page-bus-read = { $count } Register ab Protokolladresse { $address } lesen
page-bus-registers = { $count } Register
page-bus-write = { $count } Register ab Protokolladresse { $address } schreiben
page-bus-written = geschrieben
