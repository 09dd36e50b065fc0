## The config

gate-config-form-url = die Adresse, unter der ein Smartphone diese Seiten erreicht, etwa "https://scales.example", mit höchstens { $most } Zeichen
gate-config-form-lines = eine Liste von bis zu { $lines } Zeilen in Anführungszeichen, jede mit höchstens { $most } Zeichen
gate-config-form-printer = Hostname oder IP-Adresse des Druckers, mit Port, falls es nicht 9100 ist, etwa "192.0.2.40:9100"
gate-config-address-is-bus = diese Adresse gehört zum Bus `{ $bus }`
gate-config-use-own-address = die Adresse des Druckers angeben
gate-config-printers-overlap = der Drucker `{ $printer }` druckt bereits für einige dieser Waagen
gate-config-name-scales = jedem Drucker eigene Waagen zuordnen, etwa mit `instruments = ["bridge"]`

## The gate page

gate-title = Pforte
gate-field =
    { $field ->
        [vehicle] Fahrzeug
        [customer] Kunde
        [product] Produkt
        [code] Kürzel
       *[note] Notiz
    }
gate-no-scale = Keine Waage kann Wiegescheine erstellen.
gate-no-scale-advice = In die Anlagendatei eine Waage eintragen, die ihr Gewicht laufend sendet.
gate-no-such-scale = es gibt keine Fahrzeugwaage mit der ID `{ $id }`
gate-ready = Wiegebereit
gate-form = Fahrzeug wiegen
gate-deduction = Abzug
gate-deduction-example = 150 oder 2%
gate-reason = Grund des Abzugs
gate-known-nothing-yet = Einen Teil des Kennzeichens oder # und die Wiegescheinnummer eingeben und Enter drücken.
gate-known-new = <strong>Neues Fahrzeug.</strong> Das Kennzeichen prüfen.
gate-known-listed = Dieses Fahrzeug steht in der Liste und hat noch keinen Wiegeschein.
gate-known-last = Letzter Wiegeschein: Nr. { $number } vom { $time }.
gate-known-open = Auf dem Hof mit Wiegeschein { $number }. Erstwägung: <strong>{ $weight } { $unit }</strong> am { $time }.
gate-known-tare = Gespeicherte Tara: <strong>{ $weight } { $unit }</strong>, gewogen am { $time }, gültig bis { $end }.
gate-known-tare-expired = Die gespeicherte Tara ist am { $end } abgelaufen. Neu speichern oder mit Erst- und Zweitwägung arbeiten.
gate-step-find = Suchen
gate-step-first-pass = Erstwägung
gate-step-second-pass = Zweitwägung
gate-step-with-tare = Mit gespeicherter Tara
gate-step-single = Nur Brutto wiegen
gate-step-store-tare = Tara speichern
gate-clear = Leeren
gate-key-clear = Esc
gate-key-scale = F2: nächste Waage
gate-key-deduction = F4
gate-key-print = F8
gate-done =
    { $state ->
        [open] Wiegeschein { $number } ist offen
        [void] Wiegeschein { $number } ist storniert
       *[closed] Wiegeschein { $number } ist abgeschlossen
    }
gate-print-in-browser = Im Browser drucken
gate-reprint = Nachdrucken
gate-on-site = Auf dem Hof
gate-on-site-hint = auf dem Hof
gate-nobody-on-site = Kein Fahrzeug wartet auf die Zweitwägung.
gate-first-pass = Erstwägung
gate-waiting = Dauer
gate-latest = Letzte Wiegescheine
gate-no-tickets = Noch kein Wiegeschein abgeschlossen.
gate-show-scale = Waagen auf dieser Seite
gate-all-scales = Alle
gate-show = Anzeigen
gate-no-answer = Der Server hat nicht geantwortet, oder Sie sind nicht mehr angemeldet. Dieselbe Schaltfläche erneut drücken: Dabei entsteht kein zweiter Wiegeschein. Hilft auch das nicht, die Seite neu laden.
gate-vehicle-changed = Das Fahrzeug wurde geändert, daher wurde nicht gewogen. Kunde und Produkt prüfen und erneut wiegen.
gate-ticket-not-open = Wiegeschein { $number } ist nicht offen; für einen neuen das Kennzeichen eingeben
gate-form-used = mit diesem Formular wurde bereits gewogen; vor dem erneuten Wiegen den Wiegeschein auf dieser Seite suchen
gate-choose-scale = die Waage wählen, auf der das Fahrzeug steht
gate-deduction-unclear = der Abzug ist unklar: { $why }
gate-tare-stored = Die Tara von { $vehicle } ist gespeichert: { $weight } { $unit }.
gate-sent = Wiegeschein { $number } wurde an den Drucker { $printer } gesendet.
gate-sent-reprint = Nachdruck { $copy } von Wiegeschein { $number } wurde an den Drucker { $printer } gesendet.
gate-sent-already = Wiegeschein { $number } war schon an den Drucker gegangen und wurde nicht erneut gesendet.

