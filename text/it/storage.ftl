storage-trends-not-kept = Gli andamenti non vengono salvati: { $cause }. Liberare spazio su disco, o eliminare history.db se è danneggiato.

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
