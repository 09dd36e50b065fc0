action-zero = Nullstellen
action-tare = Tarieren
action-weigh = Wägen
command-not-sent = nichts wurde gesendet: { $error }

line-telnet-gateway = das Gateway ist im Telnet-Modus, der jedes Byte FFh verdoppelt: auf Raw TCP stellen oder beim Bus telnet = true eintragen
line-known-frames = es sind die Telegramme von { $settings }
line-frames-of = { $text }, Telegramme von { $known }
line-seven-bit-frames = sie sehen aus wie { $frame }, mit 8 Bit gelesen, und bedeuten dann { $meaning }: frame = "{ $frame }" eintragen
line-other-text = es ist Text in einem anderen Format: das Protokoll des Geräts prüfen
line-unreadable-bytes = es kommen unlesbare Bytes an, { $bytes }; { $cause }

command-not-in-protocol = dieses Protokoll hat keinen Befehl `{ $command }`

line-timeout = keine Antwort: Stromversorgung, Verdrahtung, Adresse, Baudrate und Protokoll prüfen
line-late-reply = eine Antwort kam nach dem Timeout: timeout_ms erhöhen
line-echo = der Adapter empfängt seine eigenen Anfragen: echo = true eintragen
line-stray-bytes = Bytes außerhalb von Telegrammen: die Bias-Widerstände der Leitung prüfen
line-damaged-frames = beschädigte Telegramme: Baudrate, Datenformat, Protokoll, Abschluss und Abschirmung prüfen
line-wrong-reply = die Antwort passt nicht zur Anfrage: Modell und Protokoll prüfen
line-wrong-unit = eine andere Adresse hat geantwortet: die Adresse prüfen
line-wrong-transaction = die Antwort gehört zu einer anderen Anfrage: das Gateway prüfen
line-never-silent = die Leitung ist nie frei: nach einem unaufgefordert sendenden Gerät oder einem zweiten Master suchen
line-disconnected = Schnittstelle oder Verbindung ist ausgefallen
line-overrun = die Telegramme kamen schneller, als sie verarbeitet werden konnten
line-unasked-replies = es kommen Antworten, die hier niemand angefordert hat, daher ist keine verlässlich: ein zweiter Master ist auf der Leitung; ihn stoppen oder das Gateway nur dem anfragenden Client antworten lassen
line-exception-function = das Gerät hat diese Funktion nicht; das Modell prüfen
line-exception-registers = das Gerät hat diese Register nicht; das Modell prüfen
line-exception-value = das Gerät lehnt diesen Wert ab
line-exception-failure = das Gerät meldet eine Störung
line-exception-busy = das Gerät bleibt beschäftigt; nachsehen, ob jemand im Menü ist
line-exception-gateway = das Gateway erreicht das Gerät nicht; Stromversorgung, Verdrahtung und Adresse prüfen
line-exception-other = siehe Handbuch des Geräts

reading-signal = Signal, mV/V
reading-running-time = Laufzeit, s
reading-frames-from-a = Telegramme von Gerät A
reading-frames-from-b = Telegramme von Gerät B
reading-frames-from-c = Telegramme von Gerät C
reading-frames-from-d = Telegramme von Gerät D

action-reset = Zurücksetzen
action-reset-and-stop = Zurücksetzen, Stopp bei
action-takes-count = Zählerstand
action-stop-further-on = Stopp nach weiteren
action-takes-distance = Strecke
action-set-count = Zählerstand setzen
action-stop-relay-on = Stopprelais ein
action-stop-relay-off = Stopprelais aus
ce1-sends-five-digits = der Zähler sendet fünf Stellen: digits = "five-low" oder "five-high" eintragen, je nach Einstellung 3B
ce1-sends-six-digits = der Zähler sendet sechs Stellen: digits = "six" eintragen
ce1-displays-command = der Zähler zeigt noch den letzten Befehl an
ce1-number-too-long = die Telegramme des Zählers können diese Zahl nicht übertragen; 0 bis { $most } in Schritten von { $step } angeben
ce1-count-unchanged = der Zählerstand blieb gleich; die Leitung zum Rx des Zählers prüfen
ce1-outcome-unseen = der Zählerstand zeigt nicht, ob der Befehl ausgeführt wurde
ce1-count-reset = Zählerstand von { $count } zurückgesetzt
ce1-count-set = Zählerstand von { $old } auf { $new } gesetzt

