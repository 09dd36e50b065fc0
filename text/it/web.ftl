## web/alarms/mod.rs

web-wrong-alarm-json = inviare un JSON come {"{"}"comment": "visto", "minutes": 30{"}"}: { $cause }
web-no-such-alarm = l'allarme { $id } non esiste; potrebbe essere rientrato
web-no-such-alarm-verb = un allarme accetta acknowledge, shelve o unshelve

## web/body.rs

web-body-too-slow = il corpo della richiesta non è arrivato entro { $seconds } s; controllare Content-Length e inviarlo di nuovo

## web/buses/mod.rs

web-no-such-bus = nessun bus con strumenti ha questo id

## web/cranes/api.rs

web-after-names-no-adder = `after` non indica un sommatore; passare il `next` della pagina precedente
web-lifts-unreadable = impossibile leggere lo storico dei sollevamenti: { $cause }

## web/guard.rs

web-form-out-of-date = il modulo è scaduto, o proviene da un altro sito; ricaricare la pagina e riprovare
web-token-unknown = il token è sconosciuto o revocato; `stadera token create` ne crea uno nuovo
web-not-signed-in = accesso non effettuato, o sessione scaduta; accedere e riprovare
web-token-missing = inviare l'header Authorization: Bearer TOKEN; `stadera token create` crea un token

## web/layout/mod.rs

web-not-ready = il server non è pronto
web-page-not-drawn = Impossibile generare la pagina; il motivo è nel log del server.

## web/list.rs

web-limit-out-of-range = `limit` deve essere tra 1 e { $most }

## web/live/api.rs

web-after-names-no-instrument = `after` non indica uno strumento; passare il `next` della pagina precedente

## web/live/commands.rs

web-wrong-command-json = inviare un JSON come {"{"}"command": "weigh"{"}"}: { $cause }
web-wrong-value = `value`: { $why }
web-key-not-ascii = una Idempotency-Key deve contenere solo caratteri ASCII

## web/live/stream.rs

web-too-many-viewers = ci sono già { $most } client collegati

## web/lookup.rs

web-no-such-instrument = nessuno strumento ha l'id "{ $id }"
web-no-such-crane = nessun sommatore o paranco ha l'id "{ $id }"

## web/problem_page.rs

web-no-such-path = a questo indirizzo non c'è nulla
web-wrong-json = il corpo JSON non è quello previsto per questo indirizzo: { $cause }
web-wrong-query = la query non è quella prevista per questo indirizzo: { $cause }
web-wrong-form = il modulo non è quello previsto per questo indirizzo: { $cause }
web-body-too-large = il corpo della richiesta supera { $most } byte

## web/records/download.rs

web-too-many-exports = troppe esportazioni in corso; riprovare tra un minuto
web-no-such-export = le esportazioni sono weighings, plain-weighings, totals, gaps, audit e bundle

## web/records/filters.rs

web-instrument-name-ambiguous = più strumenti si chiamano { $name }; indicare un ID, come { $first } o { $second }

## web/records/query.rs

web-no-such-parameter = qui non esiste il parametro { $name }; usare { $known }
web-parameter-twice = `{ $name }` è indicato due volte; accetta un solo valore
web-one-or-other = { $first } o { $second }
web-not-a-choice = `{ $name }` non può essere { $text }; scrivere { $choices }
web-not-in-range = `{ $name }` non può essere { $text }; scrivere solo cifre, da { $least } a { $most }

## web/records/record.rs

web-no-such-record = il record { $seq } non esiste

## web/records/totals.rs

web-totals-need-start = per i totali serve l'inizio del periodo, come from=2026-03-01
web-too-many-totals = troppi totali in corso di calcolo; riprovare

## web/server.rs

web-wrong-method = questo indirizzo accetta solo { $allowed }
web-tls-keys = tls_certificate e tls_key

## web/sign_in.rs

web-sign-in-out-of-date = il modulo era scaduto, o i cookie sono disattivati; riprovare

## web/trends/subject.rs

web-no-such-span = `span` deve essere uno tra { $spans }
web-no-such-trend = nessuno strumento o sommatore ha l'id "{ $id }"

## web/users.rs

web-not-your-own-role = solo un altro amministratore può rimuovere l'account in uso o cambiarne il ruolo
web-passwords-differ = le due nuove password sono diverse; inserirle di nuovo

## web/bench/mod.rs

web-no-bench = solo `stadera demo` ha un simulatore
web-no-such-unit = nessuno strumento ha l'id "{ $id }"
web-wrong-bench-form = inviare un carico entro i limiti del cursore, un interruttore, o un tasto premuto per al massimo 10 secondi

## web/setup/backup.rs

web-not-a-backup = questo non è un backup delle impostazioni, o è danneggiato: { $cause }
web-backup-other-format = il formato del file è "{ $format }"; questo server legge "{ $known }"
web-backup-other-model = il file proviene da un { $other }, e questo strumento è un { $model }
web-backup-unknown-key = il file contiene `{ $key }`, che non è un parametro di un { $model }
web-restored-but-for = { $written }; rimasti invariati, da impostare da tastiera: { $keys }
web-no-backup-file = scegliere un file di backup

## web/setup/parameters.rs

web-wrong-parameter = { $parameter }: { $why }

## web/setup/unit.rs

web-parameters-out-of-reach = i parametri di un { $model } non sono accessibili via { $protocol }
