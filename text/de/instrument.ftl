## An [[instrument]] of the plant file

instrument-key-misplaced = `{ $key }` gilt hier nicht: { $why }
instrument-remove-key = die Zeile entfernen oder Modell oder Protokoll korrigieren
instrument-lacks-protocol = das Modell "{ $model }" hat kein Protokoll "{ $protocol }"
instrument-choose-protocol = eines von { $protocols } angeben
instrument-needs-network = "{ $protocol }" läuft nicht auf dem seriellen Bus "{ $bus }"
instrument-use-rtu = "modbus-rtu" angeben oder das Gerät einem Bus mit `tcp` zuordnen
instrument-needs-eight-bits = "{ $protocol }" braucht 8 Datenbits, Bus "{ $bus }" hat aber 7
instrument-use-eight-bits = die Geräte und `frame` des Busses auf 8 Datenbits stellen, etwa "8N1"
instrument-sends-no-total = nur die Pushbutton- und Repeater-Telegramme eines rin1pl enthalten eine Gesamtlast
instrument-hoist-needs-load = dafür muss das Gerät ständig seine eigene aktuelle Last melden
instrument-auto-needs-scale = dafür ist eine Waage nötig, die nicht im Eichbetrieb ist und ständig meldet
