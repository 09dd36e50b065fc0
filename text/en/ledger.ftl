alibi-compared-same = The instrument's memory holds the same weighing
alibi-compared-different = The instrument's memory differs: it holds net { $net }, gross { $gross }, tare { $tare }
alibi-compared-absent = The instrument no longer holds this weighing: it was overwritten, or the unit replaced
alibi-compared-damaged = The instrument's own copy of this weighing fails its checksum
alibi-cannot-be-compared = This instrument cannot be asked over its line; look the ID up at its keypad

alibi-decimals-unknown = Alibi ID { $id } has the digits { $digits }, but the decimals changed while the unit was not watched, so its weight is not known; look it up at the keypad
alibi-ids-wrapped = Alibi IDs wrapped from { $last } to 0: epoch { $epoch } begins
alibi-twin-units = It shows the same weighing as { $other }, which still shows it too. They are taken for two units; if both entries of the config reach one unit, remove one
alibi-weighing-doubted = It cannot be told whether alibi ID { $id } is a new weighing, or whether this is the memory that made record { $seq } under { $other }. It is recorded, undated, so that no period's total has it twice
alibi-taken-for-repeat = Alibi ID { $id } came again with the weight of record { $seq }, and is taken for that weighing; if the unit was replaced meanwhile, it is another

alibi-cannot-ask = the instrument cannot be asked about its memory
alibi-recall-does-not-fit = alibi ID { $id } is neither missing nor the weighing on record
alibi-id-came = Alibi ID { $id } came

ledger-head-empty = it is empty
ledger-head-edited = it is not as the server wrote it; use an unedited copy
ledger-head-wrong-signature = its signature is wrong
ledger-head-unusable = cannot use the signed checkpoint { $path }

ledger-earlier-write-failed = an earlier write failed

ledger-no-random-numbers = the system gives no random numbers: { $cause }
ledger-key-unreadable = cannot read the ledger's key { $path }; put it back from a backup

ledger-period-unreadable = { $text } is not a date or a time; write it like 2026-03-29, 2026-03-29T14:30 or 2026-03-29T12:30:00Z
ledger-period-time-repeated = the clocks show that time twice on that day; write { $first } for the first, or { $second } for the second
ledger-period-backwards = the period ends before it begins; swap `from` and `to`

ledger-schema-object-removed = Somebody has removed the { $object }.
ledger-schema-object-altered = the { $object } was altered, so it may not show the records as they are
ledger-schema-object-foreign = somebody has added the { $object }, which may keep records out; drop it
ledger-schema-index-added = Somebody has added the { $object }.

ledger-settings-first-read = Settings read at first contact
ledger-settings-record-damaged = Settings may have changed: record { $seq }, which held them, is damaged
ledger-setting-changed = { $name } from { $old } to { $new }
ledger-division-changed = { $change } in last digits, that is from { $old } to { $new }
ledger-too-many-words = search for { $most } words at most
ledger-settings-changed = Settings changed: { $changes }

ledger-not-found = there is no ledger at { $path }; check data_dir, or start the server once
ledger-head-of-other-key = { $head } was not signed by { $key }
ledger-tail-cut-off = record { $missing } is missing: the database ends at record { $last }, but { $signed } were signed; its tail was cut off, or an older database was put back
ledger-not-the-signed-record = record { $seq } is not the one that was signed
ledger-database-gone = the ledger in { $folder } is not whole: its database { $file } is gone. Put it back, or run `stadera restore` with a backup, or without one to go on with the loss on record

ledger-records-whole = Records { $first } to { $last } of { $site } are whole.
ledger-record-number-taken = record { $seq } was inserted: its number is taken
ledger-record-missing = record { $seq } is missing: it was removed or moved
ledger-record-changed = record { $seq } was changed, moved or inserted: it is not what was written there
ledger-record-does-not-follow = record { $seq } does not follow record { $before }: one of them was replaced
ledger-records-unreadable = record { $first } or one of those up to { $last } cannot be read
ledger-record-before-first = record { $seq } was inserted: the chain begins at 1
ledger-index-damaged = searches may not find every record: { $finding }
ledger-kept-head-foreign = the kept checkpoint was not signed by this ledger's key
ledger-was-restored = The ledger has been restored: record { $seq } says what was lost.

ledger-weight-unknown = an unknown weight

ledger-clock-went-back = The server's clock went back by at least { $seconds } s

ledger-busy = the ledger has too many records waiting; try again in a moment
ledger-storage-failed = the ledger's storage failed ({ $cause }); check the free space and the disk under data_dir
ledger-closed = the ledger is closed, because the server is stopping

