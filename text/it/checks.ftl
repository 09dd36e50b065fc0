## Checks of a scale with test weights. The first two are also the ledger's entries.

scale-check-passed = Controllo superato: { $nominal } { $unit } letti come { $reading } { $unit }, con un errore di { $error } { $unit } a fronte di un limite di { $limit } { $unit }
scale-check-failed = Controllo non superato: { $nominal } { $unit } letti come { $reading } { $unit }, con un errore di { $error } { $unit } a fronte di un limite di { $limit } { $unit }
scale-check-state-passed = Superato
scale-check-state-overdue = Scaduto
scale-check-state-failed = Non superato
scale-check-state-unchecked = Mai controllata
scale-check-state-unknown = Non noto

## Alarms.

alarm-kind-check-failed = Controllo della bilancia non superato
alarm-kind-check-overdue = Controllo della bilancia scaduto
scale-check-was-due = il controllo con i pesi campione andava eseguito entro il { $date }
scale-check-dated-in-the-future = l'ultimo controllo ha una data futura, quindi l'orologio era sbagliato allora o lo è adesso; ricontrollare la bilancia
scale-check-never-made = questa bilancia non è mai stata controllata con pesi campione
scale-check-record-damaged = il record { $seq }, che contiene il controllo, è danneggiato o mancante; ricontrollare la bilancia

## Refusals.

scale-check-wrong-json = inviare un JSON come {"{"}"nominal": "500", "weights": "W-17, W-18"{"}"}: { $cause }
scale-check-wrong-nominal = `nominal`: { $why }
scale-check-nominal-not-a-weight = il carico di prova deve essere un peso maggiore di zero, con al massimo 9 decimali
scale-check-weights-not-named = indicare quali pesi campione sono sulla bilancia, ad esempio con i numeri di serie
scale-check-text-is-one-line = i pesi campione e la nota devono occupare ciascuno una sola riga di al massimo { $most } caratteri
scale-check-not-configured = { $id } non ha un limite per i controlli; aggiungere una riga come `check = {"{"} tolerance = 0.5, every_days = 30 {"}"}` nel file di impianto
scale-check-load-too-light = il carico di prova deve superare il limite di { $limit } { $unit }, altrimenti una bilancia vuota supererebbe il controllo
scale-check-load-too-heavy = un carico di prova di { $nominal } { $unit } supera la portata della bilancia, { $capacity } { $unit }; indicarlo nell'unità di misura della bilancia
scale-check-scale-has-no-value = la bilancia non ha un peso da controllare ({ $state }): { $reason }
scale-check-not-at-rest = il carico è in movimento; attendere che sia fermo e riprovare
scale-check-not-confirmed = la bilancia non ha confermato i decimali della lettura, che potrebbero essere appena cambiati; riprovare
scale-check-other-unit = la bilancia indica { $shown }, ma il suo limite è in { $unit }; riportare la bilancia all'unità precedente, o impostarne `unit` nel file di impianto
scale-check-key-reused = questa Idempotency-Key è stata usata per un'altra richiesta; usarne una nuova
scale-check-not-found = il record { $seq } non è un controllo della bilancia
scale-check-leaves-no-doubt = il controllo nel record { $seq } è stato superato, quindi non mette nulla in dubbio

## The plant file.

scale-check-config-form = il valore in questo modo: check = {"{"} tolerance = 0.5, every_days = 30 {"}"}
scale-check-config-cannot-fail = una tolleranza di { $tolerance } non è inferiore alla portata di { $capacity }, quindi nessun controllo potrebbe fallire
scale-check-config-use-own-unit = scrivere l'errore massimo ammesso, nell'unità di misura della bilancia
scale-check-config-needs-scale = serve una bilancia che trasmetta di continuo il proprio carico attuale

## Pages.

