alibi-compared-same = Der Speicher des Geräts enthält dieselbe Wägung
alibi-compared-different = Der Speicher des Geräts weicht ab: er enthält Netto { $net }, Brutto { $gross }, Tara { $tare }
alibi-compared-absent = Das Gerät enthält diese Wägung nicht mehr: sie wurde überschrieben, oder das Gerät wurde getauscht
alibi-compared-damaged = Die Kopie dieser Wägung im Gerät hat eine falsche Prüfsumme
alibi-cannot-be-compared = Dieses Gerät lässt sich nicht über die Leitung abfragen; die ID an seiner Tastatur nachschlagen

alibi-decimals-unknown = Alibi-ID { $id } hat die Ziffern { $digits }, aber die Nachkommastellen wurden geändert, als das Gerät nicht überwacht wurde, daher ist das Gewicht unbekannt; an der Tastatur nachschlagen
alibi-ids-wrapped = Die Alibi-IDs sind von { $last } auf 0 übergelaufen: ID-Serie { $epoch } beginnt
alibi-twin-units = Das Gerät zeigt dieselbe Wägung wie { $other }, das sie ebenfalls noch zeigt. Sie gelten als zwei Geräte; führen beide Einträge der Konfiguration zum selben Gerät, einen entfernen
alibi-weighing-doubted = Es ist unklar, ob Alibi-ID { $id } eine neue Wägung ist oder ob dies der Speicher ist, aus dem Datensatz { $seq } unter { $other } stammt. Sie wird undatiert erfasst, damit keine Summe sie doppelt enthält
alibi-taken-for-repeat = Alibi-ID { $id } kam erneut mit dem Gewicht von Datensatz { $seq } und gilt als diese Wägung; wurde das Gerät inzwischen getauscht, ist es eine andere

alibi-cannot-ask = der Speicher des Geräts lässt sich nicht abfragen
alibi-recall-does-not-fit = Alibi-ID { $id } ist weder eine fehlende noch die erfasste Wägung
alibi-id-came = Alibi-ID { $id } kam

ledger-head-empty = die Datei ist leer
ledger-head-edited = die Datei ist nicht so, wie der Server sie geschrieben hat; eine unbearbeitete Kopie verwenden
ledger-head-wrong-signature = die Signatur ist falsch
ledger-head-unusable = kann den signierten Prüfpunkt { $path } nicht verwenden

ledger-earlier-write-failed = ein früherer Schreibvorgang ist fehlgeschlagen

ledger-no-random-numbers = das System liefert keine Zufallszahlen: { $cause }
ledger-key-unreadable = kann den Journalschlüssel { $path } nicht lesen; aus einer Sicherung zurückholen

ledger-period-unreadable = { $text } ist weder Datum noch Zeitpunkt; Beispiele: 2026-03-29, 2026-03-29T14:30 oder 2026-03-29T12:30:00Z
ledger-period-time-repeated = diese Uhrzeit gibt es an dem Tag zweimal; { $first } für die erste oder { $second } für die zweite angeben
ledger-period-backwards = der Zeitraum endet vor seinem Beginn; `from` und `to` tauschen

ledger-schema-object-removed = Jemand hat das Datenbankobjekt „{ $object }“ entfernt.
ledger-schema-object-altered = das Datenbankobjekt „{ $object }“ wurde verändert und zeigt die Datensätze vielleicht falsch
ledger-schema-object-foreign = jemand hat das Datenbankobjekt „{ $object }“ hinzugefügt, das Datensätze abweisen könnte; es löschen
ledger-schema-index-added = Jemand hat das Datenbankobjekt „{ $object }“ hinzugefügt.

ledger-settings-first-read = Einstellungen beim ersten Kontakt gelesen
ledger-settings-record-damaged = Die Einstellungen haben sich vielleicht geändert: Datensatz { $seq }, der sie enthielt, ist beschädigt
ledger-setting-changed = { $name } von { $old } auf { $new }
ledger-division-changed = { $change } in Einheiten der letzten Stelle, also von { $old } auf { $new }
ledger-too-many-words = nach höchstens { $most } Wörtern suchen
ledger-settings-changed = Einstellungen geändert: { $changes }

ledger-not-found = unter { $path } liegt kein Journal; data_dir prüfen oder den Server einmal starten
ledger-head-of-other-key = { $head } wurde nicht mit { $key } signiert
ledger-tail-cut-off = Datensatz { $missing } fehlt: die Datenbank endet bei Datensatz { $last }, signiert wurden aber { $signed }; ihr Ende wurde abgeschnitten, oder eine ältere Datenbank wurde zurückgespielt
ledger-not-the-signed-record = Datensatz { $seq } ist nicht der signierte
ledger-database-gone = das Journal in { $folder } ist nicht intakt: seine Datenbank { $file } fehlt. Sie zurückholen oder `stadera restore` ausführen, mit einer Sicherung oder ohne, um mit protokolliertem Verlust fortzufahren

