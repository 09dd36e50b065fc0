## The one-file page that checks a bundle with no server. Its script fills the arguments, so none may choose a plural.

verifier-title = Prüfprogramm für Prüfpakete
verifier-about = Prüft ein signiertes Paket von Wägedatensätzen auf diesem Computer. Es braucht kein Netzwerk und sendet nichts.
verifier-needs-javascript = Diese Seite braucht JavaScript. JavaScript zulassen oder <code>stadera verify --bundle FILE</code> ausführen.
verifier-choose-bundle = Prüfpaket (Datei wählen oder auf diese Seite ziehen)
verifier-held-fingerprint = Der Fingerabdruck des Schlüssels, den Sie am Standort notiert haben
verifier-checking = Datensätze werden geprüft
verifier-the-bundle = Das Prüfpaket
verifier-file = Datei
verifier-weighings = Wägungen
verifier-voids = Stornierte Wägungen
verifier-gaps = Erfasste Lücken
verifier-last-record-written = Letzter Datensatz geschrieben
verifier-last-hash = Letzter Hash
verifier-checked-at = Geprüft am
verifier-from-the-start = Erster Datensatz
verifier-to-the-export = Zeitpunkt des Exports

## The verdicts, each with its explanation.

verifier-whole = Intakt und mit dem bei Ihnen hinterlegten Schlüssel signiert
verifier-same-key = Kein Datensatz wurde geändert, entfernt, hinzugefügt oder verschoben, seit der Standort dieses Prüfpaket signiert hat.
verifier-whole-unknown-key = Intakt, aber der Schlüssel wurde nicht verglichen
verifier-compare-fingerprint = Die Datensätze passen zu ihrer Signatur, aber jeder kann ein Prüfpaket signieren. Geben Sie den bei Ihnen hinterlegten Fingerabdruck ein.
verifier-other-key = Mit einem anderen Schlüssel signiert
verifier-other-key-reason = Der Fingerabdruck unten ist nicht der eingegebene. Das Prüfpaket stammt von einem anderen Server oder wurde umgeschrieben und neu signiert.
verifier-no-fingerprint = Die Eingabe ist kein Fingerabdruck
verifier-no-fingerprint-reason = Ein Fingerabdruck hat 64 Zeichen, von 0 bis 9 und a bis f. Leerzeichen, Doppelpunkte und Bindestriche dazwischen stören nicht.
verifier-not-checked = Nicht geprüft
verifier-unreadable = Der Browser konnte die Datei nicht lesen. Die Datei auf diesen Computer kopieren und erneut wählen. ({ $cause })
verifier-not-whole = Nicht intakt: Verlassen Sie sich nicht auf diese Datei

## The search.

verifier-find-a-weighing = Wägung suchen
verifier-gross = Brutto
verifier-tare = Tara
verifier-net = Netto
verifier-void = Storniert
verifier-voided = Ja, von { $actor } in Datensatz { $seq }: { $entry }
verifier-not-voided = Wägung in diesem Prüfpaket nicht storniert
verifier-no-id = Eine Alibi-ID ist eine ganze Zahl. Nur ihre Ziffern eingeben.
verifier-not-found = Keine Wägung in diesem Prüfpaket hat die Alibi-ID { $id }.
verifier-in-gap = Der Server hat die Alibi-ID { $id } von { $instrument } nie erhalten: Datensatz { $seq } vermerkt sie als fehlend.

## Where the verifier is offered.

verifier-download = Prüfprogramm herunterladen
verifier-offer = Das Prüfprogramm leistet dasselbe im Browser, ohne Installation. Es ist eine einzige Datei und arbeitet offline.
verifier-saved = Um das Prüfpaket im Browser zu prüfen, { $file } öffnen
verifier-not-saved = Das Prüfpaket ist intakt, aber das Prüfprogramm ließ sich nicht als { $file } speichern: { $cause }
