action-zero = Azzera
action-tare = Tara
action-weigh = Pesa
command-not-sent = non è stato inviato nulla: { $error }

line-telnet-gateway = il gateway è in modalità telnet, che raddoppia ogni byte FFh: impostarlo su raw TCP, o scrivere telnet = true sul suo bus
line-known-frames = sono le stringhe di { $settings }
line-frames-of = { $text }, stringhe di { $known }
line-seven-bit-frames = sembrano { $frame } letti a 8 bit, e in tal caso sono { $meaning }: scrivere frame = "{ $frame }"
line-other-text = sono testo in un altro formato: controllare il protocollo dello strumento
line-unreadable-bytes = arrivano byte illeggibili, { $bytes }; { $cause }

command-not-in-protocol = questo protocollo non ha il comando `{ $command }`

line-timeout = nessuna risposta: controllare alimentazione, cablaggio, indirizzo, baud rate e protocollo
line-late-reply = una risposta è arrivata dopo il timeout: aumentare timeout_ms
line-echo = l'adattatore riceve le proprie richieste: impostare echo = true
line-stray-bytes = byte fuori da ogni stringa: controllare le resistenze di polarizzazione della linea
line-damaged-frames = stringhe danneggiate: controllare baud rate, formato dati, protocollo, terminazione e schermo
line-wrong-reply = la risposta non corrisponde alla richiesta: controllare modello e protocollo
line-wrong-unit = ha risposto un altro indirizzo: controllare l'indirizzo
line-wrong-transaction = la risposta appartiene a un'altra richiesta: controllare il gateway
line-never-silent = la linea non è mai libera: cercare uno strumento che trasmette senza richiesta, o un secondo master
line-disconnected = la porta o la connessione è caduta
line-overrun = le stringhe sono arrivate troppo in fretta per essere elaborate
line-unasked-replies = arrivano risposte non richieste da qui, quindi nessuna è affidabile: c'è un secondo master sulla linea; fermarlo, o impostare il gateway perché risponda solo al client che ha chiesto
line-exception-function = lo strumento non ha questa funzione; controllare il modello
line-exception-registers = lo strumento non ha questi registri; controllare il modello
line-exception-value = lo strumento rifiuta questo valore
line-exception-failure = lo strumento segnala un guasto
line-exception-busy = lo strumento resta occupato; controllare se qualcuno è nel suo menu
line-exception-gateway = il gateway non raggiunge lo strumento; controllarne alimentazione, cablaggio e indirizzo
line-exception-other = vedere il manuale dello strumento

reading-signal = Segnale, mV/V
reading-running-time = Tempo di marcia, s
reading-frames-from-a = Stringhe dallo strumento A
reading-frames-from-b = Stringhe dallo strumento B
reading-frames-from-c = Stringhe dallo strumento C
reading-frames-from-d = Stringhe dallo strumento D

action-reset = Azzera
action-reset-and-stop = Azzera e ferma a
action-takes-count = Conteggio
action-stop-further-on = Ferma più avanti
action-takes-distance = Distanza
action-set-count = Imposta il conteggio
action-stop-relay-on = Attiva relè di stop
action-stop-relay-off = Disattiva relè di stop
ce1-sends-five-digits = invia cinque cifre: scrivere digits = "five-low" o "five-high", secondo la sua impostazione 3B
ce1-sends-six-digits = invia sei cifre: scrivere digits = "six"
ce1-displays-command = mostra ancora l'ultimo comando
ce1-number-too-long = le stringhe del contaimpulsi non possono contenere questo numero; indicare da 0 a { $most } a passi di { $step }
ce1-count-unchanged = il conteggio non è cambiato; controllare la linea verso l'Rx del contaimpulsi
ce1-outcome-unseen = dal conteggio non si capisce se ha eseguito il comando
ce1-count-reset = Conteggio azzerato da { $count }
ce1-count-set = Conteggio portato da { $old } a { $new }

