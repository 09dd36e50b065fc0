alibi-compared-same = La memoria dello strumento contiene la stessa pesata
alibi-compared-different = La memoria dello strumento è diversa: contiene netto { $net }, lordo { $gross }, tara { $tare }
alibi-compared-absent = Lo strumento non contiene più questa pesata: è stata sovrascritta, o lo strumento è stato sostituito
alibi-compared-damaged = La copia di questa pesata nello strumento ha un checksum errato
alibi-cannot-be-compared = Questo strumento non si può interrogare dalla linea; cercare l'ID da tastiera

alibi-decimals-unknown = L'ID alibi { $id } ha le cifre { $digits }, ma i decimali sono cambiati mentre lo strumento non era monitorato, quindi il peso non è noto; cercarlo da tastiera
alibi-ids-wrapped = Gli ID alibi sono ripartiti da 0 dopo { $last }: inizia la serie di ID { $epoch }
alibi-twin-units = Mostra la stessa pesata di { $other }, che la mostra ancora. Sono considerati due strumenti; se le due voci della configurazione portano allo stesso strumento, toglierne una
alibi-weighing-doubted = Non si può stabilire se l'ID alibi { $id } sia una nuova pesata o se questa sia la memoria che ha prodotto il record { $seq } sotto { $other }. Viene registrata senza data, perché nessun totale di periodo la conti due volte
alibi-taken-for-repeat = L'ID alibi { $id } è arrivato di nuovo con il peso del record { $seq }, ed è considerato la stessa pesata; se nel frattempo lo strumento è stato sostituito, è un'altra

alibi-cannot-ask = impossibile interrogare la memoria dello strumento
alibi-recall-does-not-fit = l'ID alibi { $id } non è mancante né corrisponde alla pesata registrata
alibi-id-came = È arrivato l'ID alibi { $id }

ledger-head-empty = è vuota
ledger-head-edited = non è come l'ha scritta il server; usare una copia non modificata
ledger-head-wrong-signature = la sua firma è errata
ledger-head-unusable = impossibile usare il checkpoint firmato { $path }

ledger-earlier-write-failed = una scrittura precedente è fallita

ledger-no-random-numbers = il sistema non fornisce numeri casuali: { $cause }
ledger-key-unreadable = impossibile leggere la chiave del registro { $path }; recuperarla da un backup

ledger-period-unreadable = { $text } non è una data né un orario; scrivere ad esempio 2026-03-29, 2026-03-29T14:30 o 2026-03-29T12:30:00Z
ledger-period-time-repeated = quel giorno quell'ora ricorre due volte; scrivere { $first } per la prima, o { $second } per la seconda
ledger-period-backwards = il periodo finisce prima di iniziare; scambiare `from` e `to`

ledger-schema-object-removed = Qualcuno ha rimosso dal database l'oggetto { $object }.
ledger-schema-object-altered = l'oggetto { $object } del database è stato alterato, e potrebbe non mostrare i record come sono
ledger-schema-object-foreign = qualcuno ha aggiunto al database l'oggetto { $object }, che potrebbe bloccare dei record; eliminarlo
ledger-schema-index-added = Qualcuno ha aggiunto al database l'oggetto { $object }.

ledger-settings-first-read = Impostazioni lette al primo collegamento
ledger-settings-record-damaged = Le impostazioni potrebbero essere cambiate: il record { $seq }, che le conteneva, è danneggiato
ledger-setting-changed = { $name } da { $old } a { $new }
ledger-division-changed = { $change } in unità dell'ultima cifra, cioè da { $old } a { $new }
ledger-too-many-words = cercare al massimo { $most } parole
ledger-settings-changed = Impostazioni modificate: { $changes }

ledger-not-found = non c'è un registro in { $path }; controllare data_dir, o avviare il server una volta
ledger-head-of-other-key = { $head } non è stato firmato con { $key }
ledger-tail-cut-off = manca il record { $missing }: il database finisce al record { $last }, ma ne erano stati firmati { $signed }; è stato troncato, o sostituito con uno più vecchio
ledger-not-the-signed-record = il record { $seq } non è quello che era stato firmato
ledger-database-gone = il registro in { $folder } non è integro: manca il suo database { $file }. Rimetterlo al suo posto, o eseguire `stadera restore` con un backup, oppure senza per proseguire registrando la perdita

