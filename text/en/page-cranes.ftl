## templates/cranes/list.html

page-cranes-about = Stadera watches them. What stops a crane is the relays in its limiters.
page-cranes-hoists-of = Hoists of { $crane }
page-cranes-none-advice = Add an [[adder]] with two to four members to the plant file, or give a limiter a hoist.
page-cranes-none = There is no crane yet.
page-cranes-cranes = Cranes
page-cranes-hoist = Hoist
page-cranes-load = Load
page-cranes-life-used = Life used

## templates/cranes/parts.html

page-cranes-band-share = { $percent }<unseen> % of the time in the band up to</unseen>
page-cranes-spectrum-caption = Per cent of the running time, by per cent of the rated load
page-cranes-no-value = No value

## templates/cranes/crane.html

page-crane-total-of = Total of { $count } hoists
page-crane-limit = Limit { $limit }
page-crane-share = Share { $percent }{"\u00A0"}%
page-crane-no-share = Share —
page-crane-total-with-limit = Total, limit { $limit } { $unit }
page-crane-net = net { $net } { $unit }
page-crane-estimated-life-left = { $hours } left at full load, estimated from the load.
page-crane-life-left = { $hours } left at full load.
page-crane-overhaul = Overhaul: { $when }.
page-crane-life-unknown = Give its <code>hoist</code> a rated load and a mechanism group in the plant file.
page-crane-lifts-unreadable = The record of lifts cannot be read.
page-crane-no-lifts-advice = One is recorded when its load is set down.
page-crane-no-lifts = No lift yet.
page-crane-loads = Loads
page-crane-recent-lifts = Recent lifts
page-crane-one-hoist = One hoist
page-crane-inspection-report = Inspection report
page-crane-total = Total
page-crane-uneven-load = Uneven load
page-crane-life-used = Life used
page-crane-began = Began
page-crane-lasted = Lasted
page-crane-peak = Peak
page-crane-over = Over

## templates/cranes/report.html

page-report-title = Inspection report: { $crane }
page-report-heaviest = Heaviest, on { $date }
page-report-percent-used = { $percent } % of its life used
page-report-group = { $group }, D = { $hours } h
page-report-earlier-hours = { $hours }, as configured
page-report-source-hours = { $used }, from T = { $running } with f = { $factor }
page-report-km = km = { $factor }
page-report-hours-used = S = { $hours }
page-report-hours-left = { $hours } at full load
page-report-known-use = { $date }; its use is known for { $hours } of that time
page-report-life-unknown = Its life is not known: the plant file gives its <code>hoist</code> no mechanism group.
page-report-no-overloads = None is on record.
page-report-method = Life is in full-load hours, S = km × T × f, designed after FEM 9.755. Use that the server could not see is left out, unless the limiter's hour meter counted it. These figures support an inspection and do not replace one.
page-report-lifts = Lifts
page-report-latest-overloads = Latest overloads
page-report-method-and-signature = Method and signature
page-report-simulated = simulated
page-report-back-to-the-crane = Back to the crane
page-report-limit = Limit
page-report-lifts-recorded = Lifts recorded
page-report-over-the-limit = Over the limit
page-report-rated-load = Rated load
page-report-mechanism-group = Mechanism group
page-report-used-before-counting = Used before counting
page-report-spectrum-factor = Spectrum factor
page-report-life-used = Life used
page-report-life-left = Life left
page-report-overhaul-at-this-rate = Overhaul, at this rate
page-report-counted-since = Counted since
page-report-record = Record
page-report-no-end = no end on record
page-report-earlier-overloads = These are the latest { $count }. The <a>audit log</a> has all of them.
page-report-overload = Overload
page-report-inspector = Inspector
page-report-date = Date
page-report-signature = Signature

## web/cranes/pages.rs

page-crane-over-limit = Over limit
page-crane-near-limit = Near limit
page-crane-no-gross-load = No gross load
page-crane-no-total = No total
page-cranes-band-over = Over
page-overhaul-due = due now
page-overhaul-unknown = too little use to tell
page-overhaul-within-weeks = within about six weeks
page-overhaul-in-months = in about { $months } months
page-overhaul-in-years = in about { $years } years
page-overhaul-far-off = more than ten years away
