demo-week-is-simulated = Questa è la demo. La prima settimana di record è inventata, e tutto il seguito proviene da strumenti simulati
demo-cannot-write-week = impossibile scrivere la settimana di storico della demo
demo-folder-not-empty = { $folder } non è vuota, e uno storico simulato si scrive solo in una cartella nuova
demo-weighings-not-stored = lo strumento simulato "{ $instrument }" non ha memorizzato le pesate dell'ultima settimana
