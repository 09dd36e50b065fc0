## templates/records/parts.html

page-search-damage =
    { $count ->
        [one] { $count } record is damaged or missing, so a search may not find all that it should: see <a>Verify records</a>.
       *[other] { $count } records are damaged or missing, so a search may not find all that it should: see <a>Verify records</a>.
    }
page-search-from = From
page-search-to = To
page-search-search = Search
page-search-clear = Clear
page-search-json-lines = JSON Lines
page-search-newest = Newest
page-search-older = Older

## templates/records/weighings.html

page-weighings-about = Newest first. Each record is checked as it is shown.
page-weighings-missing =
    { $count ->
        [one] { $count } alibi ID is missing from the records: see the <a>open gaps</a>.
       *[other] { $count } alibi IDs are missing from the records: see the <a>open gaps</a>.
    }
page-weighings-commanded-by = by { $actor }
page-weighings-none-advice = They appear here as they are made, at an instrument or from its page.
page-weighings-none = No weighings yet.
page-weighings-no-match-advice = Clear a filter, or widen the period.
page-weighings-no-match = No weighing matches.
page-weighings-reference = Reference
page-weighings-weighings = Weighings
page-weighings-kind = Kind
page-weighings-any = Any
page-weighings-alibi = Alibi
page-weighings-process = Process
page-weighings-dates-by = Dates by
page-weighings-time-recorded = Time recorded
page-weighings-time-made = Time made
page-weighings-recorded = Recorded
page-weighings-net = Net
page-weighings-gross = Gross
page-weighings-tare = Tare
page-weighings-notes = Notes
page-weighings-void = Void
page-weighings-its-void-is-damaged = Its void is damaged
page-weighings-recalled-from-memory = recalled from memory

## templates/records/audit.html

page-audit-about = Who did what, and what the server noticed. Newest first.
page-audit-no-match-advice = Clear a filter, or widen the period.
page-audit-no-match = No entry matches.
page-audit-who = Who
page-audit-audit-entries = Audit entries
page-audit-audit-log = Audit log
page-audit-action = Action
page-audit-recorded = Recorded
page-audit-what-happened = What happened

## templates/records/record.html

page-record-link = record { $seq }
page-record-title = Record { $seq }
page-record-damaged-advice = <strong>This record is damaged, and must not be used.</strong> The database does not hold what the server wrote. <a>Verify the records</a>, and compare with a backup.
page-record-gap-ids = IDs { $first } to { $last } of ID series { $epoch }
page-record-see-open-gaps = see the <a>open gaps</a>
page-record-settings-damaged = The record of these settings is damaged.
page-record-void-question = The weighing stays on record with your name and reason, and leaves the totals. This cannot be undone.
page-record-refers-to = Refers to
page-record-void = Void
page-record-not-known = not known
page-record-compare-with-the-instrument = Compare with the instrument
page-record-gap-in-the-alibi-ids = Gap in the alibi IDs
page-record-never-seen = Never seen
page-record-made-after = Made after
page-record-made-by = Made by
page-record-follows = Follows
page-record-still-missing = Still missing
page-record-audit-entry = Audit entry
page-record-who = Who
page-record-action = Action
page-record-idempotency-key = Idempotency key
page-record-in-the-ledger = Proof
page-record-site = Site
page-record-record = Record
page-record-recorded = Recorded
page-record-check = Check
page-record-intact = Intact
page-record-settings-in-force = Settings in force
page-record-later-entries = Later entries
page-record-void-this-weighing = Void this weighing
page-record-reason = Reason

## templates/records/ticket.html

page-ticket-simulated = Simulated: no real load was weighed.
page-ticket-no-weight = The instrument sent neither the net nor the gross weight.
page-ticket-epoch = in ID series { $epoch }
page-ticket-weighed-between = between { $earliest } and { $latest }
page-ticket-weighed-by = no later than { $latest }
page-ticket-commanded-by = commanded by { $actor }
page-ticket-recalled = recalled from the instrument's memory
page-ticket-not-compared = not yet compared with the instrument
page-ticket-gross = Gross
page-ticket-tare = Tare
page-ticket-command = Command
page-ticket-fills-the-gap = Fills the gap
page-ticket-settings = Settings
page-ticket-alibi-weighing = Alibi weighing
page-ticket-process-weighing = Process weighing
page-ticket-reference = Reference
page-ticket-weighed = Weighed
page-ticket-undated = Undated
page-ticket-origin = Origin
page-ticket-made-at-the-instrument = made at the instrument
page-ticket-captured-by-the-server = captured by the server
page-ticket-comparison = Comparison

## templates/records/totals.html

page-totals-about = By the time at which each weighing was made. Void and damaged ones are left out.
page-totals-span-name =
    { $span ->
        [shift] Shift
        [month] Month
       *[day] Day
    }
