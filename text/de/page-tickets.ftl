## What the tickets' pages share

page-tickets-tickets = Wiegescheine
page-tickets-stored-tares = Taraspeicher
page-tickets-totals = Summen
page-tickets-no-ticket = Ohne Wiegeschein
page-tickets-views = Wiegescheine und Berichte
page-tickets-vehicle = Fahrzeug
page-tickets-customer = Kunde
page-tickets-product = Produkt
page-tickets-scale = Waage
page-tickets-weighed = Gewogen
page-tickets-any = Alle
page-tickets-not-given = Ohne Angabe
page-tickets-no-alibi-id = Keine Alibi-ID
# The three states of a ticket.
page-tickets-open = Offen
page-tickets-closed = Abgeschlossen
page-tickets-void = Storniert

## The list

page-tickets-about = Neueste zuerst. PT kennzeichnet eine gespeicherte Tara, C ein errechnetes Gewicht.
page-tickets-find = Nummer, Name oder Alibi-ID
page-tickets-state = Status
page-tickets-only-flagged = Nur auffällige
page-tickets-number = Nr.
page-tickets-last-pass = Letzte Wägung
page-tickets-flagged = Auffällig
page-tickets-corrects = Korrigiert Nr. { $number }
page-tickets-none = Noch keine Wiegescheine
page-tickets-none-advice = Ein Wäger erstellt sie an der Pforte, ein Programm über die API.
page-tickets-no-match = Kein passender Wiegeschein
page-tickets-no-match-advice = Den Zeitraum erweitern oder einen Filter löschen.

## Stored tares

page-tickets-tares-about = Die Leergewichte, die auf Wiegescheinen eine Zweitwägung ersetzen können.
page-tickets-valid-until = Gültig bis
page-tickets-expired = Abgelaufen
page-tickets-no-tares = Keine gespeicherte Tara
page-tickets-no-tares-advice = Ein Wäger speichert sie, indem er das leere Fahrzeug an der Pforte wiegt.

## Totals

page-tickets-totals-title = Summen der Wiegescheine
page-tickets-totals-about = Abgeschlossene Wiegescheine, nach der Zeit ihrer letzten Wägung.
page-tickets-by = Summieren nach
page-tickets-only-customer = Nur dieser Kunde
page-tickets-only-product = Nur dieses Produkt
page-tickets-all = Alle
page-tickets-none-closed = Kein passender abgeschlossener Wiegeschein
page-tickets-left-out = Nicht gezählt: { $open } offen, { $voided } storniert.
page-tickets-gross-only-sum =
    { $count ->
        [one] { $sum } { $unit } auf 1 Wiegeschein
       *[other] { $sum } { $unit } auf { $count } Wiegescheinen
    }
page-tickets-totals-damaged =
    { $count ->
        [one] Diese Summen können zu niedrig sein: 1 Wiegeschein beruht auf einem beschädigten, fehlenden oder stornierten Datensatz. Siehe <a>Datensätze prüfen</a>.
       *[other] Diese Summen können zu niedrig sein: { $count } Wiegescheine beruhen auf beschädigten, fehlenden oder stornierten Datensätzen. Siehe <a>Datensätze prüfen</a>.
    }

## Loads with no ticket

