storage-trends-not-kept = Trends are not being kept: { $cause }. Free some disk space, or delete history.db if it is damaged.
storage-trends-take = Trends take { $taken } MB of at most { $most } MB (history_mb). Past that, the oldest and finest go first.
storage-trends-unbounded = Trends already take { $taken } MB, more than the default bound of { $usual } MB, so they are dropped only by age. Set history_mb under [server] to bound them, and restart.
storage-trends-reached-default = Trends have reached the default bound of { $usual } MB, so the oldest and finest are dropped early. Set history_mb under [server], to { $usual } to accept that or higher to keep more, and restart.
storage-trends-not-shrunk = history.db could not be shrunk to history_mb: { $cause }. Free twice that much disk space and restart, or delete the file while the server is stopped.

storage-cannot-write = cannot write { $path }

storage-data-dir-not-writable = cannot write in { $folder }; check data_dir and its owner
storage-data-dir-in-use = another server is already using { $folder }; stop it first. Each server needs its own data_dir
storage-cannot-lock = cannot lock { $path }
storage-restore-unfinished = a restore is not finished; let it end, and try again

storage-cannot-migrate = cannot bring { $path } up to date
storage-cannot-read = cannot read { $path }
storage-newer-schema = { $path } was written by a newer version of Stadera (schema { $found }; this one knows { $known }); run that version
storage-path-not-utf8 = the path is not UTF-8
storage-cannot-copy-to = cannot copy { $from } to { $to }

storage-cannot-remove-draft = cannot remove { $folder }, which a restore left
storage-cannot-swap-files = cannot put the files of { $folder } in place; mend that, and the next start does it

storage-usage-not-written = { $file } cannot be written, so lifts, hoist life and totals wait in memory: { $cause }
storage-usage-unusable = { $file } cannot be used. Put it back from a backup, or move it away to count lifts, life and totals from zero

storage-usage-value = the { $kind ->
        [hoist] hoist
       *[counter] counter
    } { $id }
