storage-trends-not-kept = Gli andamenti non vengono salvati: { $cause }. Liberare spazio su disco, o eliminare history.db se è danneggiato.
storage-trends-take = Gli andamenti occupano { $taken } MB su un massimo di { $most } MB (history_mb). Oltre, si eliminano per primi i più vecchi e dettagliati.
storage-trends-unbounded = Gli andamenti occupano già { $taken } MB, più del limite predefinito di { $usual } MB, quindi si eliminano solo per età. Per limitarli, impostare history_mb in [server] e riavviare.
storage-trends-reached-default = Gli andamenti hanno raggiunto il limite predefinito di { $usual } MB, quindi i più vecchi e dettagliati si eliminano in anticipo. Impostare history_mb in [server], a { $usual } per accettarlo o a un valore più alto per conservarne di più, e riavviare.
storage-trends-not-shrunk = Impossibile ridurre history.db a history_mb: { $cause }. Liberare il doppio di quello spazio su disco e riavviare, oppure eliminare il file a server fermo.

storage-cannot-write = impossibile scrivere { $path }

storage-data-dir-not-writable = impossibile scrivere in { $folder }; controllare data_dir e il suo proprietario
storage-data-dir-in-use = un altro server sta già usando { $folder }; fermarlo prima. Ogni server deve avere la propria data_dir
storage-cannot-lock = impossibile bloccare { $path }
storage-restore-unfinished = un ripristino non è terminato; attenderne la fine e riprovare

storage-cannot-migrate = impossibile aggiornare { $path }
storage-cannot-read = impossibile leggere { $path }
storage-newer-schema = { $path } è stato scritto da una versione più recente di Stadera (schema { $found }; questa conosce lo schema { $known }); usare quella versione
storage-path-not-utf8 = il percorso non è in UTF-8
storage-cannot-copy-to = impossibile copiare { $from } in { $to }

storage-cannot-remove-draft = impossibile rimuovere { $folder }, lasciata da un ripristino
storage-cannot-swap-files = impossibile mettere al loro posto i file di { $folder }; risolto il problema, lo farà il prossimo avvio

storage-usage-not-written = impossibile scrivere { $file }, quindi sollevamenti, vita dei paranchi e totali restano in memoria: { $cause }
storage-usage-unusable = impossibile usare { $file }. Recuperarlo da un backup, o spostarlo altrove per contare da zero sollevamenti, vita e totali

storage-usage-value = il { $kind ->
        [hoist] paranco
       *[counter] contaimpulsi
    } { $id }
