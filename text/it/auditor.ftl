## The auditor's report for a period, and what it shares with the verifier.

auditor-record = Record
auditor-recorded = Registrato
auditor-first-to-last = da { $first } a { $last }
auditor-what-is-proved = Una verifica superata dimostra che i record sono come il server li ha scritti. Non dimostra che una bilancia fosse esatta. I record di Stadera non sono una memoria alibi omologata.
auditor-plain-csv = CSV semplice
auditor-plain-csv-decimal-comma = CSV semplice, virgola decimale
auditor-plain-is-weighings = un CSV semplice contiene solo pesate; usare --format csv per gli altri record
auditor-period-too-long = quel periodo ha più di { $most } record; sceglierne uno più breve
auditor-too-many-reports = sono in preparazione diversi rapporti; riprovare tra poco

auditor-report = Rapporto di audit
auditor-report-about = Verifica, lacune, annullamenti, modifiche delle impostazioni e controlli delle bilance di un periodo, pronti per la stampa.
auditor-show-the-report = Mostra il rapporto
auditor-verification = Verifica
auditor-period-whole = Per questo rapporto è stato controllato ogni record del periodo, e tutti sono integri.
auditor-period-not-whole =
    { $count ->
        [one] Il record { $seq }, in questo periodo o adiacente a esso, è danneggiato o mancante. Gli elenchi seguenti potrebbero essere incompleti.
       *[other] { $count } record in questo periodo o adiacenti a esso sono danneggiati o mancanti, a partire dal record { $seq }. Gli elenchi seguenti potrebbero essere incompleti.
    }
auditor-period-empty = In questo periodo non è stato registrato nulla.
auditor-period-begins = Inizio del periodo
auditor-period-ends = Fine del periodo
auditor-whole-ledger-last-verified = Ultima verifica di tutti i record
auditor-not-on-record = Non risulta
auditor-weighings = Pesate registrate
auditor-with-an-alibi-id = Con ID alibi
auditor-gaps = Lacune negli ID alibi
auditor-now = Ora
auditor-still-missing =
    { $count ->
        [one] Manca ancora { $count } ID
       *[other] Mancano ancora { $count } ID
    }
auditor-gap-filled = Colmata dalla memoria dello strumento
auditor-voids = Annullamenti
auditor-changes = Modifiche delle impostazioni
auditor-status-today = Stato odierno
auditor-events = Altri eventi rilevanti per i record
auditor-entry = Voce
auditor-none-in-the-period = Nulla in questo periodo.
auditor-list-is-cut = L'elenco mostra solo le prime { $shown } voci su { $all }. Scegliere un periodo più breve per vedere le altre.
auditor-report-method = Questo rapporto è stato prodotto dal server. Per controllarlo senza doversi fidare del server, verificare il pacchetto scaricato insieme a esso e confrontare l'ultimo hash.
auditor-auditor = Revisore
