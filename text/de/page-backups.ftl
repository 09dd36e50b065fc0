## templates/backups.html

page-backups-about = Jede enthält die Datensätze mit ihrem geheimen Schlüssel sowie Benutzer, Nutzungsdauer der Hubwerke, Trends und Alarme.
page-backups-newest = { $count ->
        [one] die neueste
       *[other] die neuesten { $count }
    }
page-backups-how-to-restore = Zum Wiederherstellen den Server stoppen und <code>stadera restore --config FILE FOLDER/NAME</code> ausführen.
page-backups-how-to-schedule = <code>[backup]</code> mit <code>folder = "/mnt/backups"</code> in die Anlagendatei eintragen und sie auf der Seite <a>Busse</a> neu laden. Der Server sichert dann täglich und behält sieben Sicherungen.
page-backups-backups-in-the-folder = Sicherungen im Ordner
page-backups-backups = Sicherungen
page-backups-back-up-now = Jetzt sichern
page-backups-schedule = Zeitplan
page-backups-folder = Ordner
page-backups-taken = Erstellt
page-backups-kept = Aufbewahrt
page-backups-next = Nächste
page-backups-running = Läuft
page-backups-in-the-folder = Im Ordner
page-backups-none-yet = Noch keine.
page-backups-check = Prüfung
page-backups-records = Datensätze
page-backups-size = Größe
page-backups-name = Name
page-backups-faulty = Fehlerhaft
page-backups-verified = Geprüft
page-backups-no-backups-are-scheduled = Keine Sicherungen geplant

## web/backups.rs

page-backups-daily = täglich um { $time }
page-backups-every = alle { $interval }
page-backups-asked-for = Eine Sicherung ist angefordert. Sie erscheint hier, sobald sie geprüft ist.
