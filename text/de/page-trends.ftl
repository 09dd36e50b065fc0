## templates/live/trend.html

page-trend-title = Trend von { $name }
page-trend-until-now = { $start } bis jetzt
page-trend-from-to = { $start } bis { $end }
page-trend-now = Jetzt

## templates/live/chart.html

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

## web/trends/chart.rs

page-trend-point = { $time } · { $figures }
page-trend-line = { $label } · { $value }
page-trend-whole-period = Ganzer Zeitraum · { $figures }
page-trend-no-values = Keine Werte in diesem Zeitraum.
page-trend-figures = Min. { $min } · Mittel { $mean } · Max. { $max } { $unit }

## web/trends/subject.rs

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
