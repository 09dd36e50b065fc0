## config/modbus_server.rs

plc-form-listen = un indirizzo e una porta tra virgolette, come { $example }
plc-form-allow = un elenco di indirizzi o reti, come ["192.0.2.7", "198.51.100.0/24"]
plc-unit-without-server = `plc_unit` non ha effetto, perché nel file manca [modbus_server]
plc-add-server = aggiungere [modbus_server] con listen = { $example }, o togliere la chiave
plc-server-without-units = il server Modbus non ha dati da fornire
plc-add-unit = aggiungere `plc_unit = 1` a uno strumento o a un sommatore
plc-unit-may-change = al PLC non viene comunicata l'unità di misura, e questo indicatore può cambiarla da tastiera
plc-give-unit = aggiungere l'unità che il PLC si aspetta, come `unit = "kg"`, così ogni altra è un guasto
plc-unit-taken = plc_unit { $number } è già usato alla riga { $line }
plc-use-own-numbers = dare a ogni strumento e sommatore un numero diverso

## uplink/modbus

alarm-kind-modbus-server = Server Modbus non attivo
plc-port-forbidden = questo programma non può mettersi in ascolto su { $address }; scegliere una porta sopra la 1023, o concedergli CAP_NET_BIND_SERVICE
plc-port-in-use = un altro programma è in ascolto su { $address }; fermarlo, o scegliere un'altra porta
plc-cannot-listen = impossibile mettersi in ascolto su { $address }: { $cause }; controllare `listen` in [modbus_server]
plc-address-not-allowed = questo indirizzo non è in `allow` del server Modbus
plc-too-many-clients = il server Modbus ha già il massimo di connessioni ({ $most }); aumentare `max_connections`
plc-too-fast = più di { $most } richieste al secondo; leggere meno spesso, o aumentare `max_requests_per_s`
plc-no-such-unit = nulla ha plc_unit = { $number }; richiedere un'unità indicata nel file di impianto
plc-outside-registers = una lettura di lunghezza { $quantity } dall'indirizzo { $first } esce dagli indirizzi da 0 a { $last }
plc-read-only = la funzione { $function } non è disponibile; il server Modbus è di sola lettura, con la funzione 3 o 4

## templates/plc.html

page-section-modbus-server = Server Modbus
page-plc-title = Server Modbus
page-plc-about = Qui i PLC leggono i pesi via Modbus TCP. Non possono modificare nulla.
page-plc-clients = Client
page-plc-listening = In ascolto su <code>{ $address }</code>.
page-plc-no-clients = Nessun client collegato.
page-plc-address = Indirizzo
page-plc-connected = Collegato dal
page-plc-requests = Richieste
page-plc-refused = Rifiutate
page-plc-last-refusal = Ultimo rifiuto
page-plc-units = Valori letti ora da un PLC
page-plc-unit = Numero di unità
page-plc-gross = Lordo
page-plc-net = Netto
page-plc-registers = Registri da 0 a 7, in esadecimale
page-plc-layout = Leggere tutti e otto con una sola richiesta: stato, decimali, lordo (due), netto (due), flag, contatore. Usare un valore solo se lo stato è 0 e il valore non è 8000 0000.
page-plc-off = Il server Modbus è disattivato
page-plc-how-to-turn-on = Aggiungere <code>[modbus_server]</code> con <code>listen = "0.0.0.0:502"</code> al file di impianto, e <code>plc_unit = 1</code> a uno strumento.
