## config/notify.rs, smtp.rs, hours.rs and secret.rs

notify-form-webhook = un indirizzo tra virgolette che inizi con https:// o http://
notify-form-variable = il nome di una variabile d'ambiente tra virgolette, come "CHAT_WEBHOOK"
notify-form-recipients = un elenco di indirizzi e-mail, ciascuno tra virgolette, come ["shift@example.com"]
notify-form-sender = un indirizzo e-mail tra virgolette, come "scales@example.com" o "Scales <scales@example.com>"
notify-form-host = il nome o l'indirizzo IP di un host tra virgolette, come "mail.example.com"; la porta va in `port`
notify-form-topics = un elenco di "raised", "cleared", "acknowledged" e "shift-report"
notify-form-areas = un'area tra virgolette, o un elenco di aree
notify-form-hours = due orari diversi tra virgolette, come "22:00-06:00", o un elenco di tali fasce
notify-form-days = un elenco di "mon", "tue", "wed", "thu", "fri", "sat" e "sun"
notify-form-pages-url = l'indirizzo delle pagine tra virgolette, come "https://scales.example.com"
notify-too-many-channels = ci sono più di { $most } tabelle [[notify]]
notify-join-channels = assegnare a un solo canale più indirizzi o aree
notify-id-twice = due canali hanno l'id "{ $id }"
notify-no-target = questo [[notify]] non ha una destinazione
notify-add-target = aggiungere webhook = "https://…", oppure mail = ["shift@example.com"]
notify-two-targets = questo [[notify]] ha sia `{ $first }` sia `{ $second }`
notify-one-table-each = dare a ciascuno il proprio [[notify]]
notify-too-many-recipients = un canale accetta al massimo { $most } indirizzi
notify-use-mailing-list = inviare a una mailing list
notify-mail-needs-smtp = per inviare e-mail serve un server di posta
notify-add-smtp = aggiungere una tabella [smtp] con `host` e `from`
notify-smtp-unused = nessun canale invia e-mail, quindi [smtp] non ha effetto
notify-add-mail-channel = aggiungere un [[notify]] con `mail`, o rimuovere la tabella
notify-ca-file-for-webhooks = `ca_file` non ha effetto su un canale che invia e-mail
notify-move-to-smtp = spostare la riga in [smtp]
notify-end-without-start = un canale viene avvisato del rientro o del riconoscimento di un allarme solo se è stato avvisato dell'allarme
notify-add-raised = aggiungere "raised" all'elenco
notify-only-reports = questo canale invia solo il rapporto di turno, che non viene mai filtrato
notify-area-unknown = nessuno strumento o sommatore è nell'area "{ $area }", quindi questo canale non ne riceve nulla
notify-write-known-area = scriverla come in `area` degli strumenti
notify-not-a-web-address = l'indirizzo del webhook non inizia con https:// o http://
notify-give-webhook-address = mettere l'indirizzo completo nella prima riga del file, o nell'ambiente del server
notify-secret-unreadable = impossibile leggere { $path }: { $cause }
notify-variable-unset = la variabile d'ambiente { $name } non è impostata
notify-password-in-the-clear = con tls = "none" la password viaggerebbe in rete in chiaro
notify-key-needs-tls = `{ $key }` non ha effetto con tls = "none"
notify-use-tls = scrivere tls = "starttls" o tls = "implicit"

## Why a channel fails

notify-no-answer = il destinatario non ha risposto entro { $seconds } s; controllare che sia in funzione, e il firewall
notify-host-not-found = il nome host del webhook è sconosciuto; controllare il suo indirizzo e il DNS di questa macchina
notify-connection-failed = il webhook non è raggiungibile ({ $cause }); controllare il suo indirizzo e che il destinatario sia in funzione
notify-proxy-failed = il proxy indicato nell'ambiente non inoltra la richiesta; controllare HTTPS_PROXY e NO_PROXY
notify-tls-failed = impossibile stabilire una connessione sicura; controllare che la porta del webhook usi HTTPS, e il suo certificato
notify-no-authority = questa macchina non considera attendibile alcuna autorità di certificazione; indicare quella del webhook come file PEM in `ca_file`
notify-not-http = la risposta del destinatario non è HTTP; controllare la porta del webhook, e se usa http o https
notify-redirected = il destinatario reindirizza a un altro indirizzo (HTTP { $status }); assegnare al webhook quell'indirizzo
notify-address-refused = il destinatario non accetta l'indirizzo del webhook (HTTP { $status }); potrebbe essere errato o revocato
notify-http-status = il destinatario ha risposto con HTTP { $status }; consultare il suo log
notify-mail-server-unreachable = lo scambio con il server di posta è fallito ({ $cause }); controllare `host`, `port` e `tls` in [smtp]
notify-no-starttls = il server di posta non offre STARTTLS; usare una porta che lo offra, o scrivere tls = "none" per un relay fidato
notify-sign-in-refused = il server di posta ha rifiutato l'accesso ({ $code }); controllare `username`, la password e `tls` in [smtp]
notify-mail-refused = il server di posta ha rifiutato l'e-mail: { $code } { $said }
notify-recipients-refused = gli altri hanno ricevuto l'ultima e-mail, ma non { $addresses }: { $cause }
notify-cannot-save = impossibile scrivere notify.db ({ $cause }), quindi ciò che è in attesa andrebbe perso a un riavvio
notify-file-unreadable = Non è stato possibile leggere notify.db ({ $cause }), quindi le notifiche in attesa sono perse. Il file è conservato come { $kept }.

