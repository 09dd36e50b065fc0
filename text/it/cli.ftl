cli-error = errore: { $error }

cli-backup-folder-exists = { $folder } esiste già; indicare una cartella nuova
cli-backup-written-to = Backup scritto in { $folder }
cli-backup-ledger-not-whole = il backup è stato scritto, ma il suo registro non è integro: { $cause }
cli-backup-lacks-databases = il backup contiene il registro, ma non tutti gli altri database: { $causes }
cli-restore-file-not-in-backup = { $file } resta com'è, perché manca nel backup.
cli-restore-replaced-files = I file sostituiti sono in { $folder }.

cli-demo-address =
    La demo è all'indirizzo { $url }
    Per accedere: { $url }{ $link }
cli-demo-is-simulated = È tutto simulato e i dati vengono cancellati all'arresto. Ctrl-C per fermare.

cli-export-audited = Esportato { $file }
cli-export-not-written = { $file } non è stato scritto
cli-export-record-count = { $count ->
        [one] esportato { $count } record
       *[other] esportati { $count } record
    }
cli-export-has-damaged-records = { $count ->
        [one] { $count } di questi è danneggiato e contrassegnato
       *[other] { $count } di questi sono danneggiati e contrassegnati
    } con intact = false; eseguire `stadera verify`
cli-export-may-lack-records = { $count ->
        [one] { $count } record del registro è danneggiato o mancante
       *[other] { $count } record del registro sono danneggiati o mancanti
    }, quindi l'esportazione può essere incompleta; eseguire `stadera verify`
cli-export-bundle-takes-no-filter = un pacchetto prova che nulla è stato omesso, quindi non accetta --instrument, --records né --time
cli-export-time-needs-weighings = solo le pesate hanno un'ora di esecuzione; omettere --time

cli-reload-cannot-write = impossibile scrivere in { $folder }; eseguire il comando con l'account del server, mentre è in funzione
cli-reload-config-kept = resta la configurazione in uso: { $cause }
cli-reload-no-server = nessun server è in funzione su { $folder }; avviarlo, o riavviarlo se data_dir è cambiata
cli-reload-not-answered = il server ha ricevuto la richiesta ma non ha risposto; l'esito è nel suo log e nel log di audit

cli-cannot-catch-signals = impossibile ricevere i segnali
cli-status-opening = Apertura dei database
cli-status-serving = In ascolto su { $url }
cli-status-stopping = Arresto in corso
cli-serve-cannot-listen = impossibile mettersi in ascolto su { $address }: { $cause }; fermare ciò che usa quella porta, o scegliere un altro indirizzo

cli-user-password-prompt = Password:{" "}
cli-user-password-again = Ripetere:{" "}
cli-user-passwords-differ = le due password sono diverse; non è stato modificato nulla
cli-user-password-unreadable = impossibile leggere una password UTF-8 dallo standard input

cli-verify-cannot-read = impossibile leggere { $file }
cli-verify-other-key = i record sono firmati con la chiave { $found }, non con { $held }
cli-verify-backup-files-damaged = il registro del backup è integro, ma non si riesce a leggere { $files }; fare un nuovo backup
cli-verify-report =
    { $summary }
    ultimo hash:           { $hash }
    impronta della chiave: { $fingerprint }
cli-verify-compare-fingerprint = Chiunque può firmare un pacchetto: confrontare l'impronta con quella in proprio possesso, o usare --fingerprint.
cli-verify-file-and-file = { $first } e { $second }

cli-restore-file-was-missing = { $file } mancava ed è stato ripristinato dal backup.
cli-restore-file-was-damaged = { $file } era danneggiato ed è stato ripristinato dal backup.
cli-restore-file-replaced = { $file } è stato ripristinato dal backup.
cli-restore-file-kept = { $file } resta com'è; per avere quello del backup, ripristinare con --also { $file }.

cli-account-created = { $date }  da { $creator }
cli-address-form = scrivere un host e una porta, come 127.0.0.1:8080

cli-progress-copying = copia        { $bar } { $done } di circa { $all }
cli-progress-checking = verifica     { $bar } { $done } di { $all } record, ancora { $time }
cli-progress-checking-indexes = verifica degli indici { $spinner } { $time }
cli-progress-exporting = esportazione { $bar } { $percent } %, { $records } record
cli-endpoint-form = scrivere un nome host o quattro numeri decimali, e una porta, come "192.0.2.10:1800"
