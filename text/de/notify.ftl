## config/notify.rs, smtp.rs, hours.rs and secret.rs

notify-form-webhook = eine Adresse in Anführungszeichen, die mit https:// oder http:// beginnt
notify-form-variable = der Name einer Umgebungsvariablen in Anführungszeichen, etwa "CHAT_WEBHOOK"
notify-form-recipients = eine Liste von E-Mail-Adressen, jede in eigenen Anführungszeichen, etwa ["shift@example.com"]
notify-form-sender = eine E-Mail-Adresse in Anführungszeichen, etwa "scales@example.com" oder "Waagen <scales@example.com>"
notify-form-host = Hostname oder IP-Adresse in Anführungszeichen, etwa "mail.example.com"; der Port gehört in `port`
notify-form-topics = eine Liste aus "raised", "cleared", "acknowledged" und "shift-report"
notify-form-areas = ein Bereich in Anführungszeichen oder eine Liste von Bereichen
notify-form-hours = zwei verschiedene Uhrzeiten in Anführungszeichen, etwa "22:00-06:00", oder eine Liste davon
notify-form-days = eine Liste aus "mon", "tue", "wed", "thu", "fri", "sat" und "sun"
notify-form-pages-url = die Adresse der Seiten in Anführungszeichen, etwa "https://scales.example.com"
notify-too-many-channels = es gibt mehr als { $most } [[notify]]-Tabellen
notify-join-channels = einem Kanal mehrere Adressen oder Bereiche geben
notify-id-twice = zwei Kanäle haben die ID "{ $id }"
notify-no-target = dieses [[notify]] hat kein Ziel
notify-add-target = webhook = "https://…" oder mail = ["shift@example.com"] ergänzen
notify-two-targets = dieses [[notify]] hat sowohl `{ $first }` als auch `{ $second }`
notify-one-table-each = für jedes ein eigenes [[notify]] anlegen
notify-too-many-recipients = ein Kanal kann höchstens { $most } Adressen haben
notify-use-mailing-list = an einen Verteiler senden
notify-mail-needs-smtp = E-Mails brauchen einen Server für den Versand
notify-add-smtp = eine Tabelle [smtp] mit `host` und `from` ergänzen
notify-smtp-unused = kein Kanal sendet E-Mails, daher hat [smtp] keine Wirkung
notify-add-mail-channel = ein [[notify]] mit `mail` ergänzen oder die Tabelle entfernen
notify-ca-file-for-webhooks = `ca_file` hat bei einem E-Mail-Kanal keine Wirkung
notify-move-to-smtp = die Zeile nach [smtp] verschieben
notify-end-without-start = ein Kanal erfährt vom Ende oder der Quittierung eines Alarms nur, wenn ihm auch der Alarm gemeldet wurde
notify-add-raised = "raised" in die Liste aufnehmen
notify-only-reports = dieser Kanal sendet nur den Schichtbericht, und der wird nie gefiltert
notify-area-unknown = kein Gerät und kein Addierer liegt im Bereich "{ $area }", daher erhält dieser Kanal von dort nichts
notify-write-known-area = ihn so schreiben wie bei den Geräten unter `area`
notify-not-a-web-address = die Adresse des Webhooks beginnt nicht mit https:// oder http://
notify-give-webhook-address = die vollständige Adresse in die erste Zeile der Datei oder in die Umgebung des Servers eintragen
notify-secret-unreadable = { $path } ist nicht lesbar: { $cause }
notify-variable-unset = die Umgebungsvariable { $name } ist nicht gesetzt
notify-password-in-the-clear = mit tls = "none" ginge das Passwort unverschlüsselt über das Netz
notify-key-needs-tls = `{ $key }` hat mit tls = "none" keine Wirkung
notify-use-tls = tls = "starttls" oder tls = "implicit" eintragen

## Why a channel fails

notify-no-answer = der Empfänger hat nicht innerhalb von { $seconds } s geantwortet; prüfen, ob er läuft und die Firewall ihn durchlässt
notify-host-not-found = der Hostname des Webhooks ist unbekannt; seine Adresse und das DNS dieses Rechners prüfen
notify-connection-failed = der Webhook ist nicht erreichbar ({ $cause }); prüfen, ob die Adresse stimmt und der Empfänger läuft
notify-proxy-failed = der in der Umgebung genannte Proxy leitet die Anfrage nicht weiter; HTTPS_PROXY und NO_PROXY prüfen
notify-tls-failed = es kam keine sichere Verbindung zustande; prüfen, ob der Port des Webhooks HTTPS spricht und sein Zertifikat stimmt
notify-no-authority = dieser Rechner vertraut keiner Zertifizierungsstelle; die des Webhooks als PEM-Datei in `ca_file` angeben
notify-not-http = die Antwort des Empfängers ist kein HTTP; den Port des Webhooks prüfen und ob er http oder https erwartet
notify-redirected = der Empfänger leitet auf eine andere Adresse um (HTTP { $status }); diese Adresse für den Webhook eintragen
notify-address-refused = der Empfänger akzeptiert die Adresse des Webhooks nicht (HTTP { $status }); sie ist vielleicht vertippt oder widerrufen
notify-http-status = der Empfänger hat mit HTTP { $status } geantwortet; in seinem Log nachsehen
notify-mail-server-unreachable = der Austausch mit dem Mailserver ist fehlgeschlagen ({ $cause }); `host`, `port` und `tls` unter [smtp] prüfen
notify-no-starttls = der Mailserver bietet kein STARTTLS an; einen Port mit STARTTLS verwenden oder für ein vertrauenswürdiges Relay tls = "none" eintragen
notify-sign-in-refused = der Mailserver hat die Anmeldung abgelehnt ({ $code }); `username`, das Passwort und `tls` unter [smtp] prüfen
notify-mail-refused = der Mailserver hat die E-Mail abgelehnt: { $code } { $said }
notify-recipients-refused = die letzte E-Mail ging an die anderen, aber nicht an { $addresses }: { $cause }
notify-cannot-save = notify.db lässt sich nicht schreiben ({ $cause }), daher gingen wartende Nachrichten bei einem Neustart verloren
notify-file-unreadable = notify.db war nicht lesbar ({ $cause }), daher sind wartende Benachrichtigungen verloren. Die Datei bleibt als { $kept } erhalten.

