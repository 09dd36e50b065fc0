## Checks of a scale with test weights. The first two are also the ledger's entries.

scale-check-passed = Kontrolle bestanden: { $nominal } { $unit } angezeigt als { $reading } { $unit }, Abweichung { $error } { $unit } bei einer Toleranz von { $limit } { $unit }
scale-check-failed = Kontrolle nicht bestanden: { $nominal } { $unit } angezeigt als { $reading } { $unit }, Abweichung { $error } { $unit } bei einer Toleranz von { $limit } { $unit }
scale-check-state-passed = Bestanden
scale-check-state-overdue = Überfällig
scale-check-state-failed = Nicht bestanden
scale-check-state-unchecked = Nie kontrolliert
scale-check-state-unknown = Unbekannt

## Alarms.

alarm-kind-check-failed = Waagenkontrolle nicht bestanden
alarm-kind-check-overdue = Waagenkontrolle überfällig
scale-check-was-due = die Kontrolle mit Prüfgewichten war am { $date } fällig
scale-check-dated-in-the-future = die letzte Kontrolle ist in die Zukunft datiert, also ging die Uhr damals falsch oder geht jetzt falsch; die Waage erneut kontrollieren
scale-check-never-made = diese Waage wurde noch nie mit Prüfgewichten kontrolliert
scale-check-record-damaged = Datensatz { $seq } mit der Kontrolle ist beschädigt oder fehlt; die Waage erneut kontrollieren

## Refusals.

scale-check-wrong-json = JSON wie {"{"}"nominal": "500", "weights": "W-17, W-18"{"}"} senden: { $cause }
scale-check-wrong-nominal = `nominal`: { $why }
scale-check-nominal-not-a-weight = die Prüflast muss ein Gewicht über null mit höchstens 9 Nachkommastellen sein
scale-check-weights-not-named = angeben, welche Prüfgewichte auf der Waage stehen, etwa mit ihren Seriennummern
scale-check-text-is-one-line = Prüfgewichte und Bemerkung müssen je eine Zeile mit höchstens { $most } Zeichen sein
scale-check-not-configured = { $id } hat keine Toleranz für Kontrollen; in der Anlagendatei eine Zeile wie `check = {"{"} tolerance = 0.5, every_days = 30 {"}"}` ergänzen
scale-check-load-too-light = die Prüflast muss größer sein als die Toleranz von { $limit } { $unit }, sonst würde auch die leere Waage bestehen
scale-check-load-too-heavy = eine Prüflast von { $nominal } { $unit } liegt über der Höchstlast der Waage von { $capacity } { $unit }; sie in der Einheit der Waage angeben
scale-check-scale-has-no-value = die Waage liefert kein Gewicht für die Kontrolle ({ $state }): { $reason }
scale-check-not-at-rest = die Last ist in Bewegung; den Stillstand abwarten und erneut versuchen
scale-check-not-confirmed = die Waage hat die Nachkommastellen ihres Messwerts nicht bestätigt, vielleicht wurden sie gerade geändert; erneut versuchen
scale-check-other-unit = die Waage zeigt { $shown }, ihre Toleranz gilt aber in { $unit }; die Waage zurückschalten oder `unit` in der Anlagendatei setzen
scale-check-key-reused = dieser Idempotency-Key wurde für eine andere Anfrage verwendet; einen neuen nehmen
scale-check-not-found = Datensatz { $seq } ist keine Waagenkontrolle
scale-check-leaves-no-doubt = die Kontrolle in Datensatz { $seq } wurde bestanden und stellt daher nichts infrage

## The plant file.

scale-check-config-form = eine Angabe wie check = {"{"} tolerance = 0.5, every_days = 30 {"}"}
scale-check-config-cannot-fail = eine Toleranz von { $tolerance } ist nicht kleiner als die Höchstlast von { $capacity }, daher würde jede Kontrolle bestanden
scale-check-config-use-own-unit = die größte zulässige Abweichung in der Einheit der Waage angeben
scale-check-config-needs-scale = dafür ist eine Waage nötig, die ihre aktuelle Last laufend selbst meldet

## Pages.

