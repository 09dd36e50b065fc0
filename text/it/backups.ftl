backup-cannot-write-in = impossibile scrivere in { $folder }
backup-not-verified = non verificato
backup-cannot-make = impossibile creare { $folder }
backup-cannot-remove = impossibile rimuovere { $folder }

backup-ledger-not-whole = il registro del backup non è integro: { $cause }; eseguire `stadera verify`
backup-file-left-out = un file è rimasto fuori dal backup: { $causes }
backup-older-not-removed = il backup è stato scritto, ma il server segnala: { $cause }

restore-from-data-dir = questa è data_dir stessa; indicare un backup
restore-not-a-backup = { $folder } non è un backup, perché non contiene { $file }; indicare una cartella creata da `stadera backup` o dal server
restore-backup-not-whole = il backup non è integro: { $cause }
restore-refused = { $objections }. Non è stato modificato nulla. Indicare un altro backup, o aggiungere --force per usare questo, lasciandone traccia nel registro
restore-file-damaged = il file { $file } del backup è danneggiato: { $cause }
restore-cannot-copy = impossibile copiare { $path }
restore-needs-a-backup = il registro corrisponde al suo checkpoint firmato; indicare un backup da ripristinare
restore-nothing-lost = nessun record firmato è andato perso
restore-records-lost = i record da { $first } a { $last } sono andati persi
restore-later-records-lost = quanto registrato dopo è andato perso
restore-done = Il registro è stato ripristinato al record { $seq }; { $loss }
restore-draft-being-read = un altro programma sta leggendo { $folder }; chiuderlo e riprovare
restore-not-signed = impossibile firmare il ripristino; controllare lo spazio libero in data_dir

backup-overdue = il backup è in ritardo, non ancora finito dopo { $age }; controllare il disco di { $folder }
backup-thread-not-started = impossibile avviare il thread dei backup
backup-written = Backup scritto in { $folder }
backup-failed = il backup in { $folder } è fallito: { $cause }

restore-of-another-ledger = il backup è del sito { $site } con la chiave { $theirs }, mentre data_dir contiene un altro registro, con la chiave { $ours }
restore-of-another-site = il backup è del sito { $site }, mentre questa configurazione è di un altro sito, { $ours }
restore-done-by-force = { $done }. Il ripristino è stato forzato, anche se { $objections }

