transport-cannot-open = impossibile aprire { $path }: { $cause }; { $cure }
transport-check-adapter = controllare che l'adattatore sia collegato, e il suo percorso
transport-no-com-ports = controllare che l'adattatore sia collegato e il suo driver installato; ora questa macchina non ha porte COM
transport-choose-com-port = controllare che l'adattatore sia collegato, e il suo nome in Gestione dispositivi; questa macchina ha { $ports }
transport-join-group = aggiungere questo utente al gruppo della porta, spesso dialout
transport-check-port = controllare che sia una porta seriale e che nessun altro programma la tenga aperta
transport-latency-timer = il latency timer dell'adattatore trattiene ogni risposta fino a { $held_ms } ms, rallentando le interrogazioni, e non si può scrivere { $timer }: { $cause }; aggiungere la regola udev ACTION=="add", SUBSYSTEM=="usb-serial", ATTR{"{"}latency_timer{"}"}="{ $wanted_ms }" e ricollegarlo
transport-no-rs485 = il driver di { $path } non ha la modalità RS485 ({ $cause }), quindi la porta viene usata senza; togliere `rs485` se l'adattatore commuta da sé la direzione, come fanno quelli USB, altrimenti usare una porta il cui driver abbia quella modalità

transport-cannot-connect = impossibile connettersi a { $address }: { $cause }; { $cure }
transport-check-port-number = controllare il numero di porta, e che un altro master non occupi la sua unica connessione
transport-check-name = controllare il nome dell'host e il server DNS di questa macchina, o scrivere l'indirizzo IP
transport-check-network = controllare l'indirizzo, la rete e che lo strumento sia acceso
transport-name-has-no-address = il nome non ha un indirizzo
transport-name-server-silent = il server DNS non ha ancora risposto
transport-silent-over-telnet = { $usual }; se il gateway non è in modalità telnet, togliere `telnet`

transport-cannot-listen = impossibile mettersi in ascolto su { $address }: { $cause }; scrivere un indirizzo di questa macchina o 0.0.0.0, e una porta sopra la 1023 non usata da altri programmi
transport-nobody-dialled = { $peer } non si è collegato a { $address }; impostare il gateway come client TCP, con destinazione l'indirizzo di questa macchina e la porta { $port }, e aprire quella porta nel firewall
transport-stranger-dialled = { $peer } non si è collegato; ci ha provato { $stranger }, ed è stato rifiutato; se è quello il gateway, scrivere peer = "{ $stranger }"
transport-call-lost = la connessione da { $peer } è caduta appena accettata: { $cause }; il gateway deve ricollegarsi
transport-two-callers = da { $peer } si collegano due gateway, o uno con due porte seriali, quindi questo bus potrebbe leggere quello sbagliato; dare a ciascuno una propria porta `listen`

transport-udp-unreachable = impossibile inviare a { $address } via UDP: { $cause }; controllare il nome o l'indirizzo dell'host, e la rete
transport-udp-refused = nessuno è in ascolto in UDP su { $address }: controllare il numero di porta, e che il gateway sia impostato su UDP e non su TCP
transport-silent-over-udp = { $usual }; in UDP non c'è risposta nemmeno con host, porta o regola del firewall errati, e si ricevono solo i datagrammi dall'indirizzo e dalla porta esatti indicati in `udp`
