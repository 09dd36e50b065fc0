## The config

gate-config-form-url = l'indirizzo con cui un telefono raggiunge queste pagine, come "https://scales.example", in al massimo { $most } caratteri
gate-config-form-lines = un elenco di al massimo { $lines } righe tra virgolette, ciascuna di al massimo { $most } caratteri
gate-config-form-printer = il nome host o l'indirizzo IP della stampante, con la porta se non è 9100, come "192.0.2.40:9100"
gate-config-address-is-bus = questo indirizzo è quello del bus `{ $bus }`
gate-config-use-own-address = scrivere l'indirizzo proprio della stampante
gate-config-printers-overlap = la stampante `{ $printer }` stampa già per alcune delle stesse bilance
gate-config-name-scales = assegnare a ogni stampante le proprie bilance, come in `instruments = ["bridge"]`

## The gate page

gate-title = Varco
gate-field =
    { $field ->
        [vehicle] Veicolo
        [customer] Cliente
        [product] Prodotto
        [code] Codice
       *[note] Nota
    }
gate-no-scale = Nessuna bilancia può emettere scontrini.
gate-no-scale-advice = Aggiungere al file di impianto una bilancia che trasmetta il peso di continuo.
gate-no-such-scale = non esiste una pesa a ponte con l'ID `{ $id }`
gate-ready = Pronta a pesare
gate-form = Pesa un veicolo
gate-deduction = Detrazione
gate-deduction-example = 150, o 2%
gate-reason = Motivo della detrazione
gate-known-nothing-yet = Digitare una parte della targa, oppure # e il numero di uno scontrino, e premere Invio.
gate-known-new = <strong>Veicolo nuovo.</strong> Controllare la targa.
gate-known-listed = Questo veicolo è in anagrafica e non ha ancora scontrini.
gate-known-last = Il suo ultimo scontrino è il numero { $number }, del { $time }.
gate-known-open = Nel sito con lo scontrino { $number }. Prima pesata: <strong>{ $weight } { $unit }</strong>, il { $time }.
gate-known-tare = Tara memorizzata: <strong>{ $weight } { $unit }</strong>, pesata il { $time } e valida fino al { $end }.
gate-known-tare-expired = La sua tara memorizzata è scaduta il { $end }. Memorizzarla di nuovo, o eseguire due pesate.
gate-step-find = Cerca
gate-step-first-pass = Prima pesata
gate-step-second-pass = Seconda pesata
gate-step-with-tare = Pesa con tara memorizzata
gate-step-single = Pesa solo il lordo
gate-step-store-tare = Memorizza tara
gate-clear = Svuota
gate-key-clear = Esc
gate-key-scale = F2: bilancia successiva
gate-key-deduction = F4
gate-key-print = F8
gate-done =
    { $state ->
        [open] Lo scontrino { $number } è aperto
        [void] Lo scontrino { $number } è annullato
       *[closed] Lo scontrino { $number } è chiuso
    }
gate-print-in-browser = Stampa dal browser
gate-reprint = Ristampa
gate-on-site = Nel sito
gate-on-site-hint = nel sito
gate-nobody-on-site = Nessun veicolo attende la seconda pesata.
gate-first-pass = Prima pesata
gate-waiting = Da
gate-latest = Ultimi scontrini
gate-no-tickets = Nessuno scontrino è stato ancora chiuso.
gate-show-scale = Bilance in questa pagina
gate-all-scales = Tutte
gate-show = Mostra
gate-no-answer = Il server non ha risposto, o la sessione è scaduta. Premere di nuovo lo stesso pulsante: non può creare un secondo scontrino. Se ancora non funziona, ricaricare la pagina.
gate-vehicle-changed = Il veicolo è cambiato, quindi non è stato pesato nulla. Controllare il cliente e il prodotto, e pesare di nuovo.
gate-ticket-not-open = lo scontrino { $number } non è aperto; digitare la targa del veicolo per iniziarne uno nuovo
gate-form-used = con questo modulo si è già pesato; cercare il suo scontrino in questa pagina prima di pesare di nuovo
gate-choose-scale = scegliere la bilancia su cui si trova il veicolo
gate-deduction-unclear = la detrazione non è chiara: { $why }
gate-tare-stored = La tara di { $vehicle } è memorizzata: { $weight } { $unit }.
gate-sent = Lo scontrino { $number } è stato inviato alla stampante { $printer }.
gate-sent-reprint = La ristampa { $copy } dello scontrino { $number } è stata inviata alla stampante { $printer }.
gate-sent-already = Lo scontrino { $number } era già stato inviato alla stampante e non è stato inviato di nuovo.

