## The office file

office-config-give-file = indicare il percorso del file della sede, che ha una tabella [office]
office-config-lacks-table = il file non ha una tabella [{ $table }]
office-config-add-tables = un file della sede richiede [office] con `database_url`, e [mqtt] con `url`
office-config-form-url = un URL come { $example }, con i caratteri come / ? # @ della password in codifica percentuale, e senza altri parametri che { $parameters }
office-config-form-fingerprint = le 64 cifre esadecimali che `stadera verify` stampa nel sito, tra virgolette
office-config-site-twice = il sito alla riga { $line } ha lo stesso valore di `{ $key }`
office-config-one-each = dare a ogni sito una sola tabella, con il proprio nome e l'impronta della propria chiave
office-config-not-a-plant = questo è il file di una sede centrale, non di un impianto
office-config-give-plant = indicare un file di impianto, oppure eseguire `stadera office` con questo
office-config-good =
    { $count ->
        [one] Il file della sede è valido e indica un sito.
       *[other] Il file della sede è valido e indica { $count } siti.
    }

## The database and the broker

office-url-unusable = impossibile leggere `database_url`; controllarne l'host, la porta e i parametri
office-cannot-connect = impossibile connettersi al database: { $cause }; controllare `database_url` e che PostgreSQL sia in funzione
office-database-silent = il database non risponde; controllare che PostgreSQL sia in funzione e raggiungibile
office-cannot-migrate = impossibile predisporre il database: { $cause }; dare alla sede un database proprio, in cui il suo utente possa creare tabelle
office-database-failed = errore del database: { $cause }; riprovare tra poco
office-subscription-refused = il broker rifiuta la sottoscrizione; consentire all'utente della sede di leggere i topic di questo sito
office-record-unreadable = la copia del record { $seq } di { $site } è stata modificata nel database della sede; ripristinarlo da un backup

## Findings

office-alarm-restored = Il sito è stato ripristinato da un backup e ha perso i record dal numero { $seq } in poi. La sede conserva anche quelli persi.
office-alarm-fork = La chiave del sito ha firmato due versioni dei suoi record, che differiscono al record { $seq }. Sono stati riportati indietro o riscritti, oppure due server condividono la chiave. La sede le conserva entrambe.
office-alarm-wrong-key = Un checkpoint è stato firmato con una chiave diversa da quella fissata, con impronta { $fingerprint }. L'impronta fissata è errata, il sito ha un nuovo registro, oppure il messaggio è falsificato.
office-alarm-key-changed = L'impronta fissata è cambiata. I record della chiave precedente sono conservati; per vederli, aggiungere un sito con l'impronta { $fingerprint }.
office-alarm-forged = Un messaggio si presenta come record o checkpoint di questo sito, ma non è firmato con la sua chiave. È tenuto a parte. Controllare chi può pubblicare sui topic del sito.
office-alarm-damaged = Il sito segnala che la propria copia del record { $seq } è danneggiata. Verificare i suoi record.
office-problem-other-key = L'ultimo checkpoint del sito è firmato da un'altra chiave, con l'impronta { $fingerprint }, quindi i suoi nuovi record non sono conteggiati. Se il sito ha un nuovo registro, fissare questa impronta.
office-problem-astray = Il sito sta scrivendo una versione dei record diversa da quella che la sede conteggia, quindi nei totali mancano le sue pesate più recenti.
office-problem-link = La sede non riceve questo sito: { $cause }
office-problem-missing =
    { $count ->
        [one] Manca il record { $first }. La sede lo richiede al sito; se non arriva, importare il pacchetto del sito.
       *[other] Mancano { $count } record, a partire dal numero { $first }. La sede li richiede al sito; se non arrivano, importare il pacchetto del sito.
    }
office-problem-unsigned = Sono arrivati record non ancora coperti da un checkpoint firmato. Fino ad allora non vengono mostrati.

## Requests

