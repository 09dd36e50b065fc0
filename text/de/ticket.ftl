## The config

ticket-config-form = true, false oder eine Tabelle wie {"{"} minimum = 400, empty_below = 200 {"}"}
ticket-config-empty-not-below = `empty_below` ({ $empty_below }) liegt nicht unter `minimum` ({ $minimum }), daher könnte eine Last zwei Wiegescheine bekommen
ticket-config-lower-empty = `empty_below` senken oder entfernen
ticket-config-minimum-over-capacity = `minimum` ({ $minimum }) liegt nicht unter der Höchstlast ({ $capacity })
ticket-config-use-scales-unit = den Wert in der Einheit der Waage angeben
ticket-config-needs-live-scale = Wiegescheine brauchen eine Waage, die ihre Last laufend sendet

## The lines of a ticket

ticket-first-pass = Erstwägung
ticket-gross = Brutto
ticket-gross-only = Nur Brutto
ticket-tare = Tara
ticket-net = Netto
ticket-deduction = Abzug
ticket-net-after-deduction = Netto nach Abzug
ticket-mark-stored = gespeicherte Tara, früher gewogen
ticket-mark-calculated = errechnet
ticket-mark-entered = Handeingabe
ticket-flag-unusual-tare = Die Tara weicht stark von den üblichen { $usual } { $unit } dieses Fahrzeugs ab
ticket-flag-stayed-on-scale = Die Waage war zwischen den beiden Wägungen nicht leer
ticket-flag-weighing-void = Die zugehörige Wägung { $seq } ist storniert

## Interlocks

ticket-not-at-rest = die Last auf { $scale } ist in Bewegung; den Stillstand abwarten
ticket-under-minimum = { $weight } { $unit } liegt unter der Mindestlast von { $minimum } { $unit }; das Fahrzeug ganz auf die Waage fahren
ticket-not-emptied = { $scale } war seit Wiegeschein { $number } nicht leer; das Fahrzeug zuerst abfahren lassen
ticket-not-emptied-since-tare = { $scale } war seit dem Speichern einer Tara nicht leer; das Fahrzeug zuerst abfahren lassen
ticket-vehicle-has-open = { $vehicle } hat bereits den offenen Wiegeschein { $number }; die Zweitwägung durchführen oder ihn stornieren lassen
ticket-tare-expired = die gespeicherte Tara von { $vehicle } ist am { $time } abgelaufen; das leere Fahrzeug neu wiegen oder mit Erst- und Zweitwägung arbeiten
ticket-no-stored-tare = { $vehicle } hat keine gespeicherte Tara; zuerst das leere Fahrzeug wiegen oder mit Erst- und Zweitwägung arbeiten
ticket-not-above-tare = { $weight } { $unit } liegt nicht über der gespeicherten Tara von { $tare } { $unit }; das Fahrzeug prüfen oder seine Tara neu speichern
ticket-scale-is-tared = an { $scale } ist eine Tara gesetzt; sie löschen, damit die Waage das ganze Fahrzeug wiegt
ticket-scale-has-no-weight = { $scale } liefert kein Gewicht: { $reason }
ticket-scale-sends-no-load = sie sendet weder Brutto- noch Nettogewicht
ticket-scale-busy = { $scale } wiegt noch für einen anderen Wiegeschein; erneut versuchen
ticket-scale-ruled-out = in der Anlagendatei steht für { $scale } `ticket = false`; eine andere Waage verwenden
ticket-needs-live-scale = { $scale } sendet das Gewicht nicht laufend, daher ist nicht erkennbar, wann die Waage leer ist; eine Waage verwenden, die das tut
ticket-units-differ = Gewichte in { $one } und in { $other } lassen sich nicht exakt subtrahieren; eine Waage mit derselben Einheit verwenden
ticket-not-weighed = die Waage hat keine Wägung geliefert, daher wurde nichts erfasst: { $cause }
ticket-no-weighing-recorded = die Waage hat keine Wägung geliefert, daher wurde nichts erfasst; erneut versuchen
ticket-weighing-is-void = Wägung { $seq } ist storniert, daher kann kein Wiegeschein auf ihr beruhen