page-checks-section = Controlli
page-checks-title = Controlli delle bilance
page-checks-about = Quando ogni bilancia è stata controllata l'ultima volta con i pesi campione, e quando va ricontrollata.
page-checks-no-scales = Nessuna bilancia ha ancora controlli
page-checks-how-to-configure = Per controllare una bilancia, aggiungerle una riga come <code>check = {"{"} tolerance = 0.5, every_days = 30 {"}"}</code> nel file di impianto.
page-checks-status-of-each-scale = Stato di ogni bilancia
page-checks-scale = Bilancia
page-checks-status = Stato
page-checks-this-scale = Questa bilancia
page-checks-make-a-check = Esegui un controllo
page-checks-last-check = Ultimo controllo
page-checks-next-due = Prossimo controllo
page-checks-due-now = Subito
page-checks-no-interval = Nessun intervallo impostato
page-checks-interval = Intervallo
page-checks-days =
    { $count ->
        [one] { $count } giorno
       *[other] { $count } giorni
    }
page-checks-result = Esito
page-checks-test-load = Carico di prova
page-checks-reading = Lettura
page-checks-gross-reading = Lettura del lordo
page-checks-error = Errore
page-checks-limit = Limite
page-checks-test-weights = Pesi campione
page-checks-remark = Nota
page-checks-checked-by = Eseguito da
page-checks-checks-of = Controlli di { $name }
page-checks-check-of = Controllo di { $name }
page-checks-back-to-the-scale = Torna alla bilancia
page-checks-all-its-checks = Tutti i controlli di questa bilancia
page-checks-past-checks = Controlli precedenti
page-checks-none-yet = Questa bilancia non è ancora stata controllata.

page-checks-new-check = Nuovo controllo
page-checks-step-empty = Svuotare e pulire la bilancia, e accertarsi che indichi zero. Mettere in tara un recipiente che non si può svuotare.
page-checks-step-load = Posare i pesi campione al centro della bilancia e indicare quali sono.
page-checks-step-record = Attendere che il peso sia stabile. Sarà poi il server a leggere la bilancia.
page-checks-nominal-in = Peso complessivo, in { $unit }
page-checks-which-weights = Numeri di serie e certificato
page-checks-remark-if-any = Nota (facoltativa)
page-checks-record-the-check = Registra il controllo
page-checks-question = I pesi campione sono sulla bilancia? L'esito resta registrato, positivo o negativo che sia.
page-checks-recorded-pass = La bilancia ha superato il controllo. Togliere i pesi campione.
page-checks-recorded-failure = La bilancia non ha superato il controllo. Farla sistemare e ricontrollarla.
page-checks-not-made = Nessun controllo è stato eseguito. { SENTENCE($why) }

page-checks-control-chart = Carta di controllo
page-checks-chart-label = L'errore di ogni controllo, tra i due limiti. La tabella seguente riporta gli stessi valori.
page-checks-chart-legend = Ogni punto è l'errore di un controllo, e un rombo è un controllo non superato. La linea unisce i controlli con { $nominal } { $unit }. Un errore oltre il doppio del limite è disegnato sul bordo.
page-checks-drift = La bilancia mostra una deriva: negli ultimi { $count } controlli con questo carico l'errore si è spostato in un solo senso, da { $from } a { $to } { $unit }.

page-checks-see-what-is-in-doubt = Vedi le pesate dall'ultimo controllo superato
page-checks-what-is-in-doubt = Che cosa mette in dubbio questo controllo
page-checks-doubt-about = La bilancia può aver pesato male in qualsiasi momento tra questi due controlli. Tutte le pesate di quel periodo sono elencate sotto.
page-checks-last-good-check = Ultimo controllo superato prima
page-checks-next-good-check = Primo controllo superato dopo
page-checks-none-before = Nessuno, quindi l'elenco parte dalla prima pesata della bilancia
page-checks-none-after = Ancora nessuno, quindi l'elenco continua a crescere
page-checks-weighings-in-doubt = Pesate in dubbio
page-checks-tickets-in-doubt = Scontrini in dubbio
page-checks-ticket = Scontrino
page-checks-vehicle = Veicolo
page-checks-customer = Cliente
page-checks-product = Prodotto
page-checks-ticket-is-open = attende la seconda pesata
page-checks-weight = Peso
page-checks-nothing-weighed = In quel periodo la bilancia non ha registrato pesate.
page-checks-recorded-after-the-failure = registrata dopo questo controllo
page-checks-more-follow = Continua alla pagina successiva
