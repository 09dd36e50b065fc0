## The office file

office-config-give-file = den Pfad der Zentralendatei angeben, die eine Tabelle [office] enthält
office-config-lacks-table = die Datei hat keine Tabelle [{ $table }]
office-config-add-tables = eine Zentralendatei braucht [office] mit `database_url` und [mqtt] mit `url`
office-config-form-url = eine URL wie { $example }, mit Prozentkodierung für Zeichen wie / ? # @ im Passwort und ohne andere Parameter als { $parameters }
office-config-form-fingerprint = die 64 Hexadezimalziffern, die `stadera verify` am Standort ausgibt, in Anführungszeichen
office-config-site-twice = der Standort in Zeile { $line } hat denselben Wert für `{ $key }`
office-config-one-each = jedem Standort eine Tabelle geben, mit eigenem Namen und dem Fingerabdruck seines eigenen Schlüssels
office-config-not-a-plant = dies ist die Datei einer Zentrale, nicht die einer Anlage
office-config-give-plant = eine Anlagendatei angeben oder mit dieser `stadera office` ausführen
office-config-good =
    { $count ->
        [one] Die Zentralendatei ist in Ordnung und nennt einen Standort.
       *[other] Die Zentralendatei ist in Ordnung und nennt { $count } Standorte.
    }

## The database and the broker

office-url-unusable = `database_url` ist nicht lesbar; Host, Port und Parameter prüfen
office-cannot-connect = keine Verbindung zur Datenbank: { $cause }; prüfen, ob `database_url` stimmt und PostgreSQL läuft
office-database-silent = die Datenbank antwortet nicht; prüfen, ob PostgreSQL läuft und erreichbar ist
office-cannot-migrate = kann die Datenbank nicht einrichten: { $cause }; der Zentrale eine eigene Datenbank geben, in der ihr Benutzer Tabellen anlegen darf
office-database-failed = Fehler der Datenbank: { $cause }; gleich erneut versuchen
office-subscription-refused = der Broker lehnt das Abonnement ab; dem Benutzer der Zentrale das Lesen der Topics dieses Standorts erlauben
office-record-unreadable = die Kopie von Datensatz { $seq } von { $site } wurde in der Datenbank der Zentrale verändert; diese aus einer Sicherung wiederherstellen

## Findings

office-alarm-restored = Der Standort wurde aus einer Sicherung wiederhergestellt und hat seine Datensätze ab Nummer { $seq } verloren. Die Zentrale bewahrt auch die verlorenen auf.
office-alarm-fork = Der Schlüssel des Standorts hat zwei Versionen seiner Datensätze signiert, die bei Datensatz { $seq } voneinander abweichen. Sie wurden zurückgesetzt oder umgeschrieben, oder zwei Server teilen sich den Schlüssel. Die Zentrale bewahrt beide auf.
office-alarm-wrong-key = Ein Prüfpunkt wurde nicht mit dem hinterlegten Schlüssel signiert, sondern mit einem mit dem Fingerabdruck { $fingerprint }. Der hinterlegte Fingerabdruck ist falsch, der Standort hat seine Datensätze neu begonnen, oder die Nachricht ist gefälscht.
office-alarm-key-changed = Der hinterlegte Fingerabdruck hat sich geändert. Die Datensätze des früheren Schlüssels bleiben erhalten; um sie zu sehen, einen Standort mit dem Fingerabdruck { $fingerprint } hinzufügen.
office-alarm-forged = Eine Nachricht gibt sich als Datensatz oder Prüfpunkt dieses Standorts aus, ist aber nicht mit seinem Schlüssel signiert. Sie wird getrennt aufbewahrt. Prüfen, wer in den Topics des Standorts veröffentlichen darf.
office-alarm-damaged = Der Standort meldet, dass seine eigene Kopie von Datensatz { $seq } beschädigt ist. Seine Datensätze prüfen.
office-problem-other-key = Der letzte Prüfpunkt des Standorts ist mit einem anderen Schlüssel signiert, mit dem Fingerabdruck { $fingerprint }, daher werden seine neuen Datensätze nicht gezählt. Hat der Standort ein neues Journal, diesen Fingerabdruck hinterlegen.
office-problem-astray = Der Standort schreibt eine andere Version seiner Datensätze fort als die, die die Zentrale zählt, daher fehlen seine neuesten Wägungen in den Summen.
office-problem-link = Die Zentrale empfängt diesen Standort nicht: { $cause }
office-problem-missing =
    { $count ->
        [one] Datensatz { $first } fehlt. Die Zentrale fordert ihn beim Standort an; kommt er nicht, das Prüfpaket des Standorts importieren.
       *[other] { $count } Datensätze fehlen, als erster Nummer { $first }. Die Zentrale fordert sie beim Standort an; kommen sie nicht, das Prüfpaket des Standorts importieren.
    }
office-problem-unsigned = Es sind Datensätze eingegangen, die noch kein signierter Prüfpunkt abdeckt. Bis dahin werden sie nicht angezeigt.

## Requests