page-totals-up-to = Up to { $time }
page-totals-damage = Records that bear on these totals are damaged or missing, so the totals may be wrong: see <a>Verify records</a>.
page-totals-of = Totals of { $period }
page-totals-undated-sum =
    { $count ->
        [one] { $sum } <muted>{ $unit }</muted> in { $count } weighing
       *[other] { $sum } <muted>{ $unit }</muted> in { $count } weighings
    }
page-totals-undated-count =
    { $count ->
        [one] { $count } weighing
       *[other] { $count } weighings
    }
page-totals-damaged = { $count } damaged
page-totals-missing = { $count } missing
page-totals-void = { $count } void
page-totals-undated-meaning = An undated weighing may have been made in this period or outside it, as when the server was not watching.
page-totals-no-shifts-advice = Under [server] in the plant file, write when each begins: shifts = ["06:00", "14:00", "22:00"]
page-totals-no-shifts = No shifts are set.
page-totals-span = Span
page-totals-totals = Totals
page-totals-date = Date
page-totals-show = Show
page-totals-no-weighings = No weighings.
page-totals-total = Total
page-totals-weighings = Weighings
page-totals-kind = Kind
page-totals-undated-not-in-the-total = Undated, not in the total
page-totals-left-out = Left out
page-totals-instrument-not-known = Instrument not known
page-totals-not-known = not known
page-totals-alibi = Alibi

## templates/records/integrity.html

page-integrity-untrusted = What it says cannot be trusted.
page-integrity-about = Weighings, gaps and audit entries are signed in order, so any change or loss shows. A bundle, which is a signed copy, can be checked elsewhere, without trusting this server.
page-integrity-damage-from =
    { $count ->
        [one] { $count } record is damaged or missing, starting with <a>record { $seq }</a>. Compare with a backup.
       *[other] { $count } records are damaged or missing, starting with <a>record { $seq }</a>. Compare with a backup.
    }
page-integrity-damage =
    { $count ->
        [one] { $count } record is damaged or missing. Compare with a backup.
       *[other] { $count } records are damaged or missing. Compare with a backup.
    }
page-integrity-head-record = record { $seq }
page-integrity-progress = { $done } of { $all } records checked
page-integrity-verified-by = by { $actor }
page-integrity-bundle-about = Every record of a period, or of all time. <code>stadera verify --bundle FILE --fingerprint HEX</code> checks it with no server, against the fingerprint that you hold.
page-integrity-no-intact-gaps = None among the records that are intact.
page-integrity-no-gaps = None: no alibi ID is missing.
page-integrity-no-changes = None since each instrument was first read.
page-integrity-made-between = between { $earliest } and { $latest }
page-integrity-made-by = by { $latest }
page-integrity-missing-alibi-ids = Missing alibi IDs
page-integrity-latest-parameter-changes = Latest parameter changes
page-integrity-software-of-the-instruments = Software of the instruments
page-integrity-integrity = Verify records
page-integrity-the-chain = The signed records
page-integrity-site = Site
page-integrity-records = Records
page-integrity-signed-head = Signed checkpoint
page-integrity-broken = Broken
page-integrity-key-fingerprint = Key fingerprint
page-integrity-last-restore = Last restore
page-integrity-restored = Restored
page-integrity-last-verification = Last verification
page-integrity-running = Running
page-integrity-checking-the-indexes = checking the indexes
page-integrity-whole = Nothing changed or lost
page-integrity-not-whole = Changed or incomplete
page-integrity-never-from-this-page = never from this page
page-integrity-verify-now = Verify now
page-integrity-download-the-signed-head = Download the signed checkpoint
page-integrity-signed-bundle = Signed bundle
page-integrity-from = From
page-integrity-to = To
page-integrity-download-bundle = Download bundle
page-integrity-open-gaps = Open gaps
page-integrity-first-id = First ID
page-integrity-last-id = Last ID
page-integrity-epoch = ID series
page-integrity-made = Made
page-integrity-noticed = Noticed
page-integrity-older-gaps = Older gaps
page-integrity-parameter-changes = Parameter changes
page-integrity-who = Who
page-integrity-change = Change
page-integrity-found-at-the-unit = found at the instrument
page-integrity-all-parameter-changes = All parameter changes
page-integrity-software-identity = Software identity
page-integrity-server = Server
page-integrity-its-sha-256 = Its SHA-256
page-integrity-software = Software
page-integrity-event-counter = Event counter
page-integrity-settings-unchanged-since = Settings unchanged since

## web/records/download.rs

page-integrity-no-bundle = No bundle was made. { SENTENCE($reason) }

## web/records/integrity.rs

page-integrity-verification-running = The verification is running. Its result will appear here and in the audit log.

## web/records/lists.rs

page-weighings-undated = Undated
page-weighings-other-period = Made in another period

## web/records/record.rs

page-record-voided = The weighing stays on record, and no longer counts in totals.

## web/records/totals.rs

page-totals-day = { $weekday } { $date }
page-totals-shift = { $weekday } { $date }, { $start } to { $end }
page-totals-month = { $month } { $year }
page-totals-not-begun = It has not begun yet.
