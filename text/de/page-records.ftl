## templates/records/parts.html

page-search-damage =
    { $count ->
        [one] { $count } Datensatz ist beschädigt oder fehlt, daher findet die Suche vielleicht nicht alles: siehe <a>Datensätze prüfen</a>.
       *[other] { $count } Datensätze sind beschädigt oder fehlen, daher findet die Suche vielleicht nicht alles: siehe <a>Datensätze prüfen</a>.
    }
page-search-from = Von
page-search-to = Bis
page-search-search = Suchen
page-search-clear = Zurücksetzen
page-search-json-lines = JSON Lines
page-search-newest = Neueste
page-search-older = Ältere

## templates/records/weighings.html

page-weighings-about = Neueste zuerst. Jeder Datensatz wird beim Anzeigen geprüft.
page-weighings-missing =
    { $count ->
        [one] { $count } Alibi-ID fehlt in den Datensätzen: siehe <a>offene Lücken</a>.
       *[other] { $count } Alibi-IDs fehlen in den Datensätzen: siehe <a>offene Lücken</a>.
    }
page-weighings-commanded-by = von { $actor }
page-weighings-none-advice = Sie erscheinen hier, sobald an einem Gerät oder über seine Seite gewogen wird.
page-weighings-none = Noch keine Wägungen.
page-weighings-no-match-advice = Einen Filter löschen oder den Zeitraum erweitern.
page-weighings-no-match = Keine passende Wägung.
page-weighings-reference = Referenz
page-weighings-weighings = Wägungen
page-weighings-kind = Art
page-weighings-any = Alle
page-weighings-alibi = Alibi
page-weighings-process = Prozess
page-weighings-dates-by = Datum nach
page-weighings-time-recorded = Erfassungszeit
page-weighings-time-made = Wägezeit
page-weighings-recorded = Erfasst
page-weighings-net = Netto
page-weighings-gross = Brutto
page-weighings-tare = Tara
page-weighings-notes = Hinweise
page-weighings-void = Storniert
page-weighings-its-void-is-damaged = Storno beschädigt
page-weighings-recalled-from-memory = aus dem Speicher nachgelesen

## templates/records/audit.html

page-audit-about = Wer was getan und was der Server festgestellt hat. Neueste zuerst.
page-audit-no-match-advice = Einen Filter löschen oder den Zeitraum erweitern.
page-audit-no-match = Kein passender Eintrag.
page-audit-who = Wer
page-audit-audit-entries = Audit-Einträge
page-audit-audit-log = Audit-Log
page-audit-action = Aktion
page-audit-recorded = Erfasst
page-audit-what-happened = Ereignis

## templates/records/record.html

page-record-link = Datensatz { $seq }
page-record-title = Datensatz { $seq }
page-record-damaged-advice = <strong>Dieser Datensatz ist beschädigt und darf nicht verwendet werden.</strong> Die Datenbank enthält nicht, was der Server geschrieben hat. <a>Die Datensätze prüfen</a> und mit einer Sicherung vergleichen.
page-record-gap-ids = IDs { $first } bis { $last } der ID-Serie { $epoch }
page-record-see-open-gaps = siehe <a>offene Lücken</a>
page-record-settings-damaged = Der Datensatz dieser Einstellungen ist beschädigt.
page-record-void-question = Die Wägung bleibt mit Ihrem Namen und dem Grund gespeichert und fällt aus den Summen heraus. Das lässt sich nicht rückgängig machen.
page-record-refers-to = Bezieht sich auf
page-record-void = Stornieren
page-record-not-known = unbekannt
page-record-compare-with-the-instrument = Mit dem Gerät vergleichen
page-record-gap-in-the-alibi-ids = Lücke in den Alibi-IDs
page-record-never-seen = Nie empfangen
page-record-made-after = Gewogen nach
page-record-made-by = Gewogen spätestens
page-record-follows = Folgt auf
page-record-still-missing = Fehlt noch
page-record-audit-entry = Audit-Eintrag
page-record-who = Wer
page-record-action = Aktion
page-record-idempotency-key = Idempotenzschlüssel
page-record-in-the-ledger = Nachweis
page-record-site = Standort
page-record-record = Datensatz
page-record-recorded = Erfasst
page-record-check = Prüfung
page-record-intact = Intakt
page-record-settings-in-force = Geltende Einstellungen
page-record-later-entries = Spätere Einträge
page-record-void-this-weighing = Diese Wägung stornieren
page-record-reason = Grund