action-table-zero = Tabellennullpunkt übernehmen
done-weighed = Gewogen
done-zeroed = Nullgestellt
done-tared = Tariert
done-tare-cleared = Tara gelöscht
done-peak-reset = Spitzenwert zurückgesetzt
done-shows-net = Die Anzeige zeigt Netto
done-shows-gross = Die Anzeige zeigt Brutto
done-zero-saved = Nullpunkt justiert und gespeichert
done-table-moved = Justiertabelle auf diesen Nullpunkt verschoben und gespeichert
done-span-saved = Endwert justiert und gespeichert
done-point-taken = Punkt übernommen; zum Speichern die Linearisierung beenden
done-linearisation-saved = Linearisierung beendet und gespeichert
done-analogue-under-test = Der Analogausgang ist bis zum nächsten Speichern im Testbetrieb
done-settings-saved = Einstellungen gespeichert
done-outputs-forced-until-zero = Ausgänge von Hand gesetzt; mit 0 folgen sie wieder ihren Sollwerten
dat1400-calibration-unsaved = justiert, aber das Speichern wurde nicht bestätigt: { $error }
transmitter-acknowledgement-lost = die Bestätigung ging verloren
dat1400-decimals-changed = das Gerät hat gewogen, aber seine Nachkommastellen haben sich inzwischen geändert
dat1400-weighing-hidden = das Gerät hat gewogen, zeigt die Wägung aber nicht
dat1400-still-waiting = das Gerät wartet noch auf Stillstand
dat1400-still-unsaved = das Gerät meldet seine Einstellungen weiter als nicht gespeichert
dat1400-percent-in-tens = einen Prozentwert von 0 bis 100 in Zehnerschritten angeben
dat1400-cannot-clear-tare = die Hersteller-Firmware kann die Tara nicht über Modbus löschen; die leere Waage tarieren
dat1400-not-in-trade-mode = das Gerät ist nicht im Eichbetrieb; an der Tastatur einstellen oder `trade = true` aus der Konfiguration entfernen

dat1400-foreign-division = die Register 1101 und 1102 enthalten den Ziffernschritt { $step } mit { $decimals } Nachkommastellen, den kein DAT 1400 hat; das Modell prüfen
dat1400-no-signal = das Signal der Wägezellen fehlt oder liegt außerhalb des Bereichs
dat1400-weight-held = der Hold-Eingang hat das Gewicht eingefroren

dat1400-sends-peak = die Telegramme enthalten den Spitzenwert, und der ist keine Wägung: Schnittstelle und `sends` auf net stellen
dat1400-frames-show-trade = Die Telegramme enthalten Alibi-IDs, das Gerät ist also im Eichbetrieb: `trade = true` eintragen
dat1400-no-weight = kein Signal der Wägezellen oder keine Justierung

action-read-inputs = Eingänge lesen
done-zeroed-shows-gross = Nullgestellt; die Anzeige zeigt Brutto
done-tared-shows-net = Tariert; die Anzeige zeigt Netto
transmitter-refuses-weight = das Gerät lehnt die Gewichtsabfrage ab; das Modell prüfen
dat1400-reply-lacks-id = die Antwort des Geräts enthält keine Alibi-ID
dat1400-sent-no-weight = kein Gewicht
dat1400-stored-other-weight = das Gerät hat Alibi-ID { $id } gespeichert und { $weight } gesendet, was weder Netto noch Brutto ist; die Schnittstelle auf Netto stellen
done-setpoint-unchanged = Das Gerät hatte diesen Sollwert bereits
done-outputs-forced = Ausgänge von Hand gesetzt
dat1400-refuses-inputs = das Gerät lehnt die Abfrage der Eingänge ab
done-inputs-read = Eingänge gelesen

dat1400-trade-unrecorded = das Gerät ist im Eichbetrieb, laut Konfiguration aber nicht, und `weigh` speichert keine Alibiwägung: `trade = true` eintragen
dat1400-refuses-last-weighing = das Gerät lehnt die Abfrage der letzten Wägung ab, Register 101 bis 104; das Modell prüfen
dat1400-shows-trade = Das Gerät ist im Eichbetrieb, laut Konfiguration aber nicht: `trade = true` eintragen
dat1400-weighing-ambiguous = Die Nachkommastellen wurden etwa bei Alibi-ID { $id } geändert; das Gewicht ist { $one } oder { $other }

