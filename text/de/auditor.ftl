## The auditor's report for a period, and what it shares with the verifier.

auditor-record = Datensatz
auditor-recorded = Erfasst
auditor-first-to-last = { $first } bis { $last }
auditor-what-is-proved = Eine bestandene Prüfung zeigt, dass die Datensätze so vorliegen, wie der Server sie geschrieben hat. Sie zeigt nicht, dass eine Waage richtig gewogen hat. Die Datensätze von Stadera sind kein zugelassener Alibispeicher.
auditor-plain-csv = Einfache CSV
auditor-plain-csv-decimal-comma = Einfache CSV, Dezimalkomma
auditor-plain-is-weighings = eine einfache CSV-Datei enthält nur Wägungen; für andere Datensätze --format csv verwenden
auditor-period-too-long = dieser Zeitraum hat mehr als { $most } Datensätze; einen kürzeren wählen
auditor-too-many-reports = es werden gerade mehrere Berichte erstellt; gleich erneut versuchen

auditor-report = Prüfbericht
auditor-report-about = Prüfergebnis, Lücken, Stornos, geänderte Einstellungen und Waagenkontrollen eines Zeitraums, druckfertig.
auditor-show-the-report = Bericht anzeigen
auditor-verification = Prüfung
auditor-period-whole = Für diesen Bericht wurde jeder Datensatz des Zeitraums geprüft, und alle sind intakt.
auditor-period-not-whole = { $count ->
    [one] Datensatz { $seq }, im Zeitraum oder daran angrenzend, ist beschädigt oder fehlt. Die folgenden Listen können unvollständig sein.
   *[other] { $count } Datensätze im Zeitraum oder daran angrenzend sind beschädigt oder fehlen, ab Datensatz { $seq }. Die folgenden Listen können unvollständig sein.
}
auditor-period-empty = In diesem Zeitraum wurde nichts erfasst.
auditor-period-begins = Beginn des Zeitraums
auditor-period-ends = Ende des Zeitraums
auditor-whole-ledger-last-verified = Letzte Prüfung aller Datensätze
auditor-not-on-record = Nicht verzeichnet
auditor-weighings = Erfasste Wägungen
auditor-with-an-alibi-id = Mit Alibi-ID
auditor-gaps = Lücken in den Alibi-IDs
auditor-now = Aktueller Stand
auditor-still-missing = { $count ->
    [one] { $count } ID fehlt noch
   *[other] { $count } IDs fehlen noch
}
auditor-gap-filled = Aus dem Speicher des Geräts ergänzt
auditor-voids = Stornos
auditor-changes = Geänderte Einstellungen
auditor-status-today = Status heute
auditor-events = Weitere Ereignisse, die die Datensätze betreffen
auditor-entry = Eintrag
auditor-none-in-the-period = Keine in diesem Zeitraum.
auditor-list-is-cut = Nur die ersten { $shown } von { $all } sind aufgeführt. Für die übrigen einen kürzeren Zeitraum wählen.
auditor-report-method = Diesen Bericht hat der Server erstellt. Um ihn unabhängig vom Server zu kontrollieren, das mit ihm heruntergeladene Prüfpaket prüfen und den letzten Hash vergleichen.
auditor-auditor = Prüfer