## The receipt printer

printer-none = nessuna `[[printer]]` serve la bilancia dello scontrino { $number }; aggiungerne una al file di impianto, o stampare dal browser
printer-not-ready = lo scontrino { $number } non è stato stampato, perché la stampante { $printer } non è pronta: { $why }
printer-outcome-unknown = lo scontrino { $number } potrebbe non essere uscito intero dalla stampante { $printer }, e la prossima stampa sarà contrassegnata come ristampa: { $why }
printer-unreachable = non risponde all'indirizzo { $address } ({ $cause }); accenderla e controllare il cavo, o stampare dal browser
printer-busy = è ancora occupata con altri scontrini; riprovare
printer-cover-open = il coperchio è aperto; chiuderlo
printer-out-of-paper = la carta è finita; inserire un nuovo rotolo
printer-error = segnala un guasto, come la taglierina inceppata; eliminarlo, poi spegnerla e riaccenderla
printer-broke-off = la connessione si è interrotta ({ $cause })

## The printed ticket

slip-title = Scontrino di pesata { $number }
slip-void = ANNULLATO
slip-reprint = RISTAMPA { $copy }
slip-copy = COPIA
slip-first-pass-only = SOLO PRIMA PESATA
slip-simulated = SIMULATO
slip-first-pass = Prima pesata
slip-second-pass = Seconda pesata
slip-weighing = Pesata
slip-stored-tare = Tara memorizzata
slip-alibi-id = ID alibi { $id }
slip-no-alibi-id = Senza ID alibi
slip-origin = { $scale }, operatore { $actor }
slip-voided = Annullato il { $time } da { $actor }: { $reason }
slip-replaced-by = Sostituito dallo scontrino { $number }
slip-replaces = Sostituisce lo scontrino { $number }
slip-deduction = Detrazione: { $reason }
slip-deduction-share = Detrazione { $percent } %: { $reason }
slip-not-for-trade = Non per uso legale: pesata senza ID alibi
slip-legend = { $sign } = { $meaning }
slip-operator = Operatore
slip-driver = Autista
slip-qr-code = Codice QR del record di questo scontrino
slip-record = Record { $seq }, hash { $hash }
slip-printed = Stampato il { $time }
slip-on-record = Questa stampa è registrata. La prossima sarà contrassegnata come ristampa.
slip-paper = Carta
slip-paper-size =
    { $paper ->
        [a4] A4
        [a5] A5
       *[roll] 80 mm
    }
slip-back = Indietro

## The lists

list-section = Anagrafiche
list-title =
    { $list ->
        [vehicle] Veicoli
        [customer] Clienti
       *[product] Prodotti
    }
list-about = La pagina del varco completa questi nomi e codici mentre l'operatore digita.
list-search-for = Nome o codice
list-search = Cerca
list-csv-semicolons = CSV, punto e virgola
list-none = Nessun risultato.
list-none-advice = Un supervisore può aggiungere voci qui, o importarle da un foglio di calcolo.
list-count =
    { $count ->
        [one] 1 voce
       *[other] { $count } voci
    }
