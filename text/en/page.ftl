## templates/base.html

page-language = en
page-role =
    { $role ->
        [viewer] viewer
        [operator] operator
        [auditor] auditor
        [supervisor] supervisor
        [admin] admin
       *[other] { $role }
    }
page-state =
    { $state ->
        [ok] ok
        [overload] overload
        [underload] underload
        [fault] fault
        [uncalibrated] uncalibrated
        [stale] stale
        [offline] offline
       *[other] { $state }
    }
page-quantity =
    { $quantity ->
        [net] net
        [gross] gross
       *[other] { $quantity }
    }
page-simulated = <strong>Demo.</strong> This plant is simulated: no value here comes from a real instrument.
page-connection-lost = No connection to the server. Nothing on this page is live. If this lasts, reload the page: your session may have ended.
page-not-live = Without JavaScript this page is not live. It shows the plant at { $time }.
page-time-zone = Times in { $zone }
page-sections = Sections
page-menu = Menu
page-job-watch = Watch the plant
page-job-weigh = Weigh
page-job-audit = Audit
page-job-set-up = Set up
page-as-recorded = As recorded:
page-skip-to-the-content = Skip to the content
page-sign-out = Sign out
page-choose-language = Language
page-light-or-dark = Light or dark

## Words that many pages share

page-sign-in = Sign in
page-cancel = Cancel
page-pages = Pages
page-pages-of = Pages of { $list }
page-range = { $first } to { $last } of { $total }
page-previous = Previous page
page-next = Next page
page-find = Name or ID
page-damaged = Damaged
page-instrument = Instrument
page-alibi-id = Alibi ID
page-not-for-trade = Not for trade
page-earlier = Earlier
page-later = Later
page-csv = CSV
page-csv-decimal-comma = CSV, decimal comma
page-export = Export

## templates/ui.html

page-sentence = { SENTENCE($reason) }
page-print = Print

## templates/problem.html

page-problem-go-to-the-overview = Go to the overview

## web/layout/format.rs

page-state-overload = Overload
page-state-underload = Underload
page-state-fault = Fault
page-state-uncalibrated = Not calibrated
page-state-stale = No recent value
page-state-offline = Offline
page-weekday =
    { $day ->
        [1] Monday
        [2] Tuesday
        [3] Wednesday
        [4] Thursday
        [5] Friday
        [6] Saturday
       *[7] Sunday
    }
page-month =
    { $month ->
        [1] January
        [2] February
        [3] March
        [4] April
        [5] May
        [6] June
        [7] July
        [8] August
        [9] September
        [10] October
        [11] November
       *[12] December
    }

## web/layout/mod.rs

page-section-overview = Overview
page-section-alarms = Alarms
page-section-cranes = Cranes
page-section-weighings = Weighings
page-section-totals = Totals
page-section-audit = Audit log
page-section-integrity = Verify records
page-section-buses = Buses
page-section-users = Users
page-section-backups = Backups
page-section-bench = Simulator
page-badge-no-alarms = No alarms
page-badge-unseen =
    { $count ->
        [one] 1 alarm to acknowledge
       *[other] { $count } alarms to acknowledge
    }
page-badge-active =
    { $count ->
        [one] 1 alarm
       *[other] { $count } alarms
    }
page-badge-active-and-unseen = { $active } active · { $unacknowledged } to acknowledge

## web/live/commands.rs

page-outcome = { $outcome }.

## web/live/instrument.rs

page-setpoint = Setpoint { $number }

## web/problem_page.rs

page-problem-title =
    { $status ->
        [400] Bad Request
        [401] Unauthorized
        [403] Forbidden
        [404] Not Found
        [405] Method Not Allowed
        [408] Request Timeout
        [409] Conflict
        [413] Payload Too Large
        [422] Unprocessable Entity
        [429] Too Many Requests
        [503] Service Unavailable
        [504] Gateway Timeout
       *[other] { $english }
    }

## web/trends/chart.rs

page-quantity-in-unit = { $value } { $unit }