action-temporary-setpoint-1 = Temporären Sollwert 1 setzen
action-takes-weight-or-none = Gewicht, oder 0 für keinen
action-temporary-setpoint-2 = Temporären Sollwert 2 setzen
action-cancel-zero = Nullpunktjustierung löschen
action-cancel-span = Endwertjustierung löschen
done-zero-cancelled = Nullpunktjustierung gelöscht, Änderung gespeichert
done-span-cancelled = Endwertjustierung gelöscht, Änderung gespeichert
done-temporary-setpoint = Temporärer Sollwert gesetzt, gültig bis zum Ausschalten des Geräts
dat400-calibration-unsaved = justiert, aber das Speichern wurde nicht bestätigt
dat400-whole-divisions = ein Vielfaches des Ziffernschritts { $division } angeben, bis zur Höchstlast
dat400-cannot-set-weights = der Ziffernschritt des Geräts steht nicht im Handbuch, daher lassen sich Gewichte von hier nicht setzen
dat400-whole-percent = einen ganzen Prozentwert von 0 bis 100 angeben
done-outputs-released = Die Ausgänge folgen wieder ihren Sollwerten
dat400-outputs-unforced = die Ausgänge sind im Testbetrieb, aber: { $error }; zum Beenden 0 angeben
dat400-command-stuck = das Gerät antwortet nicht mehr, und der Befehl steht vielleicht noch im Befehlsregister

reading-software-release = Softwarestand
dat400-unknown-division = Register 40150 enthält einen Ziffernschritt, der nicht im Handbuch steht: `decimals` in der Konfiguration setzen
dat400-foreign-registers = die Register 40006 bis 40010 enthalten keine Gewichte eines DAT 400; das Modell prüfen

dat400-no-weight = das Signal der Wägezellen fehlt oder liegt außerhalb des Bereichs, oder die Justierung fehlt
dat400-frames-lack-point = die Telegramme haben keinen Dezimalpunkt: `decimals` in der Konfiguration passend zur Anzeige setzen
dat400-decimals-disagree = die Felder haben andere Nachkommastellen als in `decimals`: den Wert passend zur Anzeige setzen

dat400-refuses-display = das Gerät hat das Umschalten der Anzeige abgelehnt


rin1pl-parameters-keep-changing = die Parameter ändern sich laufend während des Lesens
reading-crane-gross = Brutto des Krans
reading-crane-net = Netto des Krans
reading-operations = Arbeitsspiele
rin1pl-division-unreadable = der Ziffernschritt ist nicht lesbar; das Modell prüfen
rin1pl-foreign-registers = dem Gerät fehlen die Register der RIN1-PL-Firmware von Stadera; das Modell prüfen oder "slave" verwenden

rin1pl-password-guards = das ist am Lastbegrenzer passwortgeschützt; an seiner Tastatur ausführen oder dort das Passwort aufheben
done-zero-set = Nullgestellt
done-tare-taken = Last als Tara übernommen
done-zero-calibrated = Nullpunkt justiert
done-span-calibrated = Endwert justiert
done-point-added = Linearisierungspunkt hinzugefügt
action-calibrate-by-data-sheet = Nach Datenblatt justieren
done-back-to-data-sheet = Auf die Datenblattwerte zurückgesetzt
action-match-empty = Kanal 2 abgleichen, leer
done-matched-empty = Kanal 2 bei leerem Haken abgeglichen
action-match-loaded = Kanal 2 abgleichen, belastet
done-matched-loaded = Kanal 2 unter Last abgeglichen
action-reset-counters = Sicherheitszähler zurücksetzen
done-counters-reset = Sicherheitszähler zurückgesetzt
done-linearisation-ended = Linearisierung beendet
rin1pl-memory-failed = der Speicher des Geräts ist gestört; die Änderung gilt vielleicht nur bis zum Ausschalten
rin1pl-decimals-changed = die Nachkommastellen des Geräts haben sich inzwischen geändert; erneut justieren
rin1pl-no-record = die Antwort ging verloren, und das Gerät hat den Befehl nicht vermerkt
rin1pl-nothing-changed = { $why }. Nichts wurde geändert

