## templates/live/alarms.html

page-alarms-all-about = Tutti gli allarmi da riconoscere elencati in questa pagina.
page-alarms-none-advice = Nessun allarme attivo, sospeso o da riconoscere.
page-alarms-none = Tutto regolare
page-alarms-comment = Commento per il log di audit
page-alarms-shelved-until = scadenza: <time>{ $time }</time>
page-alarms-acknowledged-by = da { $actor }
page-alarms-raised-often = { $age } fa, { $count } volte
page-alarms-raised = { $age } fa
page-alarms-subject-and-kind = { $subject }: { $kind }
page-alarms-acknowledge-all = Riconosci tutti
page-alarms-acknowledge = Riconosci
page-alarms-unshelve = Riattiva
page-alarms-shelve = Sospendi
page-alarms-latest-changes = Ultimi eventi
page-alarms-bring-it-back-after = Riattiva dopo
page-alarms-15-minutes = 15 minuti
page-alarms-1-hour = 1 ora
page-alarms-8-hours = 8 ore
page-alarms-24-hours = 24 ore
page-alarms-alarms = Allarmi
page-alarms-time = Ora
page-alarms-change = Evento
page-alarms-alarm = Allarme
page-alarms-where = Dove
page-alarms-detail = Dettaglio

## web/alarms/mod.rs

page-alarms-server = Server
page-alarms-nothing-done = Nessuna azione eseguita: da quando la pagina lo ha mostrato, l'allarme è rientrato o è scattato di nuovo.
page-alarms-one-done =
    { $verb ->
        [shelve] Sospeso: { $alarm }.
        [unshelve] Riattivato: { $alarm }.
       *[acknowledge] Riconosciuto: { $alarm }.
    }
page-alarms-many-done =
    { $verb ->
        [shelve] Sospesi { $count } allarmi.
        [unshelve] Riattivati { $count } allarmi.
       *[acknowledge] Riconosciuti { $count } allarmi.
    }
