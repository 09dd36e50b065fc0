## templates/bench.html

page-bench-about = Each panel is the instrument's own firmware at work. Slide a hoist past its rated load: relay 4 drops, and the <a>alarm</a> arrives.
page-bench-display = Display: { $text }
page-bench-lamp-on = on
page-bench-lamp-off = off
page-bench-held = held at { $load } { $unit }
page-bench-rated = rated { $load } { $unit }
page-bench-none-advice = The plant file has no instruments for this page.
page-bench-none = No instruments here.
page-bench-key = Key
page-bench-second-key = Second key
page-bench-for-how-long = For how long
page-bench-bench = Simulator
page-bench-the-server-sees = The server sees
page-bench-follows-the-plant = follows the plant
page-bench-set = Set
page-bench-release = Release
page-bench-hold-keys = Hold keys
page-bench-alone = alone
page-bench-hold = Hold
page-bench-previous = Previous
page-bench-next = Next

## web/bench/mod.rs

page-bench-value-with-alarm = { $value }, alarm
page-bench-power-off = Power off
page-bench-cut-cable = Cut cable
page-bench-break-cell = Break cell
page-bench-refused = { $unit }: { $error }
