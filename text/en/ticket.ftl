## The config

ticket-config-form = true, false, or a table such as {"{"} minimum = 400, empty_below = 200 {"}"}
ticket-config-empty-not-below = `empty_below` ({ $empty_below }) is not below `minimum` ({ $minimum }), so one load could get two tickets
ticket-config-lower-empty = lower `empty_below`, or remove it
ticket-config-minimum-over-capacity = `minimum` ({ $minimum }) is not below the capacity ({ $capacity })
ticket-config-use-scales-unit = write it in the scale's own unit
ticket-config-needs-live-scale = tickets need a scale that sends its load all the time

## The lines of a ticket

ticket-first-pass = First pass
ticket-gross = Gross
ticket-gross-only = Gross only
ticket-tare = Tare
ticket-net = Net
ticket-deduction = Deduction
ticket-net-after-deduction = Net after deduction
ticket-mark-stored = stored tare, weighed earlier
ticket-mark-calculated = calculated
ticket-mark-entered = entered by hand
ticket-flag-unusual-tare = The tare is far from this vehicle's usual { $usual } { $unit }
ticket-flag-stayed-on-scale = The scale was not empty between the two passes
ticket-flag-weighing-void = Its weighing { $seq } is void

## Interlocks

ticket-not-at-rest = the load on { $scale } is not at rest; wait until it is stable
ticket-under-minimum = { $weight } { $unit } is under the minimum of { $minimum } { $unit }; put the whole vehicle on the scale
ticket-not-emptied = { $scale } has not been empty since ticket { $number }; have the vehicle drive off first
ticket-not-emptied-since-tare = { $scale } has not been empty since a tare was stored; have the vehicle drive off first
ticket-vehicle-has-open = { $vehicle } already has the open ticket { $number }; weigh its second pass, or have it voided
ticket-tare-expired = the stored tare of { $vehicle } expired on { $time }; weigh the empty vehicle again, or use two passes
ticket-no-stored-tare = { $vehicle } has no stored tare; weigh the empty vehicle first, or use two passes
ticket-not-above-tare = { $weight } { $unit } is not above the stored tare of { $tare } { $unit }; check the vehicle, or store its tare again
ticket-scale-is-tared = a tare is set on { $scale }; clear it, so that the scale weighs the whole vehicle
ticket-scale-has-no-weight = { $scale } has no weight: { $reason }
ticket-scale-sends-no-load = it sends neither a gross nor a net weight
ticket-scale-busy = { $scale } is still weighing for another ticket; try again
ticket-scale-ruled-out = the config has `ticket = false` for { $scale }; use another scale
ticket-needs-live-scale = { $scale } sends no live weight, so nobody can tell when it is empty; use a scale that does
ticket-units-differ = weights in { $one } and in { $other } cannot be subtracted exactly; use a scale with the same unit
ticket-not-weighed = the scale gave no weighing, so nothing was written: { $cause }
ticket-no-weighing-recorded = the scale gave no weighing, so nothing was written; try again
ticket-weighing-is-void = weighing { $seq } is void, so no ticket can rest on it

## Requests

ticket-no-such-instrument = there is no instrument with the ID `{ $id }`
ticket-no-such-number = there is no ticket { $number }
ticket-already-closed = ticket { $number } is closed already
ticket-is-void = ticket { $number } is void
ticket-is-damaged = a record of ticket { $number } is damaged or gone; verify the ledger
ticket-key-reused = this Idempotency-Key was used for another request; give each request a key of its own
ticket-earlier-request-damaged = this request was served before, and its record { $seq } is damaged or gone; verify the ledger
ticket-name-is-one-line = `{ $field }` must be one line of at most { $most } characters
ticket-needs-reason = give a reason, in one line of at most { $most } characters
ticket-tare-needs-vehicle = a stored tare belongs to a vehicle; name the vehicle
ticket-deduction-needs-net = a deduction needs a net weight; give it with the second pass, or with a stored tare
ticket-deduction-form = a deduction is either an amount above 0, or a percentage up to 100 with at most two decimals
ticket-deduction-too-fine = the deduction { $amount } has more decimals than the net weight of { $net } { $unit }; write it with no more, and with no thousands separator
ticket-deduction-over-net = the deduction of { $amount } { $unit } is more than the net weight of { $net } { $unit }
ticket-correction-changes-nothing = the correction changes nothing; give another vehicle, customer, product or deduction
ticket-tare-is-other-vehicles = the stored tare belongs to the vehicle on the ticket; void the ticket, and weigh again
ticket-rests-on-weighing = ticket { $number } rests on weighing { $seq }; void the ticket first
ticket-export-too-long = the file would have more than { $most } rows; choose a shorter period

## Records

ticket-record-opened = Ticket { $number } opened with { $weight } { $unit }
ticket-record-closed = Ticket { $number } closed with { $net } { $unit } net
ticket-record-gross-only = Ticket { $number } closed with { $gross } { $unit }, gross only
ticket-record-replaces = { $ticket }, in place of ticket { $replaced }
ticket-record-voided = Ticket { $number } voided: { $reason }
ticket-record-printed = Ticket { $number } printed
ticket-record-reprinted = Ticket { $number } printed again, as reprint { $copy }
ticket-record-tare = Tare of { $vehicle } stored: { $weight } { $unit }
ticket-record-load-left = A load of { $weight } { $unit } left the scale
ticket-record-load-crossed = A load crossed the scale without stopping, and reached { $peak } { $unit }
ticket-record-load-over-range = A load that overloaded the scale has left it

## Roles

ticket-auditor-cannot-operate = this needs the role operator, supervisor or admin, and { $name } has the role auditor