page-tickets-loads-title = Lasten ohne Wiegeschein
page-tickets-loads-about = Was über eine Fahrzeugwaage fuhr und keinen oder nur einen inzwischen stornierten Wiegeschein bekam.
page-tickets-no-scale-watched = Noch wird keine Waage überwacht. Das beginnt mit ihrem ersten Wiegeschein oder mit <code>ticket = true</code> in der Anlagendatei.
# When the load left the scale.
page-tickets-left = Abfahrt
page-tickets-arrived = Auffahrt
page-tickets-not-seen = Nicht erfasst
page-tickets-weight-at-rest = Gewicht im Stillstand
page-tickets-notes = Hinweise
page-tickets-did-not-stop = Ohne Halt; Höchstwert { $peak } { $unit }.
page-tickets-its-tare-is-void = Als Tara gespeichert, deren Wägung storniert ist.
page-tickets-exceeds-weighing = Schwerer als bei der Wägung.
page-tickets-over-range = Hat die Waage überlastet; das volle Gewicht ist unbekannt.
page-tickets-its-ticket-is-void = <a>Wiegeschein { $number }</a> ist storniert.
page-tickets-test-load = Die Prüflast einer <a>Waagenkontrolle</a>.
page-tickets-no-loads = Keine Last ohne Wiegeschein
page-tickets-no-loads-advice = Lasten werden nur erfasst, solange der Server Verbindung zur Waage hat.

## One ticket

page-tickets-ticket = Wiegeschein { $number }
page-tickets-reprint = Nachdrucken
page-tickets-screen-copy = Dies ist eine Bildschirmkopie und kein Wiegeschein.
page-tickets-paper-fits = Der Code auf dem Ausdruck gehört zu diesem Wiegeschein. Prüfen Sie, ob Gewichte und Namen mit den folgenden übereinstimmen.
page-tickets-paper-differs = Der Code auf dem Ausdruck gehört nicht zu diesem Wiegeschein. Der Ausdruck wurde verändert oder entstand, bevor die Datensätze aus einer Sicherung wiederhergestellt wurden.
page-tickets-damaged = Ein Datensatz dieses Wiegescheins ist beschädigt oder fehlt, daher wird sein Inhalt nicht angezeigt. Die Datensätze von einem Prüfer prüfen lassen.
page-tickets-voided-by = Storniert von { $actor } am { $time }: { $reason }
page-tickets-replaced-by = <a>Wiegeschein { $number }</a> ersetzt ihn.
page-tickets-weights = Gewichte
page-tickets-awaits-second-pass = Die Zweitwägung zeigt, ob dies das Bruttogewicht oder die Tara ist.
page-tickets-details = Angaben
page-tickets-percent-for = { $percent } %: { $reason }
page-tickets-tare-valid-until = Tara gültig bis
page-tickets-replaces = Korrektur von
page-tickets-printed = Gedruckt
page-tickets-times =
    { $count ->
        [0] Noch nicht
        [one] Einmal
       *[other] { $count }-mal
    }
page-tickets-record = Datensatz
page-tickets-weighings = Wägungen
page-tickets-not-for-trade = Eine Wägung ohne Alibi-ID wurde nicht von ihrer Waage gespeichert, daher ist dieser Wiegeschein nicht eichfähig.
page-tickets-weighing = Wägung
page-tickets-weight = Gewicht
page-tickets-operator = Wäger
page-tickets-stored-tare = Gespeicherte Tara
page-tickets-second-pass = Zweitwägung
page-tickets-correct-this = Diesen Wiegeschein korrigieren
page-tickets-deduction-in = Abzug in
page-tickets-deduction-reason = Grund des Abzugs
page-tickets-correction-reason = Grund der Korrektur
page-tickets-correct = Korrigieren
page-tickets-correct-question = Dieser Wiegeschein wird storniert und durch einen neuen mit denselben Wägungen ersetzt.
page-tickets-corrected = Wiegeschein { $old } ist storniert und durch Wiegeschein { $new } ersetzt.
page-tickets-void-this = Diesen Wiegeschein stornieren
page-tickets-void-reason = Stornogrund
page-tickets-void-it = Stornieren
page-tickets-void-question = Der Wiegeschein fällt aus den Summen heraus und bleibt mit Ihrer Begründung gespeichert. Das lässt sich nicht rückgängig machen.
page-tickets-voided = Wiegeschein { $number } ist storniert.

## A weighing's page

page-tickets-used-by = Diese Wägung gehört zu <a>Wiegeschein { $number }</a>.
