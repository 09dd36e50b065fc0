config-no-such-file = il file { $file } non esiste
config-give-pem-file = indicare il percorso di un file PEM

config-form-interval = un numero intero seguito da s, min, h o d tra virgolette, come "6h"; al massimo "366d"
config-form-time-of-day = un orario tra virgolette, come "02:30"
config-backup-at-with-every = `at` significa una volta al giorno, quindi non si può usare con `every`
config-remove-one-of-two = togliere uno dei due
config-not-a-folder = { $path } non è una cartella
config-name-a-folder = indicare una cartella, esistente o da creare
config-backup-inside-data = i backup sono dentro data_dir e andrebbero persi con essa
config-name-another-disk = indicare una cartella su un altro disco

config-write-frame = scrivere bit di dati (7, 8), parità (N, E, O) e bit di stop (1, 2), come 8N1
config-odd-baud-rate = { $baud } non è un baud rate standard
config-write-baud-rate = scrivere il baud rate dello strumento, come 9600 o 115200
config-form-frame = bit di dati, parità e bit di stop, come "8N1"

config-table-added = aggiunta di { $table }
config-table-removed = rimozione di { $table }
config-table-changed = modifica di { $table }
config-nothing-changed = nessuna modifica
config-changes-and-more = { $named } e { $count ->
        [one] { $count } altra
       *[other] altre { $count }
    }

config-example-group = "M5", dalla targa del paranco
config-hysteresis-too-large = con `hysteresis` pari a { $hysteresis }, il preallarme per il limite di { $lowest } non rientrerebbe mai
config-write-small-hysteresis = scrivere un carico piccolo, ad esempio il 2 % del limite
config-value-refused = `{ $key }` non può essere { $value }
config-write-zero-or-remove = scrivere 0 o più, o togliere la riga

config-gross-unknown = { $cause }, quindi il suo carico lordo non è noto: { $cure }
config-adder-member-count = un sommatore ha da due a quattro membri, non { $count }
config-list-two-to-four = elencare gli id di 2, 3 o 4 strumenti
config-member-twice = "{ $id }" compare due volte tra i membri, quindi il suo carico conterebbe due volte
config-list-once = elencarlo una sola volta
config-member-has-no-weight = "{ $id }" non fornisce un peso da sommare
config-list-only-scales = elencare solo limitatori e bilance
config-member-is-occasional = "{ $id }" usa "{ $protocol }", che trasmette solo di tanto in tanto
config-use-steady-protocol = impostare sullo strumento un protocollo a interrogazione o continuo
config-member-sends-no-load = "{ $id }" invia un totale o un picco, non il proprio carico attuale, quindi non può essere un membro
config-use-own-load-protocol = leggere lo strumento con un protocollo che riporti il suo carico, come "slave" o "adder"
config-members-differ-in-unit = i membri hanno unità di misura diverse: "{ $first }" ha { $first_unit }, "{ $id }" ha { $unit }
config-use-one-unit = tarare tutti i membri nella stessa unità di misura e dare a tutti lo stesso `unit`
config-ring-differs-in-decimals = "{ $other }" e "{ $id }" hanno `decimals` diversi, e un anello somma le cifre senza virgola
config-use-same-decimals = impostare gli stessi decimali su tutti i limitatori dell'anello e scriverli per ciascuno
config-member-has-no-gross = "{ $id }" non fornisce il carico lordo, quindi il sommatore non può avere un totale: { $cause }
config-member-of-two = "{ $id }" è membro anche di "{ $adder }", quindi entrambi ne registrano carico e sovraccarichi
config-list-in-one-adder = elencarlo in un solo sommatore, a meno che servano entrambi i totali
config-ring-unit-not-member = "{ $id }" è sull'anello di "{ $adder }" ma non ne è membro, quindi non può esserci un totale
config-list-whole-ring = elencare tutti gli strumenti dell'anello
config-hoist-has-no-gross = "{ $id }" non fornisce il carico lordo, quindi limite, sollevamenti e vita non sono noti: { $cause }

config-endpoint-used-by-alias = il bus "{ $bus }" usa già { $endpoint } con un altro nome
config-use-one-bus = mettere i loro strumenti su un solo bus
config-use-or-remove-table = dare a uno strumento { $kind } = "{ $id }", o togliere questo [[{ $kind }]]
config-table-unused = nessuno strumento usa { $kind } "{ $id }"
config-key-has-no-effect = `{ $key }` qui non ha effetto: { $why }
config-remove-line = togliere la riga
config-unit-tells-decimals = lo strumento comunica da sé i decimali
config-unit-tells-range = lo strumento comunica da sé il campo di misura
config-value-has-no-address = il valore che invia non contiene un indirizzo
config-unit-sends-unasked = lo strumento trasmette senza richiesta, con i propri tempi
config-peak-never-weighed = un picco non diventa mai una pesata
config-own-port-has-no-line = dietro la porta Ethernet di uno strumento non c'è una linea seriale
config-bus-only-listens = su questo bus il server si limita ad ascoltare
config-bus-awaits-no-reply = su questo bus non si attende risposta da nessuno strumento
config-tcp-has-no-echo = un dispositivo Modbus TCP non invia eco
config-frame-sets-no-gateway = non configura il gateway, e serve solo a calcolare i tempi della linea insieme a `baud`
config-model-lacks-rate = "{ $id }" è un { $model }, che non ha la velocità di { $baud } baud
config-write-units-rate = scrivere il baud rate impostato sullo strumento: { $rates }
config-form-standard-rate = un valore standard, come 9600 o 115200