action-table-zero = Acquisisci lo zero della tabella
done-weighed = Pesata eseguita
done-zeroed = Azzeramento eseguito
done-tared = Tara eseguita
done-tare-cleared = Tara cancellata
done-peak-reset = Picco azzerato
done-shows-net = Il display mostra il netto
done-shows-gross = Il display mostra il lordo
done-zero-saved = Zero tarato e salvato
done-table-moved = Tabella di taratura spostata su questo zero e salvata
done-span-saved = Fondo scala tarato e salvato
done-point-taken = Punto acquisito; terminare la linearizzazione per salvarlo
done-linearisation-saved = Linearizzazione terminata e salvata
done-analogue-under-test = L'uscita analogica è in test fino al prossimo salvataggio
done-settings-saved = Impostazioni salvate
done-outputs-forced-until-zero = Uscite forzate; con 0 tornano a seguire i setpoint
dat1400-calibration-unsaved = taratura eseguita, ma il salvataggio non è stato confermato: { $error }
transmitter-acknowledgement-lost = la sua conferma è andata persa
dat1400-decimals-changed = lo strumento ha pesato, ma nel frattempo i decimali sono cambiati
dat1400-weighing-hidden = lo strumento ha pesato, ma non mostra la pesata
dat1400-still-waiting = lo strumento attende ancora che il carico si stabilizzi
dat1400-still-unsaved = lo strumento segnala ancora impostazioni non salvate
dat1400-percent-in-tens = indicare una percentuale da 0 a 100, a passi di 10
dat1400-cannot-clear-tare = il firmware del costruttore non può cancellare la tara via Modbus; eseguire la tara a bilancia vuota
dat1400-not-in-trade-mode = lo strumento non è impostato per uso legale; impostarlo da tastiera, o togliere `trade = true` dalla configurazione

dat1400-foreign-division = i registri 1101 e 1102 indicano divisione { $step } con { $decimals } decimali, che nessun DAT 1400 ha; controllare il modello
dat1400-no-signal = segnale delle celle di carico assente o fuori campo
dat1400-weight-held = l'ingresso di hold ha bloccato il peso

dat1400-sends-peak = le sue stringhe contengono il picco, che non è una pesata: impostare la sua porta e `sends` su net
dat1400-frames-show-trade = Le sue stringhe contengono ID alibi, quindi è impostato per uso legale: scrivere `trade = true`
dat1400-no-weight = segnale delle celle di carico assente, o taratura mancante

action-read-inputs = Leggi gli ingressi
done-zeroed-shows-gross = Azzeramento eseguito; il display mostra il lordo
done-tared-shows-net = Tara eseguita; il display mostra il netto
transmitter-refuses-weight = lo strumento rifiuta di fornire il peso; controllare il modello
dat1400-reply-lacks-id = la risposta dello strumento non contiene un ID alibi
dat1400-sent-no-weight = nessun peso
dat1400-stored-other-weight = lo strumento ha memorizzato l'ID alibi { $id } e ha inviato { $weight }, che non è né il netto né il lordo; impostare la sua porta perché invii il netto
done-setpoint-unchanged = Lo strumento aveva già questo setpoint
done-outputs-forced = Uscite forzate
dat1400-refuses-inputs = lo strumento rifiuta di fornire gli ingressi
done-inputs-read = Ingressi letti

dat1400-trade-unrecorded = è impostato per uso legale, ma la configurazione non lo indica, e `weigh` non memorizza pesate alibi: scrivere `trade = true`
dat1400-refuses-last-weighing = rifiuta di fornire l'ultima pesata, registri da 101 a 104; controllare il modello
dat1400-shows-trade = È impostato per uso legale, ma la configurazione non lo indica: scrivere `trade = true`
dat1400-weighing-ambiguous = I decimali sono cambiati intorno all'ID alibi { $id }, che vale { $one } oppure { $other }

action-temporary-setpoint-1 = Imposta setpoint temporaneo 1
action-takes-weight-or-none = Peso, o 0 per nessuno
action-temporary-setpoint-2 = Imposta setpoint temporaneo 2
action-cancel-zero = Annulla taratura di zero
action-cancel-span = Annulla taratura di fondo scala
done-zero-cancelled = Taratura di zero annullata, con salvataggio
done-span-cancelled = Taratura di fondo scala annullata, con salvataggio
done-temporary-setpoint = Setpoint temporaneo impostato, fino allo spegnimento dello strumento
dat400-calibration-unsaved = taratura eseguita, ma il salvataggio non è stato confermato
dat400-whole-divisions = indicare un numero intero di divisioni da { $division }, entro la portata
dat400-cannot-set-weights = la divisione dello strumento non è nel manuale, quindi da qui non si possono impostare pesi
dat400-whole-percent = indicare una percentuale intera da 0 a 100
done-outputs-released = Le uscite seguono di nuovo i setpoint
dat400-outputs-unforced = le uscite sono in test, ma { $error }; indicare 0 per terminarlo
dat400-command-stuck = lo strumento ha smesso di rispondere, e il suo registro comandi può contenere ancora il comando

reading-software-release = Versione software
dat400-unknown-division = il registro 40150 contiene una divisione che non è nel manuale: impostare `decimals` nella configurazione
dat400-foreign-registers = i registri da 40006 a 40010 non contengono i pesi di un DAT 400; controllare il modello

