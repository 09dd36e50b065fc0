capture-no-signature = manca la riga "{ $signature }": il file non è stato creato da `stadera record`, o ha perso l'inizio
capture-other-version = è un'acquisizione della versione { $version }; riprodurla con una versione più recente di Stadera
capture-second-capture = alla riga { $line } inizia una seconda acquisizione; tenere ciascuna in un file a parte
capture-at-line = riga { $line }: { $cause }
capture-not-an-entry = non è un tempo seguito da un evento, come "0.250 rx 0D 0A" o "9.000 end"; se un programma di posta ha spezzato o codificato le righe, inviare il file come allegato
capture-not-a-time = "{ $word }" non è un tempo; scrivere i secondi dall'inizio, come 0.250
capture-not-a-byte = "{ $word }" non è un byte; scrivere due cifre esadecimali, come 0D
capture-time-goes-back = il suo tempo è anteriore a quello della riga precedente; rimettere le righe in ordine
capture-is-empty = non contiene byte; ripetere l'acquisizione mentre lo strumento trasmette
capture-cannot-play = impossibile riprodurre { $file }: { $cause }
capture-cut-short = avviso: { $file } non ha la riga `end` e potrebbe essere troncato; si riproduce ciò che contiene
capture-cannot-serve = impossibile riprodurre su { $port }
capture-needs-port = indicare --pty o --tcp
capture-answering = Acquisizione di { $seconds } s, che risponde alle richieste, in ascolto su { $port }
capture-streaming = Acquisizione di { $seconds } s, che trasmette senza richiesta, in ascolto su { $port }

record-needs-line = indicare --serial, --tcp, oppure --config con --bus
record-over-config = -o indica il file di impianto stesso; indicare un altro file
record-no-such-bus = il file di impianto non ha il bus "{ $bus }"; scrivere uno tra { $buses }
record-cannot-write = impossibile scrivere { $file }
record-started = Acquisizione di { $line } in { $file }. Nel frattempo nulla viene scritto nel registro. Ctrl-C per fermare.
record-file-full = Il file ha raggiunto { $most } MiB, il massimo per un'acquisizione.
record-finished = { $file } contiene { $received } byte ricevuti dalla linea e { $sent } inviati.
record-nothing-came = non è arrivato nulla; controllare il cablaggio e il modo di trasmissione dello strumento. Per uno strumento da interrogare servono --config e --bus
record-nothing-answered = nessuna risposta; `stadera check --probe` ne cerca la causa
record-note-origin = Acquisito il { $time } UTC
    da Stadera { $version }
record-note-serial = Linea: { $line }, { $baud } baud, { $frame }
record-note-network = Linea: { $line }
record-note-unit = Strumento { $id }: { $model }, { $protocol }, indirizzo { $address }
record-note-legend = Secondi, poi rx (dallo strumento) o tx (verso lo strumento), poi i byte in esadecimale.
    Per riprodurre: stadera sim --capture FILE --pty /tmp/scale