page-checks-section = Kontrollen
page-checks-title = Waagenkontrollen
page-checks-about = Wann jede Waage zuletzt mit Prüfgewichten kontrolliert wurde und wann sie wieder fällig ist.
page-checks-no-scales = Noch keine Waage mit Kontrollen
page-checks-how-to-configure = Um eine Waage zu kontrollieren, für sie in der Anlagendatei eine Zeile wie <code>check = {"{"} tolerance = 0.5, every_days = 30 {"}"}</code> ergänzen.
page-checks-status-of-each-scale = Status aller Waagen
page-checks-scale = Waage
page-checks-status = Status
page-checks-this-scale = Diese Waage
page-checks-make-a-check = Kontrollieren
page-checks-last-check = Letzte Kontrolle
page-checks-next-due = Nächste Kontrolle
page-checks-due-now = Jetzt
page-checks-no-interval = Kein Intervall festgelegt
page-checks-interval = Intervall
page-checks-days = { $count ->
    [one] { $count } Tag
   *[other] { $count } Tage
}
page-checks-result = Ergebnis
page-checks-test-load = Prüflast
page-checks-reading = Anzeige
page-checks-gross-reading = Bruttoanzeige
page-checks-error = Abweichung
page-checks-limit = Toleranz
page-checks-test-weights = Prüfgewichte
page-checks-remark = Bemerkung
page-checks-checked-by = Kontrolliert von
page-checks-checks-of = Kontrollen von { $name }
page-checks-check-of = Kontrolle von { $name }
page-checks-back-to-the-scale = Zurück zur Waage
page-checks-all-its-checks = Alle Kontrollen dieser Waage
page-checks-past-checks = Bisherige Kontrollen
page-checks-none-yet = Diese Waage wurde noch nicht kontrolliert.

page-checks-new-check = Neue Kontrolle
page-checks-step-empty = Die Waage entlasten und reinigen; sie muss null anzeigen. Einen Behälter, der sich nicht leeren lässt, tarieren.
page-checks-step-load = Die Prüfgewichte mittig auf die Waage stellen und angeben, welche es sind.
page-checks-step-record = Den Stillstand abwarten. Der Server liest die Waage dann selbst ab.
page-checks-nominal-in = Gesamtgewicht in { $unit }
page-checks-which-weights = Seriennummern und Zertifikat
page-checks-remark-if-any = Bemerkung (optional)
page-checks-record-the-check = Kontrolle erfassen
page-checks-question = Stehen die Prüfgewichte auf der Waage? Das Ergebnis bleibt gespeichert, ob bestanden oder nicht.
page-checks-recorded-pass = Die Waage hat bestanden. Die Prüfgewichte abnehmen.
page-checks-recorded-failure = Die Waage hat nicht bestanden. Den Fehler beheben lassen und erneut kontrollieren.
page-checks-not-made = Es wurde keine Kontrolle durchgeführt. { SENTENCE($why) }

page-checks-control-chart = Regelkarte
page-checks-chart-label = Die Abweichung jeder Kontrolle zwischen den beiden Toleranzgrenzen. Die Tabelle darunter enthält dieselben Werte.
page-checks-chart-legend = Jede Marke ist die Abweichung einer Kontrolle, eine Raute heißt „nicht bestanden“. Die Linie verbindet die Kontrollen mit { $nominal } { $unit }. Eine Abweichung über der doppelten Toleranz wird am Rand gezeichnet.
page-checks-drift = Die Waage driftet: Bei den letzten { $count } Kontrollen mit dieser Last ist die Abweichung in eine Richtung gewandert, von { $from } auf { $to } { $unit }.

page-checks-see-what-is-in-doubt = Wägungen seit der letzten bestandenen Kontrolle ansehen
page-checks-what-is-in-doubt = Was diese Kontrolle infrage stellt
page-checks-doubt-about = Zwischen diesen beiden Kontrollen kann die Waage jederzeit falsch gewogen haben. Alle ihre Wägungen aus dieser Zeit stehen unten.
page-checks-last-good-check = Letzte bestandene Kontrolle davor
page-checks-next-good-check = Erste bestandene Kontrolle danach
page-checks-none-before = Keine, daher beginnt die Liste mit der ersten Wägung der Waage
page-checks-none-after = Noch keine, daher wächst die Liste weiter
page-checks-weighings-in-doubt = Fragliche Wägungen
page-checks-tickets-in-doubt = Fragliche Wiegescheine
page-checks-ticket = Wiegeschein
page-checks-vehicle = Fahrzeug
page-checks-customer = Kunde
page-checks-product = Produkt
page-checks-ticket-is-open = wartet auf die Zweitwägung
page-checks-weight = Gewicht
page-checks-nothing-weighed = Die Waage hat in dieser Zeit keine Wägung erfasst.
page-checks-recorded-after-the-failure = nach dieser Kontrolle erfasst
page-checks-more-follow = Weitere auf der nächsten Seite
