## templates/live/trend.html

page-trend-title = Andamento di { $name }
page-trend-until-now = { $start } – adesso
page-trend-from-to = { $start } – { $end }
page-trend-now = Adesso

## templates/live/chart.html

page-trend-plot-label = Andamento di { $name }; con i tasti freccia si leggono i valori
page-trend-legend = La linea è la media su intervalli di { $step }, la fascia il minimo e il massimo, senza sottrarre la tara. Un'interruzione è un periodo senza valori.
page-trend-no-value-here = Nessun valore in questo punto.
page-trend-period = Periodo
page-trend-trend = Andamento

## web/trends/axis.rs

page-trend-short-weekday =
    { $day ->
        [1] lun
        [2] mar
        [3] mer
        [4] gio
        [5] ven
        [6] sab
       *[7] dom
    }
page-trend-short-month =
    { $month ->
        [1] gen
        [2] feb
        [3] mar
        [4] apr
        [5] mag
        [6] giu
        [7] lug
        [8] ago
        [9] set
        [10] ott
        [11] nov
       *[12] dic
    }
page-trend-day-of-week = { $weekday } { $day }
page-trend-day-of-month = { $day } { $month }
page-trend-month-of-year = { $month } { $year }

## web/trends/chart.rs

page-trend-point = { $time } · { $figures }
page-trend-line = { $label } · { $value }
page-trend-whole-period = Intero periodo · { $figures }
page-trend-no-values = Nessun valore in questo periodo.
page-trend-figures = min { $min } · media { $mean } · max { $max } { $unit }

## web/trends/subject.rs

page-trend-span-minute = 1 min
page-trend-span-10-minutes = 10 min
page-trend-span-hour = 1 h
page-trend-span-day = Giorno
page-trend-span-week = Settimana
page-trend-span-month = Mese
page-trend-span-year = Anno
page-trend-high = Soglia alta
page-trend-low = Soglia bassa
page-trend-limit = Limite
