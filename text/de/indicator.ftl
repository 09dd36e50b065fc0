## Other makers' indicators: their keys

indicator-only-key = das gibt es nur beim Modell "indicator"
indicator-no-variants = dieses Protokoll hat keine Varianten
indicator-format-needs-custom = nur das Protokoll "custom" hat ein Format
indicator-format-example = "my-scale", der Name eines [[format]]
indicator-address-example = 1, da das Format ein Feld dafür hat
indicator-keli-unit-example = "t", wie in der Anzeige: die Telegramme eines Keli nennen immer kg, gleich welche Einheit gilt
indicator-cannot-poll = "{ $protocol }" hat keine Gewichtsanfrage und lässt sich daher nicht abfragen
indicator-listen = die Zeile entfernen und das Gerät auf Dauersenden stellen
indicator-add-request = die Zeile entfernen oder im [[format]] ein `request` angeben
indicator-address-too-large = die Telegramme von "{ $protocol }" können die Adresse { $address } nicht übertragen
indicator-write-address = die am Gerät eingestellte Adresse angeben; Buchstaben zählen ab A = 1
indicator-no-alibi = bei Wägeterminals ist der Alibispeicher nur bei Abfrage über "dini" erreichbar
indicator-unlabelled = die Telegramme geben nicht an, ob das Gewicht Brutto oder Netto ist
indicator-say-gross = sends = "gross" eintragen, wenn nie tariert wird
indicator-foreign-text = einem Wägeterminal, als Text in einem anderen Format; lesbar mit { $settings }
indicator-settings-variant = { $settings } und variant = "{ $variant }"
indicator-settings-undecided = model = "{ $model }" in einem Protokoll, das sich nur anhand der Anzeige bestimmen lässt: `stadera scan` ausführen

## Why one has no weight

indicator-request-unknown = das Gerät kennt die Gewichtsanfrage nicht: das Protokoll prüfen, und ob die Schnittstelle Befehle annimmt
indicator-reports-error = das Gerät meldet einen Fehler: auf die Anzeige sehen
indicator-not-zeroed = das Gerät hat seit dem Einschalten keinen Nullpunkt gefunden: die Waage entlasten und nullstellen
indicator-compound-unit = das Gerät zeigt Pfund und Unzen: auf eine einzige Einheit stellen
indicator-display-expanded = die Anzeige ist zehnfach aufgelöst: das abschalten oder den Nachbau unter `variant` angeben
indicator-silent-in-motion = das Gerät sendet kein Gewicht, solange die Last in Bewegung ist
indicator-busy = das Gerät kann kein Gewicht senden: es ist beschäftigt, oder jemand ist im Menü
indicator-holds-weight = die Anzeige hält ein früheres Gewicht fest: Hold aufheben
indicator-sends-other-value = das Gerät sendet eine Tara oder Summe statt der Last: auf Senden des angezeigten Gewichts stellen
indicator-other-unit = die Telegramme sind in { $found }, `unit` nennt aber { $given }: die Einheit am Wägeterminal umstellen oder die Konfiguration korrigieren
indicator-unit-switched = das Gerät wurde von { $before } auf { $found } umgestellt, die Gewichte der Konfiguration sind aber in { $before }: zurückstellen oder deren Einheit in `unit` eintragen
indicator-unit-changed = Die Einheit wechselte von { $before } auf { $found }
indicator-member-unit = die Telegramme sind in { $found }, die Lasten des Krans in { $unit }: bei diesem und allen anderen Teilnehmern `unit` eintragen

## Its commands

indicator-zeroed = Waage nullgestellt
indicator-tared = Waage tariert
indicator-tare-cleared = Tara gelöscht
indicator-tare-kept = das Gerät hat die Tara behalten; manche löschen sie nur bei leerer Waage
indicator-tare-hides-gross = die Telegramme würden die Tara nicht zeigen, und Netto würde als das in `sends` angegebene Brutto gelten
indicator-command-unknown = das Gerät kennt diesen Befehl nicht
indicator-effect-unseen = der Befehl wurde gesendet, aber das Gewicht zeigt keine Wirkung; vielleicht war keine Tara gesetzt
indicator-weighing-stored = Wägung unter Alibi-ID { $id } gespeichert
indicator-weighing-unconfirmed = die Wägung ließ sich nicht zurücklesen; hat das Gerät sie gespeichert, wird sie dort gefunden und einmal erfasst
indicator-alibi-searching = im Alibispeicher wird noch die neueste Wägung gesucht; gleich erneut versuchen
indicator-alibi-unreadable = der Alibispeicher ist nicht lesbar: prüfen, ob er vorhanden und eingeschaltet ist
indicator-alibi-hopeless = das Gerät liefert zu jeder Alibi-ID eine Wägung, daher lassen sich Wägungen an der Tastatur nicht finden