office-no-such-site = kein Standort in der Zentralendatei heißt { $name }
office-no-open-alarm = diesen Alarm gibt es nicht, oder er wurde bereits quittiert
office-not-astray = die Zentrale zählt bereits die Version, die dieser Standort fortschreibt
office-version-incomplete = der Zentrale fehlen die ersten Datensätze, in denen diese Version abweicht; warten, bis der Standort sie sendet, oder sein Prüfpaket importieren
office-total-too-large = eine Summe hat zu viele Stellen für eine exakte Addition; einen kürzeren Zeitraum oder einen einzelnen Standort wählen
office-alarm-acknowledged = Alarm { $id } von { $site } quittiert
office-version-followed = Die Version gewählt, die { $site } fortschreibt, anstelle der ab Datensatz { $seq } gezählten
office-bundle-needs-site = ein Prüfpaket enthält die Datensätze eines Standorts; den Standort mit `site` angeben
office-bundle-wrong-version = `version` ist der Hash des letzten Datensatzes einer Version, in 64 Hexadezimalziffern
office-bundle-no-head = die Zentrale hat keinen signierten Prüfpunkt für diese Version von { $site } und kann daher kein Prüfpaket erstellen; warten, bis sich der Standort gemeldet hat
office-bundle-witnessed = Dieses Prüfpaket hat eine Zentrale erstellt, und ein vom Standort signierter Prüfpunkt schließt es ab. Der Standort kann frühere und spätere Datensätze haben.
office-bundle-unreadable = kann das Prüfpaket { $path } nicht lesen
office-bundle-foreign = der Schlüssel des Prüfpakets hat den Fingerabdruck { $fingerprint }, der in keinem [[site]] hinterlegt ist; nichts wurde übernommen
office-bundle-imported = Datensätze { $first } bis { $last } von { $site } übernommen, davon neu für die Zentrale: { $added }

## Pages

office-page-sites = Standorte
office-page-sites-about = Stand { $time }, Probleme zuerst.
office-page-site = Standort
office-page-state = Status
office-page-online = Online
office-page-verified = Geprüft bis Datensatz
office-page-signed = Signiert bis Datensatz
office-page-fingerprint = Hinterlegter Fingerabdruck
office-page-release = Softwarestand
office-page-finding = Befund
office-page-nothing-yet = Noch kein Datensatz eingegangen.
office-page-no-sites = Keine Standorte.
office-page-no-sites-advice = Die Suche zurücksetzen oder Name und Fingerabdruck jedes Standorts in die Zentralendatei eintragen.
office-page-not-shown = Weitere Standorte: { $count }. Sie lassen sich über ihren Namen suchen.
office-page-unknown-sites = Unbekannte Standorte
office-page-unknown-sites-about = Diese senden an den Broker, stehen aber nicht in der Zentralendatei, daher wird keiner ihrer Datensätze aufbewahrt. Jeder kann einen Fingerabdruck vorgeben: Prüfen Sie ihn am Standort, bevor Sie ihn hinterlegen.
office-page-own-alarms = Eigene Alarme des Standorts
office-page-own-alarms-about =
    { $count ->
        [0] Der Standort meldet keine.
       *[other] Der Standort meldet { $count }. Sie sind keine Datensätze und nicht signiert.
    }
office-page-office-alarms = Alarme der Zentrale
office-page-past-alarms = Quittiert
office-page-alarms-about = Was die Zentrale in den Datensätzen der Standorte festgestellt hat. Fehlende Datensätze und die eigenen Alarme der Standorte stehen unter <a>Standorte</a>.
office-page-no-alarms = Keine offenen Alarme.
office-page-no-alarms-advice = Zurückgesetzte oder umgeschriebene Datensätze und gefälschte Nachrichten würden hier erscheinen.
office-page-raised = Ausgelöst
office-page-times = Anzahl
office-page-messages = Nachrichten
office-page-acknowledgement = Quittiert von
office-page-acknowledge = Quittieren
office-page-acknowledged = Der Alarm ist quittiert. Er bleibt gespeichert.
office-page-download = Prüfpaket herunterladen
office-page-versions = Andere Versionen
office-page-versions-about = Auch diese hat der Standort signiert. Die Suche findet ihre Datensätze, in den Summen zählen sie nicht.
office-page-version = Bis Datensatz { $seq }, geschrieben am { $time }.
office-page-other-version = Andere Version, nicht gezählt
office-page-follow = Version des Standorts zählen
office-page-follow-question = Die Summen beruhen dann auf der Version, die der Standort jetzt fortschreibt. Die bisher gezählte bleibt erhalten.
office-page-followed = Die Zentrale zählt jetzt die Version, die der Standort fortschreibt.
office-page-records-about = Neueste zuerst. Jeder Datensatz ist durch den hinterlegten Schlüssel des Standorts bestätigt.
office-page-incomplete =
    { $count ->
        [one] Datensätze dieses Standorts fehlen oder werden nicht gezählt, daher kann die Anzeige unvollständig sein:
       *[other] Datensätze von { $count } Standorten fehlen oder werden nicht gezählt, daher kann die Anzeige unvollständig sein:
    }
office-page-tickets = Wiegescheine
office-page-no-tickets = Kein passender Wiegeschein.
office-page-number = Nummer
office-page-vehicle = Fahrzeug
office-page-customer = Kunde
office-page-product = Produkt
office-page-weights = Gewichte
office-page-ticket-state =
    { $state ->
        [open] Offen
        [void] Storniert
       *[closed] Abgeschlossen
    }
office-page-together = Zusammen
office-page-by-site = Nach Standort
office-page-more-totals = Es gibt mehr Zeilen als angezeigt. Einen Standort wählen oder alle exportieren.
office-page-log-about = Was in der Zentrale getan wurde, Neuestes zuerst. Das Audit-Log eines Standorts steht in seinem Prüfpaket.
office-page-who = Wer
office-page-what = Was