## service/notifications.rs, and the audit log

alarm-kind-notify = Benachrichtigungen gestört
notify-subject = Kanal { $id }
notify-no-such-channel = es gibt keinen Kanal "{ $id }"
notify-channel-busy = Kanal { $id } ist ausgelastet; gleich erneut versuchen
notify-test-delivered = Ein Test von Kanal { $id } wurde zugestellt
notify-test-failed = Der Test von Kanal { $id } ist fehlgeschlagen: { $cause }
notify-channel-failed = Kanal { $id } ist gestört: { $cause }
notify-channel-recovered = Kanal { $id } funktioniert wieder
notify-sent = Über Kanal { $id } gesendet: { $headline }
notify-removed-with-queue =
    { $count ->
        [one] Kanal { $id } wurde entfernt, und seine wartende Benachrichtigung wird verworfen
       *[other] Kanal { $id } wurde entfernt, und seine { $count } wartenden Benachrichtigungen werden verworfen
    }

## What is sent

notify-raised = Alarm: { $title } · { $subject }
notify-escalated = Niemand hat quittiert: { $title } · { $subject }
notify-cleared = Gegangen: { $title } · { $subject }
notify-acknowledged = Quittiert: { $title } · { $subject }
notify-acknowledged-by = Von { $who }
notify-has-cleared-since = Die Ursache besteht inzwischen nicht mehr.
notify-priority = Priorität: { $priority }
notify-time = Zeit: { $time }
notify-digest =
    { $alarms ->
        [one] Sammelmeldung: { $changes } Änderungen bei einem Alarm
       *[other] Sammelmeldung: { $changes } Änderungen bei { $alarms } Alarmen
    }
notify-digest-line =
    { $count ->
        [0] { $time }  { $headline }
        [one] { $time }  { $headline }
       *[other] { $time }  { $headline } ({ $count }-mal ausgelöst)
    }
notify-and-more = … und { $count } weitere.
notify-digest-dropped = Die Warteschlange war voll. Verworfene frühere Änderungen: { $count }. Der Alarmverlauf enthält sie alle.
notify-test = Test
notify-test-text = { $actor } hat diesen Test über Kanal { $id } gesendet ({ $time }). Es liegt keine Störung vor.

## The shift report, on its page and in mail

shift-headline = Schichtbericht, { $from } bis { $to }
shift-not-begun = diese Schicht hat noch nicht begonnen; eine Zeit in der Vergangenheit angeben
shift-history-begins = Der Alarmverlauf reicht bis { $time } zurück. Frühere Alarme, Überlasten und Offline-Zeiten sind nicht bekannt.
shift-totals = Summen
shift-alarms = Ausgelöste Alarme: { $count }
shift-overloads = Überlasten: { $count }
shift-offline = Offline-Zeit
shift-none = Keine.
shift-line-total =
    { $count ->
        [one] { $subject }: { $sum } { $unit } { $quantity } in 1 Wägung
       *[other] { $subject }: { $sum } { $unit } { $quantity } in { $count } Wägungen
    }
shift-line-count =
    { $count ->
        [one] { $subject }: 1 Wägung, Summe unbekannt
       *[other] { $subject }: { $count } Wägungen, Summe unbekannt
    }
shift-line-alarm = { $title } · { $subject }: { $count } ×
shift-line-overload = { $time }  { $subject }: { $detail } ({ $length })
shift-line-offline =
    { $count ->
        [one] { $subject }: { $time }
       *[other] { $subject }: { $count }-mal, insgesamt { $time }
    }
shift-overload-lasts = nicht beendet
shift-not-for-trade = nicht eichfähig
shift-damaged = beschädigte Datensätze: { $count }, daher kann die Summe falsch sein
shift-missing = fehlende Wägungen: { $count }, daher kann die Summe zu niedrig sein
shift-voided = storniert und nicht gezählt: { $count }
shift-undated = ohne Datum und nicht gezählt: { $count }
shift-server-stopped = Der Server war von { $from } bis { $to } außer Betrieb und hat nichts überwacht.
shift-server-crashed = Der Server ist irgendwann nach { $from } ausgefallen oder war ohne Strom und hat bis { $to } nichts überwacht.

## service/alarm_history.rs

alarm-history-exported = Alarmverlauf exportiert
alarm-history-unreadable = der Alarmverlauf lässt sich nicht aus alarms.db lesen: { $cause }
