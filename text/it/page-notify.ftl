## templates/live/alarms.html

page-alarms-active = Ancora attivo
page-alarms-cleared = Non più attivo

## templates/alarms/history.html and parts.html

page-history-title = Storico allarmi
page-history-about = Ogni volta che un allarme è scattato, è rientrato, è stato riconosciuto o sospeso. L'orario porta all'andamento in quel momento.
page-history-present-alarms = Allarmi attuali
page-history-all = Tutti
page-history-priority = Priorità
page-history-medium-and-high = Media e alta
page-history-most-frequent = Più frequenti
page-history-raised-in-all = Attivazioni complessive degli allarmi corrispondenti: { $count }. Un allarme che scatta di continuo richiede una banda morta o un ritardo.
page-history-times = Volte
page-history-share = Quota
page-history-last = Ultima volta
page-history-show-trend = Mostra l'andamento in questo momento
page-history-no-match = Nessun allarme corrisponde.
page-history-no-match-advice = Provare con un periodo più lungo o con meno filtri.

## templates/alarms/notifications.html

page-notify-title = Notifiche
page-notify-about = Chi viene avvisato degli allarmi, e se i messaggi arrivano.
page-notify-simulated = La demo non invia nulla. Ogni canale elenca i messaggi che avrebbe inviato.
page-notify-failing = In errore
page-notify-last-accepted = Funziona
page-notify-untried = Non ancora provato
page-notify-send-test = Invia una prova
page-notify-goes-to = Destinazione
page-notify-webhook = Un webhook. Il suo indirizzo è segreto e non viene mostrato.
page-notify-sends = Invia
page-notify-waiting = In attesa
page-notify-last-sent = Ultimo invio
page-notify-nobody-is-told = Nessuno viene avvisato degli allarmi
page-notify-how-to-add = Aggiungere un canale al file di impianto e ricaricarlo. Per le e-mail, scrivere <code>mail</code> al posto di <code>webhook</code> e aggiungere <code>[smtp]</code>.
page-notify-priorities =
    { $least ->
        [high] Allarmi di priorità alta.
        [medium] Allarmi di priorità media e alta.
       *[low] Allarmi di ogni priorità.
    }
page-notify-areas = Solo da: { $areas }.
page-notify-hours = Solo in questi orari: { $times }.
page-notify-escalation = Solo se nessuno li riconosce entro { $wait }.
page-notify-cleared = Anche quando rientrano.
page-notify-acknowledged = Anche quando vengono riconosciuti.
page-notify-shift-report = Il rapporto di ogni turno, al suo termine.
page-notify-test-accepted = Il destinatario del canale { $id } ha accettato la prova. Controllare che sia arrivata a chi deve leggerla.
page-notify-test-simulated = La prova è elencata sotto. La demo non l'ha inviata.

## templates/shift.html

page-shift-title = Rapporto di turno
page-shift-running = Ancora in corso: dati aggiornati a { $time }
page-shift-at = Turno del
page-shift-whole-days = Non sono impostati turni, quindi ogni rapporto copre un giorno.
page-shift-remarks = Note
page-shift-overloads = Sovraccarichi
page-shift-lasted = Durata dell'allarme
page-shift-in-all = In tutto
page-shift-no-contact-lost = Non risulta che uno strumento abbia perso la comunicazione.