rin1pl-total-is-no-sum = die Gesamtlast in den Telegrammen ist nicht die Summe der Geräte A und B; hat der Ring ein Gerät C oder D, address = 3 oder 4 eintragen
rin1pl-other-id = die Telegramme tragen die ID { $padded_id }: address = { $id } eintragen
rin1pl-pendant-address = pushbutton2 überträgt die Geräte A und B und die Gesamtlast: address = 1 oder 2 eintragen, oder sends = "total"
reading-unit-a-net = Netto von Gerät A
reading-unit-b-net = Netto von Gerät B

rin1pl-point-vanished = die Telegramme hatten einen Dezimalpunkt und haben jetzt keinen mehr, daher stimmt `decimals` vielleicht nicht mehr: passend zur Anzeige setzen oder entfernen
rin1pl-mixed-decimals = die Gewichte in einem Telegramm haben verschiedene Nachkommastellen

rin1pl-no-valid-weight = kein gültiges Gewicht: die Last liegt außerhalb des Bereichs, oder Wägezelle oder Justierung ist fehlerhaft
rin1pl-twin-on-ring = zwei Geräte am Ring senden unter diesem Buchstaben: jedem Lastbegrenzer eine eigene Adresse geben

action-transmit = Last übertragen
rin1pl-refuses-load = das Gerät lehnt beide Lastabfragen eines RIN1-PL ab; das Modell prüfen
rin1pl-transmission-refused = Eine Übertragung ergab keine Wägung: { $why }. Die Bytes waren { $bytes }
rin1pl-gave-no-load = der Lastbegrenzer hat keine Last gemeldet und antwortet nur an einer auf Slave gestellten Schnittstelle: { $error }
done-process-weighing = Last abgefragt und als Prozesswägung erfasst, nicht eichfähig
transmitter-load-moving = die Last von etwa { $load } war in Bewegung
rin1pl-held-no-weight = sie enthielt kein gültiges Gewicht

transmitter-effect-unseeable = die Bestätigung ging verloren, und der Befehl würde nichts ändern
transmitter-effect-unclear = der Befehl wurde gesendet, aber das Gewicht zeigt nicht, ob das Gerät ihn ausgeführt hat
transmitter-no-effect = das Gerät hat den Befehl weder bestätigt noch ausgeführt; die Leitung prüfen und erneut versuchen

action-clear-tare = Tara löschen
action-reset-peak = Spitzenwert zurücksetzen
action-show-net = Netto anzeigen
action-show-gross = Brutto anzeigen
action-setpoint-1 = Sollwert 1 setzen
action-takes-weight = Gewicht
action-setpoint-2 = Sollwert 2 setzen
action-test-analogue = Analogausgang testen
action-takes-percent = Prozent des Bereichs
action-force-outputs = Ausgänge von Hand setzen
action-takes-outputs = 0 keiner, 1 erster, 2 zweiter, 3 beide
action-save = Speichern und Tests beenden
transmitter-whole-divisions = ein Vielfaches des Ziffernschritts bis zur Höchstlast angeben
transmitter-setpoint-refused = das Gerät hat den Sollwert nicht übernommen; { $cure }
transmitter-setpoints-differ = das Gerät hat stattdessen { $first } und { $second } übernommen, ungespeichert; { $cure }
done-setpoint-saved = setpoint_{ $number } von { $old } auf { $new } geändert und gespeichert
transmitter-setpoint-unsaved = der Sollwert gilt, aber das Speichern wurde nicht bestätigt
transmitter-not-read-back = das Gerät ließ sich nicht zurücklesen: { $error }
transmitter-no-weighing-stored = das Gerät hat keine Wägung gespeichert: es muss im Eichbetrieb sein, und die Last muss mindestens 20 Ziffernschritte betragen, unter der Höchstlast liegen und um 20 Ziffernschritte von der letzten Wägung abweichen
transmitter-not-done = das Gerät hat den Befehl nicht ausgeführt; die Last mit der Höchstlast vergleichen und prüfen, ob jemand im Menü ist
transmitter-outputs-range = 0, 1, 2 oder 3 angeben
transmitter-held-peak = sie enthielt den Spitzenwert, kein Gewicht
transmitter-held-no-weight = sie enthielt kein Gewicht, sondern die Meldung { $state }
transmitter-no-weighing = Eine Übertragung ergab keine Wägung: { $why }
transmitter-value-too-long = { $value } passt nicht in die Anzeige; 0 bis { $most } angeben, ohne weitere Nachkommastellen