config-endpoint-used = il bus "{ $bus }" usa già { $endpoint }
config-two-talkers = due trasmettitori su una linea: "{ $id }" ({ $protocol }) non può condividere il bus "{ $bus }" con "{ $first }" ({ $first_protocol })
config-separate-talkers = dare a uno dei due un bus proprio, o impostare su entrambi un protocollo a interrogazione con indirizzo
config-duplicate-address = indirizzo { $address } duplicato: lo ha anche "{ $holder }" sul bus "{ $bus }"
config-use-own-addresses = dare a ogni strumento della linea un proprio `address`, qui e sullo strumento
config-polls-overload-line = le interrogazioni del bus "{ $bus }" richiedono il { $percent } % della capacità di una linea a { $baud } baud
config-slow-polls-down = portare `poll_ms` dei suoi strumenti ad almeno { $milliseconds }, scrivere 0 per la massima velocità della linea, o aumentare `baud`
config-timeout-too-short = un { $model } può impiegare { $milliseconds } ms a rispondere, e il bus "{ $bus }" non attende tanto
config-write-longer-timeout = scrivere { $milliseconds } o più, o togliere la riga

config-give-plant-file = dare a --config un file di impianto in UTF-8; in docs/configuration.md ce n'è uno da cui partire
config-cannot-read-file = impossibile leggere il file: { $cause }
config-write-toml = scrivere chiave = valore, una per riga e ogni chiave una sola volta; il testo va tra virgolette dritte, un percorso Windows tra 'apici', e i decimali dopo un punto
config-quote-windows-path = tra virgolette doppie la barra rovesciata inizia una sequenza di escape; scrivere un percorso Windows tra apici singoli, come 'C:\Stadera\data'
config-not-toml = non è TOML valido: { $cause }
config-data-on-network = data_dir è su un file system di rete ({ $file_system }), dove i database possono danneggiarsi
config-keep-data-local = tenere data_dir su un disco locale e mandare in rete i backup
config-too-many-instruments = ci sono più di { $most } strumenti
config-use-two-servers = ripartirli su due server
config-adder-id-taken = anche uno strumento ha l'id "{ $id }"
config-rename-one = rinominare uno dei due
config-form-server-address = un indirizzo IP e una porta tra virgolette, come "127.0.0.1:8080"
config-form-language = "en", "it" o "de"
config-form-zone = il nome di un fuso orario tra virgolette, come "Europe/Rome" o "UTC"

config-form-broker = mqtt://HOST:PORT, o mqtts:// per TLS, tra virgolette, come { $example }
config-keep-password-elsewhere = mettere la password in un file e indicarlo in `password_file`, o impostare { $variable }
config-url-has-credentials = `url` non può contenere credenziali
config-give-username = indicare `username`; { $password_cure }
config-file-has-password = il file di impianto non può contenere una password
config-key-needs-tls = `{ $key }` non ha effetto senza TLS
config-use-mqtts = iniziare l'url con mqtts://
config-key-names-no-file = `{ $key }` non indica un file
config-give-path = indicarne il percorso, assoluto o relativo alla cartella di questo file

config-no-such-id = nessun { $kind } ha l'id "{ $id }"
config-duplicate-id = l'id "{ $id }" è già usato alla riga { $line }
config-use-own-ids = dare a ciascuno un id diverso

config-shifts-refused = `shifts` deve contenere al massimo { $most } orari diversi
config-write-shifts = scrivere l'ora di inizio di ogni turno, come ["06:00", "14:00", "22:00"]

config-file-too-large = il file è troppo grande: fin qui contiene già più di quanto serve per { $most } strumenti
config-check-plant-file = controllare che --config indichi il file di impianto, o ripartire l'impianto su due server

