## Other makers' indicators: their keys

indicator-only-key = vale solo per il modello "indicator"
indicator-no-variants = questo protocollo non ha varianti
indicator-format-needs-custom = solo il protocollo "custom" accetta un formato
indicator-format-example = "my-scale", il nome di un [[format]]
indicator-address-example = 1, dato che il suo formato ha un campo per l'indirizzo
indicator-keli-unit-example = "t", come sul display: le stringhe di un Keli indicano kg con qualsiasi unità di misura
indicator-cannot-poll = "{ $protocol }" non ha una richiesta del peso, quindi non si può interrogare
indicator-listen = togliere la riga e impostare lo strumento in trasmissione continua
indicator-add-request = togliere la riga, o dare al suo [[format]] una `request`
indicator-address-too-large = le stringhe di "{ $protocol }" non possono contenere l'indirizzo { $address }
indicator-write-address = scrivere l'indirizzo impostato sullo strumento; le lettere si contano da A = 1
indicator-no-alibi = tra gli indicatori, solo quelli interrogati con "dini" hanno una memoria alibi accessibile
indicator-unlabelled = le sue stringhe non dicono se il peso è lordo o netto
indicator-say-gross = scrivere sends = "gross" se non si usa mai la tara
indicator-foreign-text = un indicatore, come testo in un altro formato; si leggono con { $settings }
indicator-settings-variant = { $settings } e variant = "{ $variant }"
indicator-settings-undecided = model = "{ $model }" in un protocollo che si può stabilire solo guardando il display: eseguire `stadera scan`

## Why one has no weight

indicator-request-unknown = non riconosce la richiesta del peso: controllare il protocollo, e che la sua porta accetti comandi
indicator-reports-error = segnala un errore: guardare il display
indicator-not-zeroed = non ha trovato lo zero dall'accensione: svuotare la bilancia e azzerarla
indicator-compound-unit = mostra libbre e once: impostare una sola unità di misura
indicator-display-expanded = il display è in risoluzione x10: disattivarla, o indicare il clone in `variant`
indicator-silent-in-motion = non invia il peso finché il carico è instabile
indicator-busy = non ha un peso da inviare: è occupato, o qualcuno è nel suo menu
indicator-holds-weight = il display è bloccato su un peso precedente: togliere l'hold
indicator-sends-other-value = invia una tara o un totale, non il carico: impostarlo perché invii il peso visualizzato
indicator-other-unit = le sue stringhe sono in { $found }, mentre `unit` indica { $given }: cambiare l'unità di misura dell'indicatore, o correggere la configurazione
indicator-unit-switched = è passato da { $before } a { $found }, e i pesi della configurazione sono in { $before }: riportarlo com'era, o scrivere in `unit` la loro unità di misura
indicator-unit-changed = La sua unità di misura è passata da { $before } a { $found }
indicator-member-unit = le sue stringhe sono in { $found }, e i carichi della gru in { $unit }: indicare `unit` per questo e per gli altri membri

## Its commands

indicator-zeroed = Bilancia azzerata
indicator-tared = Tara eseguita
indicator-tare-cleared = Tara cancellata
indicator-tare-kept = lo strumento ha mantenuto la tara; alcuni la cancellano solo a bilancia vuota
indicator-tare-hides-gross = le sue stringhe non mostrerebbero la tara, e il netto passerebbe per il lordo dichiarato da `sends`
indicator-command-unknown = lo strumento non riconosce questo comando
indicator-effect-unseen = il comando è stato inviato, ma dal peso non risulta; forse non c'era una tara
indicator-weighing-stored = Pesata memorizzata con l'ID alibi { $id }
indicator-weighing-unconfirmed = impossibile rileggere la pesata; se lo strumento l'ha memorizzata, verrà ritrovata e registrata una sola volta
indicator-alibi-searching = la ricerca dell'ultima pesata nella sua memoria alibi è ancora in corso; riprovare tra poco
indicator-alibi-unreadable = impossibile leggere la sua memoria alibi: controllare che sia presente e attiva
indicator-alibi-hopeless = fornisce una pesata per qualsiasi ID alibi, quindi quelle eseguite da tastiera non si possono trovare

