## templates/backups.html

page-backups-about = Ciascuno contiene i record con la loro chiave segreta, gli utenti, la vita dei paranchi, gli andamenti e gli allarmi.
page-backups-newest = { $count ->
        [one] il più recente
       *[other] i { $count } più recenti
    }
page-backups-how-to-restore = Per ripristinarne uno, fermare il server ed eseguire <code>stadera restore --config FILE FOLDER/NAME</code>.
page-backups-how-to-schedule = Aggiungere <code>[backup]</code> con <code>folder = "/mnt/backups"</code> al file di impianto e ricaricarlo dalla pagina <a>Bus</a>. Il server ne farà uno al giorno e ne conserverà sette.
page-backups-backups-in-the-folder = Backup nella cartella
page-backups-backups = Backup
page-backups-back-up-now = Esegui backup ora
page-backups-schedule = Pianificazione
page-backups-folder = Cartella
page-backups-taken = Esecuzione
page-backups-kept = Conservati
page-backups-next = Prossimo
page-backups-running = In corso
page-backups-in-the-folder = Nella cartella
page-backups-none-yet = Ancora nessuno.
page-backups-check = Verifica
page-backups-records = Record
page-backups-size = Dimensione
page-backups-name = Nome
page-backups-faulty = Difettoso
page-backups-verified = Verificato
page-backups-no-backups-are-scheduled = Nessun backup pianificato

## web/backups.rs

page-backups-daily = ogni giorno alle { $time }
page-backups-every = ogni { $interval }
page-backups-asked-for = Backup richiesto. Comparirà qui una volta verificato.