## templates/records/ticket.html

page-ticket-simulated = Simuliert: Es wurde keine echte Last gewogen.
page-ticket-no-weight = Das Gerät hat weder Netto- noch Bruttogewicht gesendet.
page-ticket-epoch = in ID-Serie { $epoch }
page-ticket-weighed-between = zwischen { $earliest } und { $latest }
page-ticket-weighed-by = spätestens { $latest }
page-ticket-commanded-by = ausgelöst von { $actor }
page-ticket-recalled = aus dem Speicher des Geräts nachgelesen
page-ticket-not-compared = noch nicht mit dem Gerät verglichen
page-ticket-gross = Brutto
page-ticket-tare = Tara
page-ticket-command = Befehl
page-ticket-fills-the-gap = Schließt die Lücke
page-ticket-settings = Einstellungen
page-ticket-alibi-weighing = Alibiwägung
page-ticket-process-weighing = Prozesswägung
page-ticket-reference = Referenz
page-ticket-weighed = Gewogen
page-ticket-undated = Undatiert
page-ticket-origin = Herkunft
page-ticket-made-at-the-instrument = am Gerät ausgelöst
page-ticket-captured-by-the-server = vom Server erfasst
page-ticket-comparison = Vergleich

## templates/records/totals.html

page-totals-about = Nach dem Zeitpunkt der Wägung. Stornierte und beschädigte zählen nicht mit.
page-totals-span-name =
    { $span ->
        [shift] Schicht
        [month] Monat
       *[day] Tag
    }
page-totals-up-to = Bis { $time }
page-totals-damage = Datensätze zu diesen Summen sind beschädigt oder fehlen, daher können die Summen falsch sein: siehe <a>Datensätze prüfen</a>.
page-totals-of = Summen für { $period }
page-totals-undated-sum =
    { $count ->
        [one] { $sum } <muted>{ $unit }</muted> aus { $count } Wägung
       *[other] { $sum } <muted>{ $unit }</muted> aus { $count } Wägungen
    }
page-totals-undated-count =
    { $count ->
        [one] { $count } Wägung
       *[other] { $count } Wägungen
    }
page-totals-damaged = { $count } beschädigt
page-totals-missing = { $count } fehlend
page-totals-void = { $count } storniert
page-totals-undated-meaning = Eine undatierte Wägung kann in diesem Zeitraum oder außerhalb liegen, etwa wenn der Server das Gerät gerade nicht überwachte.
page-totals-no-shifts-advice = In der Anlagendatei unter [server] den Beginn jeder Schicht eintragen: shifts = ["06:00", "14:00", "22:00"]
page-totals-no-shifts = Es sind keine Schichten festgelegt.
page-totals-span = Zeitraum
page-totals-totals = Summen
page-totals-date = Datum
page-totals-show = Anzeigen
page-totals-no-weighings = Keine Wägungen.
page-totals-total = Summe
page-totals-weighings = Wägungen
page-totals-kind = Art
page-totals-undated-not-in-the-total = Undatiert, nicht in der Summe
page-totals-left-out = Nicht gezählt
page-totals-instrument-not-known = Gerät unbekannt
page-totals-not-known = unbekannt
page-totals-alibi = Alibi

## templates/records/integrity.html

page-integrity-untrusted = Der Inhalt ist nicht verlässlich.
page-integrity-about = Wägungen, Lücken und Audit-Einträge werden der Reihe nach signiert, sodass jede Änderung und jeder Verlust auffällt. Ein Prüfpaket, also eine signierte Kopie, lässt sich anderswo prüfen, ohne diesem Server vertrauen zu müssen.
page-integrity-damage-from =
    { $count ->
        [one] { $count } Datensatz ist beschädigt oder fehlt: <a>Datensatz { $seq }</a>. Mit einer Sicherung vergleichen.
       *[other] { $count } Datensätze sind beschädigt oder fehlen, zuerst <a>Datensatz { $seq }</a>. Mit einer Sicherung vergleichen.
    }
