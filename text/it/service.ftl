service-needs-role = serve almeno il ruolo { $needed }, e { $name } ha il ruolo { $role }
service-request-refused = Richiesta { $method } { $path } rifiutata: { $why }
service-command-needs-admin = il comando `{ $name }` richiede il ruolo di amministratore
service-refused = Rifiutato: { $why }
service-settings-backed-up = Eseguito il backup delle impostazioni

service-shelving-needs-minutes = per sospendere serve `minutes`, da 1 a { $most }
service-comment-is-one-line = un commento è una sola riga di al massimo { $most } caratteri
service-nothing-done = nessuna azione eseguita: { $cause }
service-alarm-acknowledged = Riconosciuto: { $title } ({ $detail })
service-alarm-shelved = Sospeso per { $minutes } min: { $title } ({ $detail })
service-alarm-unshelved = Riattivato: { $title } ({ $detail })
service-with-comment = { $act }. Commento: { $comment }

service-no-backups-scheduled = nessun backup pianificato; aggiungere [backup] con una cartella al file di impianto e ricaricarlo

service-no-such-weighing = non esiste una pesata con il numero { $seq }
service-process-weighing-not-stored = nessuno strumento memorizza le pesate di processo
service-cannot-ask-instrument = al momento non si può interrogare lo strumento: { $cause }
service-exported = Esportato { $name }
service-verification-running = È già in corso una verifica.
service-ledger-not-whole = Il registro non è integro: { $cause }.

service-no-reload-in-demo = la demo non ricarica la configurazione; riavviarla
service-config-kept = Resta la configurazione in uso: { $cause }
service-reloaded = Configurazione ricaricata: { $changes }
service-reloaded-but-for-server = Configurazione ricaricata: { $changes }; le modifiche in [server] richiedono un riavvio