## A [[format]]

format-wants-text = un testo tra virgolette doppie, come "<STX>" o "W\r\n"
format-wants-texts = un testo tra virgolette doppie, o un elenco di al massimo { $most } testi
format-wants-flags = una riga per ogni campo, con al massimo { $most } flag, come flags.status = {"{"} S = "stable", D = "moving" {"}"}
format-unknown-meaning = `flags.{ $field }` ha il significato sconosciuto "{ $word }"
format-choose-meaning = scrivere un'unità di misura, come "kg", o uno tra { $meanings }
format-no-delimiter = questo [[format]] non ha né `start` né `end`, quindi le sue stringhe non si possono individuare
format-add-delimiter = aggiungere una riga come end = "\r\n"
format-too-short = `length` non lascia spazio tra `start` ed `end`
format-count-delimiters = scrivere la lunghezza dell'intera stringa, inizio e fine compresi
format-no-weight = nessun layout ha un campo per il peso
format-add-weight = mettere {"{"}weight{"}"}, {"{"}gross{"}"} o {"{"}net{"}"} dove si trova il numero
format-holds-delimiter = un layout ripete `start` o `end` della stringa
format-drop-delimiter = scrivere solo ciò che sta in mezzo; `end` è "\r\n" se non si indica né quello né `start`
format-not-a-byte = `{ $key }` contiene il carattere "{ $character }", che non è un singolo byte
format-write-byte = scrivere ogni byte come un carattere fino a "\u00FF", con virgolette dritte e spazi normali
format-backslash = `{ $key }` contiene una barra rovesciata presa alla lettera, come accade tra apici singoli
format-use-double-quotes = scrivere il testo tra virgolette doppie, o indicare il byte per nome, come <CR> o <STX>
format-lone-brace = `{ $key }` ha una parentesi graffa spaiata
format-pair-braces = chiudere ogni campo, come in {"{"}weight{"}"}, e raddoppiare le graffe che fanno parte della stringa
format-too-long = `{ $key }` ha più di { $most } tra campi e testi
format-shorten = coprire ciò che non interessa con {"{"}skip{"}"}
format-unknown-field = `{ $key }` ha il campo sconosciuto `{ $field }`
format-list-fields = scrivere weight, gross, net, tare, sign, unit, decimals, address, check o skip, o aggiungere una riga come flags.{ $field } = {"{"} S = "stable" {"}"}
format-wrong-option = `{ $key }` non può avere il campo `{ $field }`
format-list-options = scrivere una larghezza adatta al campo, come in weight:8, weight:6+, weight:8 hex, address:2 o check:2; sign, unit, decimals e i flag di testo non ne hanno
format-needs-width = in `{ $key }`, il campo `{ $field }` richiede una larghezza, altrimenti si potrebbero leggere come peso i byte sbagliati
format-add-width = scrivere il numero di byte dopo i due punti, come in { $field }:2
format-field-twice = un layout ha due volte il campo `{ $field }`
format-skip-one = scrivere gross, net o tare per ciascuno, o skip per quello che non serve
format-not-sendable = `{ $key }` ha il campo `{ $field }`, che non si può inviare
format-list-sendable = scrivere testo semplice, con i campi address e check se lo strumento li richiede
format-wrong-bits = `flags.{ $field }` mescola testi e bit, o ha un bit oltre la larghezza del campo
format-write-bits = scrivere ogni flag come "bit 3" o "not bit 3", dove il bit 0 è il meno significativo dell'ultimo byte o dell'ultima cifra
format-unused-flags = nessun layout usa `flags.{ $field }`, oppure è il nome di un campo predefinito
format-use-flags = mettere il campo `{ $field }` in un layout, dargli un altro nome, o togliere la riga
format-checksum-alone = `checksum` e il campo `check` di un layout vanno insieme, e ce n'è uno solo
format-write-both = scriverli entrambi, come checksum = "xor" e {"{"}check:2{"}"}, o nessuno dei due
