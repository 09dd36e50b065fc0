## templates/live/overview.html

page-overview-matches = { $count } of { $total } match “{ $words }”.
page-overview-filtered = { $count } of { $total } match the filter.
page-overview-counts = The whole plant by state
page-overview-trouble = In trouble
page-overview-with-value = With a value
page-overview-latest = Latest trouble: { $name }, { $trouble }
page-overview-how-to-scan = Find what is on a line with <code>stadera scan --serial /dev/ttyUSB0</code>, which prints lines ready to paste. Or add an instrument to the plant file yourself:
page-overview-how-to-reload = Then reload the plant file from the <a>buses page</a>, or send the server SIGHUP. To look around first, run <code>stadera demo</code>.
page-overview-no-match-advice = Try part of a name, an area, a model, or a state such as offline.
page-overview-no-match = Nothing matches
page-overview-filter-label = Name, area, model or state
page-overview-filter-hint = Name, area or state
page-overview-view = View
page-overview-overview = Overview
page-overview-show-all = Show all
page-overview-full-screen = Full screen
page-overview-leave-wall-mode = Leave wall mode
page-overview-filter = Filter
page-overview-no-instruments-yet = No instruments yet

## templates/live/face.html

page-face-gross = Gross
page-face-relays = Relays
page-face-relays-initial = R

## templates/live/instrument.html

page-instrument-trade-mode = { $model } in trade mode
page-instrument-reference-hint = Lot, order or plate
page-instrument-total-since = since { $date }
page-instrument-uncertain-steps = Uncertain steps: { $count }
page-instrument-reference = Reference
page-instrument-live-value = Live value
page-instrument-latest-weighings = Latest weighings
page-instrument-crane = Crane
page-instrument-setup-and-calibration = Setup and calibration
page-instrument-more-commands = More commands
page-instrument-alarms = Alarms
page-instrument-all-alarms = All alarms
page-instrument-alarm-active = Active · { $state }
page-instrument-total = Total
page-instrument-bus = Bus
page-instrument-readings = Readings
page-instrument-failed-polls = Failed polls
page-instrument-all-weighings = All weighings
page-instrument-recorded = Recorded
page-instrument-net = Net

## web/live/commands.rs

page-instrument-refused = { $command } was refused: { $why }.
page-instrument-weighed-for-trade = Weighed { $weight }: alibi ID { $id }.
page-instrument-weighed = Weighed { $weight }: a process weighing, not for trade.
page-instrument-unsettled = { $command }: { $why }.

## web/live/face.rs

page-face-capacity = Max { $capacity } { $unit }
page-face-since = for { $age }
page-face-acknowledged = Still active, acknowledged
page-face-missed = Cleared, to acknowledge: { $alarm }
page-face-waiting = Waiting
page-face-last-good = { $note } Last good value { $value } { $unit }, { $age } ago.
page-face-limit = Limit { $limit } { $unit }
page-face-stable = Stable
page-face-stable-derived = Stable (estimated)
page-instrument-stability = Stability
page-instrument-stability-derived = Estimated: the instrument does not say when the load moves, so a weight that stands still for a second counts as stable
page-face-moving = Moving
page-face-zero = Zero
page-face-peak = Peak
page-face-net = Net

## web/live/instrument.rs

page-instrument-motor-running = Running
page-instrument-motor-stopped = Stopped
page-instrument-peak = Peak
page-instrument-motor = Motor
page-instrument-inputs = Inputs
page-instrument-capacity = Capacity
page-instrument-division = Division
page-instrument-high-alarm = High alarm
page-instrument-low-alarm = Low alarm
page-instrument-protocol = Protocol
page-instrument-address = Address
page-instrument-zero-question = Take the present load on { $name } as zero? Every later weight is measured from it.
page-instrument-tare-question = Take the present load on { $name } as tare? Its net weight becomes zero.
page-instrument-alibi-question = Store the load on { $name } under the next alibi ID?
page-instrument-weigh-question = Record the load on { $name } as a process weighing, not for trade?
page-instrument-reset-question = Set the count of { $name } back to zero? Its total is kept.
page-instrument-setpoint-question = Give { $name } the setpoint that you typed? Its relay may switch at once.
page-instrument-other-question = Send this command to { $name }? It goes into the audit log under your name.

## web/live/overview.rs

page-overview-tiles = Tiles
page-overview-compact = Compact
page-overview-wall = Wall
page-overview-no-area = Plant
page-overview-trade-model = { $model } · trade
