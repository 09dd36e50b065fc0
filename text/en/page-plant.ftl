## templates/plant_file/overview.html

page-section-plant = Plant set-up
page-plant-title = Plant set-up
page-plant-about = Changes are written to <code>{ $file }</code>, with its comments kept, and recorded in the audit log.
page-plant-reload = Reload the file
page-plant-warning = Line { $line }: { $cause }. To mend it: { $cure }.
page-plant-instruments = Instruments
page-plant-no-instruments = None yet. Scan a line, or add one by hand.
page-plant-buses = Buses
page-plant-no-buses = A bus is a serial line or a network connection. A scan adds the one that it needs.
page-plant-leads-to = Leads to
page-plant-adders = Adders
page-plant-no-adders = An adder sums the loads of two to four hoists or scales, and watches their limits.
page-plant-add-instrument = Add an instrument
page-plant-add-bus = Add a bus
page-plant-add-adder = Add an adder
page-plant-start-here = An admin can <a>find and add them in the browser</a>.

## templates/plant_file/table.html

page-plant-change-instrument = Instrument { $id }
page-plant-change-bus = Bus { $id }
page-plant-change-adder = Adder { $id }
page-plant-back = Back to the plant set-up
page-plant-needs-bus = An instrument needs a bus. <a>Add a bus</a> first.
page-plant-model-and-protocol = Model and protocol
page-plant-show-settings = Show its settings
page-plant-other-fields = Nothing is saved yet. Check the settings of this model and protocol, and then save.
page-plant-not-set = Not set
page-plant-id = ID
page-plant-id-hint = Its name in addresses and records, for good. Left empty, one is made for you.
page-plant-alarm-levels = Alarm levels
page-plant-checks = Checks with test weights
page-plant-hoist = Hoist
page-plant-more-settings = More settings
page-plant-save = Save
page-plant-save-hint = It takes effect at once. A bus whose settings or instruments change is restarted.
page-plant-remove = Remove
page-plant-remove-question = Remove { $id } from the plant? Its records are kept.
page-plant-remove-instrument-question = Remove { $id } from the plant? Its records are kept. If it is the last instrument on its bus, the bus goes too.

## Scanning

page-scan-find-instruments = Find instruments
page-scan-about = A scan only reads. It finds the baud rate, protocol, address and model of each instrument on a line.
page-scan-is-running = <a>A scan of { $line }</a> is running.
page-scan-last = See <a>the last scan, of { $line }</a>.
page-scan-ports-found = { $count ->
    [0] The server's machine lists no serial port. Plug in the adapter, and open this page again.
   *[other] Choose one of the server's ports.
}
page-scan-port-in-use = { $port } (in use as bus { $bus })
page-scan-other-port = Another serial port
page-scan-other-port-hint = The path of one that is not in the list.
page-scan-or-address = Or a network address
page-scan-address-hint = Of an instrument or a gateway, like 192.0.2.10:1800.
page-scan-another-line = { $line } is a line of its own
page-scan-baud-hint = Unless set, each from 1200 to 115200 is tried.
page-scan-frame-hint = Unless set, 8N1 and the usual frames of indicators are tried.
page-scan-timeout-hint = For each reply: 50 on a serial port and 150 on a network, unless set.
page-scan-addresses = Addresses
page-scan-addresses-hint = 1-32 unless set.
page-scan-start = Scan
page-scan-title = Scan of { $line }
page-scan-searching = Searching
page-scan-stop = Stop the scan
page-scan-found = Found: { $count }
page-scan-compare = Compare each value with the instrument's display, name it, and add it.
page-scan-ended = The scan has ended
page-scan-nothing-found = Nothing was found
page-scan-line-settings = The line runs at { $baud } baud, { $frame }.
page-scan-several-readings = The same bytes can be read as different weights. Put a load on the scale, and tick the one that its display shows.
page-scan-find = { $model } on { $protocol }
page-scan-find-at-address = { $model } on { $protocol }, at address { $address }
page-scan-no-reading = No reading now
page-scan-needs-decimals = Needs its decimals
page-scan-check-decimals = It sends no decimal point. If its display has one, choose the decimals.
page-scan-shows-trade = It shows itself to be in trade mode.
page-scan-alike = A scan cannot tell it from { $settings }. If that is what you have, change it after adding it.
page-scan-added-as = Added as { $id }
page-scan-add = Add the ticked instruments
