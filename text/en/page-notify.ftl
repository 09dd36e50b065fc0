## templates/live/alarms.html

page-alarms-active = Still active
page-alarms-cleared = No longer active

## templates/alarms/history.html and parts.html

page-history-title = Alarm history
page-history-about = Every time that an alarm was raised, cleared, acknowledged or shelved. A time leads to the trend at that moment.
page-history-present-alarms = Present alarms
page-history-all = All
page-history-priority = Priority
page-history-medium-and-high = Medium and high
page-history-most-frequent = Most frequent
page-history-raised-in-all = The alarms that match were raised { $count } times in all. One that chatters needs a deadband or a delay.
page-history-times = Times
page-history-share = Share
page-history-last = Last raised
page-history-show-trend = Show the trend at this moment
page-history-no-match = No alarm matches.
page-history-no-match-advice = Try a longer period, or fewer filters.

## templates/alarms/notifications.html

page-notify-title = Notifications
page-notify-about = Who is told of alarms, and whether the messages get through.
page-notify-simulated = The demo sends nothing. Each channel lists the messages that it would have sent.
page-notify-failing = Failing
page-notify-last-accepted = Working
page-notify-untried = Not tried yet
page-notify-send-test = Send a test
page-notify-goes-to = Goes to
page-notify-webhook = A webhook. Its address is a secret, and is not shown.
page-notify-sends = Sends
page-notify-waiting = Waiting
page-notify-last-sent = Last sent
page-notify-nobody-is-told = Nobody is told of alarms
page-notify-how-to-add = Add a channel to the plant file, and reload it. For mail, write <code>mail</code> in place of <code>webhook</code>, and add <code>[smtp]</code>.
page-notify-priorities =
    { $least ->
        [high] Alarms of high priority.
        [medium] Alarms of medium and high priority.
       *[low] Alarms of every priority.
    }
page-notify-areas = Only from: { $areas }.
page-notify-hours = Only at these times: { $times }.
page-notify-escalation = Only when nobody has acknowledged them for { $wait }.
page-notify-cleared = Also when they clear.
page-notify-acknowledged = Also when they are acknowledged.
page-notify-shift-report = The report of each shift, when it ends.
page-notify-test-accepted = The receiver of channel { $id } has accepted the test. Check that it has reached its readers.
page-notify-test-simulated = The test is listed below. The demo has not sent it.

## templates/shift.html

page-shift-title = Shift report
page-shift-running = Still running: the figures are those of { $time }
page-shift-at = The shift at
page-shift-whole-days = No shifts are set, so each report covers a day.
page-shift-remarks = Remarks
page-shift-overloads = Overloads
page-shift-lasted = Alarm lasted
page-shift-in-all = In all
page-shift-no-contact-lost = No instrument was seen to lose contact.
