## The office file

office-config-give-file = give the path of the office file, which has an [office] table
office-config-lacks-table = the file has no [{ $table }] table
office-config-add-tables = an office file needs [office] with `database_url`, and [mqtt] with `url`
office-config-form-url = a URL like { $example }, with signs such as / ? # @ in its password percent-encoded, and no parameters but { $parameters }
office-config-form-fingerprint = the 64 hex digits that `stadera verify` prints at the site, in quotes
office-config-site-twice = the site on line { $line } has the same `{ $key }`
office-config-one-each = give each site one table, with its own name and its own key's fingerprint
office-config-not-a-plant = this is a head office's file, not a plant's
office-config-give-plant = give a plant file, or run `stadera office` with this one
office-config-good =
    { $count ->
        [one] The office file is good, and names one site.
       *[other] The office file is good, and names { $count } sites.
    }

## The database and the broker

office-url-unusable = `database_url` cannot be read; check its host, its port and its parameters
office-cannot-connect = cannot connect to the database: { $cause }; check `database_url`, and that PostgreSQL is running
office-database-silent = the database does not answer; check that PostgreSQL is running and can be reached
office-cannot-migrate = cannot set up the database: { $cause }; give the office a database of its own, in which its user may create tables
office-database-failed = the database failed: { $cause }; try again shortly
office-subscription-refused = the broker refuses the subscription; let the office's user read this site's topics
office-record-unreadable = the office's copy of record { $seq } of { $site } has been changed in its database; restore that from a backup

## Findings

office-alarm-restored = The site was restored from a backup, and has lost its records from number { $seq } on. The office keeps the lost ones too.
office-alarm-fork = The site's key has signed two versions of its ledger, which differ at record { $seq }. It was rolled back or rewritten, or two servers share the key. The office keeps both.
office-alarm-wrong-key = A checkpoint was signed by another key than the pinned one, with the fingerprint { $fingerprint }. The pin is wrong, the site has a new ledger, or the message is forged.
office-alarm-key-changed = The pinned fingerprint has changed. The records of the former key are kept; to see them, add a site with the fingerprint { $fingerprint }.
office-alarm-forged = A message claims to be this site's record or checkpoint, and its key has not signed it. It is kept apart. Check who may publish to the site's topics.
office-alarm-damaged = The site reports that its own copy of record { $seq } is damaged. Verify its ledger.
office-problem-other-key = The site's latest checkpoint is signed by another key, with the fingerprint { $fingerprint }, so its new records are not counted. If the site has a new ledger, pin that fingerprint.
office-problem-astray = The site is writing another version of its ledger than the one that the office counts, so totals lack its newest weighings.
office-problem-link = The office cannot hear this site: { $cause }
office-problem-missing =
    { $count ->
        [one] Record { $first } is missing. The office asks the site for it; if it does not come, import the site's bundle.
       *[other] { $count } records are missing, the first being number { $first }. The office asks the site for them; if they do not come, import the site's bundle.
    }
office-problem-unsigned = Records have come that no signed checkpoint covers yet. They are not shown until one does.

## Requests

office-no-such-site = no site of the office's config is named { $name }
office-no-open-alarm = there is no such alarm, or it has been acknowledged already
office-not-astray = the office already counts the version that this site is writing
office-version-incomplete = the office lacks the first records in which that version differs; wait for the site to send them, or import its bundle
office-total-too-large = a total has more digits than can be added exactly; choose a shorter period or one site
office-alarm-acknowledged = Acknowledged alarm { $id } of { $site }
office-version-followed = Chose the version that { $site } is writing, in place of the one counted from record { $seq } on
office-bundle-needs-site = a bundle holds one site's records; name the site with `site`
office-bundle-wrong-version = `version` is the hash of a version's last record, in 64 hex digits
office-bundle-no-head = the office has no signed checkpoint for this version of { $site }, so it cannot make a bundle; wait until the site has been heard, or use the bundle that was imported
office-bundle-witnessed = A head office made this bundle, and a checkpoint that the site signed closes it. The site may have records before and after these.
office-bundle-unreadable = cannot read the bundle { $path }
office-bundle-foreign = the bundle's key has the fingerprint { $fingerprint }, which no [[site]] pins; nothing was taken in
office-bundle-imported = Took in records { $first } to { $last } of { $site }, of which the office lacked { $added }

## Pages

office-page-sites = Sites
office-page-sites-about = As of { $time }, with what is wrong first.
office-page-site = Site
office-page-state = State
office-page-online = Online
office-page-verified = Verified up to record
office-page-signed = Signed up to record
office-page-fingerprint = Pinned fingerprint
office-page-release = Release
office-page-finding = Finding
office-page-nothing-yet = No record has come yet.
office-page-no-sites = No sites.
office-page-no-sites-advice = Clear the search, or add each site's name and fingerprint to the office file.
office-page-not-shown = Further sites: { $count }. Search for one by its name.
office-page-unknown-sites = Unknown sites
office-page-unknown-sites-about = These publish to the broker, but the office file does not name them, so none of their records is kept. Anybody can claim a fingerprint: check it at the site before you pin it.
office-page-own-alarms = The site's own alarms
office-page-own-alarms-about =
    { $count ->
        [0] The site reports none.
       *[other] The site reports { $count }. These are not records, and no signature covers them.
    }
office-page-office-alarms = The office's alarms
office-page-past-alarms = Acknowledged
office-page-alarms-about = What the office has found in the sites' ledgers. Missing records and each site's own alarms are under <a>Sites</a>.
office-page-no-alarms = No open alarms.
office-page-no-alarms-advice = A rollback, a rewritten ledger or a forged message would appear here.
office-page-raised = Raised
office-page-times = Times
office-page-messages = Messages
office-page-acknowledgement = Acknowledged by
office-page-acknowledge = Acknowledge
office-page-acknowledged = The alarm is acknowledged. It stays on record.
office-page-download = Download bundle
office-page-versions = Other versions
office-page-versions-about = The site has signed these too. Searches find their records, and totals leave them out.
office-page-version = Up to record { $seq }, written { $time }.
office-page-other-version = Other version, not counted
office-page-follow = Count the site's version
office-page-follow-question = Totals will then rest on the version that the site is now writing. The one that is counted now is kept.
office-page-followed = The office now counts the version that the site is writing.
office-page-records-about = Newest first. The site's pinned key has vouched for each.
office-page-incomplete =
    { $count ->
        [one] Records of this site are missing or not counted, so what you see may be incomplete:
       *[other] Records of { $count } sites are missing or not counted, so what you see may be incomplete:
    }
office-page-tickets = Tickets
office-page-no-tickets = No ticket matches.
office-page-number = Number
office-page-vehicle = Vehicle
office-page-customer = Customer
office-page-product = Product
office-page-weights = Weights
office-page-ticket-state =
    { $state ->
        [open] Open
        [void] Void
       *[closed] Closed
    }
office-page-together = Together
office-page-by-site = By site
office-page-more-totals = There are more rows than are shown. Choose a site, or export them all.
office-page-log-about = What was done at the office, newest first. A site's own audit log is in its bundle.
office-page-who = Who
office-page-what = What