## The receipt printer

printer-none = kein `[[printer]]` druckt für die Waage von Wiegeschein { $number }; einen in die Anlagendatei eintragen oder im Browser drucken
printer-not-ready = Wiegeschein { $number } wurde nicht gedruckt, weil der Drucker { $printer } nicht bereit ist: { $why }
printer-outcome-unknown = Wiegeschein { $number } kam vielleicht nicht vollständig aus dem Drucker { $printer }, und der nächste Ausdruck wird als Nachdruck gekennzeichnet: { $why }
printer-unreachable = er antwortet nicht unter { $address } ({ $cause }); ihn einschalten und sein Kabel prüfen oder im Browser drucken
printer-busy = er druckt noch andere Wiegescheine; erneut versuchen
printer-cover-open = sein Deckel ist offen; den Deckel schließen
printer-out-of-paper = er hat kein Papier mehr; eine neue Rolle einlegen
printer-error = er meldet eine Störung, etwa ein blockiertes Messer; sie beheben und ihn aus- und wieder einschalten
printer-broke-off = die Verbindung ist abgebrochen ({ $cause })

## The printed ticket

slip-title = Wiegeschein { $number }
slip-void = STORNIERT
slip-reprint = NACHDRUCK { $copy }
slip-copy = KOPIE
slip-first-pass-only = NUR ERSTWÄGUNG
slip-simulated = SIMULIERT
slip-first-pass = Erstwägung
slip-second-pass = Zweitwägung
slip-weighing = Wägung
slip-stored-tare = Gespeicherte Tara
slip-alibi-id = Alibi-ID { $id }
slip-no-alibi-id = Keine Alibi-ID
slip-origin = { $scale }, Wäger: { $actor }
slip-voided = Storniert am { $time } von { $actor }: { $reason }
slip-replaced-by = Ersetzt durch Wiegeschein { $number }
slip-replaces = Ersatz für Wiegeschein { $number }
slip-deduction = Abzug: { $reason }
slip-deduction-share = Abzug { $percent } %: { $reason }
slip-not-for-trade = Nicht eichfähig: Wägung ohne Alibi-ID
slip-legend = { $sign } = { $meaning }
slip-operator = Wäger
slip-driver = Fahrer
slip-qr-code = QR-Code zum Datensatz dieses Wiegescheins
slip-record = Datensatz { $seq }, Hash { $hash }
slip-printed = Gedruckt am { $time }
slip-on-record = Dieser Ausdruck ist protokolliert. Der nächste wird als Nachdruck gekennzeichnet.
slip-paper = Papier
slip-paper-size =
    { $paper ->
        [a4] A4
        [a5] A5
       *[roll] 80 mm
    }
slip-back = Zurück

## The lists

list-section = Stammdaten
list-title =
    { $list ->
        [vehicle] Fahrzeuge
        [customer] Kunden
       *[product] Produkte
    }
list-about = Die Seite „Pforte“ vervollständigt diese Namen und Kürzel bei der Eingabe.
list-search-for = Name oder Kürzel
list-search = Suchen
list-csv-semicolons = CSV, Semikolon
list-none = Nichts gefunden.
list-none-advice = Ein Schichtleiter kann hier Einträge hinzufügen oder aus einer Tabelle importieren.
list-count =
    { $count ->
        [one] 1 Eintrag
       *[other] { $count } Einträge
    }
