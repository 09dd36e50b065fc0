## templates/backups.html

page-backups-about = Each holds the records with their secret key, and the users, hoist life, trends and alarms.
page-backups-newest = the newest { $count }
page-backups-how-to-restore = To go back to one, stop the server and run <code>stadera restore --config FILE FOLDER/NAME</code>.
page-backups-how-to-schedule = Add <code>[backup]</code> with <code>folder = "/mnt/backups"</code> to the plant file, and reload it on the <a>Buses</a> page. The server then takes one a day, and keeps seven.
page-backups-backups-in-the-folder = Backups in the folder
page-backups-backups = Backups
page-backups-back-up-now = Back up now
page-backups-schedule = Schedule
page-backups-folder = Folder
page-backups-taken = Taken
page-backups-kept = Kept
page-backups-next = Next
page-backups-running = Running
page-backups-in-the-folder = In the folder
page-backups-none-yet = None yet.
page-backups-check = Check
page-backups-records = Records
page-backups-size = Size
page-backups-name = Name
page-backups-faulty = Faulty
page-backups-verified = Verified
page-backups-no-backups-are-scheduled = No backups are scheduled

## web/backups.rs

page-backups-daily = daily at { $time }
page-backups-every = every { $interval }
page-backups-asked-for = A backup has been asked for. It is listed here once it is verified.
