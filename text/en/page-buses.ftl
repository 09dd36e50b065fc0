## templates/buses/list.html

page-buses-about = Each serial port and TCP address in the plant file. Open one to see its faults and frames.
page-buses-reload-question = Read the plant file again? Only buses that changed are restarted.
page-buses-config-kept = The server goes on with the plant file as it was.
page-buses-none-advice = Run stadera scan on a port, paste its output into the plant file, and reload.
page-buses-none = No bus has an instrument yet.
page-buses-silent = { $count } silent
page-buses-reload-config = Reload the plant file
page-buses-buses = Buses
page-buses-bus = Bus
page-buses-state = State
page-buses-faults = Faults
page-buses-load = Load
page-buses-latency = Latency
page-buses-units = Instruments
page-buses-port = Port
page-buses-cannot-open = Cannot open
page-buses-running = Running

## templates/buses/bus.html

page-bus-sent-to = <muted>to</muted> { $unit }
page-bus-received-from = <muted>from</muted> { $unit }
page-bus-title = Bus { $bus }
page-bus-line = { $baud } baud, { $frame }
page-bus-silence = silence { $microseconds } µs
page-bus-timeout = timeout { $milliseconds } ms
page-bus-frames-as-at = As at <time>{ $time }</time>, newest first. <a>Take a new look</a>.
page-bus-no-frames-advice = Check the port, and the instruments' power and wiring.
page-bus-no-frames = Nothing has crossed this line yet.
page-bus-latest-faults = Latest faults
page-bus-latest-frames = Latest frames
page-bus-figures = Figures
page-bus-units = Instruments
page-bus-age = Age
page-bus-unit = Instrument
page-bus-meaning = Meaning
page-bus-bytes = Bytes
page-bus-load = Load
page-bus-mean-latency = Mean latency
page-bus-longest-latency = Longest latency
page-bus-requests = Requests
page-bus-frames-received = Frames received
page-bus-faults = Faults
page-bus-state = State
page-bus-model-and-protocol = Model and protocol
page-bus-address = Address
page-bus-readings = Readings
page-bus-failed-polls = Failed polls
page-bus-missed-polls = Missed polls

## web/buses/frames.rs

page-bus-frame-with-value = { $meaning } → { $value } { $unit }
page-bus-frame-with-state = { $meaning } → { $state }
page-bus-exception = exception { $code }
page-bus-read =
    { $count ->
        [one] read 1 register from wire address { $address }
       *[other] read { $count } registers from wire address { $address }
    }
page-bus-registers =
    { $count ->
        [one] 1 register
       *[other] { $count } registers
    }
page-bus-write =
    { $count ->
        [one] write 1 register at wire address { $address }
       *[other] write { $count } registers at wire address { $address }
    }
page-bus-written = written
