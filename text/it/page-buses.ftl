## templates/buses/list.html

page-buses-about = Ogni porta seriale e indirizzo TCP del file di impianto. Aprirne uno per vederne errori e stringhe.
page-buses-reload-question = Rileggere il file di impianto? Vengono riavviati solo i bus modificati.
page-buses-config-kept = Il server prosegue con il file di impianto com'era.
page-buses-none-advice = Eseguire stadera scan su una porta, incollarne il risultato nel file di impianto e ricaricare.
page-buses-none = Nessun bus ha ancora uno strumento.
page-buses-silent = { $count } senza risposta
page-buses-reload-config = Ricarica il file di impianto
page-buses-buses = Bus
page-buses-bus = Bus
page-buses-state = Stato
page-buses-faults = Errori
page-buses-load = Occupazione
page-buses-latency = Latenza
page-buses-units = Strumenti
page-buses-port = Porta
page-buses-cannot-open = Non si apre
page-buses-running = Attivo

## templates/buses/bus.html

page-bus-sent-to = <muted>a</muted> { $unit }
page-bus-received-from = <muted>da</muted> { $unit }
page-bus-title = Bus { $bus }
page-bus-line = { $baud } baud, { $frame }
page-bus-silence = pausa { $microseconds } µs
page-bus-timeout = timeout { $milliseconds } ms
page-bus-frames-as-at = Ultima lettura: <time>{ $time }</time>, prima le più recenti. <a>Aggiorna</a>.
page-bus-no-frames-advice = Controllare la porta, e l'alimentazione e il cablaggio degli strumenti.
page-bus-no-frames = Su questa linea non è ancora passato nulla.
page-bus-latest-faults = Ultimi errori
page-bus-latest-frames = Ultime stringhe
page-bus-figures = Statistiche
page-bus-units = Strumenti
page-bus-age = Tempo trascorso
page-bus-unit = Strumento
page-bus-meaning = Significato
page-bus-bytes = Byte
page-bus-load = Occupazione
page-bus-mean-latency = Latenza media
page-bus-longest-latency = Latenza massima
page-bus-requests = Richieste
page-bus-frames-received = Stringhe ricevute
page-bus-faults = Errori
page-bus-state = Stato
page-bus-model-and-protocol = Modello e protocollo
page-bus-address = Indirizzo
page-bus-readings = Letture
page-bus-failed-polls = Interrogazioni fallite
page-bus-missed-polls = Interrogazioni saltate

## web/buses/frames.rs

page-bus-frame-with-value = { $meaning } → { $value } { $unit }
page-bus-frame-with-state = { $meaning } → { $state }
page-bus-exception = eccezione { $code }
page-bus-read = lettura di { $count ->
        [one] 1 registro
       *[other] { $count } registri
    } dall'indirizzo di protocollo { $address }
page-bus-registers = { $count ->
        [one] 1 registro
       *[other] { $count } registri
    }
page-bus-write = scrittura di { $count ->
        [one] 1 registro
       *[other] { $count } registri
    } all'indirizzo di protocollo { $address }
page-bus-written = scrittura eseguita
