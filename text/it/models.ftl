## What the models say of themselves

model-unit-labels-values = lo strumento indica da sé che cos'è ogni valore
model-no-alibi-memory = solo un dat1400 ha una memoria alibi
model-transparent-gateway = un gateway trasparente richiede protocol = "modbus-rtu"
model-converting-gateway = un gateway che converte Modbus richiede protocol = "modbus-tcp"
model-settings = model = "{ $model }" con protocol = "{ $protocol }"
transmitter-key-hint = PRG + SET per 3 s apre il setup, dove SET e FUN scorrono, PRG entra e ZERO torna indietro.
dat1400-stream-has-no-id = le stringhe continue non contengono l'ID alibi
dat1400-or-limiter = { $settings }, o di un rin1pl con lo stesso protocollo
dat400-may-lack-point = le stringhe di un DAT 400 possono non avere il punto decimale, e allora non danno né un valore né una pesata
dat400-add-decimals = aggiungere decimals = 0 se il display è del tipo 1234, decimals = 1 se 123.4, e così via
rin1pl-net-or-sum = invia un netto senza segnalare la tara, e su un anello la somma dell'intera gru
rin1pl-net-only = invia un netto senza segnalare la tara
rin1pl-read-gross = leggerlo con "slave", "adder" o "continuous"
rin1pl-sends-net = un rin1pl invia il netto
rin1pl-decimals-example = 1, come sul display del limitatore: le stringhe adder non hanno il punto decimale
rin1pl-no-such-hoist = le stringhe pushbutton2 non contengono nulla per l'indirizzo { $address }
rin1pl-choose-hoist = scrivere 1 per lo strumento A o 2 per lo strumento B, oppure sends = "total"
rin1pl-key-hint = PRG per 2 s apre il setup; TARE per 2 s cancella la tara.
ce1-only-drops-digits = solo un ce1 omette delle cifre
ce1-only-counts = solo un ce1 conta impulsi
ce1-key-hint = RED per 3 s apre le impostazioni da 3 a 6; UP per 2 s misura un campione.
w2x-key-hint = PGM per 3 s sull'ultima impostazione di un livello apre il successivo; UP + DOWN per 10 s comanda i relè a mano.
model-not-simulated = impossibile simulare "{ $instrument }": non esiste una simulazione del modello "{ $model }"
model-quantity-load = Carico
model-quantity-count = Conteggio
model-quantity-input = Ingresso
