## templates/cranes/list.html

page-cranes-about = Stadera überwacht nur. Abgeschaltet wird ein Kran durch die Relais seiner Lastbegrenzer.
page-cranes-hoists-of = Hubwerke von { $crane }
page-cranes-none-advice = Einen [[adder]] mit zwei bis vier Teilnehmern in die Anlagendatei eintragen oder einem Lastbegrenzer ein Hubwerk (hoist) zuordnen.
page-cranes-none = Es gibt noch keinen Kran.
page-cranes-cranes = Krane
page-cranes-hoist = Hubwerk
page-cranes-load = Last
page-cranes-life-used = Nutzungsdauer verbraucht

## templates/cranes/parts.html

page-cranes-band-share = { $percent }<unseen> % der Zeit im Bereich bis</unseen>
page-cranes-spectrum-caption = Prozent der Laufzeit, nach Prozent der Nennlast
page-cranes-no-value = Kein Wert

## templates/cranes/crane.html

page-crane-total-of = Summe aus { $count } Hubwerken
page-crane-limit = Grenzwert { $limit }
page-crane-share = Anteil { $percent }{"\u00A0"}%
page-crane-no-share = Anteil —
page-crane-total-with-limit = Gesamtlast, Grenzwert { $limit } { $unit }
page-crane-net = netto { $net } { $unit }
page-crane-estimated-life-left = Noch { $hours } bei Volllast, aus der Last geschätzt.
page-crane-life-left = Noch { $hours } bei Volllast.
page-crane-overhaul = Generalüberholung: { $when }.
page-crane-life-unknown = In der Anlagendatei bei <code>hoist</code> Nennlast und Triebwerkgruppe angeben.
page-crane-lifts-unreadable = Die Aufzeichnung der Hübe ist nicht lesbar.
page-crane-no-lifts-advice = Ein Hub wird erfasst, wenn die Last abgesetzt wird.
page-crane-no-lifts = Noch kein Hub.
page-crane-loads = Lasten
page-crane-recent-lifts = Letzte Hübe
page-crane-one-hoist = Ein Hubwerk
page-crane-inspection-report = Prüfbericht
page-crane-total = Gesamtlast
page-crane-uneven-load = Ungleiche Last
page-crane-life-used = Nutzungsdauer verbraucht
page-crane-began = Beginn
page-crane-lasted = Dauer
page-crane-peak = Spitzenwert
page-crane-over = Überlast

## templates/cranes/report.html

page-report-title = Prüfbericht: { $crane }
page-report-heaviest = Schwerster Hub, am { $date }
page-report-percent-used = { $percent } % der Nutzungsdauer verbraucht
page-report-group = { $group }, D = { $hours } h
page-report-earlier-hours = { $hours }, laut Anlagendatei
page-report-source-hours = { $used }, aus T = { $running } mit f = { $factor }
page-report-km = km = { $factor }
page-report-hours-used = S = { $hours }
page-report-hours-left = { $hours } bei Volllast
page-report-known-use = { $date }; für { $hours } dieser Zeit ist die Nutzung bekannt
page-report-life-unknown = Die Nutzungsdauer ist unbekannt: In der Anlagendatei fehlt bei <code>hoist</code> die Triebwerkgruppe.
page-report-no-overloads = Es ist keine verzeichnet.
page-report-method = Die Nutzungsdauer ist in Volllaststunden angegeben, S = km × T × f, in Anlehnung an FEM 9.755. Nutzung, die der Server nicht sehen konnte, fehlt, sofern der Betriebsstundenzähler des Lastbegrenzers sie nicht gezählt hat. Diese Zahlen unterstützen eine Prüfung und ersetzen sie nicht.
page-report-lifts = Hübe
page-report-latest-overloads = Letzte Überlasten
page-report-method-and-signature = Verfahren und Unterschrift
page-report-simulated = simuliert
page-report-back-to-the-crane = Zurück zum Kran
page-report-limit = Grenzwert
page-report-lifts-recorded = Erfasste Hübe
page-report-over-the-limit = Über dem Grenzwert
page-report-rated-load = Nennlast
page-report-mechanism-group = Triebwerkgruppe
page-report-used-before-counting = Vor Zählbeginn verbraucht
page-report-spectrum-factor = Lastkollektivfaktor
page-report-life-used = Verbrauchte Nutzungsdauer
page-report-life-left = Restnutzungsdauer
page-report-overhaul-at-this-rate = Generalüberholung bei gleicher Nutzung
page-report-counted-since = Gezählt seit
page-report-record = Datensatz
page-report-no-end = kein Ende verzeichnet
page-report-earlier-overloads = Dies sind die letzten { $count }. Das <a>Audit-Log</a> enthält alle.
page-report-overload = Überlast
page-report-inspector = Prüfer
page-report-date = Datum
page-report-signature = Unterschrift

## web/cranes/pages.rs

page-crane-over-limit = Über Grenzwert
page-crane-near-limit = Nahe Grenzwert
page-crane-no-gross-load = Keine Bruttolast
page-crane-no-total = Keine Gesamtlast
page-cranes-band-over = Darüber
page-overhaul-due = jetzt fällig
page-overhaul-unknown = zu wenig Betrieb für eine Schätzung
page-overhaul-within-weeks = innerhalb von etwa sechs Wochen
page-overhaul-in-months = in etwa { $months } Monaten
page-overhaul-in-years = in etwa { $years } Jahren
page-overhaul-far-off = in mehr als zehn Jahren
