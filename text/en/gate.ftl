## The config

gate-config-form-url = the address under which a phone reaches these pages, like "https://scales.example", in at most { $most } characters
gate-config-form-lines = a list of up to { $lines } lines in quotes, each of at most { $most } characters
gate-config-form-printer = the printer's host name or IP address, with a port unless that is 9100, like "192.0.2.40:9100"
gate-config-address-is-bus = this address is that of the bus `{ $bus }`
gate-config-use-own-address = write the printer's own address
gate-config-printers-overlap = the printer `{ $printer }` already prints for some of the same scales
gate-config-name-scales = give each printer its own scales, as in `instruments = ["bridge"]`

## The gate page

gate-title = Gate
gate-field =
    { $field ->
        [vehicle] Vehicle
        [customer] Customer
        [product] Product
        [code] Code
       *[note] Note
    }
gate-no-scale = No scale can make tickets.
gate-no-scale-advice = Add a scale that sends its weight all the time to the plant file.
gate-no-such-scale = there is no weighbridge with the ID `{ $id }`
gate-ready = Ready to weigh
gate-form = Weigh a vehicle
gate-deduction = Deduction
gate-deduction-example = 150, or 2%
gate-reason = Reason for the deduction
gate-known-nothing-yet = Type any part of a plate, or # and a ticket's number, and press Enter.
gate-known-new = <strong>A new vehicle.</strong> Check the plate.
gate-known-listed = This vehicle is on the list, and has no ticket yet.
gate-known-last = Its last ticket was number { $number }, on { $time }.
gate-known-open = On site with ticket { $number }. First pass: <strong>{ $weight } { $unit }</strong>, on { $time }.
gate-known-tare = Stored tare: <strong>{ $weight } { $unit }</strong>, weighed on { $time } and valid until { $end }.
gate-known-tare-expired = Its stored tare expired on { $end }. Store it again, or weigh two passes.
gate-step-find = Find
gate-step-first-pass = Weigh first pass
gate-step-second-pass = Weigh second pass
gate-step-with-tare = Weigh with stored tare
gate-step-single = Weigh gross only
gate-step-store-tare = Store tare
gate-clear = Clear
gate-key-clear = Esc
gate-key-scale = F2: next scale
gate-key-deduction = F4
gate-key-print = F8
gate-done =
    { $state ->
        [open] Ticket { $number } is open
        [void] Ticket { $number } is void
       *[closed] Ticket { $number } is closed
    }
gate-print-in-browser = Print from the browser
gate-reprint = Reprint
gate-on-site = On site
gate-on-site-hint = on site
gate-nobody-on-site = No vehicle is waiting for its second pass.
gate-first-pass = First pass
gate-waiting = For
gate-latest = Latest tickets
gate-no-tickets = No ticket has been closed yet.
gate-show-scale = Scales on this page
gate-all-scales = All
gate-show = Show
gate-no-answer = The server did not answer, or you are no longer signed in. Press the same button again: it cannot make a second ticket. If that fails too, reload the page.
gate-vehicle-changed = The vehicle has changed, so nothing was weighed. Check the customer and the product, and weigh again.
gate-ticket-not-open = ticket { $number } is not open; type the vehicle's plate to begin a new one
gate-form-used = this form has been weighed already; look for its ticket on this page before you weigh again
gate-choose-scale = choose the scale that the vehicle stands on
gate-deduction-unclear = the deduction is not clear: { $why }
gate-tare-stored = The tare of { $vehicle } is stored: { $weight } { $unit }.
gate-sent = Ticket { $number } was sent to the printer { $printer }.
gate-sent-reprint = Reprint { $copy } of ticket { $number } was sent to the printer { $printer }.
gate-sent-already = Ticket { $number } had been sent to the printer already, and was not sent again.

## The receipt printer

printer-none = no `[[printer]]` serves the scale of ticket { $number }; add one to the plant file, or print from the browser
printer-not-ready = ticket { $number } was not printed, because the printer { $printer } is not ready: { $why }
printer-outcome-unknown = ticket { $number } may not have come out of the printer { $printer } whole, and its next print will be marked as a reprint: { $why }
printer-unreachable = it does not answer at { $address } ({ $cause }); switch it on and check its cable, or print from the browser
printer-busy = it is still busy with other tickets; try again
printer-cover-open = its cover is open; close it
printer-out-of-paper = it is out of paper; put in a new roll
printer-error = it reports a fault, such as a jammed cutter; clear that, and switch it off and on
printer-broke-off = the connection broke off ({ $cause })

## The printed ticket