dat400-no-weight = segnale delle celle di carico assente o fuori campo, o taratura mancante
dat400-frames-lack-point = le sue stringhe non hanno il punto decimale: impostare `decimals` nella configurazione come sul display
dat400-decimals-disagree = i suoi campi hanno decimali diversi da `decimals`: impostarlo come sul display

dat400-refuses-display = lo strumento ha rifiutato di cambiare la visualizzazione


rin1pl-parameters-keep-changing = i suoi parametri continuano a cambiare durante la lettura
reading-crane-gross = Lordo della gru
reading-crane-net = Netto della gru
reading-operations = Manovre
rin1pl-division-unreadable = impossibile leggerne la divisione; controllare il modello
rin1pl-foreign-registers = non ha i registri del firmware RIN1-PL di Stadera; controllare il modello, o usare "slave"

rin1pl-password-guards = l'operazione è protetta da una password sul limitatore; eseguirla da tastiera, o togliere lì la password
done-zero-set = Azzeramento eseguito
done-tare-taken = Carico acquisito come tara
done-zero-calibrated = Zero tarato
done-span-calibrated = Fondo scala tarato
done-point-added = Punto di linearizzazione aggiunto
action-calibrate-by-data-sheet = Taratura teorica
done-back-to-data-sheet = Taratura teorica ripristinata
action-match-empty = Allinea canale 2, a vuoto
done-matched-empty = Canale 2 allineato a gancio vuoto
action-match-loaded = Allinea canale 2, a carico
done-matched-loaded = Canale 2 allineato sotto carico
action-reset-counters = Azzera contatori di sicurezza
done-counters-reset = Contatori di sicurezza azzerati
done-linearisation-ended = Linearizzazione terminata
rin1pl-memory-failed = errore di memoria dello strumento; la modifica può valere solo fino allo spegnimento
rin1pl-decimals-changed = nel frattempo i decimali dello strumento sono cambiati; ripetere la taratura
rin1pl-no-record = la risposta è andata persa, e lo strumento non ha traccia del comando
rin1pl-nothing-changed = { $why }. Non è stato modificato nulla

rin1pl-total-is-no-sum = il totale nelle sue stringhe non è la somma degli strumenti A e B; se l'anello ha uno strumento C o D, scrivere address = 3 o 4
rin1pl-other-id = le sue stringhe riportano l'ID { $padded_id }: scrivere address = { $id }
rin1pl-pendant-address = pushbutton2 riporta gli strumenti A e B e il totale: scrivere address = 1 o 2, oppure sends = "total"
reading-unit-a-net = Netto dello strumento A
reading-unit-b-net = Netto dello strumento B

rin1pl-point-vanished = le sue stringhe avevano il punto decimale e ora non più, quindi `decimals` nella configurazione potrebbe essere errato: impostarlo come sul display, o toglierlo
rin1pl-mixed-decimals = i pesi in una delle sue stringhe hanno decimali diversi

rin1pl-no-valid-weight = non ha un peso valido: il carico è fuori campo, o c'è un guasto della cella o della taratura
rin1pl-twin-on-ring = due strumenti dell'anello trasmettono con la sua lettera: dare a ogni limitatore un proprio indirizzo

action-transmit = Trasmetti il carico
rin1pl-refuses-load = rifiuta entrambe le richieste del carico previste per un RIN1-PL; controllare il modello
rin1pl-transmission-refused = Una trasmissione non ha prodotto una pesata: { $why }. I suoi byte erano { $bytes }
rin1pl-gave-no-load = il limitatore non ha fornito il carico, e risponde solo su una porta impostata su Slave: { $error }
done-process-weighing = Carico richiesto e pesata di processo eseguita, non per uso legale
transmitter-load-moving = il carico di circa { $load } era instabile
rin1pl-held-no-weight = non conteneva un peso valido

transmitter-effect-unseeable = la sua conferma è andata persa, e il comando non cambierebbe nulla
transmitter-effect-unclear = il comando è stato inviato, ma dal peso non si capisce se lo strumento lo ha eseguito
transmitter-no-effect = lo strumento non ha confermato né eseguito il comando; controllare la linea e riprovare

