survey-gateway-is-telnet = il gateway è in modalità telnet, che altera ogni stringa contenente un byte FFh: impostarlo su raw TCP, o scrivere telnet = true sul suo bus e dare --telnet a `scan`
survey-second-master = c'è un secondo master sulla linea: { $bytes } non viene da qui né è diretto qui. Fermarlo, o fermare il server Stadera se è in funzione; su un gateway, consentire un solo client
survey-adapter-is-slow = le risposte arrivano dopo { $delay } ms, mentre un { $model } impiega { $own_delay } ms, e questo rallenta le interrogazioni; su un adattatore USB, impostare il latency timer a 1 ms
survey-check-line = controllare baud rate, formato dati, protocollo, terminazione e schermo

survey-trade-undeclared = è impostato per uso legale: scrivere `trade = true`
survey-silent-on-ring = sull'anello trasmettono altri strumenti, ma non questo: controllarne alimentazione e indirizzo
survey-answers-late = risponde, ma solo dopo { $delay } ms: scrivere timeout_ms = { $needed } sul suo bus
survey-unknown-model = non risponde come nessun modello noto: controllare il modello e l'indirizzo
survey-model-refuses = modello errato: { $cause }
survey-silent-at-every-rate = nessuna risposta ad alcun baud rate: controllare alimentazione, cablaggio (A e B) e indirizzo
survey-silent-modbus-tcp = nessuna risposta: controllare alimentazione, indirizzo e baud rate dell'eventuale gateway; un gateway trasparente richiede protocol = "modbus-rtu"
survey-silent-gateway = nessuna risposta: controllare alimentazione, indirizzo, protocollo e baud rate dell'eventuale gateway

survey-fitful = si legge solo a tratti: controllare cablaggio, terminazione e schermo
survey-wrong-baud = baud rate errato: risponde a { $baud } baud; scrivere baud = { $baud }, o impostare lo strumento su { $own }
survey-wrong-frame = formato dati errato: risponde in { $frame }; scrivere frame = "{ $frame }", o impostare lo strumento su { $own }
survey-transparent-gateway = protocollo errato: { $endpoint } è un gateway trasparente; { $cure }
survey-converting-gateway = protocollo errato: { $endpoint } usa Modbus TCP; { $cure }
survey-ring-on-line = protocollo errato: sulla linea c'è un anello sommatore, non { $own }; { $cure }
survey-wrong-protocol = protocollo errato: { $cure }, o impostare lo strumento su { $own }
survey-wrong-model = modello errato: risponde come un { $title }; scrivere model = "{ $model }" e protocol = "{ $protocol }"

survey-asking-for-counter = ricerca di un contaimpulsi
survey-asking-for-lone-unit = ricerca di uno strumento singolo
survey-something-talks = qualcosa trasmette sulla linea: { $cause }
survey-asking-address = interrogazione dell'indirizzo { $address } (trovati: { $found })
survey-identifying-address = identificazione dell'indirizzo { $address }

survey-replies-disagree = risponde, ma mai due volte allo stesso modo

check-units-fail = strumenti non leggibili con questa configurazione: { $failures } su { $count }
check-note = {"  "}nota: { $note }

scan-address-form = scrivere un indirizzo o un intervallo tra 1 e 247, come 1-32
scan-needs-line = indicare --serial o --tcp
scan-nothing-answered = nessuna risposta. Controllare alimentazione e cablaggio (A e B), o provare --frame 8E1, --baud 300 per un W2X nuovo, --addresses 1-247 o un --timeout-ms più lungo. Uno strumento che trasmette solo a ogni pesata viene trovato solo se pesa all'inizio della scansione
scan-found = Trovati: { $count }. Dalla linea non si ricava l'unità di misura: aggiungere `unit` dove non è kg.

demo-cannot-make-folder = impossibile creare una cartella per i dati
demo-cannot-simulate-bus = impossibile simulare gli strumenti del bus "{ $bus }"

survey-listening = in ascolto
survey-step-at-rate = { $baud } baud: { $step }
survey-no-address = nessun `address`, per la sua porta Ethernet
survey-wrong-address = indirizzo errato: risponde a un altro; scrivere { $address }
survey-write-protocol = scrivere protocol = "{ $protocol }"
survey-write-protocol-and-address = scrivere protocol = "{ $protocol }" e { $address }

check-verdict = La configurazione { $warnings ->
        [0] è corretta
        [one] è utilizzabile, con { $warnings } avviso
       *[other] è utilizzabile, con { $warnings } avvisi
    }: { $contents }.
