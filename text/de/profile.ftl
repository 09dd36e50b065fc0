## Another maker's Modbus device, and its [[profile]]

profile-labels-values = `quantity` im Profil gibt an, was jeder Wert bedeutet
profile-reads-net = das Profil liest Netto
profile-read-gross = ein Profil für das Bruttogewicht verwenden, mit quantity = "gross"
profile-only-on-modbus = nur das Modell "modbus" hat ein Profil
profile-name-example = "my-device", der Name eines [[profile]]
profile-places-point = `decimals` hat hier keine Wirkung: `scale` oder `decimals` im Profil setzt das Komma
profile-remove-decimals = die Zeile entfernen, oder diese Schlüssel aus dem Profil
profile-wire-counts-from-zero = { $cure }: Protokolladressen zählen ab 0
profile-try-function = function = { $function } eintragen
profile-read-refused = das Gerät lehnt { $key } { $address } des Profils ab (Modbus-Ausnahme { $code }); { $cure }
profile-value-not-valid = das Gerät kennzeichnet seinen Wert als ungültig
profile-no-usable-number = die Register enthalten keine brauchbare Zahl: type und word_order prüfen
profile-renumber = { $key } = { $address } mit function = { $function } eintragen
profile-register-example = 0, die Protokolladresse
profile-decimals-example = 1, wie in der Anzeige des Geräts: eine Gleitkommazahl hat keine festen Nachkommastellen
profile-status-example = 0, die Protokolladresse des Worts mit diesen Bits
profile-manual-number = `{ $key }` ist eine Protokolladresse, gezählt ab 0, und { $number } sieht aus wie eine Registernummer aus dem Handbuch
profile-renumber-or-hex = { $cure }; oder { $hex }, falls das die Protokolladresse ist
profile-word-order-idle = `word_order` hat hier keine Wirkung: ein 16-Bit-Wert ist ein einziges Wort
profile-remove-or-correct-type = die Zeile entfernen oder `type` korrigieren
profile-decimals-do-not-scale = `decimals` verschiebt das Komma nicht: ein Register mit 123 erscheint als 123,{ $zeros }
profile-write-scale = zum Verschieben scale = { $count } eintragen, oder scale = 1, wenn es so gemeint ist
profile-status-idle = `status_register` hat hier keine Wirkung: keines seiner Bits hat eine Bedeutung
profile-add-bit = einen Schlüssel wie fault_bit = 15 ergänzen oder die Zeile entfernen
profile-status-in-value = `status_register` ist Teil des Werts, daher zählen seine Bits auch als Ziffern
profile-move-status = diesen Wert oder `register` korrigieren: ein 32-Bit-Wert belegt zwei Register
profile-try-lower-or-others = { $key } = { $lower } versuchen, falls das Handbuch ab 1 zählt, sonst function = { $function } oder einen anderen `type`
profile-try-others = function = { $function } oder einen anderen `type` versuchen
profile-form-integers = eine ganze Zahl von { $least } bis { $most } oder eine Liste davon in eckigen Klammern, ohne Anführungszeichen
profile-command-form = die Form { $key } = {"{"} register = 5, value = 7 {"}"}
profile-command-example = 7, der Code des Befehls im Handbuch des Geräts
profile-idle-is-command = `idle` ist gleich `value`, daher würde der Befehl dreimal geschrieben
profile-write-idle = den Ruhewert des Registers angeben, oft 0, oder `idle` entfernen
profile-decimals-register-example = 13, die Protokolladresse des Registers mit den Nachkommastellen
profile-net-register-example = 9, die Protokolladresse des Nettogewichts
profile-net-sign-example = 8: die Gewichte sind Beträge, und Netto hat ein eigenes Vorzeichen
profile-net-needs-gross = `net_register` setzt ein Bruttogewicht in `register` voraus, `quantity` nennt aber etwas anderes
profile-register-is-gross = `quantity` entfernen und in `register` das Bruttogewicht angeben, oder `net_register` entfernen
profile-overlaps-value = `{ $key }` liegt in den Registern eines Werts
profile-request-too-long = eine Anfrage würde { $registers } Register umfassen, möglich sind höchstens { $most }
profile-read-apart = `one_request` entfernen, damit sie getrennt gelesen werden
profile-command-needs-weight = `{ $key }` braucht ein Gewicht, dieses Profil hat aber quantity = "value"
profile-correct-quantity = die Zeile entfernen oder `quantity` korrigieren
profile-same-command = `{ $key }` schreibt dasselbe wie `{ $other }`
profile-keep-one-command = den Code jedes Befehls nachschlagen und nur die Befehle behalten, die das Gerät hat
profile-swap-keeps-words = `byte_order` tauscht die beiden Bytes jedes Registers und lässt das höherwertige Wort vorn
profile-add-word-order = word_order = "low-first" ergänzen, wenn alle vier Bytes umgekehrt sind, sonst word_order = "high-first"
profile-register-tells-decimals = `decimals` hat hier keine Wirkung: `decimals_register` im Profil liefert die Nachkommastellen
profile-remove-one-of-two = eines von beiden entfernen
profile-same-registers = doppelte Adresse { $address }: "{ $holder }" hat sie am Bus "{ $bus }" ebenfalls, und beide Profile lesen dieselben Register
profile-use-own-registers = jedem Gerät eine eigene `address` geben, oder jedem Kanal eines Geräts ein Profil mit eigenem `register`
profile-unknown-decimals = das Register der Nachkommastellen enthält einen unbekannten Code: decimals_register, decimals_mask und decimals_table prüfen
profile-marks-no-value = das Gerät meldet, dass es keinen Wert hat
profile-write-refused = das Gerät lehnt Funktion 16 auf Register { $register } ab (Modbus-Ausnahme { $code }); `register` und `value` des Befehls im Profil prüfen
profile-command-stuck = der Befehl wurde gesendet und steht vielleicht noch im Register des Geräts: { $error }
profile-keeps-changing = Vorzeichen oder Nachkommastellen ändern sich laufend während des Lesens
profile-cannot-confirm = der Befehl wurde gesendet, aber das Profil liest das betroffene Gewicht nicht; im Profil `register` für Brutto und `net_register` angeben
profile-tare-kept = das Gerät hat die Tara behalten; `register` und `value` des Befehls im Profil prüfen