ledger-records-whole = Die Datensätze { $first } bis { $last } von { $site } sind intakt.
ledger-record-number-taken = Datensatz { $seq } wurde eingefügt: seine Nummer ist schon vergeben
ledger-record-missing = Datensatz { $seq } fehlt: er wurde entfernt oder verschoben
ledger-record-changed = Datensatz { $seq } wurde geändert, verschoben oder eingefügt: er entspricht nicht dem, was dort geschrieben wurde
ledger-record-does-not-follow = Datensatz { $seq } folgt nicht auf Datensatz { $before }: einer von beiden wurde ersetzt
ledger-records-unreadable = Datensatz { $first } oder einer der folgenden bis { $last } ist nicht lesbar
ledger-record-before-first = Datensatz { $seq } wurde eingefügt: die Kette beginnt bei 1
ledger-index-damaged = die Suche findet vielleicht nicht jeden Datensatz: { $finding }
ledger-kept-head-foreign = der aufbewahrte Prüfpunkt wurde nicht mit dem Schlüssel dieses Journals signiert
ledger-was-restored = Das Journal wurde wiederhergestellt: Datensatz { $seq } nennt, was verloren ging.

ledger-weight-unknown = unbekanntes Gewicht

ledger-clock-went-back = Die Uhr des Servers ist um mindestens { $seconds } s zurückgesprungen

ledger-busy = zu viele Datensätze warten auf das Journal; gleich erneut versuchen
ledger-storage-failed = das Journal lässt sich nicht speichern ({ $cause }); freien Platz und Datenträger von data_dir prüfen
ledger-closed = das Journal ist geschlossen, weil der Server beendet wird

ledger-bundle-period-empty = in diesem Zeitraum wurde nichts erfasst; einen längeren wählen
ledger-bundle-edge-damaged = Datensatz { $seq } am Rand des Zeitraums fehlt oder ist beschädigt
ledger-bundle-known-damage = Datensatz { $seq } fehlt oder wurde geändert; `stadera verify` ausführen
ledger-bundle-not-one = das ist kein Prüfpaket, wie `stadera export --format bundle` es schreibt
ledger-bundle-newer-format = dieses Prüfpaket hat das Format { $format }; eine neuere Version von Stadera verwenden
ledger-bundle-first-line-changed = die erste Zeile des Prüfpakets wurde geändert
ledger-bundle-record-changed = Datensatz { $seq } fehlt oder wurde geändert
ledger-bundle-not-signed = auf Datensatz { $seq } folgt keine Signatur
ledger-bundle-wrong-signature = die Signatur passt nicht: Datensatz { $seq } und alle folgenden oder der Zeitraum des Prüfpakets wurden vielleicht umgeschrieben
ledger-bundle-text-added = nach der Signatur wurde etwas angefügt
ledger-bundle-ends-early = die Datei endet vorzeitig
ledger-bundle-line-changed = die Zeile ist nicht so, wie sie geschrieben wurde

ledger-command-requested = Befehl { $command } angefordert
ledger-idempotency-key-length = ein Idempotency-Key muss 1 bis { $most } Zeichen haben
ledger-not-a-command = Datensatz { $seq } ist kein Befehl
ledger-outcome-damaged = Datensatz { $seq } mit dem Ergebnis ist beschädigt; `stadera verify` ausführen

ledger-writer-crashed = der Schreib-Thread ist abgestürzt
ledger-database-shrank = die Datenbank endet bei Datensatz { $last }, geschrieben wurden aber { $written }
ledger-head-not-written = { $file } lässt sich nicht schreiben, daher bliebe ein Verlust der neuesten Datensätze unbemerkt: { $cause }

ledger-not-whole = das Journal in { $folder } ist nicht intakt: { $cause }. Die neuesten Dateien zurückholen oder `stadera restore` ausführen, um mit dem Rest und protokolliertem Verlust fortzufahren
ledger-thread-not-started = kann den Thread des Journals nicht starten
ledger-begins = Das Journal von { $site } beginnt
ledger-storage-hung = der Datenträger hing, und wartende Einträge sind vielleicht verloren
ledger-write-undone = ein Schreibvorgang wurde rückgängig gemacht

