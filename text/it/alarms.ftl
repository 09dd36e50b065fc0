alarm-kind-overload = Sovraccarico
alarm-kind-adder-limit = Gru oltre il limite
alarm-kind-member-limit = Paranco oltre il limite
alarm-kind-limiter = Allarme del limitatore
alarm-kind-fault = Guasto dello strumento
alarm-kind-storage = Impossibile salvare i record
alarm-kind-damaged = Record danneggiati
alarm-kind-sealed-change = Parametro sigillato modificato
alarm-kind-bus = Bus fuori servizio
alarm-kind-unrecorded = Pesate non registrate
alarm-kind-second-master = Secondo master sulla linea
alarm-kind-memory-moved = Memoria alibi sotto un altro nome
alarm-kind-adder-mismatch = Somma della gru incoerente
alarm-kind-contact = Comunicazione persa
alarm-kind-no-total = Totale della gru assente
alarm-kind-gap = Pesate mancanti
alarm-kind-backup = Backup fallito o in ritardo
alarm-kind-high = Livello alto
alarm-kind-low = Livello basso
alarm-kind-underload = Sottocarico
alarm-kind-imbalance = Carico sbilanciato
alarm-kind-adder-warning = Gru vicina al limite
alarm-kind-member-warning = Paranco vicino al limite
alarm-kind-uncalibrated = Non tarato
alarm-kind-overhaul = Revisione da eseguire
alarm-kind-uncertain = Conteggio incerto
alarm-kind-uplink = Broker irraggiungibile
alarm-kind-config = Avviso di configurazione
alarm-kind-alarms-lost = Allarmi precedenti persi
alarm-kind-housekeeping = Impossibile salvare andamenti, conteggi o allarmi
alarm-kind-trend-room = Gli andamenti richiedono più spazio

alarm-priority-high = Alta
alarm-priority-medium = Media
alarm-priority-low = Bassa

alarm-state-unacknowledged = Da riconoscere
alarm-state-acknowledged = Riconosciuto
alarm-state-returned = Rientrato, da riconoscere
alarm-state-shelved = Sospeso

alarm-was-raised = Scattato
alarm-was-cleared = Rientrato
alarm-was-acknowledged = Riconosciuto
alarm-was-shelved = Sospeso
alarm-was-unshelved = Riattivato
alarm-shelving-expired = Sospensione scaduta
alarm-shelving-expired-for = Sospensione scaduta: { $title }

alarm-load-above-range = il carico è sopra il campo di misura
alarm-load-below-range = il carico è sotto il campo di misura
alarm-cannot-measure = non riesce a misurare: controllare il sensore e il suo cavo
alarm-no-calibration = non è tarato
alarm-above-level = ha raggiunto { $value } { $unit }, sopra la soglia di { $level } { $unit }
alarm-below-level = ha raggiunto { $value } { $unit }, sotto la soglia di { $level } { $unit }
alarm-bus-down = nessuno dei suoi { $count } strumenti risponde: { $why }
alarm-second-master = arrivano risposte non richieste da qui, quindi i suoi strumenti non hanno valori: fermare il secondo master

alarm-id-missing = l'ID alibi { $id } non è nel registro
alarm-ids-missing = gli ID alibi da { $first } a { $last } non sono nel registro
alarm-damage = record danneggiati o mancanti: { $count }; verificare il registro e confrontarlo con un backup
alarm-damage-from-record = record danneggiati o mancanti: { $count }, a partire dal record { $first }; verificare il registro e confrontarlo con un backup

alarm-cannot-save = impossibile scrivere alarms.db: { $cause }
alarm-database-unreadable = Impossibile leggere alarms.db ({ $cause }): gli allarmi precedenti a questo avvio sono persi. Il file è conservato come { $kept }.
alarm-database-was-set-aside = A un avvio precedente non è stato possibile leggere alarms.db: gli allarmi precedenti a questo avvio sono persi. Il file è conservato come { $kept }.
alarm-json-unreadable = Impossibile leggere alarms.json ({ $cause }): i suoi allarmi sono persi. Il file è conservato come { $kept }.
alarm-json-ids-do-not-fit = gli ID dei suoi allarmi non sono coerenti
alarm-json-beside-database = È stato trovato alarms.json accanto a un alarms.db in uso, quindi i suoi allarmi non sono mostrati. Il file è conservato come { $kept }. Per usarlo, fermare il server, spostare alarms.db e ridare al file il suo nome.

alarm-kind-behind = Server sovraccarico
alarm-server-behind = esegue solo il { $percent } % delle interrogazioni, perciò tutti i valori arrivano più lentamente; aumentare `poll_ms` o dare più core al server
