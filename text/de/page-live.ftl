## templates/live/overview.html

page-overview-matches = Treffer für „{ $words }“: { $count } von { $total }.
page-overview-filtered = Treffer des Filters: { $count } von { $total }.
page-overview-counts = Die ganze Anlage nach Zustand
page-overview-trouble = Mit Problem
page-overview-with-value = Mit Wert
page-overview-latest = Jüngstes Problem: { $name }, { $trouble }
page-overview-how-to-scan = <code>stadera scan --serial /dev/ttyUSB0</code> findet die Geräte an einer Leitung und gibt fertige Zeilen zum Einfügen aus. Oder tragen Sie ein Gerät selbst in die Anlagendatei ein:
page-overview-how-to-reload = Danach die Anlagendatei auf der Seite <a>Busse</a> neu laden oder dem Server SIGHUP senden. Zum Kennenlernen <code>stadera demo</code> ausführen.
page-overview-no-match-advice = Mit einem Teil des Namens, einem Bereich, einem Modell oder einem Zustand wie offline versuchen.
page-overview-no-match = Keine Treffer
page-overview-filter-label = Name, Bereich, Modell oder Zustand
page-overview-filter-hint = Name, Bereich, Zustand
page-overview-view = Ansicht
page-overview-overview = Übersicht
page-overview-show-all = Alle anzeigen
page-overview-full-screen = Vollbild
page-overview-leave-wall-mode = Großanzeige verlassen
page-overview-filter = Filtern
page-overview-no-instruments-yet = Noch keine Geräte

## templates/live/face.html

page-face-gross = Brutto
page-face-relays = Relais
page-face-relays-initial = R

## templates/live/instrument.html

page-instrument-trade-mode = { $model } im Eichbetrieb
page-instrument-reference-hint = Charge, Auftrag oder Kennzeichen
page-instrument-total-since = seit { $date }
page-instrument-uncertain-steps = Unsichere Schritte: { $count }
page-instrument-reference = Referenz
page-instrument-live-value = Aktueller Wert
page-instrument-latest-weighings = Letzte Wägungen
page-instrument-crane = Kran
page-instrument-setup-and-calibration = Einrichtung und Justierung
page-instrument-more-commands = Weitere Befehle
page-instrument-alarms = Alarme
page-instrument-all-alarms = Alle Alarme
page-instrument-alarm-active = Aktiv · { $state }
page-instrument-total = Summe
page-instrument-bus = Bus
page-instrument-readings = Messwerte
page-instrument-failed-polls = Fehlerhafte Abfragen
page-instrument-all-weighings = Alle Wägungen
page-instrument-recorded = Erfasst
page-instrument-net = Netto

## web/live/commands.rs

page-instrument-refused = „{ $command }“ wurde abgelehnt: { $why }.
page-instrument-weighed-for-trade = { $weight } gewogen: Alibi-ID { $id }.
page-instrument-weighed = { $weight } gewogen: Prozesswägung, nicht eichfähig.
page-instrument-unsettled = { $command }: { $why }.

## web/live/face.rs

page-face-capacity = Max { $capacity } { $unit }
page-face-since = seit { $age }
page-face-acknowledged = Noch aktiv, quittiert
page-face-missed = Gegangen, zu quittieren: { $alarm }
page-face-waiting = Wartet
page-face-last-good = { $note } Letzter gültiger Wert { $value } { $unit }, vor { $age }.
page-face-limit = Grenzwert { $limit } { $unit }
page-face-stable = Stillstand
page-face-stable-derived = Stillstand (geschätzt)
page-instrument-stability = Stillstand
page-instrument-stability-derived = Geschätzt: Das Gerät meldet keine Bewegung der Last, daher gilt ein Gewicht, das eine Sekunde gleich bleibt, als Stillstand
page-face-moving = In Bewegung
page-face-zero = Null
page-face-peak = Spitze
page-face-net = Netto

## web/live/instrument.rs

page-instrument-motor-running = Läuft
page-instrument-motor-stopped = Steht
page-instrument-peak = Spitzenwert
page-instrument-motor = Motor
page-instrument-inputs = Eingänge
page-instrument-capacity = Höchstlast
page-instrument-division = Ziffernschritt
page-instrument-high-alarm = Obere Alarmgrenze
page-instrument-low-alarm = Untere Alarmgrenze
page-instrument-protocol = Protokoll
page-instrument-address = Adresse
page-instrument-zero-question = Die aktuelle Last auf { $name } als Null übernehmen? Jedes weitere Gewicht wird von dort aus gemessen.
page-instrument-tare-question = Die aktuelle Last auf { $name } als Tara übernehmen? Das Nettogewicht wird null.
page-instrument-alibi-question = Die Last auf { $name } unter der nächsten Alibi-ID speichern?
page-instrument-weigh-question = Die Last auf { $name } als nicht eichfähige Prozesswägung erfassen?
page-instrument-reset-question = Den Zählerstand von { $name } auf null setzen? Die Summe bleibt erhalten.
page-instrument-setpoint-question = Den eingegebenen Sollwert an { $name } senden? Das Relais kann sofort schalten.
page-instrument-other-question = Diesen Befehl an { $name } senden? Er wird unter Ihrem Namen im Audit-Log vermerkt.

## web/live/overview.rs

page-overview-tiles = Kacheln
page-overview-compact = Kompakt
page-overview-wall = Großanzeige
page-overview-no-area = Anlage
page-overview-trade-model = { $model } · Eichbetrieb