action-takes-value = Wert
w2x-foreign-decimals = das Gerät meldet { $decimals } Nachkommastellen, die kein W2X hat; das Modell prüfen
w2x-foreign-model = das Modellregister enthält { $model } statt { $own } wie beim W2X; Modell und Adresse prüfen
w2x-internal-failure = das Messgerät meldet eine interne Störung
w2x-above-scale = der Eingang liegt über dem Messbereich (OFL)
w2x-below-scale = der Eingang liegt unter dem Messbereich (UFL)
w2x-beyond-display = die Register enthalten mehr, als eine Anzeige darstellen kann

action-read-parameters = Parameter lesen
action-write-parameters = Parameter schreiben
action-calibrate-zero = Nullpunkt justieren
action-calibrate-span = Endwert justieren
action-takes-test-weight = Prüfgewicht
action-add-point = Punkt hinzufügen
action-end-linearisation = Linearisierung beenden
parameter-unlike-model = `{ $key }` enthält { $value }, was nicht zu diesem Modell passt: `model` und `address` prüfen
parameter-division-unknown = `{ $key }` ist ein Gewicht, und das Gerät meldet seinen Ziffernschritt nicht; an der Tastatur einstellen
done-parameters-read = Parameter gelesen

parameter-has-no-register = hat kein Register; an der Tastatur einstellen
parameter-is-password = ist ein Passwort und stünde im Audit-Log; an der Tastatur einstellen
parameter-read-only = ist nur lesbar
parameter-could-cut-link = könnte den Server vom Gerät trennen; an der Tastatur einstellen
parameter-outcome-unknown = { $error }; die Parameter lesen, um zu sehen, was gilt
parameter-nothing-changed = { $why }; nichts wurde geändert
parameter-unsaved = die Werte gelten, aber das Speichern wurde nicht bestätigt: { $error }; erneut senden
done-same-values-saved = Die bereits im Gerät vorhandenen Werte gespeichert
done-same-values = Das Gerät hatte diese Werte bereits
parameter-none-given = `parameters` angeben, etwa {"{"}"setpoint_1": "120.5"{"}"}
parameter-unknown = es gibt keinen Parameter `{ $key }`; ist `{ $hint }` gemeint?
parameter-not-on-unit = ist an diesem Gerät nicht vorhanden
parameter-not-kept = das Gerät hat `{ $key }` nicht behalten
parameter-sealed-or-misfit = das Gerät ist für den Eichbetrieb versiegelt, oder der Wert passt nicht zu den anderen Parametern
parameter-misfit = der Wert passt nicht zu den anderen Parametern
parameter-refused = das Gerät hat `{ $key }` abgelehnt: { $cause }
parameter-change = { $key } von { $old } auf { $new }