## Requests

ticket-no-such-instrument = es gibt kein Gerät mit der ID `{ $id }`
ticket-no-such-number = es gibt keinen Wiegeschein { $number }
ticket-already-closed = Wiegeschein { $number } ist bereits abgeschlossen
ticket-is-void = Wiegeschein { $number } ist storniert
ticket-is-damaged = ein Datensatz von Wiegeschein { $number } ist beschädigt oder fehlt; die Datensätze prüfen
ticket-key-reused = dieser Idempotency-Key wurde für eine andere Anfrage verwendet; jeder Anfrage einen eigenen geben
ticket-earlier-request-damaged = diese Anfrage wurde schon bearbeitet, und ihr Datensatz { $seq } ist beschädigt oder fehlt; die Datensätze prüfen
ticket-name-is-one-line = `{ $field }` muss eine Zeile mit höchstens { $most } Zeichen sein
ticket-needs-reason = einen Grund angeben, in einer Zeile mit höchstens { $most } Zeichen
ticket-tare-needs-vehicle = eine gespeicherte Tara gehört zu einem Fahrzeug; das Fahrzeug angeben
ticket-deduction-needs-net = ein Abzug braucht ein Nettogewicht; ihn bei der Zweitwägung oder mit einer gespeicherten Tara angeben
ticket-deduction-form = ein Abzug ist entweder eine Menge über 0 oder ein Prozentsatz bis 100 mit höchstens zwei Nachkommastellen
ticket-deduction-too-fine = der Abzug { $amount } hat mehr Nachkommastellen als das Nettogewicht von { $net } { $unit }; ihn mit höchstens ebenso vielen und ohne Tausendertrennzeichen angeben
ticket-deduction-over-net = der Abzug von { $amount } { $unit } ist größer als das Nettogewicht von { $net } { $unit }
ticket-correction-changes-nothing = die Korrektur ändert nichts; Fahrzeug, Kunde, Produkt oder Abzug ändern
ticket-tare-is-other-vehicles = die gespeicherte Tara gehört zum Fahrzeug auf dem Wiegeschein; den Wiegeschein stornieren und neu wiegen
ticket-rests-on-weighing = Wiegeschein { $number } beruht auf Wägung { $seq }; zuerst den Wiegeschein stornieren
ticket-export-too-long = die Datei hätte mehr als { $most } Zeilen; einen kürzeren Zeitraum wählen

## Records

ticket-record-opened = Wiegeschein { $number } mit { $weight } { $unit } eröffnet
ticket-record-closed = Wiegeschein { $number } mit { $net } { $unit } netto abgeschlossen
ticket-record-gross-only = Wiegeschein { $number } mit { $gross } { $unit } abgeschlossen, nur brutto
ticket-record-replaces = { $ticket }, als Ersatz für Wiegeschein { $replaced }
ticket-record-voided = Wiegeschein { $number } storniert: { $reason }
ticket-record-printed = Wiegeschein { $number } gedruckt
ticket-record-reprinted = Wiegeschein { $number } erneut gedruckt, als Nachdruck { $copy }
ticket-record-tare = Tara von { $vehicle } gespeichert: { $weight } { $unit }
ticket-record-load-left = Eine Last von { $weight } { $unit } hat die Waage verlassen
ticket-record-load-crossed = Eine Last hat die Waage ohne Halt überfahren und { $peak } { $unit } erreicht
ticket-record-load-over-range = Eine Last, die die Waage überlastet hat, hat sie verlassen

## Roles

ticket-auditor-cannot-operate = dafür ist die Rolle Wäger, Schichtleiter oder Administrator nötig, und { $name } hat die Rolle Prüfer
