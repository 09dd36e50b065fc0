## config/notify.rs, smtp.rs, hours.rs and secret.rs

notify-form-webhook = an address in quotes that begins with https:// or http://
notify-form-variable = the name of an environment variable in quotes, like "CHAT_WEBHOOK"
notify-form-recipients = a list of mail addresses, each in its own quotes, like ["shift@example.com"]
notify-form-sender = a mail address in quotes, like "scales@example.com" or "Scales <scales@example.com>"
notify-form-host = a host's name or IP address in quotes, like "mail.example.com"; the port goes in `port`
notify-form-topics = a list of "raised", "cleared", "acknowledged" and "shift-report"
notify-form-areas = an area in quotes, or a list of them
notify-form-hours = two different times of day in quotes, like "22:00-06:00", or a list of such
notify-form-days = a list of "mon", "tue", "wed", "thu", "fri", "sat" and "sun"
notify-form-pages-url = the address of the pages in quotes, like "https://scales.example.com"
notify-too-many-channels = there are more than { $most } [[notify]] tables
notify-join-channels = give one channel several addresses or areas
notify-id-twice = two channels have the id "{ $id }"
notify-no-target = this [[notify]] leads nowhere
notify-add-target = add webhook = "https://…", or mail = ["shift@example.com"]
notify-two-targets = this [[notify]] has both `{ $first }` and `{ $second }`
notify-one-table-each = give each a [[notify]] of its own
notify-too-many-recipients = a channel takes at most { $most } addresses
notify-use-mailing-list = send to a mailing list
notify-mail-needs-smtp = mail needs a server to send it through
notify-add-smtp = add an [smtp] table with `host` and `from`
notify-smtp-unused = no channel sends mail, so [smtp] has no effect
notify-add-mail-channel = add a [[notify]] with `mail`, or remove the table
notify-ca-file-for-webhooks = `ca_file` has no effect on a channel that sends mail
notify-move-to-smtp = move the line to [smtp]
notify-end-without-start = a channel is told that an alarm has cleared or been acknowledged only if it was told of the alarm
notify-add-raised = add "raised" to the list
notify-only-reports = this channel sends only the shift report, which is never filtered
notify-area-unknown = no instrument or adder is in the area "{ $area }", so this channel hears nothing from it
notify-write-known-area = write it as in the instruments' `area`
notify-not-a-web-address = the webhook's address is not one that begins with https:// or http://
notify-give-webhook-address = put the whole address on the file's first line, or in the server's environment
notify-secret-unreadable = { $path } cannot be read: { $cause }
notify-variable-unset = the environment variable { $name } is not set
notify-password-in-the-clear = with tls = "none", the password would cross the network unencrypted
notify-key-needs-tls = `{ $key }` has no effect with tls = "none"
notify-use-tls = write tls = "starttls" or tls = "implicit"

## Why a channel fails

notify-no-answer = the receiver did not answer within { $seconds } s; check that it runs, and the firewall
notify-host-not-found = the webhook's host name is not known; check its address, and this machine's DNS
notify-connection-failed = the webhook cannot be reached ({ $cause }); check its address, and that its receiver runs
notify-proxy-failed = the proxy that the environment names does not pass the request on; check HTTPS_PROXY and NO_PROXY
notify-tls-failed = no secure connection could be made; check that the webhook's port speaks HTTPS, and its certificate
notify-no-authority = this machine trusts no certificate authority; give the webhook's as a PEM file in `ca_file`
notify-not-http = the receiver's answer is not HTTP; check the webhook's port, and whether it takes http or https
notify-redirected = the receiver redirects to another address (HTTP { $status }); give the webhook that address
notify-address-refused = the receiver does not accept the webhook's address (HTTP { $status }); it may be mistyped or revoked
notify-http-status = the receiver answered with HTTP { $status }; look in its log
notify-mail-server-unreachable = the exchange with the mail server failed ({ $cause }); check `host`, `port` and `tls` under [smtp]
notify-no-starttls = the mail server does not offer STARTTLS; use a port that does, or write tls = "none" for a relay that you trust
notify-sign-in-refused = the mail server refused the sign-in ({ $code }); check `username`, the password and `tls` under [smtp]
notify-mail-refused = the mail server refused the mail: { $code } { $said }
notify-recipients-refused = the others got the last mail, but { $addresses } did not: { $cause }
notify-cannot-save = notify.db cannot be written ({ $cause }), so what waits would be lost at a restart
notify-file-unreadable = notify.db could not be read ({ $cause }), so notifications that were waiting are lost. The file is kept as { $kept }.

