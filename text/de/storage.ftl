storage-trends-not-kept = Trends werden nicht gespeichert: { $cause }. Speicherplatz freigeben oder history.db löschen, falls sie beschädigt ist.
storage-trends-take = Die Trends belegen { $taken } MB von höchstens { $most } MB (history_mb). Darüber entfallen zuerst die ältesten und feinsten.
storage-trends-unbounded = Die Trends belegen schon { $taken } MB, mehr als die Standardgrenze von { $usual } MB, und entfallen daher nur nach Alter. Zum Begrenzen history_mb unter [server] setzen und neu starten.
storage-trends-reached-default = Die Trends haben die Standardgrenze von { $usual } MB erreicht, daher entfallen die ältesten und feinsten vorzeitig. history_mb unter [server] setzen, auf { $usual }, um das anzunehmen, oder höher, um mehr zu behalten, und neu starten.
storage-trends-not-shrunk = history.db ließ sich nicht auf history_mb verkleinern: { $cause }. Doppelt so viel Speicherplatz freigeben und neu starten, oder die Datei bei gestopptem Server löschen.

storage-cannot-write = kann { $path } nicht schreiben

storage-data-dir-not-writable = kann nicht in { $folder } schreiben; data_dir und dessen Besitzer prüfen
storage-data-dir-in-use = ein anderer Server verwendet { $folder } bereits; diesen zuerst stoppen. Jeder Server braucht ein eigenes data_dir
storage-cannot-lock = kann { $path } nicht sperren
storage-restore-unfinished = eine Wiederherstellung ist nicht abgeschlossen; ihr Ende abwarten und erneut versuchen

storage-cannot-migrate = kann { $path } nicht aktualisieren
storage-cannot-read = kann { $path } nicht lesen
storage-newer-schema = { $path } wurde von einer neueren Version von Stadera geschrieben (Schema { $found }; diese kennt { $known }); die neuere Version verwenden
storage-path-not-utf8 = der Pfad ist kein UTF-8
storage-cannot-copy-to = kann { $from } nicht nach { $to } kopieren

storage-cannot-remove-draft = kann { $folder }, den Rest einer Wiederherstellung, nicht entfernen
storage-cannot-swap-files = kann die Dateien aus { $folder } nicht an ihren Platz verschieben; die Ursache beheben, dann holt der nächste Start es nach

storage-usage-not-written = { $file } lässt sich nicht schreiben, daher bleiben Hübe, Nutzungsdauer und Summen vorerst im Arbeitsspeicher: { $cause }
storage-usage-unusable = { $file } ist nicht verwendbar. Aus einer Sicherung zurückholen oder verschieben, um Hübe, Nutzungsdauer und Summen ab null zu zählen

storage-usage-value = { $kind ->
        [hoist] das Hubwerk
       *[counter] der Zähler
    } { $id }
