## templates/live/alarms.html

page-alarms-all-about = Alle unquittierten Alarme auf dieser Seite.
page-alarms-none-advice = Kein Alarm ist aktiv, zurückgestellt oder unquittiert.
page-alarms-none = Alles in Ordnung
page-alarms-comment = Kommentar für das Audit-Log
page-alarms-shelved-until = bis <time>{ $time }</time>
page-alarms-acknowledged-by = von { $actor }
page-alarms-raised-often = vor { $age }, { $count }-mal
page-alarms-raised = vor { $age }
page-alarms-subject-and-kind = { $subject }: { $kind }
page-alarms-acknowledge-all = Alle quittieren
page-alarms-acknowledge = Quittieren
page-alarms-unshelve = Wieder aktivieren
page-alarms-shelve = Zurückstellen
page-alarms-latest-changes = Letzte Änderungen
page-alarms-bring-it-back-after = Wieder aktivieren nach
page-alarms-15-minutes = 15 Minuten
page-alarms-1-hour = 1 Stunde
page-alarms-8-hours = 8 Stunden
page-alarms-24-hours = 24 Stunden
page-alarms-alarms = Alarme
page-alarms-time = Zeit
page-alarms-change = Änderung
page-alarms-alarm = Alarm
page-alarms-where = Ort
page-alarms-detail = Details

## web/alarms/mod.rs

page-alarms-server = Server
page-alarms-nothing-done = Nichts wurde ausgeführt: Der Alarm ist seit der Anzeige gegangen oder erneut gekommen.
page-alarms-one-done =
    { $verb ->
        [shelve] Zurückgestellt: { $alarm }.
        [unshelve] Wieder aktiviert: { $alarm }.
       *[acknowledge] Quittiert: { $alarm }.
    }
page-alarms-many-done =
    { $verb ->
        [shelve] { $count } Alarme zurückgestellt.
        [unshelve] { $count } Alarme wieder aktiviert.
       *[acknowledge] { $count } Alarme quittiert.
    }
