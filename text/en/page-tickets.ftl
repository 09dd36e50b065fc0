## What the tickets' pages share

page-tickets-tickets = Tickets
page-tickets-stored-tares = Stored tares
page-tickets-totals = Totals
page-tickets-no-ticket = No ticket
page-tickets-views = Tickets and reports
page-tickets-vehicle = Vehicle
page-tickets-customer = Customer
page-tickets-product = Product
page-tickets-scale = Scale
page-tickets-weighed = Weighed
page-tickets-any = Any
page-tickets-not-given = Not given
page-tickets-no-alibi-id = No alibi ID
# The three states of a ticket.
page-tickets-open = Open
page-tickets-closed = Closed
page-tickets-void = Void

## The list

page-tickets-about = Newest first. PT marks a stored tare, and C a calculated weight.
page-tickets-find = Number, name or alibi ID
page-tickets-state = State
page-tickets-only-flagged = Only flagged
page-tickets-number = No.
page-tickets-last-pass = Last pass
page-tickets-flagged = Flagged
page-tickets-corrects = Corrects { $number }
page-tickets-none = No tickets yet
page-tickets-none-advice = An operator makes them at the gate, and a program through the API.
page-tickets-no-match = No ticket matches
page-tickets-no-match-advice = Try a longer period, or fewer filters.

## Stored tares

page-tickets-tares-about = The empty weights that tickets may use in place of a second pass.
page-tickets-valid-until = Valid until
page-tickets-expired = Expired
page-tickets-no-tares = No stored tares
page-tickets-no-tares-advice = An operator stores one by weighing the empty vehicle at the gate.

## Totals

page-tickets-totals-title = Ticket totals
page-tickets-totals-about = Closed tickets, by the time of their last pass.
page-tickets-by = Add up by
page-tickets-only-customer = Only this customer
page-tickets-only-product = Only this product
page-tickets-all = All
page-tickets-none-closed = No closed ticket matches
page-tickets-left-out = Not counted: { $open } open, { $voided } void.
page-tickets-gross-only-sum =
    { $count ->
        [one] { $sum } { $unit } on 1 ticket
       *[other] { $sum } { $unit } on { $count } tickets
    }
page-tickets-totals-damaged =
    { $count ->
        [one] These totals may be too low: 1 ticket rests on a damaged, missing or void record. See <a>Verify records</a>.
       *[other] These totals may be too low: { $count } tickets rest on damaged, missing or void records. See <a>Verify records</a>.
    }

## Loads with no ticket

page-tickets-loads-title = Loads with no ticket
page-tickets-loads-about = What crossed a weighbridge and got no ticket, or only one that is now void.
page-tickets-no-scale-watched = No scale is watched yet. One is watched from its first ticket on, or once the plant file gives it <code>ticket = true</code>.
# When the load left the scale.
page-tickets-left = Left
page-tickets-arrived = Arrived
page-tickets-not-seen = Not seen
page-tickets-weight-at-rest = Weight at rest
page-tickets-notes = Notes
page-tickets-did-not-stop = Did not stop; reached { $peak } { $unit }.
page-tickets-its-tare-is-void = Stored as a tare, whose weighing is void.
page-tickets-exceeds-weighing = Heavier than when it was weighed.
page-tickets-over-range = Overloaded the scale; its full weight is not known.
page-tickets-its-ticket-is-void = <a>Ticket { $number }</a> is void.
page-tickets-test-load = The test load of a <a>scale check</a>.
page-tickets-no-loads = No load without a ticket
page-tickets-no-loads-advice = Loads are seen only while the server has contact with the scale.

## One ticket

page-tickets-ticket = Ticket { $number }
page-tickets-reprint = Reprint
page-tickets-screen-copy = This is a copy of a screen, not a ticket.
page-tickets-paper-fits = The code on the paper belongs to this ticket. Check that its weights and names are those below.
page-tickets-paper-differs = The code on the paper does not belong to this ticket. The paper was altered, or it was printed before the records were restored from a backup.
page-tickets-damaged = A record of this ticket is damaged or gone, so nothing that it said is shown. Have an auditor verify the records.
page-tickets-voided-by = Voided by { $actor } on { $time }: { $reason }
page-tickets-replaced-by = <a>Ticket { $number }</a> takes its place.
page-tickets-weights = Weights
page-tickets-awaits-second-pass = The second pass will tell whether this is the gross weight or the tare.
page-tickets-details = Details
page-tickets-percent-for = { $percent } %: { $reason }
page-tickets-tare-valid-until = Tare valid until
page-tickets-replaces = Corrects
page-tickets-printed = Printed
page-tickets-times =
    { $count ->
        [0] Not yet
        [one] Once
       *[other] { $count } times
    }
page-tickets-record = Record
page-tickets-weighings = Weighings
page-tickets-not-for-trade = A weighing with no alibi ID was not stored by its scale, so this ticket is not for trade.
page-tickets-weighing = Weighing
page-tickets-weight = Weight
page-tickets-operator = Operator
page-tickets-stored-tare = Stored tare
page-tickets-second-pass = Second pass
page-tickets-correct-this = Correct this ticket
page-tickets-deduction-in = Deduction in
page-tickets-deduction-reason = Reason for the deduction
page-tickets-correction-reason = Reason for the correction
page-tickets-correct = Correct
page-tickets-correct-question = This ticket becomes void, and a new one with the same weighings takes its place.
page-tickets-corrected = Ticket { $old } is void, and ticket { $new } takes its place.
page-tickets-void-this = Void this ticket
page-tickets-void-reason = Reason for the void
page-tickets-void-it = Void
page-tickets-void-question = The ticket leaves the totals, and stays on record with your reason. This cannot be undone.
page-tickets-voided = Ticket { $number } is void.

## A weighing's page

page-tickets-used-by = This weighing belongs to <a>ticket { $number }</a>.