action-clear-tare = Cancella tara
action-reset-peak = Azzera picco
action-show-net = Mostra netto
action-show-gross = Mostra lordo
action-setpoint-1 = Imposta setpoint 1
action-takes-weight = Peso
action-setpoint-2 = Imposta setpoint 2
action-test-analogue = Prova uscita analogica
action-takes-percent = Percentuale del campo
action-force-outputs = Forza le uscite
action-takes-outputs = 0 nessuna, 1 prima, 2 seconda, 3 entrambe
action-save = Salva e termina i test
transmitter-whole-divisions = indicare un numero intero di divisioni entro la portata
transmitter-setpoint-refused = lo strumento non ha accettato il setpoint; { $cure }
transmitter-setpoints-differ = lo strumento ha invece impostato { $first } e { $second }, senza salvarli; { $cure }
done-setpoint-saved = Portato setpoint_{ $number } da { $old } a { $new } e salvato
transmitter-setpoint-unsaved = il setpoint è attivo, ma il salvataggio non è stato confermato
transmitter-not-read-back = impossibile rileggere lo strumento: { $error }
transmitter-no-weighing-stored = lo strumento non ha memorizzato la pesata: deve essere impostato per uso legale, e il carico deve essere di almeno 20 divisioni, inferiore alla portata e diverso di 20 divisioni dall'ultima pesata
transmitter-not-done = lo strumento non ha eseguito il comando; controllare il carico rispetto alla portata, e che nessuno sia nel suo menu
transmitter-outputs-range = indicare 0, 1, 2 o 3
transmitter-held-peak = conteneva il picco, non un peso
transmitter-held-no-weight = non conteneva un peso, ma indicava { $state }
transmitter-no-weighing = Una trasmissione non ha prodotto una pesata: { $why }
transmitter-value-too-long = { $value } non sta nel display; indicare da 0 a { $most }, senza altri decimali

action-takes-value = Valore
w2x-foreign-decimals = indica { $decimals } decimali, che nessun W2X ha; controllare il modello
w2x-foreign-model = il suo registro del modello contiene { $model }, non { $own } come un W2X; controllare modello e indirizzo
w2x-internal-failure = lo strumento segnala un guasto interno
w2x-above-scale = l'ingresso è sopra la scala (OFL)
w2x-below-scale = l'ingresso è sotto la scala (UFL)
w2x-beyond-display = i suoi registri contengono più di quanto un display possa mostrare

action-read-parameters = Leggi i parametri
action-write-parameters = Scrivi i parametri
action-calibrate-zero = Taratura di zero
action-calibrate-span = Taratura di fondo scala
action-takes-test-weight = Peso campione
action-add-point = Aggiungi punto
action-end-linearisation = Termina linearizzazione
parameter-unlike-model = Il suo `{ $key }` vale { $value }, insolito per questo modello: controllare `model` e `address`
parameter-division-unknown = `{ $key }` è un peso, e lo strumento non comunica la divisione; impostarlo da tastiera
done-parameters-read = Parametri letti

parameter-has-no-register = non ha un registro; impostarlo da tastiera
parameter-is-password = è una password, e comparirebbe nel log di audit; impostarla da tastiera
parameter-read-only = è di sola lettura
parameter-could-cut-link = potrebbe interrompere la comunicazione tra server e strumento; impostarlo da tastiera
parameter-outcome-unknown = { $error }; leggere i parametri per vedere i valori attivi
parameter-nothing-changed = { $why }; non è stato modificato nulla
parameter-unsaved = i valori sono attivi, ma il salvataggio non è stato confermato: { $error }; inviarli di nuovo
done-same-values-saved = Salvati i valori che lo strumento aveva già
done-same-values = Lo strumento aveva già questi valori
parameter-none-given = indicare `parameters`, ad esempio {"{"}"setpoint_1": "120.5"{"}"}
parameter-unknown = il parametro `{ $key }` non esiste; si intendeva `{ $hint }`?
parameter-not-on-unit = non è presente su questo strumento
parameter-not-kept = lo strumento non ha mantenuto `{ $key }`
parameter-sealed-or-misfit = lo strumento è sigillato per uso legale, o il valore non è compatibile con gli altri parametri
parameter-misfit = il valore non è compatibile con gli altri parametri
parameter-refused = lo strumento ha rifiutato `{ $key }`: { $cause }
parameter-change = { $key } da { $old } a { $new }

reading-state-ok = ok
reading-state-overload = sovraccarico
reading-state-underload = sottocarico
reading-state-fault = guasto
reading-state-uncalibrated = non tarato
reading-state-stale = non aggiornato
reading-state-offline = offline
command-effect-unknown = l'esito non è noto: { $why }
line-modbus-exception = eccezione Modbus { $code }: { $meaning }
line-internal-error = un errore interno ha interrotto la comunicazione
model-protocol-setting = protocol = "{ $protocol }"
ce1-stop-set = { $received ->
        [true] Conteggio azzerato da { $count }; lo stop a { $stop } è stato ricevuto
       *[false] Conteggio azzerato da { $count }; lo stop a { $stop } è stato inviato, senza conferma
    }
