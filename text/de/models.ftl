## What the models say of themselves

model-unit-labels-values = das Gerät gibt selbst an, was jeder Wert bedeutet
model-no-alibi-memory = nur ein dat1400 hat einen Alibispeicher
model-transparent-gateway = ein transparentes Gateway braucht protocol = "modbus-rtu"
model-converting-gateway = ein Gateway, das Modbus umsetzt, braucht protocol = "modbus-tcp"
model-settings = model = "{ $model }" mit protocol = "{ $protocol }"
transmitter-key-hint = PRG + SET für 3 s öffnet das Setup; dort blättern SET und FUN, PRG wählt aus, und ZERO geht zurück.
dat1400-stream-has-no-id = kontinuierliche Telegramme enthalten keine Alibi-ID
dat1400-or-limiter = { $settings }, oder von einem rin1pl mit demselben Protokoll
dat400-may-lack-point = den Telegrammen eines DAT 400 kann der Dezimalpunkt fehlen, dann liefern sie weder Wert noch Wägung
dat400-add-decimals = decimals = 0 ergänzen bei einer Anzeige wie 1234, decimals = 1 bei 123.4 und so weiter
rin1pl-net-or-sum = das Gerät sendet Netto ohne Hinweis auf eine Tara, und am Ring die Summe des ganzen Krans
rin1pl-net-only = das Gerät sendet Netto ohne Hinweis auf eine Tara
rin1pl-read-gross = über "slave", "adder" oder "continuous" lesen
rin1pl-sends-net = ein rin1pl sendet Netto
rin1pl-decimals-example = 1, wie in der Anzeige des Lastbegrenzers: Addierer-Telegramme haben keinen Dezimalpunkt
rin1pl-no-such-hoist = pushbutton2-Telegramme enthalten nichts für Adresse { $address }
rin1pl-choose-hoist = 1 für Gerät A oder 2 für Gerät B angeben, oder sends = "total"
rin1pl-key-hint = PRG für 2 s öffnet das Setup; TARE für 2 s löscht die Tara.
ce1-only-drops-digits = nur ein ce1 lässt Stellen weg
ce1-only-counts = nur ein ce1 zählt Impulse
ce1-key-hint = RED für 3 s öffnet die Einstellungen 3 bis 6; UP für 2 s misst ein Muster.
w2x-key-hint = PGM für 3 s bei der letzten Einstellung einer Ebene öffnet die nächste; UP + DOWN für 10 s schaltet die Relais von Hand.
model-not-simulated = "{ $instrument }" lässt sich nicht simulieren: für das Modell "{ $model }" gibt es keine Simulation
model-quantity-load = Last
model-quantity-count = Zählerstand
model-quantity-input = Eingang