reading-state-ok = ok
reading-state-overload = in Überlast
reading-state-underload = in Unterlast
reading-state-fault = gestört
reading-state-uncalibrated = nicht justiert
reading-state-stale = ohne aktuellen Wert
reading-state-offline = offline
command-effect-unknown = das Ergebnis ist unbekannt: { $why }
line-modbus-exception = Modbus-Ausnahme { $code }: { $meaning }
line-internal-error = ein interner Fehler hat die Übertragung unterbrochen
model-protocol-setting = protocol = "{ $protocol }"
ce1-stop-set = { $received ->
    [true] Zählerstand von { $count } zurückgesetzt; der Stopp bei { $stop } wurde empfangen
   *[false] Zählerstand von { $count } zurückgesetzt; der Stopp bei { $stop } wurde gesendet, nicht bestätigt
}
ce1-stop-moved = { $received ->
    [true] Der Stopp nach weiteren { $distance } wurde empfangen
   *[false] Der Stopp nach weiteren { $distance } wurde gesendet, nicht bestätigt
}
ce1-command-sent = { $received ->
    [true] Der Befehl wurde empfangen: der Zähler beantwortet ihn nicht
   *[false] Der Befehl wurde gesendet, nicht bestätigt: der Zähler beantwortet ihn nicht
}
rin1pl-alarm-hardware = Hardwarefehler: das Signal ist nicht lesbar; aus- und wieder einschalten
rin1pl-alarm-off-scale = die Last liegt über der Nennlast der Wägezellen
rin1pl-alarm-relay-4 = der Kontakt des Sperrrelais ist defekt; reparieren, dann aus- und wieder einschalten
rin1pl-alarm-cell-1 = Zellenkanal 1 ist nicht angeschlossen oder misst weit weniger als bei leerem Haken
rin1pl-alarm-cell-2 = Zellenkanal 2 ist nicht angeschlossen oder misst weit weniger als bei leerem Haken
rin1pl-alarm-no-calibration = das Gerät ist nicht justiert, oder die gespeicherten Daten sind beschädigt
rin1pl-alarm-overload = die Last hat den Sollwert für die Sperre erreicht
rin1pl-alarm-imbalance = die beiden Kanäle der Wägezelle weichen voneinander ab; die Zelle prüfen, dann aus- und wieder einschalten
rin1pl-alarm-sum-missing = ein Gerät des Addiererrings meldet sich nicht, ist überzählig oder hat eine doppelte ID
rin1pl-alarm-safety-memory = die Sicherheitszähler lassen sich nicht speichern
rin1pl-alarm-sum-invalid = ein anderes Gerät des Addiererrings hat kein gültiges Gewicht
unit-refuses-no-weight = die Waage hat kein gültiges Gewicht
unit-refuses-moving = die Last ist in Bewegung; Stillstand abwarten
unit-refuses-zero-band = die Last liegt außerhalb des Nullstellbereichs; die Waage entlasten oder den Nullpunkt justieren
unit-refuses-negative = das Bruttogewicht ist negativ; zuerst die leere Waage nullstellen
unit-refuses-above-capacity = die Last liegt nicht unter der Höchstlast der Waage
unit-refuses-below-minimum = die Last liegt unter der Mindestlast von 20 Ziffernschritten
unit-refuses-zero-net = das Nettogewicht ist null
unit-refuses-not-moved = die Last hat sich seit der letzten Wägung nicht um 20 Ziffernschritte geändert
unit-refuses-test-weight = das Prüfgewicht muss über dem letzten Punkt liegen, darf die Höchstlast nicht überschreiten und muss das Signal erhöhen
unit-refuses-sealed = das Gerät ist für den Eichbetrieb versiegelt; zuerst die Justierbrücke setzen
unit-refuses-invalid = der Wert liegt außerhalb des Bereichs oder passt nicht zu den anderen Parametern
unit-refuses-held = der Hold-Eingang hat das Gewicht eingefroren
unit-refuses-memory = der Speicher des Geräts ist gestört
transmitter-id-without-weighing = Eine Übertragung mit Alibi-ID { $id } ergab keine Wägung: { $why }
parameter-not-understood = `{ $key }`: "{ $text }" ist ungültig; zulässig: { $allowed }
parameter-too-fine = `{ $key }`: "{ $text }" ist feiner, als das Gerät speichern kann; zulässig: { $allowed }
parameter-out-of-range = `{ $key }`: "{ $text }" liegt außerhalb des Bereichs; zulässig: { $allowed }
parameter-not-put-back = diese Änderungen ließen sich nicht zurücknehmen: { $changes }
parameter-nothing-saved = nichts wurde gespeichert, daher hat das Gerät nach dem Aus- und Einschalten wieder seine alten Einstellungen
done-parameters-saved = Geändert und gespeichert: { $changes }
parameter-calibration-dropped = das Gerät hat eine etwaige Justierung mit Prüfgewichten sowie Nullstellung und Tara verworfen
parameter-zero-dropped = das Gerät hat Nullstellung und Tara vielleicht verworfen
parameter-two-clauses = { $first }; { $second }
parameter-not-writable = `{ $key }` { $why }
parameter-ambiguous = `{ $key }`: { $why }
parameter-value-unknown = unbekannt
reading-status-bit = Statusbit
reading-far-above-range = der Wert liegt weit über der Höchstlast: die Last prüfen, dazu `capacity`, `decimals` oder das Profil in der Konfiguration
reading-far-below-range = der Wert liegt für diese Höchstlast weit unter null: den Sensor prüfen, dazu `capacity`, `decimals` oder das Profil in der Konfiguration
reading-weighing-beyond-range = das Gewicht liegt weit außerhalb des Wägebereichs
done-clear-unconfirmed = Das Gerät hat den Befehl bestätigt; seine Register zeigen nicht, ob die Tara gelöscht wurde