ledger-bundle-period-empty = nothing was recorded in that period; choose a longer one
ledger-bundle-edge-damaged = record { $seq }, beside the period, is missing or damaged
ledger-bundle-known-damage = record { $seq } is missing or was changed; run `stadera verify`
ledger-bundle-not-one = this is not a bundle as `stadera export --format bundle` writes it
ledger-bundle-newer-format = this bundle has the format { $format }; use a newer version of Stadera
ledger-bundle-first-line-changed = the bundle's first line was changed
ledger-bundle-record-changed = record { $seq } is missing or was changed
ledger-bundle-not-signed = no signature follows record { $seq }
ledger-bundle-wrong-signature = the signature does not fit: record { $seq } and all after it, or the bundle's period, may have been rewritten
ledger-bundle-text-added = something was added after the signature
ledger-bundle-ends-early = the file ends early
ledger-bundle-line-changed = its line is not as it was written

ledger-command-requested = Command { $command } requested
ledger-idempotency-key-length = an Idempotency-Key must have 1 to { $most } characters
ledger-not-a-command = record { $seq } is not a command
ledger-outcome-damaged = record { $seq }, which tells how it ended, is damaged; run `stadera verify`

ledger-writer-crashed = its writer crashed
ledger-database-shrank = the database ends at record { $last }, after { $written } were written
ledger-head-not-written = { $file } cannot be written, so a loss of the newest records would not show: { $cause }

ledger-not-whole = the ledger in { $folder } is not whole: { $cause }. Put its newest files back, or run `stadera restore` to go on from what is left, with the loss on record
ledger-thread-not-started = cannot start the ledger's thread
ledger-begins = The ledger of { $site } begins
ledger-storage-hung = storage hung, and entries that waited for it may be lost
ledger-write-undone = a write was undone

ledger-storage-recovered = The ledger can write again, after failing since { $since }
ledger-reserve-too-small = too many were waiting
ledger-reserve-partly-saved = only { $saved } of { $all } waiting entries were saved in { $file } ({ $cause }); the next start records the loss
ledger-reserve-not-written = { $all } entries, { $weighings } of them weighings, are lost: neither the ledger nor { $file } could be written ({ $cause })
ledger-reserve-damaged = { $file } is damaged, so the entries that waited at the last stop are lost

alibi-gap-of-other-memory = gap { $seq } is not in the instrument's present memory
alibi-memory-empty = The alibi memory is empty
alibi-empty-at-first-contact = The alibi memory is empty at first contact
alibi-shows-no-weighing = It shows no last weighing: its alibi memory is empty, or it has been switched off
alibi-unchanged-at-stop = It showed no new weighing at the last look before a stop

ledger-void-needs-reason = give the reason for voiding the weighing
ledger-not-a-weighing = record { $seq } is not a weighing
ledger-void-of-damaged = record { $seq } is damaged, and counts in no total as it is
ledger-already-voided = weighing { $seq } was already voided, by record { $earlier }
ledger-record-voided = The weighing in record { $seq } is void: { $reason }
ledger-weighing-voided = Weighing { $seq } is void: { $reason }

alibi-compared-weight = { $weight }
alibi-compared-weight-unknown = unknown
alibi-memory-replaced = { $sign } after ID { $id }, so the instrument or its memory was replaced: epoch { $epoch } begins
alibi-memory-after-unknown = { $sign } after the last memory had moved or its record was damaged: epoch { $epoch } begins
alibi-memory-came-back = This is the alibi memory that this instrument had before, so its weighings up to ID { $id } are not recorded again: epoch { $epoch } begins
alibi-memory-moved = This is the alibi memory that is on record under { $other }, so its weighings up to ID { $id } are not recorded again: epoch { $epoch } begins
alibi-move-uncertain = { $moved }. Only one weight could be compared: if this is another unit, its own weighing with ID { $id } and the weight of record { $seq } is missing, as are any before it

ledger-setting-absent = (none)
ledger-weight-net = { $weight } { $unit }
ledger-weight-gross = { $weight } { $unit } gross

ledger-kept-record-differs = record { $seq } is not the one that the kept checkpoint names
ledger-kept-record-missing = record { $seq } is missing, though the kept checkpoint names it
ledger-finding-with-note = { $finding }. { $note }

ledger-bundle-covers = It covers the time from { $from } to { $to }.
ledger-bundle-covers-from = It covers the time from { $from } to its export.
ledger-bundle-covers-to = It covers the time from the start to { $to }.
ledger-bundle-covers-all = It covers the time from the start to its export.

ledger-command-unnamed = without a name
ledger-command-done = Command { $command } done
ledger-command-refused = Command { $command } refused
ledger-command-failed = Command { $command } failed
ledger-command-unknown = Command { $command } has an unknown outcome
ledger-outcome-with-reason = { $outcome }: { $reason }

ledger-reserve-all-kept = The server stopped while storage had been failing since { $since }; its { $count } entries were kept
ledger-reserve-some-lost = The server stopped while storage had been failing since { $since }; { $count } entries were lost, at least { $weighings } of them weighings

ledger-reference-is-one-line = the reference must be one line of at most { $most } characters
ledger-reason-is-one-line = the reason must be one line of at most { $most } characters