config-top-level = questo file (livello principale)
config-key-missing = in { $table } manca `{ $key }`
config-add-key = aggiungere una riga come { $key } = { $example }
config-write-form = scrivere { $form }
config-value-is-table = una tabella
config-form-text = da 1 a { $most } caratteri su una riga, tra virgolette
config-form-id = al massimo { $most } caratteri tra A-Z, a-z, 0-9, '-', '_' e '.', tra virgolette, come "silo-1"
config-form-texts = un elenco di testi tra virgolette, come ["a", "b"]
config-form-flag = true o false, senza virgolette
config-form-integer = un numero intero da { $least } a { $most }, senza virgolette
config-form-decimal = un semplice numero con il punto per i decimali, come 1250.5
config-number-ambiguous = `{ $key }` = { $number } è ambiguo, e viene letto come { $read }
config-write-plain-number = scrivere { $digits } se il punto separa le migliaia, altrimenti { $number }0
config-form-date = una data tra virgolette, come "2026-03-31"
config-year-ambiguous = `{ $key }` è ambiguo con l'anno abbreviato, e viene letto come { $date }
config-write-full-year = scrivere l'anno per primo e per intero, come "2026-03-31"
config-write-positive = scrivere un numero maggiore di 0, o togliere la riga
config-form-likely-choice = "{ $name }" se si intendeva questo; i valori possibili sono { $choices }
config-form-choice = uno tra { $choices }
config-form-table = un'intestazione tra parentesi quadre singole: [{ $key }]
config-this-table = questo [[{ $key }]]
config-form-tables = un'intestazione tra parentesi quadre doppie: [[{ $key }]]
config-suggest-id = si intendeva "{ $id }"?
config-add-table = aggiungere un [[{ $kind }]] con id = "{ $id }"
config-suggest-key = si intendeva `{ $key }`?
config-remove-unknown-key = toglierla; qui le chiavi sono { $keys }
config-unknown-key = chiave sconosciuta `{ $key }` in { $table }

config-text-too-large = supera { $most } MiB
config-text-mixed-encodings = la riga { $line } ha una codifica diversa dal resto; salvare il file in UTF-8

config-low-not-below-high = `low` ({ $low }) non è inferiore a `high` ({ $high })
config-swap-levels = scambiare o correggere i due valori
config-negative-deadband = `deadband` non può essere { $deadband }
config-write-zero-or-more = scrivere 0 o più
config-key-has-no-level = `{ $key }` non ha una soglia a cui applicarsi
config-add-level = aggiungere `high` o `low`, o togliere la chiave

config-mistake-count = la configurazione ha { $count ->
        [one] { $count } errore
       *[other] { $count } errori
    }
config-mistake =
    { $place }: { $cause }
    {"    "}rimedio: { $cure }
config-warning =
    { $place }: avviso: { $cause }
    {"    "}rimedio: { $cure }
config-secret-refused = `{ $key }` non può avere questo valore
config-form-endpoint = un nome host o quattro numeri decimali, e una porta, come "192.0.2.10:1800"

config-bus-needs-one-of-two = il bus "{ $id }" richiede uno e uno solo tra `serial` e `tcp`
config-bus-needs-one-of-four = il bus "{ $id }" richiede uno e uno solo tra `serial`, `tcp`, `udp` e `listen`
config-write-one-way = scrivere serial = "/dev/ttyUSB0" oppure tcp = "192.0.2.10:1800"; o al loro posto `udp`, o `listen` con `peer` per un gateway che apre da sé la connessione
config-form-listen = l'indirizzo IP di questa macchina, o 0.0.0.0 per tutti, e una porta tra virgolette, come "0.0.0.0:4001"
config-form-peer = l'indirizzo IP del gateway senza porta, tra virgolette, come "192.0.2.10"
config-example-peer = "192.0.2.10", l'indirizzo del gateway, perché nessun altro venga scambiato per esso
config-peer-needs-listen = `peer` si usa solo con `listen`, per un gateway che apre da sé la connessione TCP
config-peer-is-ipv6 = `peer` è un indirizzo IPv6, che non può collegarsi all'indirizzo IPv4 in `listen`
config-listen-on-ipv6 = scrivere un indirizzo IPv6 in `listen`, come "[::]:4001"
config-telnet-needs-tcp = `telnet` richiede una connessione TCP, che questo bus non ha
config-rs485-needs-serial = `rs485` configura una porta seriale di questa macchina, e questo bus non ne ha
config-set-rs485-on-gateway = togliere la riga e scegliere RS485 sul gateway
config-port-serves-pages = le pagine sono servite su { $pages }, quindi nessun gateway può collegarsi lì
config-port-taken = il bus "{ $bus }" è già in ascolto su { $address }
config-use-own-port = dare a questo bus una porta propria
config-share-listen = scrivere lo stesso `listen` per entrambi, o dare a questo bus una porta propria
config-udp-never-asks = nessuno strumento del bus "{ $bus }" viene interrogato, quindi il gateway non sa dove inviare i datagrammi
config-udp-channels = sul bus "{ $bus }" un datagramma ripetuto potrebbe passare per la risposta di un altro canale allo stesso indirizzo
config-number-datagrams = usare `tcp`, o attivare la conversione Modbus sul gateway e scrivere protocol = "modbus-tcp"
config-add-udp-listen = aggiungere listen = "0.0.0.0:4001" e impostare il gateway perché invii a quella porta di questa macchina

config-way-rs485 = { $path } in modalità RS485
config-way-udp = { $peer } via UDP
config-way-udp-heard-at = { $peer } via UDP, in ascolto su { $local }
config-way-dial-in = { $address }, a cui si collega { $peer }
config-way-telnet = { $way }, in modalità telnet
