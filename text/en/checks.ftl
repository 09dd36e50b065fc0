## Checks of a scale with test weights. The first two are also the ledger's entries.

scale-check-passed = Check passed: { $nominal } { $unit } read as { $reading } { $unit }, an error of { $error } { $unit } against a limit of { $limit } { $unit }
scale-check-failed = Check failed: { $nominal } { $unit } read as { $reading } { $unit }, an error of { $error } { $unit } against a limit of { $limit } { $unit }
scale-check-state-passed = Passed
scale-check-state-overdue = Overdue
scale-check-state-failed = Failed
scale-check-state-unchecked = Never checked
scale-check-state-unknown = Not known

## Alarms.

alarm-kind-check-failed = Scale check failed
alarm-kind-check-overdue = Scale check overdue
scale-check-was-due = the check with test weights was due on { $date }
scale-check-dated-in-the-future = the last check is dated in the future, so the clock was wrong then or is wrong now; check the scale again
scale-check-never-made = this scale has never been checked with test weights
scale-check-record-damaged = record { $seq }, which holds the check, is damaged or missing; check the scale again

## Refusals.

scale-check-wrong-json = send JSON like {"{"}"nominal": "500", "weights": "W-17, W-18"{"}"}: { $cause }
scale-check-wrong-nominal = `nominal`: { $why }
scale-check-nominal-not-a-weight = the test load must be a weight above zero, with at most 9 decimals
scale-check-weights-not-named = say which test weights are on the scale, such as by their serial numbers
scale-check-text-is-one-line = the test weights and the remark must each be one line of at most { $most } characters
scale-check-not-configured = { $id } has no limit for checks; give it a line like `check = {"{"} tolerance = 0.5, every_days = 30 {"}"}` in the plant file
scale-check-load-too-light = the test load must be heavier than the limit of { $limit } { $unit }, or an empty scale would pass
scale-check-load-too-heavy = a test load of { $nominal } { $unit } is above the scale's capacity of { $capacity } { $unit }; give it in the scale's own unit
scale-check-scale-has-no-value = the scale has no weight to check ({ $state }): { $reason }
scale-check-not-at-rest = the load is moving; wait until it is at rest, and try again
scale-check-not-confirmed = the scale did not confirm the decimals of its reading, which may just have been changed; try again
scale-check-other-unit = the scale shows { $shown }, but its limit is in { $unit }; switch the scale back, or set its `unit` in the plant file
scale-check-key-reused = this Idempotency-Key was used for another request; use a new one
scale-check-not-found = record { $seq } is not a scale check
scale-check-leaves-no-doubt = the check in record { $seq } passed, so it puts nothing in doubt

## The plant file.

scale-check-config-form = it like this: check = {"{"} tolerance = 0.5, every_days = 30 {"}"}
scale-check-config-cannot-fail = a tolerance of { $tolerance } is no less than the capacity of { $capacity }, so no check could fail
scale-check-config-use-own-unit = write the largest error that may pass, in the scale's own unit
scale-check-config-needs-scale = it needs a scale that reports its own present load all the time

## Pages.

page-checks-section = Checks
page-checks-title = Scale checks
page-checks-about = When each scale was last checked with test weights, and when it is due again.
page-checks-no-scales = No scale has checks yet
page-checks-how-to-configure = To check a scale, give it a line like <code>check = {"{"} tolerance = 0.5, every_days = 30 {"}"}</code> in the plant file.
page-checks-status-of-each-scale = Status of each scale
page-checks-scale = Scale
page-checks-status = Status
page-checks-this-scale = This scale
page-checks-make-a-check = Make a check
page-checks-last-check = Last check
page-checks-next-due = Next check due
page-checks-due-now = Now
page-checks-no-interval = No interval is set
page-checks-interval = Interval
page-checks-days = { $count ->
    [one] { $count } day
   *[other] { $count } days
}
page-checks-result = Result
page-checks-test-load = Test load
page-checks-reading = Reading
page-checks-gross-reading = Gross reading
page-checks-error = Error
page-checks-limit = Limit
page-checks-test-weights = Test weights
page-checks-remark = Remark
page-checks-checked-by = Checked by
page-checks-checks-of = Checks of { $name }
page-checks-check-of = Check of { $name }
page-checks-back-to-the-scale = Back to the scale
page-checks-all-its-checks = All checks of this scale
page-checks-past-checks = Past checks
page-checks-none-yet = This scale has not been checked yet.

page-checks-new-check = New check
page-checks-step-empty = Empty and clean the scale, and see that it shows zero. Tare a vessel that cannot be emptied.
page-checks-step-load = Put the test weights on the middle of the scale, and say which they are.
page-checks-step-record = Wait until the weight is at rest. The server then reads the scale itself.
page-checks-nominal-in = Their weight together, in { $unit }
page-checks-which-weights = Serial numbers and certificate
page-checks-remark-if-any = Remark (optional)
page-checks-record-the-check = Record the check
page-checks-question = Are the test weights on the scale? The result stays on record, whether it passes or fails.
page-checks-recorded-pass = The scale passed. Take the test weights off.
page-checks-recorded-failure = The scale failed. Have it put right, and check it again.
page-checks-not-made = No check was made. { SENTENCE($why) }

page-checks-control-chart = Control chart
page-checks-chart-label = The error of each check, between the two limits. The table below has the same figures.
page-checks-chart-legend = Each mark is the error of one check, and a diamond is a failure. The line joins the checks with { $nominal } { $unit }. An error of more than twice the limit is drawn at the edge.
page-checks-drift = The scale is drifting: over the last { $count } checks with this load, its error has moved one way, from { $from } to { $to } { $unit }.

page-checks-see-what-is-in-doubt = See what was weighed since the last good check
page-checks-what-is-in-doubt = What this check puts in doubt
page-checks-doubt-about = The scale may have been wrong at any time between these two checks. All that it weighed in that time is listed below.
page-checks-last-good-check = Last good check before
page-checks-next-good-check = First good check after
page-checks-none-before = None, so the list begins with the scale's first weighing
page-checks-none-after = None yet, so the list is still growing
page-checks-weighings-in-doubt = Weighings in doubt
page-checks-tickets-in-doubt = Tickets in doubt
page-checks-ticket = Ticket
page-checks-vehicle = Vehicle
page-checks-customer = Customer
page-checks-product = Product
page-checks-ticket-is-open = waits for its second pass
page-checks-weight = Weight
page-checks-nothing-weighed = The scale recorded no weighing in that time.
page-checks-recorded-after-the-failure = recorded after this check
page-checks-more-follow = More follow on the next page