office-no-such-site = nessun sito nel file della sede si chiama { $name }
office-no-open-alarm = questo allarme non esiste, o è già stato riconosciuto
office-not-astray = la sede conteggia già la versione che questo sito sta scrivendo
office-version-incomplete = alla sede mancano i primi record in cui quella versione differisce; attendere che il sito li invii, o importare il suo pacchetto
office-total-too-large = un totale ha più cifre di quante se ne possano sommare esattamente; scegliere un periodo più breve o un solo sito
office-alarm-acknowledged = Riconosciuto l'allarme { $id } di { $site }
office-version-followed = Scelta la versione che { $site } sta scrivendo, al posto di quella conteggiata dal record { $seq } in poi
office-bundle-needs-site = un pacchetto contiene i record di un solo sito; indicare il sito con `site`
office-bundle-wrong-version = `version` è l'hash dell'ultimo record di una versione, in 64 cifre esadecimali
office-bundle-no-head = la sede non ha un checkpoint firmato per questa versione di { $site }, quindi non può creare un pacchetto; attendere che il sito trasmetta
office-bundle-witnessed = Questo pacchetto è stato creato da una sede centrale ed è chiuso da un checkpoint firmato dal sito. Il sito può avere record precedenti e successivi a questi.
office-bundle-unreadable = impossibile leggere il pacchetto { $path }
office-bundle-foreign = la chiave del pacchetto ha l'impronta { $fingerprint }, che nessun [[site]] fissa; non è stato acquisito nulla
office-bundle-imported = Acquisiti i record da { $first } a { $last } di { $site }; nuovi per la sede: { $added }

## Pages

office-page-sites = Siti
office-page-sites-about = Situazione al { $time }, con i problemi per primi.
office-page-site = Sito
office-page-state = Stato
office-page-online = Online
office-page-verified = Verificato fino al record
office-page-signed = Firmato fino al record
office-page-fingerprint = Impronta fissata
office-page-release = Versione
office-page-finding = Riscontro
office-page-nothing-yet = Non è ancora arrivato alcun record.
office-page-no-sites = Nessun sito.
office-page-no-sites-advice = Cancellare la ricerca, o aggiungere nome e impronta di ogni sito al file della sede.
office-page-not-shown = Altri siti: { $count }. Cercarli per nome.
office-page-unknown-sites = Siti sconosciuti
office-page-unknown-sites-about = Questi pubblicano sul broker, ma il file della sede non li nomina, quindi i loro record non vengono conservati. Chiunque può dichiarare un'impronta: controllarla nel sito prima di fissarla.
office-page-own-alarms = Allarmi propri del sito
office-page-own-alarms-about =
    { $count ->
        [0] Il sito non ne segnala.
       *[other] Il sito ne segnala { $count }. Non sono record, e nessuna firma li copre.
    }
office-page-office-alarms = Allarmi della sede
office-page-past-alarms = Riconosciuti
office-page-alarms-about = Ciò che la sede ha riscontrato nei record dei siti. I record mancanti e gli allarmi propri di ogni sito sono in <a>Siti</a>.
office-page-no-alarms = Nessun allarme aperto.
office-page-no-alarms-advice = Qui comparirebbero record riportati indietro o riscritti, o un messaggio falsificato.
office-page-raised = Scattato
office-page-times = Volte
office-page-messages = Messaggi
office-page-acknowledgement = Riconosciuto da
office-page-acknowledge = Riconosci
office-page-acknowledged = L'allarme è riconosciuto. Resta registrato.
office-page-download = Scarica il pacchetto
office-page-versions = Altre versioni
office-page-versions-about = Il sito ha firmato anche queste. Le ricerche ne trovano i record, e i totali li escludono.
office-page-version = Fino al record { $seq }, scritto il { $time }.
office-page-other-version = Altra versione, non conteggiata
office-page-follow = Conteggia la versione del sito
office-page-follow-question = I totali si baseranno sulla versione che il sito sta scrivendo ora. Quella conteggiata finora viene conservata.
office-page-followed = La sede ora conteggia la versione che il sito sta scrivendo.
office-page-records-about = Dal più recente. Ciascuno è garantito dalla chiave fissata del sito.
office-page-incomplete =
    { $count ->
        [one] Alcuni record di questo sito mancano o non sono conteggiati, quindi i dati mostrati potrebbero essere incompleti:
       *[other] Alcuni record di { $count } siti mancano o non sono conteggiati, quindi i dati mostrati potrebbero essere incompleti:
    }
office-page-tickets = Scontrini
office-page-no-tickets = Nessuno scontrino corrisponde.
office-page-number = Numero
office-page-vehicle = Veicolo
office-page-customer = Cliente
office-page-product = Prodotto
office-page-weights = Pesi
office-page-ticket-state =
    { $state ->
        [open] Aperto
        [void] Annullato
       *[closed] Chiuso
    }
office-page-together = Insieme
office-page-by-site = Per sito
office-page-more-totals = Ci sono più righe di quelle mostrate. Scegliere un sito, o esportarle tutte.
office-page-log-about = Ciò che è stato fatto in sede, dal più recente. Il log di audit di un sito è nel suo pacchetto.
office-page-who = Chi
office-page-what = Cosa
