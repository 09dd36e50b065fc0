## templates/live/alarms.html

page-alarms-active = Noch aktiv
page-alarms-cleared = Nicht mehr aktiv

## templates/alarms/history.html and parts.html

page-history-title = Alarmverlauf
page-history-about = Wann Alarme ausgelöst, beendet, quittiert oder zurückgestellt wurden. Jede Zeitangabe führt zum Trend an dieser Stelle.
page-history-present-alarms = Aktuelle Alarme
page-history-all = Alle
page-history-priority = Priorität
page-history-medium-and-high = Mittel und hoch
page-history-most-frequent = Am häufigsten
page-history-raised-in-all = Die passenden Alarme wurden insgesamt { $count }-mal ausgelöst. Ein flatternder Alarm braucht ein Totband oder eine Verzögerung.
page-history-times = Anzahl
page-history-share = Anteil
page-history-last = Zuletzt ausgelöst
page-history-show-trend = Trend zu diesem Zeitpunkt anzeigen
page-history-no-match = Kein passender Alarm.
page-history-no-match-advice = Den Zeitraum erweitern oder einen Filter löschen.

## templates/alarms/notifications.html

page-notify-title = Benachrichtigungen
page-notify-about = Wer von Alarmen erfährt und ob die Nachrichten ankommen.
page-notify-simulated = Die Demo sendet nichts. Jeder Kanal zeigt die Nachrichten, die er gesendet hätte.
page-notify-failing = Gestört
page-notify-last-accepted = Funktioniert
page-notify-untried = Noch nicht benutzt
page-notify-send-test = Test senden
page-notify-goes-to = Empfänger
page-notify-webhook = Ein Webhook. Seine Adresse ist geheim und wird nicht angezeigt.
page-notify-sends = Sendet
page-notify-waiting = Wartend
page-notify-last-sent = Zuletzt gesendet
page-notify-nobody-is-told = Niemand wird bei Alarmen benachrichtigt
page-notify-how-to-add = Einen Kanal in die Anlagendatei eintragen und sie neu laden. Für E-Mail <code>mail</code> statt <code>webhook</code> schreiben und <code>[smtp]</code> ergänzen.
page-notify-priorities =
    { $least ->
        [high] Alarme hoher Priorität.
        [medium] Alarme mittlerer und hoher Priorität.
       *[low] Alarme jeder Priorität.
    }
page-notify-areas = Nur aus: { $areas }.
page-notify-hours = Nur zu diesen Zeiten: { $times }.
page-notify-escalation = Nur wenn sie { $wait } lang niemand quittiert hat.
page-notify-cleared = Auch wenn sie enden.
page-notify-acknowledged = Auch wenn sie quittiert werden.
page-notify-shift-report = Den Bericht jeder Schicht bei Schichtende.
page-notify-test-accepted = Der Empfänger von Kanal { $id } hat den Test angenommen. Prüfen Sie, ob er bei den Lesern angekommen ist.
page-notify-test-simulated = Der Test steht unten in der Liste. Die Demo hat ihn nicht gesendet.

## templates/shift.html

page-shift-title = Schichtbericht
page-shift-running = Läuft noch: Stand { $time }
page-shift-at = Schicht zum Zeitpunkt
page-shift-whole-days = Es sind keine Schichten festgelegt, daher umfasst jeder Bericht einen Tag.
page-shift-remarks = Bemerkungen
page-shift-overloads = Überlasten
page-shift-lasted = Alarmdauer
page-shift-in-all = Insgesamt
page-shift-no-contact-lost = Bei keinem Gerät wurde ein Verbindungsverlust festgestellt.