## service/notifications.rs, and the audit log

alarm-kind-notify = Notifiche non recapitate
notify-subject = Canale { $id }
notify-no-such-channel = non esiste il canale "{ $id }"
notify-channel-busy = il canale { $id } è occupato; riprovare tra poco
notify-test-delivered = Una prova del canale { $id } è stata recapitata
notify-test-failed = La prova del canale { $id } è fallita: { $cause }
notify-channel-failed = Il canale { $id } non funziona: { $cause }
notify-channel-recovered = Il canale { $id } funziona di nuovo
notify-sent = Inviato tramite il canale { $id }: { $headline }
notify-removed-with-queue =
    { $count ->
        [one] Il canale { $id } è stato rimosso, e la sua notifica in attesa è stata scartata
       *[other] Il canale { $id } è stato rimosso, e le sue { $count } notifiche in attesa sono state scartate
    }

## What is sent

notify-raised = Allarme: { $title } · { $subject }
notify-escalated = Nessuno ha riconosciuto: { $title } · { $subject }
notify-cleared = Rientrato: { $title } · { $subject }
notify-acknowledged = Riconosciuto: { $title } · { $subject }
notify-acknowledged-by = Da { $who }
notify-has-cleared-since = Nel frattempo la condizione è cessata.
notify-priority = Priorità: { $priority }
notify-time = Ora: { $time }
notify-digest =
    { $alarms ->
        [one] Riepilogo: { $changes } variazioni di un allarme
       *[other] Riepilogo: { $changes } variazioni di { $alarms } allarmi
    }
notify-digest-line =
    { $count ->
        [0] { $time }  { $headline }
        [one] { $time }  { $headline }
       *[other] { $time }  { $headline } (scattato { $count } volte)
    }
notify-and-more = … e ancora { $count }.
notify-digest-dropped = La coda era piena. Variazioni precedenti scartate: { $count }. Lo storico allarmi le contiene tutte.
notify-test = Prova
notify-test-text = { $actor } ha inviato questa prova tramite il canale { $id } ({ $time }). Non c'è alcun problema.

## The shift report, on its page and in mail

shift-headline = Rapporto di turno, da { $from } a { $to }
shift-not-begun = quel turno non è iniziato; indicare un momento passato
shift-history-begins = Lo storico allarmi parte da { $time }. Allarmi, sovraccarichi e tempi offline precedenti non sono noti.
shift-totals = Totali
shift-alarms = Allarmi scattati: { $count }
shift-overloads = Sovraccarichi: { $count }
shift-offline = Tempo offline
shift-none = Nulla.
shift-line-total =
    { $count ->
        [one] { $subject }: { $sum } { $unit } { $quantity } in 1 pesata
       *[other] { $subject }: { $sum } { $unit } { $quantity } in { $count } pesate
    }
shift-line-count =
    { $count ->
        [one] { $subject }: 1 pesata, totale non noto
       *[other] { $subject }: { $count } pesate, totale non noto
    }
shift-line-alarm = { $title } · { $subject }: { $count } ×
shift-line-overload = { $time }  { $subject }: { $detail } ({ $length })
shift-line-offline =
    { $count ->
        [one] { $subject }: { $time }
       *[other] { $subject }: { $count } volte, { $time } in tutto
    }
shift-overload-lasts = non rientrato
shift-not-for-trade = non per uso legale
shift-damaged = record danneggiati: { $count }, quindi il totale potrebbe essere errato
shift-missing = pesate mancanti: { $count }, quindi il totale potrebbe essere in difetto
shift-voided = annullate ed escluse: { $count }
shift-undated = senza data ed escluse: { $count }
shift-server-stopped = Il server è rimasto fermo da { $from } a { $to } e non ha sorvegliato nulla.
shift-server-crashed = Il server si è bloccato o è rimasto senza alimentazione dopo { $from }, e non ha sorvegliato nulla fino a { $to }.

## service/alarm_history.rs

alarm-history-exported = Esportato lo storico allarmi
alarm-history-unreadable = impossibile leggere lo storico allarmi da alarms.db: { $cause }