## A [[format]]

format-wants-text = ein Text in doppelten Anführungszeichen, etwa "<STX>" oder "W\r\n"
format-wants-texts = ein Text in doppelten Anführungszeichen oder eine Liste von bis zu { $most } Texten
format-wants-flags = eine Zeile je Feld mit bis zu { $most } Flags, etwa flags.status = {"{"} S = "stable", D = "moving" {"}"}
format-unknown-meaning = `flags.{ $field }` hat die unbekannte Bedeutung "{ $word }"
format-choose-meaning = eine Einheit wie "kg" angeben oder eines von { $meanings }
format-no-delimiter = dieses [[format]] hat weder `start` noch `end`, daher lassen sich die Telegramme nicht finden
format-add-delimiter = eine Zeile ergänzen, etwa end = "\r\n"
format-too-short = `length` lässt keinen Platz zwischen `start` und `end`
format-count-delimiters = die Länge des ganzen Telegramms angeben, mit Start- und Endzeichen
format-no-weight = kein Layout hat ein Feld für das Gewicht
format-add-weight = {"{"}weight{"}"}, {"{"}gross{"}"} oder {"{"}net{"}"} an die Stelle der Zahl setzen
format-holds-delimiter = ein Layout wiederholt `start` oder `end` des Telegramms
format-drop-delimiter = nur angeben, was dazwischen steht; `end` ist "\r\n", sofern weder es noch `start` angegeben ist
format-not-a-byte = `{ $key }` enthält das Zeichen "{ $character }", das kein einzelnes Byte ist
format-write-byte = jedes Byte als Zeichen bis "\u00FF" schreiben, mit geraden Anführungszeichen und normalen Leerzeichen
format-backslash = `{ $key }` enthält einen Backslash, der wörtlich gilt, wie in einfachen Anführungszeichen
format-use-double-quotes = den Text in doppelte Anführungszeichen setzen oder das Byte benennen, etwa <CR> oder <STX>
format-lone-brace = `{ $key }` enthält eine geschweifte Klammer ohne Gegenstück
format-pair-braces = jedes Feld schließen, wie in {"{"}weight{"}"}, und eine Klammer des Telegramms selbst doppelt schreiben
format-too-long = `{ $key }` hat mehr als { $most } Felder und Texte
format-shorten = Unwichtiges mit {"{"}skip{"}"} überspringen
format-unknown-field = `{ $key }` enthält das unbekannte Feld `{ $field }`
format-list-fields = weight, gross, net, tare, sign, unit, decimals, address, check oder skip angeben, oder eine Zeile ergänzen, etwa flags.{ $field } = {"{"} S = "stable" {"}"}
format-wrong-option = `{ $key }` darf das Feld `{ $field }` nicht enthalten
format-list-options = eine zum Feld passende Breite angeben, wie in weight:8, weight:6+, weight:8 hex, address:2 oder check:2; sign, unit, decimals und Text-Flags haben keine
format-needs-width = in `{ $key }` braucht das Feld `{ $field }` eine Breite, sonst könnten falsche Bytes als Gewicht gelesen werden
format-add-width = die Zahl der Bytes nach einem Doppelpunkt angeben, wie in { $field }:2
format-field-twice = ein Layout enthält das Feld `{ $field }` zweimal
format-skip-one = jeweils gross, net oder tare angeben, oder skip für das nicht benötigte
format-not-sendable = `{ $key }` enthält das Feld `{ $field }`, das sich nicht senden lässt
format-list-sendable = einfachen Text angeben, bei Bedarf mit den Feldern address und check
format-wrong-bits = `flags.{ $field }` mischt Texte und Bits oder nennt ein Bit außerhalb der Feldbreite
format-write-bits = jedes Flag wie "bit 3" oder "not bit 3" schreiben; Bit 0 ist das niedrigste des letzten Bytes oder der letzten Ziffer
format-unused-flags = kein Layout verwendet `flags.{ $field }`, oder das ist der Name eines eingebauten Felds
format-use-flags = das Feld `{ $field }` in ein Layout aufnehmen, umbenennen oder die Zeile entfernen
format-checksum-alone = `checksum` und das Layout-Feld `check` gehören zusammen, es ist aber nur eines vorhanden
format-write-both = beide angeben, etwa checksum = "xor" und {"{"}check:2{"}"}, oder keines
