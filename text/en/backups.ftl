backup-cannot-write-in = cannot write in { $folder }
backup-not-verified = not verified
backup-cannot-make = cannot make { $folder }
backup-cannot-remove = cannot remove { $folder }

backup-ledger-not-whole = the backup's ledger is not whole: { $cause }; run `stadera verify`
backup-file-left-out = a file was left out of the backup: { $causes }
backup-older-not-removed = a backup was written, but the server { $cause }

restore-from-data-dir = that is data_dir itself; name a backup
restore-not-a-backup = { $folder } is no backup, as it holds no { $file }; name one folder that `stadera backup` or the server made
restore-backup-not-whole = the backup is not whole: { $cause }
restore-refused = { $objections }. Nothing was changed. Name another backup, or add --force to take this one, with that on record
restore-file-damaged = the backup's { $file } is damaged: { $cause }
restore-cannot-copy = cannot copy { $path }
restore-needs-a-backup = the ledger matches its signed checkpoint; name a backup to put back
restore-nothing-lost = no signed record was lost
restore-records-lost = records { $first } to { $last } were lost
restore-later-records-lost = whatever was recorded after it is lost
restore-done = The ledger was restored to record { $seq }; { $loss }
restore-draft-being-read = another program is reading { $folder }; close it, and try again
restore-not-signed = the restore could not be signed; check the free space under data_dir

backup-overdue = the backup is overdue, unfinished after { $age }; check the disk under { $folder }
backup-thread-not-started = cannot start the backups' thread
backup-written = Backup written to { $folder }
backup-failed = the backup to { $folder } failed: { $cause }

restore-of-another-ledger = the backup is of the site { $site } with the key { $theirs }, and data_dir holds another ledger, with the key { $ours }
restore-of-another-site = the backup is of the site { $site }, and this config is for another site, { $ours }
restore-done-by-force = { $done }. It was forced, although { $objections }