ledger-records-whole = I record da { $first } a { $last } di { $site } sono integri.
ledger-record-number-taken = il record { $seq } è stato inserito: il suo numero è già usato
ledger-record-missing = manca il record { $seq }: è stato rimosso o spostato
ledger-record-changed = il record { $seq } è stato modificato, spostato o inserito: non è quello che era stato scritto lì
ledger-record-does-not-follow = il record { $seq } non segue il record { $before }: uno dei due è stato sostituito
ledger-records-unreadable = impossibile leggere il record { $first } o uno dei successivi fino a { $last }
ledger-record-before-first = il record { $seq } è stato inserito: la catena inizia da 1
ledger-index-damaged = le ricerche potrebbero non trovare tutti i record: { $finding }
ledger-kept-head-foreign = il checkpoint conservato non è stato firmato con la chiave di questo registro
ledger-was-restored = Il registro è stato ripristinato: il record { $seq } indica che cosa è andato perso.

ledger-weight-unknown = un peso non noto

ledger-clock-went-back = L'orologio del server è tornato indietro di almeno { $seconds } s

ledger-busy = il registro ha troppi record in attesa; riprovare tra poco
ledger-storage-failed = errore di archiviazione del registro ({ $cause }); controllare lo spazio libero e il disco di data_dir
ledger-closed = il registro è chiuso, perché il server si sta arrestando

ledger-bundle-period-empty = in quel periodo non è stato registrato nulla; sceglierne uno più lungo
ledger-bundle-edge-damaged = il record { $seq }, adiacente al periodo, è mancante o danneggiato
ledger-bundle-known-damage = il record { $seq } manca o è stato modificato; eseguire `stadera verify`
ledger-bundle-not-one = questo non è un pacchetto scritto da `stadera export --format bundle`
ledger-bundle-newer-format = questo pacchetto ha il formato { $format }; usare una versione più recente di Stadera
ledger-bundle-first-line-changed = la prima riga del pacchetto è stata modificata
ledger-bundle-record-changed = il record { $seq } manca o è stato modificato
ledger-bundle-not-signed = manca la firma dopo il record { $seq }
ledger-bundle-wrong-signature = la firma non corrisponde: il record { $seq } e tutti i successivi, o il periodo del pacchetto, potrebbero essere stati riscritti
ledger-bundle-text-added = è stato aggiunto qualcosa dopo la firma
ledger-bundle-ends-early = il file è troncato
ledger-bundle-line-changed = la sua riga non è come era stata scritta

ledger-command-requested = Comando { $command } richiesto
ledger-idempotency-key-length = una Idempotency-Key deve avere da 1 a { $most } caratteri
ledger-not-a-command = il record { $seq } non è un comando
ledger-outcome-damaged = il record { $seq }, che ne riporta l'esito, è danneggiato; eseguire `stadera verify`

ledger-writer-crashed = il processo di scrittura si è interrotto per un errore
ledger-database-shrank = il database finisce al record { $last }, ma ne erano stati scritti { $written }
ledger-head-not-written = impossibile scrivere { $file }, quindi una perdita dei record più recenti passerebbe inosservata: { $cause }

ledger-not-whole = il registro in { $folder } non è integro: { $cause }. Rimettere al loro posto i file più recenti, o eseguire `stadera restore` per proseguire da ciò che resta, registrando la perdita
ledger-thread-not-started = impossibile avviare il thread del registro
ledger-begins = Inizio del registro di { $site }
ledger-storage-hung = l'archiviazione si è bloccata, e le voci in attesa potrebbero essere perse
ledger-write-undone = una scrittura è stata annullata

