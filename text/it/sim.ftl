sim-habit-needs-tcp = --habit simula il comportamento di un gateway, e richiede --tcp
sim-needs-port = indicare --pty, --serial, --tcp o --interface
sim-listening = { $model } ({ $protocol }) in ascolto su { $port }
sim-modbus-tcp-needs-tcp = modbus-tcp richiede --tcp; su una linea seriale usare modbus-rtu
sim-no-such-protocol = il { $model } non ha il protocollo "{ $protocol }"; scrivere uno tra { $protocols }
sim-bus-needs-tcp = { $bus } richiede --tcp
sim-bus-needs-interface = { $bus } richiede --interface
sim-bus-needs-port = { $bus } richiede --pty, --serial o --tcp
sim-stock-given-twice = sul { $model }, --stock equivale a --personality stock; indicarne uno solo
sim-firmware-has-no-switches = il nostro firmware non ha opzioni --switch; aggiungere --personality stock
sim-has-none = non ne ha
sim-write-one-of = scrivere uno tra { $names }
sim-cannot-replay = impossibile riprodurre { $file }: { $cause }
sim-line-too-long = una riga può avere al massimo { $most } byte
sim-alibi-memory = memoria alibi: { $records }
sim-no-such-choice = un { $model } con { $protocol } non ha { $option ->
        [habit] --habit
       *[switch] --switch
    } "{ $name }"; { $cure }
sim-own-commands =
    replay FILE            riproduce un segnale registrato
    show                   stampa ciò che misura e visualizza
    alibi                  stampa ID e peso netto di ogni pesata memorizzata
sim-no-such-variant = "{ $protocol }" non ha questa variante; { $cure }
sim-only-on-indicator = --variant e --mode valgono solo per un indicatore
sim-not-on-indicator = un indicatore non accetta --state, --personality, --switch né --stock
