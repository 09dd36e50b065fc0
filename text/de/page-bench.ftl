## templates/bench.html

page-bench-about = In jedem Feld läuft die Firmware des Geräts selbst. Schieben Sie ein Hubwerk über seine Nennlast: Relais 4 fällt ab, und der <a>Alarm</a> kommt.
page-bench-display = Anzeige: { $text }
page-bench-lamp-on = ein
page-bench-lamp-off = aus
page-bench-held = gehalten bei { $load } { $unit }
page-bench-rated = Nennlast { $load } { $unit }
page-bench-none-advice = Die Anlagendatei enthält keine Geräte für diese Seite.
page-bench-none = Hier gibt es keine Geräte.
page-bench-key = Taste
page-bench-second-key = Zweite Taste
page-bench-for-how-long = Dauer
page-bench-bench = Simulator
page-bench-the-server-sees = Der Server sieht
page-bench-follows-the-plant = folgt der Anlage
page-bench-set = Setzen
page-bench-release = Freigeben
page-bench-hold-keys = Tasten halten
page-bench-alone = keine
page-bench-hold = Halten
page-bench-previous = Zurück
page-bench-next = Weiter

## web/bench/mod.rs

page-bench-value-with-alarm = { $value }, Alarm
page-bench-power-off = Strom aus
page-bench-cut-cable = Kabelbruch
page-bench-break-cell = Zellendefekt
page-bench-refused = { $unit }: { $error }
