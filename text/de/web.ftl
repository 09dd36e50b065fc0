## web/alarms/mod.rs

web-wrong-alarm-json = JSON senden, etwa {"{"}"comment": "gesehen", "minutes": 30{"}"}: { $cause }
web-no-such-alarm = es gibt keinen Alarm { $id }; vielleicht ist er schon gegangen
web-no-such-alarm-verb = ein Alarm erlaubt acknowledge, shelve oder unshelve

## web/body.rs

web-body-too-slow = der Inhalt der Anfrage kam nicht innerhalb von { $seconds } s an; Content-Length prüfen und erneut senden

## web/buses/mod.rs

web-no-such-bus = kein Bus mit Geräten hat diese ID

## web/cranes/api.rs

web-after-names-no-adder = `after` nennt keinen Addierer; `next` der vorigen Seite übergeben
web-lifts-unreadable = die Aufzeichnung der Hübe ist nicht lesbar: { $cause }

## web/guard.rs

web-form-out-of-date = das Formular ist veraltet oder kam von einer anderen Website; die Seite neu laden und erneut versuchen
web-token-unknown = das Token ist unbekannt oder widerrufen; `stadera token create` erstellt ein neues
web-not-signed-in = Sie sind nicht angemeldet, oder Ihre Sitzung ist abgelaufen; anmelden und erneut versuchen
web-token-missing = den Header Authorization: Bearer TOKEN senden; `stadera token create` erstellt ein Token

## web/layout/mod.rs

web-not-ready = der Server ist nicht bereit
web-page-not-drawn = Die Seite ließ sich nicht darstellen; der Grund steht im Log des Servers.

## web/list.rs

web-limit-out-of-range = `limit` muss zwischen 1 und { $most } liegen

## web/live/api.rs

web-after-names-no-instrument = `after` nennt kein Gerät; `next` der vorigen Seite übergeben

## web/live/commands.rs

web-wrong-command-json = JSON senden, etwa {"{"}"command": "weigh"{"}"}: { $cause }
web-wrong-value = `value`: { $why }
web-key-not-ascii = ein Idempotency-Key muss reines ASCII sein

## web/live/stream.rs

web-too-many-viewers = es sind bereits { $most } Betrachter verbunden

## web/lookup.rs

web-no-such-instrument = kein Gerät hat die ID "{ $id }"
web-no-such-crane = kein Addierer und kein Hubwerk hat die ID "{ $id }"

## web/problem_page.rs

web-no-such-path = unter dieser Adresse gibt es nichts
web-wrong-json = der JSON-Inhalt passt nicht zu dieser Route: { $cause }
web-wrong-query = die Abfrageparameter passen nicht zu dieser Route: { $cause }
web-wrong-form = das Formular passt nicht zu dieser Route: { $cause }
web-body-too-large = der Inhalt der Anfrage ist größer als { $most } Bytes

## web/records/download.rs

web-too-many-exports = es laufen zu viele Exporte; in einer Minute erneut versuchen
web-no-such-export = es gibt die Exporte weighings, plain-weighings, totals, gaps, audit und bundle

## web/records/filters.rs

web-instrument-name-ambiguous = mehrere Geräte heißen { $name }; eine ID angeben, etwa { $first } oder { $second }

## web/records/query.rs

web-no-such-parameter = den Parameter { $name } gibt es hier nicht; { $known } verwenden
web-parameter-twice = `{ $name }` ist zweimal angegeben; erlaubt ist ein Wert
web-one-or-other = { $first } oder { $second }
web-not-a-choice = `{ $name }` darf nicht { $text } sein; { $choices } angeben
web-not-in-range = `{ $name }` darf nicht { $text } sein; nur Ziffern angeben, von { $least } bis { $most }

## web/records/record.rs

web-no-such-record = es gibt keinen Datensatz { $seq }

## web/records/totals.rs

web-totals-need-start = Summen brauchen den Beginn ihres Zeitraums, etwa from=2026-03-01
web-too-many-totals = es werden gerade zu viele Summen berechnet; erneut versuchen

## web/server.rs

web-wrong-method = diese Adresse erlaubt nur { $allowed }
web-tls-keys = tls_certificate und tls_key

## web/sign_in.rs

web-sign-in-out-of-date = das Formular war veraltet, oder Cookies sind abgeschaltet; erneut versuchen

## web/trends/subject.rs

web-no-such-span = `span` muss einer der Werte { $spans } sein
web-no-such-trend = kein Gerät und kein Addierer hat die ID "{ $id }"

## web/users.rs

web-not-your-own-role = nur ein anderer Administrator kann Ihre Rolle ändern oder Sie entfernen
web-passwords-differ = die beiden neuen Passwörter sind verschieden; erneut eingeben

## web/bench/mod.rs

web-no-bench = nur `stadera demo` hat einen Simulator
web-no-such-unit = kein Gerät hat die ID "{ $id }"
web-wrong-bench-form = eine Last im Bereich des Schiebereglers, einen Schalter oder eine höchstens 10 Sekunden gehaltene Taste senden

## web/setup/backup.rs

web-not-a-backup = das ist keine Sicherung von Einstellungen, oder sie ist beschädigt: { $cause }
web-backup-other-format = die Datei hat das Format "{ $format }"; dieser Server liest "{ $known }"
web-backup-other-model = die Datei stammt von einem { $other }, dieses Gerät ist aber ein { $model }
web-backup-unknown-key = die Datei enthält `{ $key }`, und das ist kein Parameter eines { $model }
web-restored-but-for = { $written }; unverändert und an der Tastatur einzustellen: { $keys }
web-no-backup-file = eine Sicherungsdatei wählen

## web/setup/parameters.rs

web-wrong-parameter = { $parameter }: { $why }

## web/setup/unit.rs

web-parameters-out-of-reach = die Parameter eines { $model } sind über { $protocol } nicht erreichbar
