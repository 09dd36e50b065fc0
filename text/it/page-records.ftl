## templates/records/parts.html

page-search-damage =
    { $count ->
        [one] { $count } record è danneggiato o mancante, quindi una ricerca potrebbe non trovare tutto: vedere <a>Verifica record</a>.
       *[other] { $count } record sono danneggiati o mancanti, quindi una ricerca potrebbe non trovare tutto: vedere <a>Verifica record</a>.
    }
page-search-from = Dal
page-search-to = Al
page-search-search = Cerca
page-search-clear = Togli filtri
page-search-json-lines = JSON Lines
page-search-newest = Più recenti
page-search-older = Precedenti

## templates/records/weighings.html

page-weighings-about = Prima le più recenti. Ogni record viene verificato quando è mostrato.
page-weighings-missing =
    { $count ->
        [one] Nei record manca { $count } ID alibi: vedere le <a>lacune aperte</a>.
       *[other] Nei record mancano { $count } ID alibi: vedere le <a>lacune aperte</a>.
    }
page-weighings-commanded-by = da { $actor }
page-weighings-none-advice = Compaiono qui man mano che vengono eseguite, sullo strumento o dalla sua pagina.
page-weighings-none = Ancora nessuna pesata.
page-weighings-no-match-advice = Togliere un filtro o allargare il periodo.
page-weighings-no-match = Nessuna pesata trovata.
page-weighings-reference = Riferimento
page-weighings-weighings = Pesate
page-weighings-kind = Tipo
page-weighings-any = Tutti
page-weighings-alibi = Alibi
page-weighings-process = Processo
page-weighings-dates-by = Date riferite a
page-weighings-time-recorded = Registrazione
page-weighings-time-made = Esecuzione
page-weighings-recorded = Registrata
page-weighings-net = Netto
page-weighings-gross = Lordo
page-weighings-tare = Tara
page-weighings-notes = Note
page-weighings-void = Annullata
page-weighings-its-void-is-damaged = Annullamento danneggiato
page-weighings-recalled-from-memory = recuperata dalla memoria

## templates/records/audit.html

page-audit-about = Chi ha fatto che cosa, e che cosa ha rilevato il server. Prima le voci più recenti.
page-audit-no-match-advice = Togliere un filtro o allargare il periodo.
page-audit-no-match = Nessuna voce trovata.
page-audit-who = Chi
page-audit-audit-entries = Voci di audit
page-audit-audit-log = Log di audit
page-audit-action = Azione
page-audit-recorded = Registrata
page-audit-what-happened = Evento

## templates/records/record.html

page-record-link = record { $seq }
page-record-title = Record { $seq }
page-record-damaged-advice = <strong>Questo record è danneggiato e non deve essere usato.</strong> Il database non contiene ciò che il server ha scritto. <a>Verificare i record</a> e confrontare con un backup.
page-record-gap-ids = ID da { $first } a { $last } della serie di ID { $epoch }
page-record-see-open-gaps = vedere le <a>lacune aperte</a>
page-record-settings-damaged = Il record di queste impostazioni è danneggiato.
page-record-void-question = La pesata resta registrata, con il motivo e il nome di chi la annulla, ed è esclusa dai totali. L'operazione è irreversibile.
page-record-refers-to = Si riferisce a
page-record-void = Annulla pesata
page-record-not-known = non noto
page-record-compare-with-the-instrument = Confronta con lo strumento
page-record-gap-in-the-alibi-ids = Lacuna negli ID alibi
page-record-never-seen = Mai ricevuti
page-record-made-after = Eseguite dopo
page-record-made-by = Eseguite entro
page-record-follows = Segue
page-record-still-missing = Ancora mancanti
page-record-audit-entry = Voce di audit
page-record-who = Chi
page-record-action = Azione
page-record-idempotency-key = Chiave di idempotenza
page-record-in-the-ledger = Prova
page-record-site = Sito
page-record-record = Record
page-record-recorded = Registrato
page-record-check = Verifica
page-record-intact = Integro
page-record-settings-in-force = Impostazioni in vigore
page-record-later-entries = Voci successive
page-record-void-this-weighing = Annulla questa pesata
page-record-reason = Motivo

## templates/records/ticket.html

page-ticket-simulated = Simulazione: non è stato pesato un carico reale.
page-ticket-no-weight = Lo strumento non ha inviato né il peso netto né il lordo.
page-ticket-epoch = nella serie di ID { $epoch }
page-ticket-weighed-between = tra { $earliest } e { $latest }
page-ticket-weighed-by = non oltre { $latest }
page-ticket-commanded-by = comandata da { $actor }
page-ticket-recalled = recuperata dalla memoria dello strumento
page-ticket-not-compared = non ancora confrontata con lo strumento
page-ticket-gross = Lordo
page-ticket-tare = Tara
page-ticket-command = Comando
page-ticket-fills-the-gap = Colma la lacuna
page-ticket-settings = Impostazioni
page-ticket-alibi-weighing = Pesata alibi
page-ticket-process-weighing = Pesata di processo
page-ticket-reference = Riferimento
page-ticket-weighed = Eseguita
page-ticket-undated = Senza data
page-ticket-origin = Origine
page-ticket-made-at-the-instrument = eseguita sullo strumento
page-ticket-captured-by-the-server = acquisita dal server
page-ticket-comparison = Confronto

## templates/records/totals.html

page-totals-about = In base all'ora di esecuzione di ogni pesata. Quelle annullate o danneggiate sono escluse.
page-totals-span-name =
    { $span ->
        [shift] Turno
        [month] Mese
       *[day] Giorno
    }
