demo-week-is-simulated = Dies ist die Demo. Die Datensätze der ersten Woche sind erfunden, und alle weiteren stammen von simulierten Geräten
demo-cannot-write-week = kann die erste Woche der Demo nicht schreiben
demo-folder-not-empty = { $folder } ist nicht leer, und eine simulierte Vorgeschichte wird nur in einen neuen Ordner geschrieben
demo-weighings-not-stored = das simulierte Gerät "{ $instrument }" hat seine Wägungen der letzten Woche nicht gespeichert