page-integrity-damage =
    { $count ->
        [one] { $count } Datensatz ist beschädigt oder fehlt. Mit einer Sicherung vergleichen.
       *[other] { $count } Datensätze sind beschädigt oder fehlen. Mit einer Sicherung vergleichen.
    }
page-integrity-head-record = Datensatz { $seq }
page-integrity-progress = { $done } von { $all } Datensätzen geprüft
page-integrity-verified-by = von { $actor }
page-integrity-bundle-about = Die Datensätze eines Zeitraums oder alle. <code>stadera verify --bundle FILE --fingerprint HEX</code> prüft das Paket ohne Server, anhand des bei Ihnen hinterlegten Fingerabdrucks.
page-integrity-no-intact-gaps = Keine unter den intakten Datensätzen.
page-integrity-no-gaps = Keine: Es fehlt keine Alibi-ID.
page-integrity-no-changes = Keine seit dem ersten Auslesen der Geräte.
page-integrity-made-between = zwischen { $earliest } und { $latest }
page-integrity-made-by = spätestens { $latest }
page-integrity-missing-alibi-ids = Fehlende Alibi-IDs
page-integrity-latest-parameter-changes = Letzte Parameteränderungen
page-integrity-software-of-the-instruments = Software der Geräte
page-integrity-integrity = Datensätze prüfen
page-integrity-the-chain = Die signierten Datensätze
page-integrity-site = Standort
page-integrity-records = Datensätze
page-integrity-signed-head = Signierter Prüfpunkt
page-integrity-broken = Unterbrochen
page-integrity-key-fingerprint = Schlüssel-Fingerabdruck
page-integrity-last-restore = Letzte Wiederherstellung
page-integrity-restored = Wiederhergestellt
page-integrity-last-verification = Letzte Prüfung
page-integrity-running = Läuft
page-integrity-checking-the-indexes = Indizes werden geprüft
page-integrity-whole = Nichts geändert oder verloren
page-integrity-not-whole = Geändert oder unvollständig
page-integrity-never-from-this-page = noch nie über diese Seite
page-integrity-verify-now = Jetzt prüfen
page-integrity-download-the-signed-head = Signierten Prüfpunkt herunterladen
page-integrity-signed-bundle = Signiertes Prüfpaket
page-integrity-from = Von
page-integrity-to = Bis
page-integrity-download-bundle = Prüfpaket herunterladen
page-integrity-open-gaps = Offene Lücken
page-integrity-first-id = Erste ID
page-integrity-last-id = Letzte ID
page-integrity-epoch = ID-Serie
page-integrity-made = Gewogen
page-integrity-noticed = Festgestellt
page-integrity-older-gaps = Ältere Lücken
page-integrity-parameter-changes = Parameteränderungen
page-integrity-who = Wer
page-integrity-change = Änderung
page-integrity-found-at-the-unit = am Gerät festgestellt
page-integrity-all-parameter-changes = Alle Parameteränderungen
page-integrity-software-identity = Software-Identifikation
page-integrity-server = Server
page-integrity-its-sha-256 = SHA-256
page-integrity-software = Software
page-integrity-event-counter = Ereigniszähler
page-integrity-settings-unchanged-since = Einstellungen unverändert seit

## web/records/download.rs

page-integrity-no-bundle = Es wurde kein Prüfpaket erstellt. { SENTENCE($reason) }

## web/records/integrity.rs

page-integrity-verification-running = Die Prüfung läuft. Das Ergebnis erscheint hier und im Audit-Log.

## web/records/lists.rs

page-weighings-undated = Undatiert
page-weighings-other-period = In anderem Zeitraum gewogen

## web/records/record.rs

page-record-voided = Die Wägung bleibt gespeichert und zählt nicht mehr in den Summen.

## web/records/totals.rs

page-totals-day = { $weekday }, { $date }
page-totals-shift = { $weekday }, { $date }, { $start } bis { $end }
page-totals-month = { $month } { $year }
page-totals-not-begun = Der Zeitraum hat noch nicht begonnen.