list-tare-expired = Scaduta
list-previous = Precedente
list-next = Successiva
list-add = Aggiungi una voce
list-change = Modifica { $name }
list-save = Salva
list-remove = Rimuovi
list-saved = La voce { $name } è stata salvata.
list-removed = La voce { $name } è stata rimossa. I suoi scontrini restano invariati.
list-import-title = Importa da un foglio di calcolo
list-import-about = Salvarlo come CSV, fino a { $most } kB, con le intestazioni di questa tabella. Se una riga è errata, non cambia nulla.
list-import-replace = Rimuovi le voci assenti dal file
list-import-file = File CSV
list-import = Importa
list-imported = Voci nel file: { $entries }. Aggiunte: { $added }. Modificate: { $changed }. Rimosse: { $removed }.
list-read-without-heading = Non è stata trovata un'intestazione, quindi anche la prima riga è una voce.
list-read-below-heading = La riga { $row } è stata presa come intestazione, e tutto ciò che la precede è stato ignorato.
list-read-without-columns = Queste colonne sono state tralasciate: { $columns }.
list-read-as-windows-1252 = Il file non è Unicode ed è stato letto come Windows-1252; se i nomi appaiono errati, salvarlo come CSV UTF-8.
list-not-imported = non è stato importato nulla: { $why }
list-in-row = riga { $row }: { $why }
list-file-is-empty = il file non contiene voci
list-file-is-workbook = questa è una cartella di lavoro; salvarla come CSV dal foglio di calcolo
list-file-is-not-csv = questo non è un file CSV; salvare l'elenco da un foglio di calcolo come CSV UTF-8
list-heading-needed =
    { $list ->
        [vehicle] la riga { $row } non ha un'intestazione per le targhe, e senza di essa le colonne non sono chiare; inserire in cima una riga con Veicolo e, a scelta, Codice, Cliente, Prodotto e Nota
        [customer] la riga { $row } non ha un'intestazione per i clienti, e senza di essa le colonne non sono chiare; inserire in cima una riga con Cliente e, a scelta, Codice e Nota
       *[product] la riga { $row } non ha un'intestazione per i prodotti, e senza di essa le colonne non sono chiare; inserire in cima una riga con Prodotto e, a scelta, Codice e Nota
    }
list-quote-not-closed = riga { $row }: le virgolette non vengono mai chiuse; chiuderle o toglierle
list-too-many-cells = ha { $cells } celle, e l'intestazione ne ha { $columns }; mettere tra virgolette i nomi che contengono il separatore, o dare un'intestazione a ogni colonna
list-name-repeated = { $name } è anche nella riga { $first }, con altri dati; tenere una sola delle due
list-code-repeated = il codice { $code } è anche nella riga { $first }; dare a ogni voce il proprio
list-name-missing = manca il nome; inserirlo
list-field-is-one-line =
    { $field ->
        [name] il nome deve essere una sola riga di al massimo { $most } caratteri
        [code] il codice deve essere una sola riga di al massimo { $most } caratteri
        [customer] il cliente deve essere una sola riga di al massimo { $most } caratteri
        [product] il prodotto deve essere una sola riga di al massimo { $most } caratteri
       *[note] la nota deve essere una sola riga di al massimo { $most } caratteri
    }
list-only-vehicles-have-defaults = solo un veicolo ha un cliente e un prodotto; ometterli
list-too-long = un'anagrafica contiene al massimo { $most } voci; rimuovere quelle non più usate
list-code-taken = { $one } e { $other } avrebbero entrambi il codice { $code }; dare a ciascuno il proprio
list-name-taken = { $name } è già in anagrafica; modificare quella voce
list-no-such-entry = { $name } non è in anagrafica
list-file-unusable = impossibile usare { $file }: { $cause }; ripristinarlo da un backup, oppure spostarlo e riavviare per partire con anagrafiche vuote
list-not-written = impossibile scrivere { $file }, quindi non è cambiato nulla: { $cause }
list-record-added = { $list }: aggiunta la voce { $name }
list-record-changed = { $list }: modificata la voce { $name }
list-record-removed = { $list }: rimossa la voce { $name }
list-record-several = { $list }: voci aggiunte { $added }, modificate { $changed }, rimosse { $removed }
list-record-failed = L'ultima modifica di un'anagrafica non ha avuto effetto: { $why }
