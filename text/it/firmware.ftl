## Files

firmware-cannot-read = impossibile leggere { $file }
firmware-cannot-write = impossibile scrivere { $file }
firmware-file-too-large = { $file } supera { $most } MiB, quindi non è un firmware; controllare il nome del file
firmware-file-empty = { $file } è vuoto; compilarlo o copiarlo di nuovo
firmware-output-is-input = { $file } è uno dei file di ingresso di questo comando; dare a --output un altro nome

## Keys

firmware-no-randomness = il sistema non fornisce numeri casuali per una chiave: { $cause }
firmware-key-exists = { $file } esiste, e una chiave non viene mai sovrascritta; dare a --output un altro nome
firmware-key-made =
    La chiave segreta è in { $secret }. Conservarne una copia al sicuro: senza, ogni strumento richiede un nuovo loader, da programmare via cavo.
    La chiave pubblica, per `stadera firmware loader`, è in { $public }.
firmware-not-a-key = { $file } non è una chiave per firmware, o è danneggiato; indicare un file creato da `stadera firmware key`
firmware-key-is-public = { $file } è una chiave pubblica, che non può firmare; indicare quella segreta, senza .pub nel nome
firmware-key-is-secret = { $file } è una chiave segreta; indicare quella pubblica, il cui nome finisce in .pub

## The loader, and signing

firmware-not-a-loader = { $file } non è il boot loader; indicare il file ELF di nome `loader` compilato per la scheda
firmware-loader-made = { $file } è il loader per un { $model }. Programmarlo all'indirizzo 0 cancellando solo le sue pagine: cancellando tutto il chip si perdono taratura e registrazioni dello strumento.
firmware-already-signed = { $file } è già un'immagine firmata; inviarla con `stadera firmware update`, o firmare il programma da cui è stata creata
firmware-needs-model = { $file } non è un file ELF, quindi non indica il modello; indicare il file ELF, o aggiungere --model
firmware-bad-elf = { $file } è troncato, o non è un programma per la scheda; indicare il file ELF di un modello, compilato per la scheda
firmware-not-for-loader = { $file } non è un programma che il boot loader può avviare; indicare il file ELF di un modello, compilato da questa versione
firmware-labelled-otherwise = { $file } è il programma del { $model }, non del { $given }; indicare il file giusto, o omettere --model
firmware-too-long = { $file } ha { $bytes } byte di programma, e uno strumento ha spazio per { $most }; ridurre il programma
firmware-too-long-packed = { $file } compresso occupa { $bytes } byte, e uno strumento ne ha { $most } per conservarlo durante il prossimo aggiornamento; ridurre il programma
firmware-signed = { $file } è l'immagine { $checksum } per il { $model }: { $bytes } byte, { $packed } se compressa.

## An update

firmware-status = { $model }: { $state }; aggiornamenti: { $updates }, annullati: { $rollbacks }
firmware-state-loader = il suo loader attende un'immagine
firmware-state-trial = esegue l'immagine { $checksum } in prova
firmware-state-sealed = esegue l'immagine { $checksum }, sigillato contro gli aggiornamenti
firmware-state-running = esegue l'immagine { $checksum }
firmware-step-checking = Lo strumento è fuori servizio. Controlla la firma e mette da parte il suo programma.
firmware-step-sent = Inviati { $done } byte su { $all }.
firmware-step-starting = Lo strumento avvia la nuova immagine, che deve confermare di funzionare.
firmware-progress = invio { $bar } { $done } di { $all }, ancora { $time }

firmware-line-failed = la linea { $line } è caduta, e uno strumento in aggiornamento torna al vecchio programma; controllare l'adattatore e ripetere il comando
firmware-line-closed = l'altro capo l'ha chiusa
firmware-no-answer = nessuno strumento risponde all'indirizzo { $address } su { $line }, a { $baud } baud { $frame }; controllare --address, --baud e --frame, e che il server sia fermo. Uno strumento con firmware del costruttore non risponde mai, e su uno con firmware anteriore al boot loader occorre prima programmare quest'ultimo via cavo
firmware-fell-silent = lo strumento ha smesso di rispondere e torna da solo al vecchio programma; controllare l'alimentazione e la linea, e ripetere il comando
firmware-interrupted = lo strumento si è riavviato durante l'aggiornamento e ha mantenuto il vecchio programma; controllare l'alimentazione e ripetere il comando
firmware-silent-after-start = lo strumento non risponde da quando ha ricevuto l'ordine di avviare la nuova immagine; controllare l'alimentazione e che --address, --baud e --frame corrispondano alle sue impostazioni, poi interrogarlo con `stadera firmware status`
firmware-rolled-back = la nuova immagine non ha confermato di funzionare, quindi lo strumento è tornato al vecchio programma; se non è mancata la corrente, l'immagine non parte o non riesce a leggere le impostazioni: procurarsene una funzionante

firmware-refused-unsigned = lo strumento rifiuta { $file }, che non è un'immagine firmata; crearne una con `stadera firmware sign`
firmware-refused-signature = lo strumento rifiuta { $file }: è firmato con un'altra chiave, o ha l'intestazione danneggiata; firmare di nuovo il programma con la chiave la cui parte pubblica è nel loader dello strumento
firmware-refused-other-model = lo strumento rifiuta { $file }, che è per il { $other }; inviare un'immagine per il { $model }, o controllare --address
firmware-refused-size = lo strumento rifiuta { $file }, il cui programma non sta nello spazio previsto; firmarne uno compilato per il loader di questo strumento
firmware-refused-damaged = lo strumento rifiuta { $file }, che è danneggiato o troncato, e mantiene il vecchio programma; copiare o firmare di nuovo l'immagine
firmware-refused-sealed = lo strumento è sigillato e rifiuta gli aggiornamenti; far rimuovere il sigillo, inserire il ponticello di taratura, poi spegnere e riaccendere
firmware-refused-limiter-locked = il limitatore è bloccato contro gli aggiornamenti, che ne diseccitano i relè; posare il carico e accenderlo con il ponticello di aggiornamento chiuso (sul micro:bit, tenendo premuto il tasto A)
firmware-refused-no-loader = lo strumento non ha un boot loader; crearne uno con `stadera firmware loader` e programmarlo via cavo
firmware-refused-on-trial = l'ultimo aggiornamento dello strumento è ancora in prova; attendere { $seconds } secondi e ripetere il comando
firmware-refused-no-room = lo strumento non ha spazio per conservare il programma attuale durante un aggiornamento; programmare quello nuovo via cavo
firmware-refused-flash = errore della memoria flash dello strumento; spegnere, riaccendere e riprovare, e sostituire lo strumento se l'errore si ripete
