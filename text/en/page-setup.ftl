## templates/setup/parts.html

page-setup-title = Setup of { $instrument }
page-setup-model-over-protocol = { $model } over { $protocol }
page-setup-setup = Setup
page-setup-back-to-the-instrument = Back to the instrument
page-setup-parameters = Parameters
page-setup-calibration = Calibration
page-setup-backup = Backup

## templates/setup/parameters.html

page-parameters-title = Parameters of { $instrument }
page-parameters-unreadable = The parameters could not be read.
page-parameters-write-and-save = Write and save
page-parameters-not-changed-from-here = Not changed from here
page-parameters-metrological = metrological

## templates/setup/calibration.html

page-calibration-title = Calibration of { $instrument }
page-calibration-at-keypad-advice = Its protocol has no commands for it.
page-calibration-at-keypad = This instrument is calibrated at its keypad.
page-calibration-step-zero = 1 Zero
page-calibration-step-span = 2 Span
page-calibration-step-points = or several points
page-calibration-step-check = 3 Check
page-calibration-cells-first = Set the cells' capacity, their sensitivity and the division under <a>Parameters</a> first: changing the cells' data later undoes this calibration.
page-calibration-zero-advice = <strong>Empty the scale</strong>, leaving on it only what always stays there, and let it settle.
page-calibration-zero-question = Take the present load as the empty scale, and save that?
page-calibration-span-advice = <strong>Put a known weight on the scale</strong>, the nearer its capacity the better, and let it settle. Type what it really weighs, in { $unit }.
page-calibration-span-question = Make the present load read as this weight, and save that? It replaces any earlier points.
page-calibration-points-advice = For a scale that is right at both ends and wrong between them. <strong>Put the lightest test weight on</strong>, let it settle, and add it as a point. Go on with ever heavier ones, then end.
page-calibration-point-question = Make the present load read as this weight?
page-calibration-end-question = Keep the points taken so far?
page-calibration-check-advice = <strong>Take the weights off</strong> and see the gross weight return to zero. Then try a weight that you have not used.
page-calibration-if-right = If both are right, <a>back up the settings</a>.
page-calibration-if-wrong = If not, look for anything that touches the scale, and <a>start again</a>.
page-calibration-other-question = Send this to the instrument? It may change its outputs or its readings.
page-calibration-no-value = No value: { $reason }.
page-calibration-steps = Steps
page-calibration-calibration-with-test-weights = Calibration with test weights
page-calibration-other-commands = Other commands
page-calibration-value-now = Value now
page-calibration-gross-weight-now = Gross weight now
page-calibration-stable = Stable
page-calibration-moving = Moving
page-calibration-capacity = Capacity
page-calibration-division = Division

## templates/setup/backup.html

page-restore-title = Backup of { $instrument }
page-restore-impossible = There is nothing to back up from here.
page-restore-taken-from = Taken from { $instrument } on <time>{ $time }</time>
page-restore-question = Write the file's values to the instrument and save them? Check it with a test weight afterwards.
page-restore-same-advice = The instrument holds every value in the file.
page-restore-same = They are the same.
page-restore-back-up-about = Reads the instrument's parameters into a file that can set up a replacement.
page-restore-compare-about = Shows where a file and the instrument differ. Nothing changes until you then choose to restore.
page-restore-no-passwords = The file holds no passwords.
page-restore-beyond-reach = The file holds no passwords, nor the settings that no register reaches. Those are in: { $groups }.
page-restore-restore = Restore
page-restore-differences = Differences
page-restore-the-file-against-the-unit = The file against the instrument
page-restore-parameter = Parameter
page-restore-in-the-file = In the file
page-restore-in-the-unit = In the instrument
page-restore-a-restore = A restore
page-restore-none = none
page-restore-writes-it = writes it
page-restore-leaves-it = leaves it
page-restore-back-up = Back up
page-restore-download-the-settings = Download the settings
page-restore-compare-and-restore = Compare and restore
page-restore-backup-file = Backup file
page-restore-compare = Compare

## web/setup/parameters.rs

page-parameters-sealed-question = Write the changed values to { $name } and save them? They bear on every later reading, and a new data sheet replaces a calibration with test weights.
page-parameters-question = Write the changed values to { $name } and save them?
page-parameters-nothing-edited = Nothing was edited.
page-parameters-not-saved = Not saved
page-parameters-range = { $least } to { $most } { $unit }
page-parameters-ipv4 = an IPv4 address