ce1-stop-moved = { $received ->
        [true] Lo stop { $distance } più avanti è stato ricevuto
       *[false] Lo stop { $distance } più avanti è stato inviato, senza conferma
    }
ce1-command-sent = { $received ->
        [true] Il comando è stato ricevuto: il contaimpulsi non vi risponde
       *[false] Il comando è stato inviato, senza conferma: il contaimpulsi non vi risponde
    }
rin1pl-alarm-hardware = guasto hardware: impossibile leggere il segnale; spegnere e riaccendere
rin1pl-alarm-off-scale = il carico supera la portata delle celle
rin1pl-alarm-relay-4 = il contatto del relè di blocco è guasto; ripararlo, poi spegnere e riaccendere
rin1pl-alarm-cell-1 = il canale 1 della cella non è collegato, o legge molto meno del gancio vuoto
rin1pl-alarm-cell-2 = il canale 2 della cella non è collegato, o legge molto meno del gancio vuoto
rin1pl-alarm-no-calibration = non è tarato, o i dati memorizzati sono danneggiati
rin1pl-alarm-overload = il carico ha raggiunto il setpoint di blocco
rin1pl-alarm-imbalance = i due canali della cella non concordano; controllare la cella, poi spegnere e riaccendere
rin1pl-alarm-sum-missing = uno strumento del suo anello sommatore non si riceve, è di troppo o ha lo stesso ID
rin1pl-alarm-safety-memory = impossibile conservare i suoi contatori di sicurezza
rin1pl-alarm-sum-invalid = un altro strumento del suo anello sommatore non ha un peso valido
unit-refuses-no-weight = la bilancia non ha un peso valido
unit-refuses-moving = il carico è instabile; attendere che si stabilizzi
unit-refuses-zero-band = il carico è fuori dalla banda di zero; svuotare la bilancia, o tararne lo zero
unit-refuses-negative = il peso lordo è negativo; azzerare prima la bilancia vuota
unit-refuses-above-capacity = il carico non è inferiore alla portata della bilancia
unit-refuses-below-minimum = il carico è sotto la pesata minima di 20 divisioni
unit-refuses-zero-net = il peso netto è zero
unit-refuses-not-moved = il carico non è variato di 20 divisioni dall'ultima pesata
unit-refuses-test-weight = il peso campione deve superare l'ultimo punto, rientrare nella portata e far aumentare il segnale
unit-refuses-sealed = lo strumento è sigillato per uso legale; inserire prima il ponticello di taratura
unit-refuses-invalid = il valore è fuori campo o non è compatibile con gli altri parametri
unit-refuses-held = l'ingresso di hold ha bloccato il peso
unit-refuses-memory = errore di memoria dello strumento
transmitter-id-without-weighing = Una trasmissione con ID alibi { $id } non ha prodotto una pesata: { $why }
parameter-not-understood = `{ $key }`: "{ $text }" non è riconosciuto; valori ammessi: { $allowed }
parameter-too-fine = `{ $key }`: "{ $text }" supera la risoluzione dello strumento; valori ammessi: { $allowed }
parameter-out-of-range = `{ $key }`: "{ $text }" è fuori campo; valori ammessi: { $allowed }
parameter-not-put-back = non è stato possibile annullare queste modifiche: { $changes }
parameter-nothing-saved = non è stato salvato nulla, quindi spegnendo e riaccendendo lo strumento tornano le sue impostazioni
done-parameters-saved = Modifiche salvate: { $changes }
parameter-calibration-dropped = lo strumento ha perso l'eventuale taratura con pesi campione, lo zero e la tara
parameter-zero-dropped = lo strumento può aver perso lo zero e la tara
parameter-two-clauses = { $first }; { $second }
parameter-not-writable = `{ $key }` { $why }
parameter-ambiguous = `{ $key }`: { $why }
parameter-value-unknown = sconosciuto
reading-status-bit = Bit di stato
reading-far-above-range = il suo valore è molto sopra la portata: controllare il carico, e `capacity`, `decimals` o il profilo nella configurazione
reading-far-below-range = il suo valore è molto sotto zero rispetto alla portata: controllare il sensore, e `capacity`, `decimals` o il profilo nella configurazione
reading-weighing-beyond-range = il suo peso è molto oltre la portata
done-clear-unconfirmed = Il dispositivo ha confermato il comando; dai suoi registri non si capisce se ha cancellato la tara
