## The auditor's report for a period, and what it shares with the verifier.

auditor-record = Record
auditor-recorded = Recorded
auditor-first-to-last = { $first } to { $last }
auditor-what-is-proved = A passed verification shows that the records are as the server wrote them. It does not show that a scale was right. Stadera's ledger is not an approved alibi memory.
auditor-plain-csv = Plain CSV
auditor-plain-csv-decimal-comma = Plain CSV, decimal comma
auditor-plain-is-weighings = a plain CSV holds only weighings; use --format csv for other records
auditor-period-too-long = that period has more than { $most } records; choose a shorter one
auditor-too-many-reports = several reports are being made; try again in a moment

auditor-report = Audit report
auditor-report-about = Verification, gaps, voids, changes of settings and scale checks for a period, ready to print.
auditor-show-the-report = Show the report
auditor-verification = Verification
auditor-period-whole = Every record of the period was checked for this report, and all are intact.
auditor-period-not-whole = { $count ->
    [one] Record { $seq }, in or beside this period, is damaged or missing. The lists below may be incomplete.
   *[other] { $count } records in or beside this period are damaged or missing, from record { $seq } on. The lists below may be incomplete.
}
auditor-period-empty = Nothing was recorded in this period.
auditor-period-begins = Period begins
auditor-period-ends = Period ends
auditor-whole-ledger-last-verified = All records last verified
auditor-not-on-record = Not on record
auditor-weighings = Weighings recorded
auditor-with-an-alibi-id = With an alibi ID
auditor-gaps = Gaps in the alibi IDs
auditor-now = Now
auditor-still-missing = { $count ->
    [one] { $count } ID is still missing
   *[other] { $count } IDs are still missing
}
auditor-gap-filled = Filled from the instrument's memory
auditor-voids = Voids
auditor-changes = Changes of settings
auditor-status-today = Status today
auditor-events = Other events that bear on the records
auditor-entry = Entry
auditor-none-in-the-period = None in this period.
auditor-list-is-cut = Only the first { $shown } of { $all } are listed. Choose a shorter period to see the rest.
auditor-report-method = The server made this report. To check it without trusting the server, verify the bundle that was downloaded with it, and compare the last hash.
auditor-auditor = Auditor
