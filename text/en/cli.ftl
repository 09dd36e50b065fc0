cli-error = error: { $error }

cli-backup-folder-exists = { $folder } already exists; name a new folder
cli-backup-written-to = Backup written to { $folder }
cli-backup-ledger-not-whole = the backup was written, but its ledger is not whole: { $cause }
cli-backup-lacks-databases = the backup holds the ledger, but not every other database: { $causes }
cli-restore-file-not-in-backup = { $file } stays as it is, because the backup has none.
cli-restore-replaced-files = The files that it replaced are in { $folder }.

cli-demo-address =
    The demo is at { $url }
    Sign in: { $url }{ $link }
cli-demo-is-simulated = Everything in it is simulated, and its data is deleted when it stops. Ctrl-C stops it.

cli-export-audited = Exported { $file }
cli-export-not-written = { $file } was not written
cli-export-record-count = exported { $count } records
cli-export-has-damaged-records = { $count } of them are damaged, and marked intact = false; run `stadera verify`
cli-export-may-lack-records = { $count } records of the ledger are damaged or missing, so the export may lack some; run `stadera verify`
cli-export-bundle-takes-no-filter = a bundle proves that nothing is left out, so it takes neither --instrument nor --records nor --time
cli-export-time-needs-weighings = only weighings have a time when they were made; leave out --time

cli-reload-cannot-write = cannot write in { $folder }; run this as the server's own account, while it runs
cli-reload-config-kept = the running config is kept: { $cause }
cli-reload-no-server = no server is running on { $folder }; start it, or restart it if data_dir has changed
cli-reload-not-answered = the server took the request, and has not answered; its log and the audit log have the outcome

cli-cannot-catch-signals = cannot listen for signals
cli-status-opening = Opening the databases
cli-status-serving = Serving { $url }
cli-status-stopping = Stopping
cli-serve-cannot-listen = cannot listen on { $address }: { $cause }; stop what uses that port, or choose another address

cli-user-password-prompt = Password:{" "}
cli-user-password-again = Again:{" "}
cli-user-passwords-differ = the two passwords differ; nothing was changed
cli-user-password-unreadable = cannot read a UTF-8 password from standard input

cli-verify-cannot-read = cannot read { $file }
cli-verify-other-key = the records are signed by the key { $found }, not by { $held }
cli-verify-backup-files-damaged = the backup's ledger is whole, but { $files } cannot be read; take a new backup
cli-verify-report =
    { $summary }
    last hash:       { $hash }
    key fingerprint: { $fingerprint }
cli-verify-compare-fingerprint = Anyone can sign a bundle: compare the fingerprint with the one you hold, or pass --fingerprint.
cli-verify-file-and-file = { $first } and { $second }

cli-restore-file-was-missing = { $file } was missing, and is back as it was then.
cli-restore-file-was-damaged = { $file } was damaged, and is back as it was then.
cli-restore-file-replaced = { $file } is back as it was then.
cli-restore-file-kept = { $file } stays as it is; to have the backup's, restore with --also { $file }.

cli-account-created = { $date }  by { $creator }
cli-address-form = write a host and a port, like 127.0.0.1:8080

cli-progress-copying = copying   { $bar } { $done } of about { $all }
cli-progress-checking = checking  { $bar } { $done } of { $all } records, { $time } left
cli-progress-checking-indexes = checking the indexes { $spinner } { $time }
cli-progress-exporting = exporting { $bar } { $percent } %, { $records } records
cli-endpoint-form = write a host name or four decimal numbers, and a port, like "192.0.2.10:1800"