ledger-storage-recovered = Il registro può di nuovo scrivere; era in errore dal { $since }
ledger-reserve-too-small = ce n'erano troppe in attesa
ledger-reserve-partly-saved = voci in attesa salvate in { $file }: solo { $saved } su { $all } ({ $cause }); la perdita sarà registrata al prossimo avvio
ledger-reserve-not-written = voci perse: { $all }, di cui pesate: { $weighings }; non è stato possibile scrivere né il registro né { $file } ({ $cause })
ledger-reserve-damaged = { $file } è danneggiato, quindi le voci in attesa all'ultimo arresto sono perse

alibi-gap-of-other-memory = la lacuna { $seq } non riguarda la memoria attuale dello strumento
alibi-memory-empty = La memoria alibi è vuota
alibi-empty-at-first-contact = La memoria alibi è vuota al primo collegamento
alibi-shows-no-weighing = Non mostra un'ultima pesata: la memoria alibi è vuota, o lo strumento è stato spento
alibi-unchanged-at-stop = Nessuna nuova pesata all'ultima lettura prima di un arresto

ledger-void-needs-reason = indicare il motivo dell'annullamento della pesata
ledger-not-a-weighing = il record { $seq } non è una pesata
ledger-void-of-damaged = il record { $seq } è danneggiato, ed è già escluso da ogni totale
ledger-already-voided = la pesata { $seq } è già stata annullata, con il record { $earlier }
ledger-record-voided = La pesata nel record { $seq } è annullata: { $reason }
ledger-weighing-voided = Pesata { $seq } annullata: { $reason }

alibi-compared-weight = { $weight }
alibi-compared-weight-unknown = non noto
alibi-memory-replaced = { $sign } dopo l'ID { $id }, quindi lo strumento o la sua memoria sono stati sostituiti: inizia la serie di ID { $epoch }
alibi-memory-after-unknown = { $sign } dopo che l'ultima memoria era stata spostata o il suo record danneggiato: inizia la serie di ID { $epoch }
alibi-memory-came-back = È la memoria alibi che questo strumento aveva in precedenza, quindi le pesate fino all'ID { $id } non vengono registrate di nuovo: inizia la serie di ID { $epoch }
alibi-memory-moved = È la memoria alibi registrata sotto { $other }, quindi le pesate fino all'ID { $id } non vengono registrate di nuovo: inizia la serie di ID { $epoch }
alibi-move-uncertain = { $moved }. Si è potuto confrontare un solo peso: se questo è un altro strumento, manca la sua pesata con ID { $id } e con il peso del record { $seq }, insieme alle eventuali precedenti

ledger-setting-absent = (nessuno)
ledger-weight-net = { $weight } { $unit }
ledger-weight-gross = { $weight } { $unit } lordo

ledger-kept-record-differs = il record { $seq } non è quello indicato dal checkpoint conservato
ledger-kept-record-missing = manca il record { $seq }, benché il checkpoint conservato lo indichi
ledger-finding-with-note = { $finding }. { $note }

ledger-bundle-covers = Copre il periodo dal { $from } al { $to }.
ledger-bundle-covers-from = Copre il periodo dal { $from } all'esportazione.
ledger-bundle-covers-to = Copre il periodo dall'inizio al { $to }.
ledger-bundle-covers-all = Copre il periodo dall'inizio all'esportazione.

ledger-command-unnamed = senza nome
ledger-command-done = Comando { $command } eseguito
ledger-command-refused = Comando { $command } rifiutato
ledger-command-failed = Comando { $command } fallito
ledger-command-unknown = Comando { $command } con esito non noto
ledger-outcome-with-reason = { $outcome }: { $reason }

ledger-reserve-all-kept = Il server si è arrestato con l'archiviazione in errore dal { $since }; { $count ->
        [one] { $count } voce è stata conservata
       *[other] le sue { $count } voci sono state conservate
    }
ledger-reserve-some-lost = Il server si è arrestato con l'archiviazione in errore dal { $since }; voci perse: { $count }, di cui pesate: almeno { $weighings }

ledger-reference-is-one-line = il riferimento deve essere una sola riga di al massimo { $most } caratteri
ledger-reason-is-one-line = il motivo deve essere una sola riga di al massimo { $most } caratteri