slip-title = Weighing ticket { $number }
slip-void = VOID
slip-reprint = REPRINT { $copy }
slip-copy = COPY
slip-first-pass-only = FIRST PASS ONLY
slip-simulated = SIMULATED
slip-first-pass = First pass
slip-second-pass = Second pass
slip-weighing = Weighing
slip-stored-tare = Stored tare
slip-alibi-id = Alibi ID { $id }
slip-no-alibi-id = No alibi ID
slip-origin = { $scale }, by { $actor }
slip-voided = Voided on { $time } by { $actor }: { $reason }
slip-replaced-by = Replaced by ticket { $number }
slip-replaces = Replaces ticket { $number }
slip-deduction = Deduction: { $reason }
slip-deduction-share = Deduction of { $percent } %: { $reason }
slip-not-for-trade = Not for trade: a weighing has no alibi ID
slip-legend = { $sign } = { $meaning }
slip-operator = Operator
slip-driver = Driver
slip-qr-code = QR code that leads to this ticket's record
slip-record = Record { $seq }, hash { $hash }
slip-printed = Printed on { $time }
slip-on-record = This print is on record. The next one will be marked as a reprint.
slip-paper = Paper
slip-paper-size =
    { $paper ->
        [a4] A4
        [a5] A5
       *[roll] 80 mm
    }
slip-back = Back

## The lists

list-section = Lists
list-title =
    { $list ->
        [vehicle] Vehicles
        [customer] Customers
       *[product] Products
    }
list-about = The gate page completes these names and codes as the operator types.
list-search-for = Name or code
list-search = Search
list-csv-semicolons = CSV, semicolons
list-none = Nothing was found.
list-none-advice = A supervisor can add entries here, or import them from a spreadsheet.
list-count =
    { $count ->
        [one] 1 entry
       *[other] { $count } entries
    }
list-tare-expired = Expired
list-previous = Previous
list-next = Next
list-add = Add an entry
list-change = Change { $name }
list-save = Save
list-remove = Remove
list-saved = { $name } is saved.
list-removed = { $name } is removed. Its tickets stay as they are.
list-import-title = Import from a spreadsheet
list-import-about = Save it as CSV, of up to { $most } kB, with headings as in this table. If a row is wrong, nothing changes.
list-import-replace = Remove the entries that the file lacks
list-import-file = CSV file
list-import = Import
list-imported = Entries in the file: { $entries }. Added: { $added }. Changed: { $changed }. Removed: { $removed }.
list-read-without-heading = No heading was found, so the first row is an entry too.
list-read-below-heading = Row { $row } was taken as the heading, and all above it was skipped.
list-read-without-columns = These columns were left out: { $columns }.
list-read-as-windows-1252 = The file is not Unicode, and was read as Windows-1252; if names look wrong, save it as CSV UTF-8.
list-not-imported = nothing was imported: { $why }
list-in-row = row { $row }: { $why }
list-file-is-empty = the file has no entries
list-file-is-workbook = this is a workbook; save it from the spreadsheet as CSV
list-file-is-not-csv = this is not a CSV file; save the list from a spreadsheet as CSV UTF-8
list-heading-needed =
    { $list ->
        [vehicle] row { $row } has no heading for the plates, and the columns are not clear without one; put a row on top with Vehicle, and any of Code, Customer, Product and Note
        [customer] row { $row } has no heading for the customers, and the columns are not clear without one; put a row on top with Customer, and any of Code and Note
       *[product] row { $row } has no heading for the products, and the columns are not clear without one; put a row on top with Product, and any of Code and Note
    }
list-quote-not-closed = row { $row }: a quotation mark is never closed; close it or remove it
list-too-many-cells = it has { $cells } cells, and the heading has { $columns }; put a name that holds the separator in quotation marks, or give each column a heading
list-name-repeated = { $name } is in row { $first } too, with other details; keep one of the two
list-code-repeated = the code { $code } is in row { $first } too; give each entry its own
list-name-missing = the name is missing; fill it in
list-field-is-one-line =
    { $field ->
        [name] the name must be one line of at most { $most } characters
        [code] the code must be one line of at most { $most } characters
        [customer] the customer must be one line of at most { $most } characters
        [product] the product must be one line of at most { $most } characters
       *[note] the note must be one line of at most { $most } characters
    }
list-only-vehicles-have-defaults = only a vehicle has a customer and a product; leave them out
list-too-long = a list holds at most { $most } entries; remove those that are no longer used
list-code-taken = { $one } and { $other } would both have the code { $code }; give each its own
list-name-taken = { $name } is on the list already; change that entry instead
list-no-such-entry = { $name } is not on the list
list-file-unusable = { $file } cannot be used: { $cause }; restore it from a backup, or move it away and restart to begin with empty lists
list-not-written = { $file } cannot be written, so nothing was changed: { $cause }
list-record-added = { $list }: { $name } added
list-record-changed = { $list }: { $name } changed
list-record-removed = { $list }: { $name } removed
list-record-several = { $list }: { $added } added, { $changed } changed, { $removed } removed
list-record-failed = The last change of a list did not take effect: { $why }