ledger-storage-recovered = Das Journal lässt sich wieder schreiben; die Störung bestand seit { $since }
ledger-reserve-too-small = zu viele Einträge warteten
ledger-reserve-partly-saved = nur { $saved } von { $all } wartenden Einträgen wurden in { $file } gesichert ({ $cause }); der nächste Start protokolliert den Verlust
ledger-reserve-not-written = verlorene Einträge: { $all }, davon Wägungen: { $weighings }; weder das Journal noch { $file } ließ sich schreiben ({ $cause })
ledger-reserve-damaged = { $file } ist beschädigt, daher sind die Einträge verloren, die beim letzten Beenden warteten

alibi-gap-of-other-memory = Lücke { $seq } liegt nicht im jetzigen Speicher des Geräts
alibi-memory-empty = Der Alibispeicher ist leer
alibi-empty-at-first-contact = Der Alibispeicher ist beim ersten Kontakt leer
alibi-shows-no-weighing = Das Gerät zeigt keine letzte Wägung: sein Alibispeicher ist leer, oder es war ausgeschaltet
alibi-unchanged-at-stop = Das Gerät zeigte bei der letzten Abfrage vor dem Beenden keine neue Wägung

ledger-void-needs-reason = den Grund für das Stornieren der Wägung angeben
ledger-not-a-weighing = Datensatz { $seq } ist keine Wägung
ledger-void-of-damaged = Datensatz { $seq } ist beschädigt und zählt ohnehin in keiner Summe
ledger-already-voided = Wägung { $seq } wurde bereits storniert, durch Datensatz { $earlier }
ledger-record-voided = Die Wägung in Datensatz { $seq } ist storniert: { $reason }
ledger-weighing-voided = Wägung { $seq } ist storniert: { $reason }

alibi-compared-weight = { $weight }
alibi-compared-weight-unknown = unbekannt
alibi-memory-replaced = { $sign } (nach ID { $id }), also wurde das Gerät oder sein Speicher getauscht: ID-Serie { $epoch } beginnt
alibi-memory-after-unknown = { $sign }, nachdem der letzte Speicher verlegt oder sein Datensatz beschädigt wurde: ID-Serie { $epoch } beginnt
alibi-memory-came-back = Diesen Alibispeicher hatte das Gerät schon früher, daher werden seine Wägungen bis ID { $id } nicht erneut erfasst: ID-Serie { $epoch } beginnt
alibi-memory-moved = Dieser Alibispeicher ist unter { $other } erfasst, daher werden seine Wägungen bis ID { $id } nicht erneut erfasst: ID-Serie { $epoch } beginnt
alibi-move-uncertain = { $moved }. Nur ein Gewicht ließ sich vergleichen: ist dies ein anderes Gerät, fehlen seine eigene Wägung mit ID { $id } und dem Gewicht von Datensatz { $seq } sowie alle früheren

ledger-setting-absent = (kein Wert)
ledger-weight-net = { $weight } { $unit }
ledger-weight-gross = { $weight } { $unit } brutto

ledger-kept-record-differs = Datensatz { $seq } ist nicht der, den der aufbewahrte Prüfpunkt nennt
ledger-kept-record-missing = Datensatz { $seq } fehlt, obwohl der aufbewahrte Prüfpunkt ihn nennt
ledger-finding-with-note = { $finding }. { $note }

ledger-bundle-covers = Es umfasst die Zeit von { $from } bis { $to }.
ledger-bundle-covers-from = Es umfasst die Zeit von { $from } bis zum Export.
ledger-bundle-covers-to = Es umfasst die Zeit vom Beginn bis { $to }.
ledger-bundle-covers-all = Es umfasst die Zeit vom Beginn bis zum Export.

ledger-command-unnamed = ohne Namen
ledger-command-done = Befehl { $command } ausgeführt
ledger-command-refused = Befehl { $command } abgelehnt
ledger-command-failed = Befehl { $command } fehlgeschlagen
ledger-command-unknown = Befehl { $command } mit unbekanntem Ergebnis
ledger-outcome-with-reason = { $outcome }: { $reason }

ledger-reserve-all-kept = Der Server wurde beendet, während das Speichern seit { $since } gestört war; alle wartenden Einträge ({ $count }) blieben erhalten
ledger-reserve-some-lost = Der Server wurde beendet, während das Speichern seit { $since } gestört war; verlorene Einträge: { $count }, davon Wägungen: mindestens { $weighings }

ledger-reference-is-one-line = die Referenz muss eine Zeile mit höchstens { $most } Zeichen sein
ledger-reason-is-one-line = der Grund muss eine Zeile mit höchstens { $most } Zeichen sein