page-totals-up-to = Fino a: { $time }
page-totals-damage = Alcuni record che incidono su questi totali sono danneggiati o mancanti, quindi i totali potrebbero essere errati: vedere <a>Verifica record</a>.
page-totals-of = Totali: { $period }
page-totals-undated-sum = { $sum } <muted>{ $unit }</muted> in { $count ->
        [one] { $count } pesata
       *[other] { $count } pesate
    }
page-totals-undated-count = { $count ->
        [one] { $count } pesata
       *[other] { $count } pesate
    }
page-totals-damaged = { $count ->
        [one] { $count } danneggiata
       *[other] { $count } danneggiate
    }
page-totals-missing = { $count ->
        [one] { $count } mancante
       *[other] { $count } mancanti
    }
page-totals-void = { $count ->
        [one] { $count } annullata
       *[other] { $count } annullate
    }
page-totals-undated-meaning = Una pesata senza data può essere stata eseguita in questo periodo o fuori, ad esempio mentre il server non era collegato.
page-totals-no-shifts-advice = In [server] nel file di impianto, scrivere quando inizia ciascuno: shifts = ["06:00", "14:00", "22:00"]
page-totals-no-shifts = Nessun turno impostato.
page-totals-span = Periodo
page-totals-totals = Totali
page-totals-date = Data
page-totals-show = Mostra
page-totals-no-weighings = Nessuna pesata.
page-totals-total = Totale
page-totals-weighings = Pesate
page-totals-kind = Tipo
page-totals-undated-not-in-the-total = Senza data, fuori dal totale
page-totals-left-out = Escluse
page-totals-instrument-not-known = Strumento non noto
page-totals-not-known = non noto
page-totals-alibi = Alibi

## templates/records/integrity.html

page-integrity-untrusted = Il suo contenuto non è affidabile.
page-integrity-about = Pesate, lacune e voci di audit sono firmate in sequenza, così ogni modifica o perdita risulta evidente. Un pacchetto, cioè una copia firmata, si può controllare altrove, senza doversi fidare di questo server.
page-integrity-damage-from = { $count ->
        [one] { $count } record è danneggiato o mancante
       *[other] { $count } record sono danneggiati o mancanti
    }, a partire dal <a>record { $seq }</a>. Confrontare con un backup.
page-integrity-damage = { $count ->
        [one] { $count } record è danneggiato o mancante
       *[other] { $count } record sono danneggiati o mancanti
    }. Confrontare con un backup.
page-integrity-head-record = record { $seq }
page-integrity-progress = record verificati: { $done } su { $all }
page-integrity-verified-by = da { $actor }
page-integrity-bundle-about = Tutti i record di un periodo, o dall'inizio. <code>stadera verify --bundle FILE --fingerprint HEX</code> lo verifica senza server, con l'impronta in proprio possesso.
page-integrity-no-intact-gaps = Nessuna tra i record integri.
page-integrity-no-gaps = Nessuna: non manca alcun ID alibi.
page-integrity-no-changes = Nessuna dalla prima lettura di ogni strumento.
page-integrity-made-between = tra { $earliest } e { $latest }
page-integrity-made-by = entro { $latest }
page-integrity-missing-alibi-ids = ID alibi mancanti
page-integrity-latest-parameter-changes = Ultime modifiche ai parametri
page-integrity-software-of-the-instruments = Software degli strumenti
page-integrity-integrity = Verifica record
page-integrity-the-chain = I record firmati
page-integrity-site = Sito
page-integrity-records = Record
page-integrity-signed-head = Checkpoint firmato
page-integrity-broken = Non valida
page-integrity-key-fingerprint = Impronta della chiave
page-integrity-last-restore = Ultimo ripristino
page-integrity-restored = Ripristinato
page-integrity-last-verification = Ultima verifica
page-integrity-running = In corso
page-integrity-checking-the-indexes = verifica degli indici
page-integrity-whole = Nulla di modificato o perso
page-integrity-not-whole = Modificati o incompleti
page-integrity-never-from-this-page = mai da questa pagina
page-integrity-verify-now = Verifica ora
page-integrity-download-the-signed-head = Scarica il checkpoint firmato
page-integrity-signed-bundle = Pacchetto firmato
page-integrity-from = Dal
page-integrity-to = Al
page-integrity-download-bundle = Scarica pacchetto
page-integrity-open-gaps = Lacune aperte
page-integrity-first-id = Primo ID
page-integrity-last-id = Ultimo ID
page-integrity-epoch = Serie di ID
page-integrity-made = Eseguite
page-integrity-noticed = Rilevata
page-integrity-older-gaps = Lacune precedenti
page-integrity-parameter-changes = Modifiche ai parametri
page-integrity-who = Chi
page-integrity-change = Modifica
page-integrity-found-at-the-unit = rilevata sullo strumento
page-integrity-all-parameter-changes = Tutte le modifiche ai parametri
page-integrity-software-identity = Identificazione del software
page-integrity-server = Server
page-integrity-its-sha-256 = SHA-256
page-integrity-software = Software
page-integrity-event-counter = Contatore di eventi
page-integrity-settings-unchanged-since = Impostazioni invariate dal

## web/records/download.rs

page-integrity-no-bundle = Il pacchetto non è stato creato. { SENTENCE($reason) }

## web/records/integrity.rs

page-integrity-verification-running = La verifica è in corso. Il risultato comparirà qui e nel log di audit.

## web/records/lists.rs

page-weighings-undated = Senza data
page-weighings-other-period = Eseguita in un altro periodo

## web/records/record.rs

page-record-voided = La pesata resta registrata e non conta più nei totali.

## web/records/totals.rs

page-totals-day = { $weekday } { $date }
page-totals-shift = { $weekday } { $date }, dalle { $start } alle { $end }
page-totals-month = { $month } { $year }
page-totals-not-begun = Non è ancora iniziato.