## service/notifications.rs, and the audit log

alarm-kind-notify = Notifications fail
notify-subject = Channel { $id }
notify-no-such-channel = there is no channel "{ $id }"
notify-channel-busy = channel { $id } is busy; try again in a moment
notify-test-delivered = A test of channel { $id } was delivered
notify-test-failed = The test of channel { $id } failed: { $cause }
notify-channel-failed = Channel { $id } fails: { $cause }
notify-channel-recovered = Channel { $id } works again
notify-sent = Sent through channel { $id }: { $headline }
notify-removed-with-queue =
    { $count ->
        [one] Channel { $id } was removed, and the notification that waited for it is dropped
       *[other] Channel { $id } was removed, and the { $count } notifications that waited for it are dropped
    }

## What is sent

notify-raised = Alarm: { $title } · { $subject }
notify-escalated = Nobody has acknowledged: { $title } · { $subject }
notify-cleared = Cleared: { $title } · { $subject }
notify-acknowledged = Acknowledged: { $title } · { $subject }
notify-acknowledged-by = By { $who }
notify-has-cleared-since = Its condition has since gone.
notify-priority = Priority: { $priority }
notify-time = Time: { $time }
notify-digest =
    { $alarms ->
        [one] Digest: { $changes } changes of one alarm
       *[other] Digest: { $changes } changes of { $alarms } alarms
    }
notify-digest-line =
    { $count ->
        [0] { $time }  { $headline }
        [one] { $time }  { $headline }
       *[other] { $time }  { $headline } (raised { $count } times)
    }
notify-and-more = … and { $count } more.
notify-digest-dropped = The queue was full. Earlier changes that were dropped: { $count }. The alarm history has them all.
notify-test = Test
notify-test-text = { $actor } sent this test through channel { $id } at { $time }. Nothing is wrong.

## The shift report, on its page and in mail

shift-headline = Shift report, { $from } to { $to }
shift-not-begun = that shift has not begun; give a time in the past
shift-history-begins = The alarm history begins at { $time }. Earlier alarms, overloads and time offline are not known.
shift-totals = Totals
shift-alarms = Alarms raised: { $count }
shift-overloads = Overloads: { $count }
shift-offline = Time offline
shift-none = None.
shift-line-total =
    { $count ->
        [one] { $subject }: { $sum } { $unit } { $quantity } in 1 weighing
       *[other] { $subject }: { $sum } { $unit } { $quantity } in { $count } weighings
    }
shift-line-count =
    { $count ->
        [one] { $subject }: 1 weighing, with no known total
       *[other] { $subject }: { $count } weighings, with no known total
    }
shift-line-alarm = { $title } · { $subject }: { $count } ×
shift-line-overload = { $time }  { $subject }: { $detail } ({ $length })
shift-line-offline =
    { $count ->
        [one] { $subject }: { $time }
       *[other] { $subject }: { $count } times, { $time } in all
    }
shift-overload-lasts = not cleared
shift-not-for-trade = not for trade
shift-damaged = damaged records: { $count }, so the total may be wrong
shift-missing = missing weighings: { $count }, so the total may be short
shift-voided = void and left out: { $count }
shift-undated = undated and left out: { $count }
shift-server-stopped = The server was stopped from { $from } to { $to }, and watched nothing.
shift-server-crashed = The server failed or lost power at some time after { $from }, and watched nothing until { $to }.

## service/alarm_history.rs

alarm-history-exported = Exported the alarm history
alarm-history-unreadable = the alarm history cannot be read from alarms.db: { $cause }