list-tare-expired = Abgelaufen
list-previous = Zurück
list-next = Weiter
list-add = Eintrag hinzufügen
list-change = { $name } ändern
list-save = Speichern
list-remove = Entfernen
list-saved = { $name } ist gespeichert.
list-removed = { $name } ist entfernt. Die Wiegescheine bleiben unverändert.
list-import-title = Aus einer Tabelle importieren
list-import-about = Als CSV mit höchstens { $most } kB speichern, mit Überschriften wie in dieser Tabelle. Ist eine Zeile fehlerhaft, ändert sich nichts.
list-import-replace = Einträge entfernen, die in der Datei fehlen
list-import-file = CSV-Datei
list-import = Importieren
list-imported = Einträge in der Datei: { $entries }. Hinzugefügt: { $added }. Geändert: { $changed }. Entfernt: { $removed }.
list-read-without-heading = Es wurde keine Kopfzeile gefunden, daher ist auch die erste Zeile ein Eintrag.
list-read-below-heading = Zeile { $row } wurde als Kopfzeile gelesen und alles darüber übersprungen.
list-read-without-columns = Diese Spalten wurden ausgelassen: { $columns }.
list-read-as-windows-1252 = Die Datei ist kein Unicode und wurde als Windows-1252 gelesen; falls Namen falsch aussehen, als CSV UTF-8 speichern.
list-not-imported = nichts wurde importiert: { $why }
list-in-row = Zeile { $row }: { $why }
list-file-is-empty = die Datei enthält keine Einträge
list-file-is-workbook = dies ist eine Arbeitsmappe; sie in der Tabellenkalkulation als CSV speichern
list-file-is-not-csv = dies ist keine CSV-Datei; die Liste in einer Tabellenkalkulation als CSV UTF-8 speichern
list-heading-needed =
    { $list ->
        [vehicle] Zeile { $row } hat keine Überschrift für die Kennzeichen, und ohne sie sind die Spalten nicht eindeutig; oben eine Zeile mit Fahrzeug und nach Bedarf Kürzel, Kunde, Produkt und Notiz einfügen
        [customer] Zeile { $row } hat keine Überschrift für die Kunden, und ohne sie sind die Spalten nicht eindeutig; oben eine Zeile mit Kunde und nach Bedarf Kürzel und Notiz einfügen
       *[product] Zeile { $row } hat keine Überschrift für die Produkte, und ohne sie sind die Spalten nicht eindeutig; oben eine Zeile mit Produkt und nach Bedarf Kürzel und Notiz einfügen
    }
list-quote-not-closed = Zeile { $row }: ein Anführungszeichen wird nicht geschlossen; es schließen oder entfernen
list-too-many-cells = sie hat { $cells } Zellen, die Kopfzeile aber { $columns }; Namen mit dem Trennzeichen in Anführungszeichen setzen oder jeder Spalte eine Überschrift geben
list-name-repeated = { $name } steht mit anderen Angaben auch in Zeile { $first }; nur eine der beiden behalten
list-code-repeated = das Kürzel { $code } steht auch in Zeile { $first }; jedem Eintrag ein eigenes geben
list-name-missing = der Name fehlt; ihn eintragen
list-field-is-one-line =
    { $field ->
        [name] der Name muss eine Zeile mit höchstens { $most } Zeichen sein
        [code] das Kürzel muss eine Zeile mit höchstens { $most } Zeichen sein
        [customer] der Kunde muss eine Zeile mit höchstens { $most } Zeichen sein
        [product] das Produkt muss eine Zeile mit höchstens { $most } Zeichen sein
       *[note] die Notiz muss eine Zeile mit höchstens { $most } Zeichen sein
    }
list-only-vehicles-have-defaults = nur ein Fahrzeug hat einen Kunden und ein Produkt; beides weglassen
list-too-long = eine Liste fasst höchstens { $most } Einträge; nicht mehr benutzte entfernen
list-code-taken = { $one } und { $other } hätten beide das Kürzel { $code }; jedem ein eigenes geben
list-name-taken = { $name } steht bereits in der Liste; stattdessen diesen Eintrag ändern
list-no-such-entry = { $name } steht nicht in der Liste
list-file-unusable = { $file } ist nicht verwendbar: { $cause }; die Datei aus einer Sicherung zurückholen, oder sie verschieben und neu starten, um mit leeren Listen zu beginnen
list-not-written = { $file } lässt sich nicht schreiben, daher wurde nichts geändert: { $cause }
list-record-added = { $list }: { $name } hinzugefügt
list-record-changed = { $list }: { $name } geändert
list-record-removed = { $list }: { $name } entfernt
list-record-several = { $list }: { $added } hinzugefügt, { $changed } geändert, { $removed } entfernt
list-record-failed = Die letzte Änderung einer Liste wurde nicht wirksam: { $why }
