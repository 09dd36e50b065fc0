## What the tickets' pages share

page-tickets-tickets = Scontrini
page-tickets-stored-tares = Tare memorizzate
page-tickets-totals = Totali
page-tickets-no-ticket = Senza scontrino
page-tickets-views = Scontrini e rapporti
page-tickets-vehicle = Veicolo
page-tickets-customer = Cliente
page-tickets-product = Prodotto
page-tickets-scale = Bilancia
page-tickets-weighed = Pesato
page-tickets-any = Qualsiasi
page-tickets-not-given = Non indicato
page-tickets-no-alibi-id = Senza ID alibi
# The three states of a ticket.
page-tickets-open = Aperto
page-tickets-closed = Chiuso
page-tickets-void = Annullato

## The list

page-tickets-about = Dal più recente. PT indica una tara memorizzata, e C un peso calcolato.
page-tickets-find = Numero, nome o ID alibi
page-tickets-state = Stato
page-tickets-only-flagged = Solo segnalati
page-tickets-number = N.
page-tickets-last-pass = Ultima pesata
page-tickets-flagged = Segnalato
page-tickets-corrects = Corregge il n. { $number }
page-tickets-none = Ancora nessuno scontrino
page-tickets-none-advice = Li emette un operatore al varco, o un programma tramite l'API.
page-tickets-no-match = Nessuno scontrino corrisponde
page-tickets-no-match-advice = Provare con un periodo più lungo o con meno filtri.

## Stored tares

page-tickets-tares-about = I pesi a vuoto che gli scontrini possono usare al posto della seconda pesata.
page-tickets-valid-until = Valida fino al
page-tickets-expired = Scaduta
page-tickets-no-tares = Nessuna tara memorizzata
page-tickets-no-tares-advice = Un operatore ne memorizza una pesando il veicolo vuoto al varco.

## Totals

page-tickets-totals-title = Totali degli scontrini
page-tickets-totals-about = Scontrini chiusi, secondo l'ora dell'ultima pesata.
page-tickets-by = Somma per
page-tickets-only-customer = Solo questo cliente
page-tickets-only-product = Solo questo prodotto
page-tickets-all = Tutti
page-tickets-none-closed = Nessuno scontrino chiuso corrisponde
page-tickets-left-out = Non conteggiati: aperti { $open }, annullati { $voided }.
page-tickets-gross-only-sum =
    { $count ->
        [one] { $sum } { $unit } su 1 scontrino
       *[other] { $sum } { $unit } su { $count } scontrini
    }
page-tickets-totals-damaged =
    { $count ->
        [one] Questi totali potrebbero essere troppo bassi: 1 scontrino si basa su un record danneggiato, mancante o annullato. Vedere <a>Verifica record</a>.
       *[other] Questi totali potrebbero essere troppo bassi: { $count } scontrini si basano su record danneggiati, mancanti o annullati. Vedere <a>Verifica record</a>.
    }

## Loads with no ticket

page-tickets-loads-title = Carichi senza scontrino
page-tickets-loads-about = Ciò che è transitato su una pesa a ponte senza scontrino, o solo con uno poi annullato.
page-tickets-no-scale-watched = Nessuna bilancia è ancora sorvegliata. Lo è dal suo primo scontrino, o da quando il file di impianto le assegna <code>ticket = true</code>.
# When the load left the scale.
page-tickets-left = Uscita
page-tickets-arrived = Arrivo
page-tickets-not-seen = Non rilevato
page-tickets-weight-at-rest = Peso da fermo
page-tickets-notes = Note
page-tickets-did-not-stop = Non si è fermato; ha raggiunto { $peak } { $unit }.
page-tickets-its-tare-is-void = Memorizzato come tara, la cui pesata è annullata.
page-tickets-exceeds-weighing = Più pesante che al momento della pesata.
page-tickets-over-range = Ha sovraccaricato la bilancia; il peso totale non è noto.
page-tickets-its-ticket-is-void = Lo <a>scontrino { $number }</a> è annullato.
page-tickets-test-load = Il carico di prova di un <a>controllo della bilancia</a>.
page-tickets-no-loads = Nessun carico senza scontrino
page-tickets-no-loads-advice = I carichi vengono rilevati solo mentre il server comunica con la bilancia.

## One ticket

page-tickets-ticket = Scontrino { $number }
page-tickets-reprint = Ristampa
page-tickets-screen-copy = Questa è la copia di una schermata, non uno scontrino.
page-tickets-paper-fits = Il codice sulla carta appartiene a questo scontrino. Controllare che pesi e nomi siano quelli riportati sotto.
page-tickets-paper-differs = Il codice sulla carta non appartiene a questo scontrino. La stampa è stata alterata, o risale a prima che i record fossero ripristinati da un backup.
page-tickets-damaged = Un record di questo scontrino è danneggiato o mancante, quindi nulla del suo contenuto viene mostrato. Far verificare i record a un revisore.
page-tickets-voided-by = Annullato da { $actor } il { $time }: { $reason }
page-tickets-replaced-by = Lo sostituisce lo <a>scontrino { $number }</a>.
page-tickets-weights = Pesi
page-tickets-awaits-second-pass = La seconda pesata dirà se questo è il lordo o la tara.
page-tickets-details = Dettagli
page-tickets-percent-for = { $percent } %: { $reason }
page-tickets-tare-valid-until = Tara valida fino al
page-tickets-replaces = Corregge
page-tickets-printed = Stampato
page-tickets-times =
    { $count ->
        [0] Non ancora
        [one] Una volta
       *[other] { $count } volte
    }
page-tickets-record = Record
page-tickets-weighings = Pesate
page-tickets-not-for-trade = Una pesata senza ID alibi non è stata memorizzata dalla sua bilancia, quindi questo scontrino non è per uso legale.
page-tickets-weighing = Pesata
page-tickets-weight = Peso
page-tickets-operator = Operatore
page-tickets-stored-tare = Tara memorizzata
page-tickets-second-pass = Seconda pesata
page-tickets-correct-this = Correggi questo scontrino
page-tickets-deduction-in = Detrazione in
page-tickets-deduction-reason = Motivo della detrazione
page-tickets-correction-reason = Motivo della correzione
page-tickets-correct = Correggi
page-tickets-correct-question = Questo scontrino viene annullato e sostituito da uno nuovo con le stesse pesate.
page-tickets-corrected = Lo scontrino { $old } è annullato e sostituito dallo scontrino { $new }.
page-tickets-void-this = Annulla questo scontrino
page-tickets-void-reason = Motivo dell'annullamento
page-tickets-void-it = Annulla scontrino
page-tickets-void-question = Lo scontrino esce dai totali e resta registrato con il motivo indicato. L'operazione è irreversibile.
page-tickets-voided = Lo scontrino { $number } è annullato.

## A weighing's page

page-tickets-used-by = Questa pesata appartiene allo <a>scontrino { $number }</a>.
