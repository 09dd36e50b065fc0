## templates/base.html

page-language = de
page-role =
    { $role ->
        [viewer] Betrachter
        [operator] Wäger
        [auditor] Prüfer
        [supervisor] Schichtleiter
        [admin] Administrator
       *[other] { $role }
    }
page-state =
    { $state ->
        [ok] ok
        [overload] Überlast
        [underload] Unterlast
        [fault] Störung
        [uncalibrated] nicht justiert
        [stale] veraltet
        [offline] offline
       *[other] { $state }
    }
page-quantity =
    { $quantity ->
        [net] netto
        [gross] brutto
       *[other] { $quantity }
    }
page-simulated = <strong>Demo.</strong> Diese Anlage ist simuliert: Kein Wert stammt von einem echten Gerät.
page-connection-lost = Keine Verbindung zum Server. Nichts auf dieser Seite ist aktuell. Bleibt das so, die Seite neu laden: Ihre Sitzung ist vielleicht abgelaufen.
page-not-live = Ohne JavaScript wird diese Seite nicht aktualisiert. Stand der Anlage: { $time }.
page-time-zone = Zeitzone: { $zone }
page-sections = Navigation
page-menu = Menü
page-job-watch = Überwachen
page-job-weigh = Wiegen
page-job-audit = Prüfen
page-job-set-up = Einrichten
page-as-recorded = Wie erfasst:
page-skip-to-the-content = Zum Inhalt springen
page-sign-out = Abmelden
page-choose-language = Sprache
page-light-or-dark = Hell oder dunkel

## Words that many pages share

page-sign-in = Anmelden
page-cancel = Abbrechen
page-pages = Seiten
page-pages-of = Seiten von { $list }
page-range = { $first } bis { $last } von { $total }
page-previous = Vorige Seite
page-next = Nächste Seite
page-find = Name oder ID
page-damaged = Beschädigt
page-instrument = Gerät
page-alibi-id = Alibi-ID
page-not-for-trade = Nicht eichfähig
page-earlier = Früher
page-later = Später
page-csv = CSV
page-csv-decimal-comma = CSV, Dezimalkomma
page-export = Export

## templates/ui.html

page-sentence = { SENTENCE($reason) }
page-print = Drucken

## templates/problem.html

page-problem-go-to-the-overview = Zur Übersicht

## web/layout/format.rs

page-state-overload = Überlast
page-state-underload = Unterlast
page-state-fault = Störung
page-state-uncalibrated = Nicht justiert
page-state-stale = Kein aktueller Wert
page-state-offline = Offline
page-weekday =
    { $day ->
        [1] Montag
        [2] Dienstag
        [3] Mittwoch
        [4] Donnerstag
        [5] Freitag
        [6] Samstag
       *[7] Sonntag
    }
page-month =
    { $month ->
        [1] Januar
        [2] Februar
        [3] März
        [4] April
        [5] Mai
        [6] Juni
        [7] Juli
        [8] August
        [9] September
        [10] Oktober
        [11] November
       *[12] Dezember
    }

## web/layout/mod.rs

page-section-overview = Übersicht
page-section-alarms = Alarme
page-section-cranes = Krane
page-section-weighings = Wägungen
page-section-totals = Summen
page-section-audit = Audit-Log
page-section-integrity = Datensätze prüfen
page-section-buses = Busse
page-section-users = Benutzer
page-section-backups = Sicherungen
page-section-bench = Simulator
page-badge-no-alarms = Keine Alarme
page-badge-unseen =
    { $count ->
        [one] 1 Alarm zu quittieren
       *[other] { $count } Alarme zu quittieren
    }
page-badge-active =
    { $count ->
        [one] 1 Alarm
       *[other] { $count } Alarme
    }
page-badge-active-and-unseen = { $active } aktiv · { $unacknowledged } zu quittieren

## web/live/commands.rs

page-outcome = { $outcome }.

## web/live/instrument.rs

page-setpoint = Sollwert { $number }

## web/problem_page.rs

page-problem-title =
    { $status ->
        [400] Ungültige Anfrage
        [401] Nicht angemeldet
        [403] Keine Berechtigung
        [404] Nicht gefunden
        [405] Methode nicht erlaubt
        [408] Zeitüberschreitung der Anfrage
        [409] Konflikt
        [413] Anfrage zu groß
        [422] Eingabe nicht verarbeitbar
        [429] Zu viele Anfragen
        [503] Dienst nicht verfügbar
        [504] Keine rechtzeitige Antwort
       *[other] { $english }
    }

## web/trends/chart.rs

page-quantity-in-unit = { $value } { $unit }
