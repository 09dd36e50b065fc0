# `stadera service`
windows-service-elsewhere = `stadera service` è per Windows; su Linux installare il .deb o deploy/stadera.service ed eseguire `systemctl enable --now stadera`
windows-service-installed = Il servizio { $name } è installato. Esegue { $file } a ogni avvio e scrive il log in { $log }. Per avviarlo ora: net start "{ $name }"
windows-service-backup-rights = Per i backup, l'account Servizio locale deve poter scrivere in { $folder }.
windows-service-removed = Il servizio { $name } è stato fermato e rimosso. Il file di impianto e i dati restano.
windows-service-needs-admin = solo un amministratore può modificare i servizi; aprire il terminale con "Esegui come amministratore"
windows-service-needs-folder = { $file } è nella radice di un'unità, dove il servizio potrebbe modificare ogni file; spostarlo in una cartella propria
windows-service-exists = esiste già un servizio { $name }; rimuoverlo con `stadera service uninstall`, o sceglierne un altro con --name
windows-service-unknown = non esiste un servizio { $name }; indicare il --name con cui è stato installato
windows-service-being-removed = la rimozione del servizio { $name } è ancora in corso; chiudere la finestra Servizi e riprovare
windows-service-still-running = il servizio { $name } non si è fermato, quindi non è stato rimosso; vedere il suo log e riprovare
windows-service-refused = Windows ha rifiutato di modificare il servizio { $name }: { $cause }
windows-service-cannot-grant = impossibile dare all'account Servizio locale i diritti su { $path }; usare un disco NTFS di questa macchina
windows-service-run-by-hand = solo Windows esegue questo comando; usare `net start { $name }`, oppure `stadera serve` in un terminale
