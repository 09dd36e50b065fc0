## templates/live/alarms.html

page-alarms-all-about = Every unacknowledged alarm that this page lists.
page-alarms-none-advice = No alarm is active, shelved or waiting to be seen.
page-alarms-none = All is normal
page-alarms-comment = Comment for the audit log
page-alarms-shelved-until = until <time>{ $time }</time>
page-alarms-acknowledged-by = by { $actor }
page-alarms-raised-often = { $age } ago, { $count } times
page-alarms-raised = { $age } ago
page-alarms-subject-and-kind = { $subject }: { $kind }
page-alarms-acknowledge-all = Acknowledge all
page-alarms-acknowledge = Acknowledge
page-alarms-unshelve = Unshelve
page-alarms-shelve = Shelve
page-alarms-latest-changes = Latest changes
page-alarms-bring-it-back-after = Bring it back after
page-alarms-15-minutes = 15 minutes
page-alarms-1-hour = 1 hour
page-alarms-8-hours = 8 hours
page-alarms-24-hours = 24 hours
page-alarms-alarms = Alarms
page-alarms-time = Time
page-alarms-change = Change
page-alarms-alarm = Alarm
page-alarms-where = Where
page-alarms-detail = Detail

## web/alarms/mod.rs

page-alarms-server = Server
page-alarms-nothing-done = Nothing was done: the alarm has cleared or come again since the page showed it.
page-alarms-one-done =
    { $verb ->
        [shelve] Shelved: { $alarm }.
        [unshelve] Unshelved: { $alarm }.
       *[acknowledge] Acknowledged: { $alarm }.
    }
page-alarms-many-done =
    { $verb ->
        [shelve] Shelved { $count } alarms.
        [unshelve] Unshelved { $count } alarms.
       *[acknowledge] Acknowledged { $count } alarms.
    }
