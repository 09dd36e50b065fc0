## web/alarms/mod.rs

web-wrong-alarm-json = send JSON like {"{"}"comment": "seen", "minutes": 30{"}"}: { $cause }
web-no-such-alarm = there is no alarm { $id }; it may be back to normal
web-no-such-alarm-verb = an alarm takes acknowledge, shelve or unshelve

## web/body.rs

web-body-too-slow = the body did not arrive within { $seconds } s; check Content-Length, and send it again

## web/buses/mod.rs

web-no-such-bus = no bus with instruments has this id

## web/cranes/api.rs

web-after-names-no-adder = `after` names no adder; pass the `next` of the page before
web-lifts-unreadable = the record of lifts cannot be read: { $cause }

## web/guard.rs

web-form-out-of-date = the form is out of date, or came from another site; reload the page and try again
web-token-unknown = the token is unknown or revoked; `stadera token create` makes a new one
web-not-signed-in = you are not signed in, or your session has ended; sign in and try again
web-token-missing = send the header Authorization: Bearer TOKEN; `stadera token create` makes a token

## web/layout/mod.rs

web-not-ready = the server is not ready
web-page-not-drawn = The page could not be drawn; the server's log has the reason.

## web/list.rs

web-limit-out-of-range = `limit` must be from 1 to { $most }

## web/live/api.rs

web-after-names-no-instrument = `after` names no instrument; pass the `next` of the page before

## web/live/commands.rs

web-wrong-command-json = send JSON like {"{"}"command": "weigh"{"}"}: { $cause }
web-wrong-value = `value`: { $why }
web-key-not-ascii = an Idempotency-Key must be plain ASCII

## web/live/stream.rs

web-too-many-viewers = { $most } viewers are connected already

## web/lookup.rs

web-no-such-instrument = no instrument has the id "{ $id }"
web-no-such-crane = no adder or hoist has the id "{ $id }"

## web/problem_page.rs

web-no-such-path = there is nothing at this address
web-wrong-json = the JSON body is not what this route takes: { $cause }
web-wrong-query = the query is not what this route takes: { $cause }
web-wrong-form = the form is not what this route takes: { $cause }
web-body-too-large = the body is over { $most } bytes

## web/records/download.rs

web-too-many-exports = too many exports are running; try again in a minute
web-no-such-export = the exports are weighings, plain-weighings, totals, gaps, audit and bundle

## web/records/filters.rs

web-instrument-name-ambiguous = several instruments are called { $name }; give an ID, like { $first } or { $second }

## web/records/query.rs

web-no-such-parameter = there is no parameter { $name } here; use { $known }
web-parameter-twice = `{ $name }` is given twice; it takes one value
web-one-or-other = { $first } or { $second }
web-not-a-choice = `{ $name }` cannot be { $text }; write { $choices }
web-not-in-range = `{ $name }` cannot be { $text }; write digits only, from { $least } to { $most }

## web/records/record.rs

web-no-such-record = there is no record { $seq }

## web/records/totals.rs

web-totals-need-start = totals need the start of their period, like from=2026-03-01
web-too-many-totals = too many totals are being added up; try again

## web/server.rs

web-wrong-method = this address takes only { $allowed }
web-tls-keys = tls_certificate and tls_key

## web/sign_in.rs

web-sign-in-out-of-date = the form was out of date, or cookies are off; try again

## web/trends/subject.rs

web-no-such-span = `span` must be one of { $spans }
web-no-such-trend = no instrument or adder has the id "{ $id }"

## web/users.rs

web-not-your-own-role = only another admin can change your role or remove you
web-passwords-differ = the two new passwords differ; type them again

## web/bench/mod.rs

web-no-bench = only `stadera demo` has a bench
web-no-such-unit = no unit has the id "{ $id }"
web-wrong-bench-form = send a load on the slider, a switch, or a key held for 10 seconds at most

## web/setup/backup.rs

web-not-a-backup = this is not a settings backup, or it is damaged: { $cause }
web-backup-other-format = the file's format is "{ $format }"; this server reads "{ $known }"
web-backup-other-model = the file is from a { $other }, and this unit is a { $model }
web-backup-unknown-key = the file holds `{ $key }`, which is no parameter of a { $model }
web-restored-but-for = { $written }; left as they are, for the keypad: { $keys }
web-no-backup-file = choose a backup file

## web/setup/parameters.rs

web-wrong-parameter = { $parameter }: { $why }

## web/setup/unit.rs

web-parameters-out-of-reach = the parameters of a { $model } cannot be reached over { $protocol }
