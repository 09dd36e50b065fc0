## templates/live/trend.html

page-trend-title = Trend von { $name }
page-trend-until-now = { $start } bis jetzt
page-trend-from-to = { $start } bis { $end }
page-trend-now = Jetzt

## templates/live/chart.html and templates/trends/drawing.html

page-trend-compare-and-zoom = Vergleichen und zoomen
page-trend-marks-left-out = Es gibt zu viele Marken, daher fehlen einige vor { $time }: Hineinzoomen zeigt sie.
page-trend-marks-unread = Einige Marken fehlen. { SENTENCE($reason) }
page-trend-plot-label = Trend von { $name }; die Pfeiltasten geben die Werte aus
page-trend-legend = Die Linie ist der Mittelwert (Raster: { $step }), das Band zeigt Minimum und Maximum, ohne Abzug der Tara. Eine Lücke ist eine Zeit ohne Wert.
page-trend-no-value-here = Hier gibt es keinen Wert.
page-trend-period = Zeitraum
page-trend-trend = Trend

## web/trends/axis.rs

page-trend-short-weekday =
    { $day ->
        [1] Mo
        [2] Di
        [3] Mi
        [4] Do
        [5] Fr
        [6] Sa
       *[7] So
    }
page-trend-short-month =
    { $month ->
        [1] Jan
        [2] Feb
        [3] Mär
        [4] Apr
        [5] Mai
        [6] Jun
        [7] Jul
        [8] Aug
        [9] Sep
        [10] Okt
        [11] Nov
       *[12] Dez
    }
page-trend-day-of-week = { $weekday } { $day }.
page-trend-day-of-month = { $day }. { $month }
page-trend-month-of-year = { $month } { $year }

## web/trends/drawing.rs

page-trend-whole-period-of-all = Ganzer Zeitraum
page-trend-happened = { $time }, { $name }: { $what }
page-trend-point = { $time } · { $figures }
page-trend-line = { $label } · { $value }
page-trend-whole-period = Ganzer Zeitraum · { $figures }
page-trend-no-values = Keine Werte in diesem Zeitraum.
page-trend-figures = Min. { $min } · Mittel { $mean } · Max. { $max } { $unit }

## web/trends/subject.rs and window.rs

page-trend-span-minute = 1 min
page-trend-span-10-minutes = 10 min
page-trend-span-hour = 1 h
page-trend-span-day = Tag
page-trend-span-week = Woche
page-trend-span-month = Monat
page-trend-span-year = Jahr
page-trend-high = Obergrenze
page-trend-low = Untergrenze
page-trend-limit = Grenzwert
web-trend-too-many = höchstens { $most } Trends lassen sich zusammen anzeigen; weniger wählen
web-trend-of-nothing = mindestens ein Gerät wählen oder seine ID in `show` angeben
web-trend-unreadable = der Verlauf ist nicht lesbar: { $cause }
web-trend-in-future = dieser Zeitpunkt liegt in der Zukunft; einen früheren wählen
web-trend-too-long = ein Zeitraum darf höchstens { $days } Tage umfassen; einen kürzeren wählen

## templates/trends/page.html

page-section-trends = Trends
page-trend-about = Bis zu { $most } Geräte im selben Zeitraum, mit ihren Ereignissen.
page-trend-no-instruments-advice = Ein Gerät hat ab seinem ersten Messwert einen Trend.
page-trend-choose = Geräte wählen
page-trend-some-offered = Es stehen höchstens { $most } in der Liste. Weitere findet der Filter; die angehakten bleiben.
page-trend-trimmed = Schritte von { $step } reichen bis { $time } zurück.
page-trend-apart = Je ein Diagramm
page-trend-up-to-now = Zeitraum bis jetzt
page-trend-zoom-in = Hineinzoomen
page-trend-zoom-out = Herauszoomen
page-trend-hint = Zum Zoomen über ein Diagramm ziehen. Im Diagramm bewegen ← und → den Cursor, mit Umschalt von Marke zu Marke; + und - zoomen.
page-trend-what-happened = Ereignisse
page-trend-moment = Zeitpunkt
page-trend-read-values = Werte ablesen
page-trend-nothing-happened = Kein Alarm, keine Wägung und kein Befehl in diesem Zeitraum.
page-trend-no-alarms = Kein Alarm in diesem Zeitraum.
page-trend-some-listed = Nur { $count } sind aufgeführt. Hineinzoomen zeigt die übrigen.

## web/trends/marks.rs

page-trend-mark =
    { $kind ->
        [alarmed] Alarm
        [weighed] Wägung
       *[commanded] Befehl
    }
page-trend-alarm = { $alarm }: { $detail }
page-trend-alibi-weighing = { $weight } gewogen, Alibi-ID { $id }
page-trend-process-weighing = { $weight } gewogen, nicht eichfähig
page-trend-recalled = { $weighing }; zu diesem Zeitpunkt oder früher
page-trend-void = { $weighing } (storniert)
page-trend-command =
    { $outcome ->
        [done] { $command }, von { $actor }: ausgeführt
        [refused] { $command }, von { $actor }: abgelehnt
        [failed] { $command }, von { $actor }: fehlgeschlagen
        [unknown] { $command }, von { $actor }: Ergebnis unbekannt
       *[requested] { $command }, von { $actor }: angefordert
    }
