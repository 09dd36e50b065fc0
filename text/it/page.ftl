## templates/base.html

page-language = it
page-role =
    { $role ->
        [viewer] osservatore
        [operator] operatore
        [auditor] revisore
        [supervisor] supervisore
        [admin] amministratore
       *[other] { $role }
    }
page-state =
    { $state ->
        [ok] ok
        [overload] sovraccarico
        [underload] sottocarico
        [fault] guasto
        [uncalibrated] non tarato
        [stale] non aggiornato
        [offline] offline
       *[other] { $state }
    }
page-quantity =
    { $quantity ->
        [net] netto
        [gross] lordo
       *[other] { $quantity }
    }
page-simulated = <strong>Demo.</strong> Questo impianto è simulato: nessun valore proviene da uno strumento reale.
page-connection-lost = Nessuna connessione al server. I dati di questa pagina non sono aggiornati. Se il problema persiste, ricaricare la pagina: la sessione potrebbe essere scaduta.
page-not-live = Senza JavaScript questa pagina non si aggiorna. Stato dell'impianto: { $time }.
page-time-zone = Fuso orario: { $zone }
page-sections = Sezioni
page-menu = Menu
page-job-watch = Sorveglianza
page-job-weigh = Pesatura
page-job-audit = Audit
page-job-set-up = Impostazioni
page-as-recorded = Come registrato:
page-skip-to-the-content = Vai al contenuto
page-sign-out = Esci
page-choose-language = Lingua
page-light-or-dark = Chiaro o scuro

## Words that many pages share

page-sign-in = Accedi
page-cancel = Annulla
page-pages = Pagine
page-pages-of = Pagine di { $list }
page-range = Da { $first } a { $last } di { $total }
page-previous = Pagina precedente
page-next = Pagina successiva
page-find = Nome o ID
page-damaged = Danneggiato
page-instrument = Strumento
page-alibi-id = ID alibi
page-not-for-trade = Non per uso legale
page-earlier = Prima
page-later = Dopo
page-csv = CSV
page-csv-decimal-comma = CSV, virgola decimale
page-export = Esporta

## templates/ui.html

page-sentence = { SENTENCE($reason) }
page-print = Stampa

## templates/problem.html

page-problem-go-to-the-overview = Vai alla panoramica

## web/layout/format.rs

page-state-overload = Sovraccarico
page-state-underload = Sottocarico
page-state-fault = Guasto
page-state-uncalibrated = Non tarato
page-state-stale = Nessun valore recente
page-state-offline = Offline
page-weekday =
    { $day ->
        [1] Lunedì
        [2] Martedì
        [3] Mercoledì
        [4] Giovedì
        [5] Venerdì
        [6] Sabato
       *[7] Domenica
    }
page-month =
    { $month ->
        [1] Gennaio
        [2] Febbraio
        [3] Marzo
        [4] Aprile
        [5] Maggio
        [6] Giugno
        [7] Luglio
        [8] Agosto
        [9] Settembre
        [10] Ottobre
        [11] Novembre
       *[12] Dicembre
    }

## web/layout/mod.rs

page-section-overview = Panoramica
page-section-alarms = Allarmi
page-section-cranes = Gru
page-section-weighings = Pesate
page-section-totals = Totali
page-section-audit = Log di audit
page-section-integrity = Verifica record
page-section-buses = Bus
page-section-users = Utenti
page-section-backups = Backup
page-section-bench = Simulatore
page-badge-no-alarms = Nessun allarme
page-badge-unseen =
    { $count ->
        [one] 1 allarme da riconoscere
       *[other] { $count } allarmi da riconoscere
    }
page-badge-active = { $count ->
        [one] 1 allarme
       *[other] { $count } allarmi
    }
page-badge-active-and-unseen =
    { $active ->
        [one] { $active } attivo · { $unacknowledged } da riconoscere
       *[other] { $active } attivi · { $unacknowledged } da riconoscere
    }

## web/live/commands.rs

page-outcome = { $outcome }.

## web/live/instrument.rs

page-setpoint = Setpoint { $number }

## web/problem_page.rs

page-problem-title =
    { $status ->
        [400] Richiesta non valida
        [401] Accesso richiesto
        [403] Accesso negato
        [404] Non trovato
        [405] Metodo non consentito
        [408] Richiesta scaduta
        [409] Conflitto
        [413] Contenuto troppo grande
        [422] Dati non validi
        [429] Troppe richieste
        [503] Servizio non disponibile
        [504] Nessuna risposta in tempo
       *[other] { $english }
    }

## web/trends/chart.rs

page-quantity-in-unit = { $value } { $unit }