check-contents = { $buses } bus, { $instruments ->
        [one] { $instruments } strumento
       *[other] { $instruments } strumenti
    }, { $adders ->
        [one] { $adders } sommatore
       *[other] { $adders } sommatori
    }
check-serial-bus = bus { $id }: { $endpoint }, { $baud } baud, { $frame }, timeout { $timeout } ms
check-network-bus = bus { $id }: { $endpoint }, timeout { $timeout } ms
check-addressed-unit = {"  "}{ $name }: { $model }, { $protocol }, indirizzo { $address }
check-lone-unit = {"  "}{ $name }: { $model }, { $protocol }
check-probed-unit = { $settings }: { $outcome }
check-answers = risponde, { $value }
check-answers-without-point = risponde, { $value }; se il display ha il punto decimale, aggiungere `decimals`
check-answers-without-keypad = risponde, { $value }; le pesate eseguite da tastiera si possono registrare solo via Modbus
check-untestable = la linea è aperta, e lo strumento trasmette solo a ogni pesata
check-failed = ERRORE, { $cause }

scan-advice-trade = Il { $model } all'indirizzo { $address } è impostato per uso legale.
scan-advice-needs-decimals = Il { $model } all'indirizzo { $address } non dà valori finché non si aggiunge `decimals`.
scan-advice-may-lack-point = Il { $model } all'indirizzo { $address } indica { $value }: se il display ha il punto decimale, aggiungere `decimals`.
scan-later = Trovato da una scansione successiva sul bus "{ $bus }", oltre agli strumenti qui sopra.
scan-later-at-rate = Trovato da una scansione successiva sul bus "{ $bus }" a { $baud } baud, oltre agli strumenti qui sopra.
scan-slow-unit = impiega { $delay } ms a rispondere, e intanto gli altri attendono
scan-stranger = L'indirizzo { $address } risponde in { $protocol }, ma non come un modello noto. Per un dispositivo Modbus serve un [[profile]].
scan-unreadable = Impossibile leggere l'indirizzo { $address }: { $cause }
scan-now = ora: { $value }
scan-model-and-protocol = model = "{ $model }" con protocol = "{ $protocol }"
scan-alike = Dalla linea non si distingue da { $settings }.
scan-remark-decimals = le sue stringhe non hanno il punto decimale: scrivere 0 se il display è del tipo 1234, 1 se 123.4
scan-remark-point = solo se il display ha il punto decimale, che in tal caso manca nelle stringhe
scan-remark-trade = dalla linea risulta impostato per uso legale
scan-remark-may-trade = se è impostato per uso legale, cosa che dalla linea non sempre risulta
scan-remark-keypad = Con questo protocollo non si possono leggere le pesate eseguite da tastiera. Per registrarle, impostare lo strumento su Modbus.
scan-remark-sends = le sue stringhe non dicono che cosa contengono: scrivere ciò che è impostato sullo strumento

survey-asking-for-indicator = ricerca di un indicatore
survey-answers-without-weight = qualcosa risponde, ma mai con un peso in un formato noto: { $cause }. Attendere che il carico si stabilizzi e ripetere la scansione, o descrivere le sue stringhe in un [[format]]
survey-silent-indicator = nessuna risposta: controllare alimentazione, cablaggio, `protocol` e `mode`; `stadera scan` prova tutti i protocolli

scan-example = Invia { $bytes }.
scan-found-with-units = Trovati: { $count }. Confrontare con il display il peso nel commento della configurazione.
scan-several-readings = { $count ->
        [one] Questi byte possono essere in più formati, ma ora solo questo dà un peso:
       *[other] Questi byte si possono leggere in { $count } modi:
    }
scan-reading = { $value }, con protocol = "{ $protocol }"
scan-readings-agree = Con questo carico coincidono, quindi non si distinguono e non ne viene scelto nessuno. Mettere un carico sulla bilancia e ripetere la scansione.
scan-which-weight = Quale compare sul display? Digitarne il numero, da 1 a { $count }, o solo Invio per nessuno:
scan-undecided = Nessuna scelta. Guardare il display e, nella configurazione, togliere i # dalla tabella con quel peso.
scan-choose-table = Solo il display può dire quale è giusta. Togliere i # dalla tabella con il peso che mostrava.
scan-frame-behind-gateway = Lo strumento trasmette in { $frame }, e il gateway ne inoltra il bit di parità: impostare { $frame } anche sul gateway.
