## The one-file page that checks a bundle with no server. Its script fills the arguments, so none may choose a plural.

verifier-title = Bundle verifier
verifier-about = Checks a signed bundle of weighing records on this computer. It needs no network, and sends nothing anywhere.
verifier-needs-javascript = This page needs JavaScript. Allow it, or run <code>stadera verify --bundle FILE</code>.
verifier-choose-bundle = Bundle (choose the file, or drop it on this page)
verifier-held-fingerprint = The key fingerprint that you noted down at the site
verifier-checking = Checking the records
verifier-the-bundle = The bundle
verifier-file = File
verifier-weighings = Weighings
verifier-voids = Voided weighings
verifier-gaps = Gap records
verifier-last-record-written = Last record written
verifier-last-hash = Last hash
verifier-checked-at = Checked at
verifier-from-the-start = The first record
verifier-to-the-export = The time of the export

## The verdicts, each with its explanation.

verifier-whole = Intact, and signed by the key that you hold
verifier-same-key = No record was changed, removed, added or moved since the site signed this bundle.
verifier-whole-unknown-key = Intact, but the key has not been compared
verifier-compare-fingerprint = The records fit their signature, but anyone can sign a bundle. Enter the fingerprint that you hold.
verifier-other-key = Signed by another key
verifier-other-key-reason = The fingerprint below is not the one that you entered. The bundle is from another server, or was rewritten and signed again.
verifier-no-fingerprint = What you entered is not a fingerprint
verifier-no-fingerprint-reason = A fingerprint has 64 characters, from 0 to 9 and a to f. Spaces, colons and dashes between them do no harm.
verifier-not-checked = Not checked
verifier-unreadable = The browser could not read the file. Copy it to this computer, and choose it again. ({ $cause })
verifier-not-whole = Changed or incomplete: do not rely on this file

## The search.

verifier-find-a-weighing = Find a weighing
verifier-gross = Gross
verifier-tare = Tare
verifier-net = Net
verifier-void = Voided
verifier-voided = Yes, by { $actor } in record { $seq }: { $entry }
verifier-not-voided = Weighing not voided in this bundle
verifier-no-id = An alibi ID is a whole number. Type its digits only.
verifier-not-found = No weighing in this bundle has the alibi ID { $id }.
verifier-in-gap = The server never saw the alibi ID { $id } of { $instrument }: record { $seq } notes it as missing.

## Where the verifier is offered.

verifier-download = Download the verifier
verifier-offer = With nothing to install, the verifier does the same in a browser. It is one file, and works offline.
verifier-saved = To check the bundle in a browser, open { $file }
verifier-not-saved = The bundle is intact, but its verifier could not be saved as { $file }: { $cause }
