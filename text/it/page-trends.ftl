## templates/live/trend.html

page-trend-title = Andamento di { $name }
page-trend-until-now = { $start } – adesso
page-trend-from-to = { $start } – { $end }
page-trend-now = Adesso

## templates/live/chart.html and templates/trends/drawing.html

page-trend-compare-and-zoom = Confronta e ingrandisci
page-trend-marks-left-out = I marcatori sono troppi, quindi alcuni prima di { $time } sono omessi: ingrandire per vederli.
page-trend-marks-unread = Mancano alcuni marcatori. { SENTENCE($reason) }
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

## web/trends/drawing.rs

page-trend-whole-period-of-all = Intero periodo
page-trend-happened = { $time }, { $name }: { $what }
page-trend-point = { $time } · { $figures }
page-trend-line = { $label } · { $value }
page-trend-whole-period = Intero periodo · { $figures }
page-trend-no-values = Nessun valore in questo periodo.
page-trend-figures = min { $min } · media { $mean } · max { $max } { $unit }

## web/trends/subject.rs and window.rs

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
web-trend-too-many = si possono mostrare insieme al massimo { $most } andamenti; sceglierne meno
web-trend-of-nothing = scegliere almeno uno strumento da mostrare, o indicarne l'ID in `show`
web-trend-unreadable = impossibile leggere lo storico: { $cause }
web-trend-in-future = quel momento non è ancora arrivato; sceglierne uno precedente
web-trend-too-long = un periodo può durare al massimo { $days } giorni; sceglierne uno più breve

## templates/trends/page.html

page-section-trends = Andamenti
page-trend-about = Fino a { $most } strumenti nello stesso periodo, con i loro eventi.
page-trend-no-instruments-advice = Uno strumento ha un andamento a partire dalla sua prima lettura.
page-trend-choose = Scegli gli strumenti
page-trend-some-offered = Ne sono elencati al massimo { $most }. Filtrare per trovarne altri; quelli selezionati restano.
page-trend-trimmed = I passi di { $step } risalgono fino a { $time }.
page-trend-apart = Grafici separati
page-trend-up-to-now = Periodo fino a ora
page-trend-zoom-in = Ingrandisci
page-trend-zoom-out = Riduci
page-trend-hint = Trascinare su un grafico per ingrandire. In un grafico, ← e → spostano il cursore, con Maiusc da un marcatore all'altro; + e - regolano lo zoom.
page-trend-what-happened = Eventi
page-trend-moment = Istante
page-trend-read-values = Leggi i valori
page-trend-nothing-happened = Nessun allarme, pesata o comando in questo periodo.
page-trend-no-alarms = Nessun allarme in questo periodo.
page-trend-some-listed = Ne sono elencati solo { $count }. Ingrandire per vedere gli altri.

## web/trends/marks.rs

page-trend-mark =
    { $kind ->
        [alarmed] Allarme
        [weighed] Pesata
       *[commanded] Comando
    }
page-trend-alarm = { $alarm }: { $detail }
page-trend-alibi-weighing = Pesata di { $weight }, ID alibi { $id }
page-trend-process-weighing = Pesata di { $weight }, non per uso legale
page-trend-recalled = { $weighing }; eseguita in questo momento o prima
page-trend-void = { $weighing } (annullata)
page-trend-command =
    { $outcome ->
        [done] { $command }, da { $actor }: eseguito
        [refused] { $command }, da { $actor }: rifiutato
        [failed] { $command }, da { $actor }: fallito
        [unknown] { $command }, da { $actor }: esito sconosciuto
       *[requested] { $command }, da { $actor }: richiesto
    }
