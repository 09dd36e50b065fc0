alarm-kind-overload = Overload
alarm-kind-adder-limit = Crane over its limit
alarm-kind-member-limit = Hoist over its limit
alarm-kind-limiter = Limiter alarm
alarm-kind-fault = Instrument fault
alarm-kind-storage = Records cannot be stored
alarm-kind-damaged = Records are damaged
alarm-kind-sealed-change = Sealed parameter changed
alarm-kind-bus = Bus down
alarm-kind-unrecorded = Weighings are not recorded
alarm-kind-second-master = Second master on the line
alarm-kind-memory-moved = Alibi memory under another name
alarm-kind-adder-mismatch = Crane members do not add up
alarm-kind-contact = Contact lost
alarm-kind-no-total = No crane total
alarm-kind-gap = Weighings missing
alarm-kind-backup = Backup failed or overdue
alarm-kind-high = High level
alarm-kind-low = Low level
alarm-kind-underload = Underload
alarm-kind-imbalance = Uneven load
alarm-kind-adder-warning = Crane near its limit
alarm-kind-member-warning = Hoist near its limit
alarm-kind-uncalibrated = Not calibrated
alarm-kind-overhaul = Overhaul due
alarm-kind-uncertain = Count uncertain
alarm-kind-uplink = Broker unreachable
alarm-kind-config = Config warning
alarm-kind-alarms-lost = Earlier alarms lost
alarm-kind-housekeeping = Trends, counts or alarms cannot be stored
alarm-kind-trend-room = Trends need more room

alarm-priority-high = High
alarm-priority-medium = Medium
alarm-priority-low = Low

alarm-state-unacknowledged = Unacknowledged
alarm-state-acknowledged = Acknowledged
alarm-state-returned = Returned, unacknowledged
alarm-state-shelved = Shelved

alarm-was-raised = Raised
alarm-was-cleared = Cleared
alarm-was-acknowledged = Acknowledged
alarm-was-shelved = Shelved
alarm-was-unshelved = Unshelved
alarm-shelving-expired = Shelving expired
alarm-shelving-expired-for = Shelving expired: { $title }

alarm-load-above-range = the load is above the range
alarm-load-below-range = the load is below the range
alarm-cannot-measure = it cannot measure: check the sensor and its cable
alarm-no-calibration = it has no calibration
alarm-above-level = reached { $value } { $unit }, above the level of { $level } { $unit }
alarm-below-level = reached { $value } { $unit }, below the level of { $level } { $unit }
alarm-bus-down = none of its { $count } units answers: { $why }
alarm-second-master = replies arrive that nobody here asked for, so its units have no values: stop the second master

alarm-id-missing = alibi ID { $id } is not in the ledger
alarm-ids-missing = alibi IDs { $first } to { $last } are not in the ledger
alarm-damage = damaged or missing records: { $count }; verify the ledger, and compare with a backup
alarm-damage-from-record = damaged or missing records: { $count }, the first being record { $first }; verify the ledger, and compare with a backup

alarm-cannot-save = alarms.db cannot be written: { $cause }
alarm-database-unreadable = alarms.db could not be read ({ $cause }), so alarms from before this start are lost. The file is kept as { $kept }.
alarm-database-was-set-aside = alarms.db could not be read at an earlier start, so alarms from before this start are lost. The file is kept as { $kept }.
alarm-json-unreadable = alarms.json could not be read ({ $cause }), so its alarms are lost. The file is kept as { $kept }.
alarm-json-ids-do-not-fit = its alarms' IDs do not fit together
alarm-json-beside-database = alarms.json was found beside an alarms.db that is in use, so its alarms are not shown. The file is kept as { $kept }. To use it instead, stop the server, move alarms.db away and rename it back.

alarm-kind-behind = Server overloaded
alarm-server-behind = it makes only { $percent } % of its polls, so all values come more slowly; raise `poll_ms`, or give the server more cores
