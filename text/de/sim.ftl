sim-habit-needs-tcp = ein Verhalten (habit) gehört zu einem Gateway und braucht --tcp
sim-needs-port = --pty, --serial, --tcp oder --interface angeben
sim-listening = { $model } ({ $protocol }) bereit auf { $port }
sim-modbus-tcp-needs-tcp = modbus-tcp braucht --tcp; an einer seriellen Leitung modbus-rtu verwenden
sim-no-such-protocol = { $model } hat kein Protokoll "{ $protocol }"; eines von { $protocols } angeben
sim-bus-needs-tcp = { $bus } braucht --tcp
sim-bus-needs-interface = { $bus } braucht --interface
sim-bus-needs-port = { $bus } braucht --pty, --serial oder --tcp
sim-stock-given-twice = beim { $model } bedeutet --stock dasselbe wie --personality stock; nur eines angeben
sim-firmware-has-no-switches = unsere Firmware hat keine Schalter; --personality stock ergänzen
sim-has-none = es gibt keine
sim-write-one-of = eines von { $names } angeben
sim-cannot-replay = kann { $file } nicht abspielen: { $cause }
sim-line-too-long = eine Zeile darf höchstens { $most } Bytes haben
sim-alibi-memory = Alibispeicher: { $records }
sim-no-such-choice = ein { $model } mit { $protocol } hat { $option ->
        [habit] kein Verhalten
       *[switch] keinen Schalter
    } "{ $name }"; { $cure }
sim-own-commands =
    replay FILE            ein aufgezeichnetes Signal einspeisen
    show                   Messwert und Anzeige ausgeben
    alibi                  ID und Nettogewicht jeder gespeicherten Wägung ausgeben
sim-no-such-variant = "{ $protocol }" hat keine solche Variante; { $cure }
sim-only-on-indicator = --variant und --mode gelten nur für ein Wägeterminal
sim-not-on-indicator = ein Wägeterminal erlaubt weder --state noch --personality, --switch oder --stock
