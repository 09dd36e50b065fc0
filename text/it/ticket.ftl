## The config

ticket-config-form = true, false, o una tabella come {"{"} minimum = 400, empty_below = 200 {"}"}
ticket-config-empty-not-below = `empty_below` ({ $empty_below }) non è inferiore a `minimum` ({ $minimum }), quindi un carico potrebbe ottenere due scontrini
ticket-config-lower-empty = abbassare `empty_below`, o rimuoverlo
ticket-config-minimum-over-capacity = `minimum` ({ $minimum }) non è inferiore alla portata ({ $capacity })
ticket-config-use-scales-unit = scriverlo nell'unità di misura della bilancia
ticket-config-needs-live-scale = gli scontrini richiedono una bilancia che trasmetta il carico di continuo

## The lines of a ticket

ticket-first-pass = Prima pesata
ticket-gross = Lordo
ticket-gross-only = Solo lordo
ticket-tare = Tara
ticket-net = Netto
ticket-deduction = Detrazione
ticket-net-after-deduction = Netto dopo detrazione
ticket-mark-stored = tara memorizzata, pesata prima
ticket-mark-calculated = calcolato
ticket-mark-entered = inserito a mano
ticket-flag-unusual-tare = La tara è lontana da quella abituale di questo veicolo, { $usual } { $unit }
ticket-flag-stayed-on-scale = La bilancia non è stata scaricata tra le due pesate
ticket-flag-weighing-void = La sua pesata { $seq } è annullata

## Interlocks

ticket-not-at-rest = il carico su { $scale } non è fermo; attendere che sia stabile
ticket-under-minimum = { $weight } { $unit } è sotto la pesata minima di { $minimum } { $unit }; portare tutto il veicolo sulla bilancia
ticket-not-emptied = la bilancia { $scale } non è stata scaricata dopo lo scontrino { $number }; far prima scendere il veicolo
ticket-not-emptied-since-tare = la bilancia { $scale } non è stata scaricata dopo la memorizzazione di una tara; far prima scendere il veicolo
ticket-vehicle-has-open = { $vehicle } ha già lo scontrino aperto { $number }; eseguire la seconda pesata, o farlo annullare
ticket-tare-expired = la tara memorizzata di { $vehicle } è scaduta il { $time }; ripesare il veicolo vuoto, o eseguire due pesate
ticket-no-stored-tare = { $vehicle } non ha una tara memorizzata; pesare prima il veicolo vuoto, o eseguire due pesate
ticket-not-above-tare = { $weight } { $unit } non supera la tara memorizzata di { $tare } { $unit }; controllare il veicolo, o memorizzarne di nuovo la tara
ticket-scale-is-tared = su { $scale } è impostata una tara; cancellarla, perché la bilancia pesi l'intero veicolo
ticket-scale-has-no-weight = { $scale } non fornisce un peso: { $reason }
ticket-scale-sends-no-load = non trasmette né il lordo né il netto
ticket-scale-busy = { $scale } sta ancora pesando per un altro scontrino; riprovare
ticket-scale-ruled-out = il file di impianto ha `ticket = false` per { $scale }; usare un'altra bilancia
ticket-needs-live-scale = { $scale } non trasmette il peso in tempo reale, quindi non si può sapere quando è scarica; usare una bilancia che lo faccia
ticket-units-differ = pesi in { $one } e in { $other } non si possono sottrarre esattamente; usare una bilancia con la stessa unità di misura
ticket-not-weighed = la bilancia non ha fornito una pesata, quindi non è stato scritto nulla: { $cause }
ticket-no-weighing-recorded = la bilancia non ha fornito una pesata, quindi non è stato scritto nulla; riprovare
ticket-weighing-is-void = la pesata { $seq } è annullata, quindi nessuno scontrino può basarsi su di essa

## Requests

ticket-no-such-instrument = non esiste uno strumento con l'ID `{ $id }`
ticket-no-such-number = non esiste lo scontrino { $number }
ticket-already-closed = lo scontrino { $number } è già chiuso
ticket-is-void = lo scontrino { $number } è annullato
ticket-is-damaged = un record dello scontrino { $number } è danneggiato o mancante; verificare i record
ticket-key-reused = questa Idempotency-Key è stata usata per un'altra richiesta; dare a ogni richiesta una chiave propria
ticket-earlier-request-damaged = questa richiesta è già stata servita, e il suo record { $seq } è danneggiato o mancante; verificare i record
ticket-name-is-one-line = `{ $field }` deve essere una sola riga di al massimo { $most } caratteri
ticket-needs-reason = indicare un motivo, in una sola riga di al massimo { $most } caratteri
ticket-tare-needs-vehicle = una tara memorizzata appartiene a un veicolo; indicare il veicolo
ticket-deduction-needs-net = una detrazione richiede un peso netto; indicarla con la seconda pesata, o con una tara memorizzata
ticket-deduction-form = una detrazione è una quantità maggiore di 0, oppure una percentuale fino a 100 con al massimo due decimali
ticket-deduction-too-fine = la detrazione { $amount } ha più decimali del peso netto di { $net } { $unit }; scriverla senza decimali in più e senza separatore delle migliaia
ticket-deduction-over-net = la detrazione di { $amount } { $unit } supera il peso netto di { $net } { $unit }
ticket-correction-changes-nothing = la correzione non cambia nulla; indicare un altro veicolo, cliente o prodotto, o un'altra detrazione
ticket-tare-is-other-vehicles = la tara memorizzata appartiene al veicolo dello scontrino; annullare lo scontrino e pesare di nuovo
ticket-rests-on-weighing = lo scontrino { $number } si basa sulla pesata { $seq }; annullare prima lo scontrino
ticket-export-too-long = il file avrebbe più di { $most } righe; scegliere un periodo più breve

## Records

ticket-record-opened = Scontrino { $number } aperto con { $weight } { $unit }
ticket-record-closed = Scontrino { $number } chiuso con un netto di { $net } { $unit }
ticket-record-gross-only = Scontrino { $number } chiuso con { $gross } { $unit }, solo lordo
ticket-record-replaces = { $ticket }, al posto dello scontrino { $replaced }
ticket-record-voided = Scontrino { $number } annullato: { $reason }
ticket-record-printed = Scontrino { $number } stampato
ticket-record-reprinted = Scontrino { $number } stampato di nuovo, come ristampa { $copy }
ticket-record-tare = Tara di { $vehicle } memorizzata: { $weight } { $unit }
ticket-record-load-left = Un carico di { $weight } { $unit } ha lasciato la bilancia
ticket-record-load-crossed = Un carico è transitato sulla bilancia senza fermarsi e ha raggiunto { $peak } { $unit }
ticket-record-load-over-range = Un carico che ha sovraccaricato la bilancia l'ha lasciata

## Roles

ticket-auditor-cannot-operate = serve il ruolo di operatore, supervisore o amministratore, e { $name } ha il ruolo di revisore
