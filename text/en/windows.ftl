# `stadera service`
windows-service-elsewhere = `stadera service` is for Windows; on Linux, install the .deb or deploy/stadera.service, and run `systemctl enable --now stadera`
windows-service-installed = The service { $name } is installed. It runs { $file } at each boot, and logs to { $log }. Start it now with: net start "{ $name }"
windows-service-backup-rights = For its backups, the account Local Service needs the right to write in { $folder }.
windows-service-removed = The service { $name } is stopped and removed. The plant file and the data are kept.
windows-service-needs-admin = only an administrator may change services; open the terminal with "Run as administrator"
windows-service-needs-folder = { $file } is at the top of a drive, where the service would get the right to change every file; move it into a folder of its own
windows-service-exists = there is a service { $name } already; remove it with `stadera service uninstall`, or choose another with --name
windows-service-unknown = there is no service { $name }; give the --name with which it was installed
windows-service-being-removed = the service { $name } is still being removed; close the Services window, and try again
windows-service-still-running = the service { $name } has not stopped, so it was not removed; see its log, and try again
windows-service-refused = Windows refused to change the service { $name }: { $cause }
windows-service-cannot-grant = cannot give the account Local Service its rights to { $path }; keep it on an NTFS disk of this machine
windows-service-run-by-hand = only Windows runs this command; use `net start { $name }`, or `stadera serve` in a terminal
