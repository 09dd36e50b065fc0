survey-gateway-is-telnet = the gateway is in telnet mode, which spoils each frame with a byte FFh: set it to raw TCP, or write telnet = true on its bus and give `scan` --telnet
survey-second-master = a second master is on the line: { $bytes } is not from or for us. Stop it, or a running Stadera server; on a gateway, allow one client only
survey-adapter-is-slow = replies come { $delay } ms late, where a { $model } takes { $own_delay } ms, which slows the polls; on a USB adapter, set the latency timer to 1 ms
survey-check-line = check baud rate, frame, protocol, termination and shield

survey-trade-undeclared = it is in trade mode: write `trade = true`
survey-silent-on-ring = other units send on the ring, but not this one: check its power and its address
survey-answers-late = it answers, but only after { $delay } ms: write timeout_ms = { $needed } on its bus
survey-unknown-model = it answers like no known model: check the model and the address
survey-model-refuses = wrong model: { $cause }
survey-silent-at-every-rate = silence at every baud rate: check its power, its wiring (A and B) and its address
survey-silent-modbus-tcp = silence: check its power and its address, and a gateway's baud rate; a transparent gateway needs protocol = "modbus-rtu"
survey-silent-gateway = silence: check its power, its address and its protocol, and a gateway's baud rate

survey-fitful = it can be read only now and then: check wiring, termination and shield
survey-wrong-baud = wrong baud rate: it answers at { $baud } baud; write baud = { $baud }, or set the unit to { $own }
survey-wrong-frame = wrong frame: it answers in { $frame }; write frame = "{ $frame }", or set the unit to { $own }
survey-transparent-gateway = wrong protocol: { $endpoint } is a transparent gateway; { $cure }
survey-converting-gateway = wrong protocol: { $endpoint } speaks Modbus TCP; { $cure }
survey-ring-on-line = wrong protocol: an adder ring is on the line, not { $own }; { $cure }
survey-wrong-protocol = wrong protocol: { $cure }, or set the unit to { $own }
survey-wrong-model = wrong model: it answers like a { $title }; write model = "{ $model }" and protocol = "{ $protocol }"

survey-asking-for-counter = asking for a counter
survey-asking-for-lone-unit = asking for a lone unit
survey-something-talks = something talks on the line: { $cause }
survey-asking-address = asking address { $address } ({ $found } found)
survey-identifying-address = identifying address { $address }

survey-replies-disagree = it answers, but no two of its replies agree

check-units-fail = { $failures } of { $count } units cannot be read as configured
check-note = {"  "}note: { $note }

scan-address-form = write one address or a range within 1 to 247, like 1-32
scan-needs-line = give --serial or --tcp
scan-nothing-answered = nothing answered. Check power and wiring (A and B), or try --frame 8E1, --baud 300 for a new W2X, --addresses 1-247 or a longer --timeout-ms. A unit that sends only with a weighing is found only if it weighs as the scan begins
scan-found = Found: { $count }. A scan cannot tell a weight's unit: add `unit` where it is not kg.

demo-cannot-make-folder = cannot make a data folder
demo-cannot-simulate-bus = cannot simulate the units of bus "{ $bus }"

survey-listening = listening
survey-step-at-rate = { $baud } baud: { $step }
survey-no-address = no `address`, for its own Ethernet port
survey-wrong-address = wrong address: it answers elsewhere; write { $address }
survey-write-protocol = write protocol = "{ $protocol }"
survey-write-protocol-and-address = write protocol = "{ $protocol }" and { $address }

check-verdict = The config { $warnings ->
        [0] is sound
        [one] can be used, with { $warnings } warning
       *[other] can be used, with { $warnings } warnings
    }: { $contents }.
check-contents = { $buses ->
        [one] { $buses } bus
       *[other] { $buses } buses
    }, { $instruments ->
        [one] { $instruments } instrument
       *[other] { $instruments } instruments
    }, { $adders ->
        [one] { $adders } adder
       *[other] { $adders } adders
    }
check-serial-bus = bus { $id }: { $endpoint }, { $baud } baud, { $frame }, timeout { $timeout } ms
check-network-bus = bus { $id }: { $endpoint }, timeout { $timeout } ms
check-addressed-unit = {"  "}{ $name }: { $model }, { $protocol }, address { $address }
check-lone-unit = {"  "}{ $name }: { $model }, { $protocol }
check-probed-unit = { $settings }: { $outcome }
check-answers = answers, { $value }
check-answers-without-point = answers, { $value }; if its display has a point, add `decimals`
check-answers-without-keypad = answers, { $value }; weighings made at its keypad can be recorded only over Modbus
check-untestable = the line is open, and it sends only with a weighing
check-failed = FAILED, { $cause }

scan-advice-trade = The { $model } at address { $address } is in trade mode.
scan-advice-needs-decimals = The { $model } at address { $address } gives no value until you add its `decimals`.
scan-advice-may-lack-point = The { $model } at address { $address } reads { $value }: if its display has a point, add `decimals`.
scan-later = What a later scan found on bus "{ $bus }", beside the units above.
scan-later-at-rate = What a later scan found on bus "{ $bus }" at { $baud } baud, beside the units above.
scan-slow-unit = it takes { $delay } ms to reply, and the others wait meanwhile
scan-stranger = Address { $address } answers { $protocol } like no known model. A Modbus device needs a [[profile]].
scan-unreadable = Address { $address } cannot be read: { $cause }
scan-now = now: { $value }
scan-model-and-protocol = model = "{ $model }" with protocol = "{ $protocol }"
scan-alike = The wire cannot tell it from { $settings }.
scan-remark-decimals = its frames have no point: write 0 if its display is like 1234, 1 if 123.4
scan-remark-point = only if its display has a point, which its frames then leave out
scan-remark-trade = the wire shows it to be in trade mode
scan-remark-may-trade = if it is in trade mode, which the wire does not always show
scan-remark-keypad = Weighings made at its keypad cannot be read in this protocol. To record them, set the unit to Modbus.
scan-remark-sends = its frames do not say what they hold: write what the unit is set to

survey-asking-for-indicator = asking for an indicator
survey-answers-without-weight = something answers, but never with a weight in a known format: { $cause }. Let the load come to rest and scan again, or describe its frames in a [[format]]
survey-silent-indicator = silence: check its power, its wiring, and its `protocol` and `mode`; `stadera scan` tries every protocol

scan-example = It sends { $bytes }.
scan-found-with-units = Found: { $count }. Compare the weight in the config's comment with the display.
scan-several-readings = { $count ->
        [one] These bytes may be in more than one format, of which only this one gives a weight now:
       *[other] These bytes can be read in { $count } ways:
    }
scan-reading = { $value }, with protocol = "{ $protocol }"
scan-readings-agree = Under this load they agree, so nothing tells them apart, and none is chosen. Put a load on the scale, and scan again.
scan-which-weight = Which does the display show? Type its number, from 1 to { $count }, or just Enter for none:
scan-undecided = None is chosen. Look at the display, and in the config remove the # marks from the table with that weight.
scan-choose-table = Only the display can tell which of these is right. Remove the # marks from the table whose weight it showed.
scan-frame-behind-gateway = The unit sends { $frame }, and the gateway passes its parity bit on: set the gateway to { $frame } too.
