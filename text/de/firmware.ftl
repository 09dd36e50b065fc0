## Files

firmware-cannot-read = kann { $file } nicht lesen
firmware-cannot-write = kann { $file } nicht schreiben
firmware-file-too-large = { $file } ist größer als { $most } MiB und damit keine Firmware; den Dateinamen prüfen
firmware-file-empty = { $file } ist leer; neu erstellen oder kopieren
firmware-output-is-input = { $file } ist eine Eingabedatei dieses Befehls; bei --output einen anderen Namen angeben

## Keys

firmware-no-randomness = das System liefert keine Zufallszahlen für einen Schlüssel: { $cause }
firmware-key-exists = { $file } existiert, und ein Schlüssel wird nie überschrieben; bei --output einen anderen Namen angeben
firmware-key-made =
    Der geheime Schlüssel liegt in { $secret }. Eine Kopie sicher aufbewahren: Ohne ihn braucht jedes Gerät einen neuen Bootloader, per Kabel geflasht.
    Der öffentliche Teil, für `stadera firmware loader`, liegt in { $public }.
firmware-not-a-key = { $file } ist kein Firmware-Schlüssel oder ist beschädigt; eine mit `stadera firmware key` erzeugte Datei angeben
firmware-key-is-public = { $file } ist ein öffentlicher Schlüssel und kann nicht signieren; den geheimen angeben, ohne .pub im Namen
firmware-key-is-secret = { $file } ist ein geheimer Schlüssel; den öffentlichen Teil angeben, dessen Name auf .pub endet

## The loader, and signing

firmware-not-a-loader = { $file } ist nicht der Bootloader; die ELF-Datei `loader` aus dem Build der Platine angeben
firmware-loader-made = { $file } ist der Bootloader für ein { $model }. An Adresse 0 flashen und nur seine eigenen Seiten löschen: Wird der ganze Chip gelöscht, gehen Justierung und Datensätze des Geräts verloren.
firmware-already-signed = { $file } ist bereits ein signiertes Image; mit `stadera firmware update` senden oder das zugrunde liegende Programm signieren
firmware-needs-model = { $file } ist keine ELF-Datei und nennt daher kein Modell; die ELF-Datei angeben oder --model ergänzen
firmware-bad-elf = { $file } ist abgeschnitten oder kein Programm für die Platine; die ELF-Datei eines Modells aus dem Build der Platine angeben
firmware-not-for-loader = { $file } ist kein Programm, das der Bootloader starten kann; die ELF-Datei eines Modells aus dieser Version angeben
firmware-labelled-otherwise = { $file } ist das Programm für { $model }, nicht für { $given }; die richtige Datei angeben oder --model weglassen
firmware-too-long = { $file } enthält { $bytes } Bytes Programm, ein Gerät hat Platz für { $most }; das Programm verkleinern
firmware-too-long-packed = { $file } hat gepackt { $bytes } Bytes, ein Gerät kann beim nächsten Update aber nur { $most } aufbewahren; das Programm verkleinern
firmware-signed = { $file } ist das Image { $checksum } für { $model }: { $bytes } Bytes, gepackt { $packed }.

## An update

firmware-status = { $model }: { $state }; Updates: { $updates }, zurückgenommen: { $rollbacks }
firmware-state-loader = der Bootloader wartet auf ein Image
firmware-state-trial = Image { $checksum } läuft zur Probe
firmware-state-sealed = Image { $checksum } läuft, gegen Updates versiegelt
firmware-state-running = Image { $checksum } läuft
firmware-step-checking = Das Gerät ist außer Betrieb. Es prüft die Signatur und sichert sein Programm.
firmware-step-sent = { $done } von { $all } Bytes gesendet.
firmware-step-starting = Das Gerät startet das neue Image, das sich selbst bestätigen muss.
firmware-progress = sende { $bar } { $done } von { $all }, noch { $time }

firmware-line-failed = die Leitung { $line } ist ausgefallen, und ein Gerät mitten im Update kehrt zum alten Programm zurück; den Adapter prüfen und den Befehl wiederholen
firmware-line-closed = die Gegenstelle hat die Verbindung geschlossen
firmware-no-answer = kein Gerät antwortet unter Adresse { $address } an { $line } mit { $baud } Baud { $frame }; --address, --baud und --frame prüfen, und ob der Server gestoppt ist. Ein Gerät mit Hersteller-Firmware antwortet nie, und bei älterer Firmware ohne Bootloader muss dieser erst per Kabel geflasht werden
firmware-fell-silent = das Gerät antwortet nicht mehr und kehrt von selbst zum alten Programm zurück; Stromversorgung und Leitung prüfen und den Befehl wiederholen
firmware-interrupted = das Gerät ist während des Updates neu gestartet und hat sein altes Programm behalten; die Stromversorgung prüfen und den Befehl wiederholen
firmware-silent-after-start = das Gerät antwortet nicht, seit es das neue Image starten sollte; die Stromversorgung prüfen, und ob --address, --baud und --frame seinen Einstellungen entsprechen, dann mit `stadera firmware status` abfragen
firmware-rolled-back = das neue Image hat sich nicht bestätigt, daher ist das Gerät zum alten Programm zurückgekehrt; war es kein Stromausfall, läuft das Image nicht oder kann die Geräteeinstellungen nicht lesen, dann ein passendes besorgen

firmware-refused-unsigned = das Gerät lehnt { $file } ab, da es kein signiertes Image ist; mit `stadera firmware sign` eines erzeugen
firmware-refused-signature = das Gerät lehnt { $file } ab: mit einem anderen Schlüssel signiert, oder der Header ist beschädigt; das Programm neu mit dem Schlüssel signieren, dessen öffentlicher Teil im Bootloader des Geräts steht
firmware-refused-other-model = das Gerät lehnt { $file } ab, da es für { $other } bestimmt ist; ein Image für { $model } senden oder --address prüfen
firmware-refused-size = das Gerät lehnt { $file } ab, da das Programm nicht in den Speicherbereich passt; eines signieren, das für den Bootloader dieses Geräts erstellt wurde
firmware-refused-damaged = das Gerät lehnt { $file } als beschädigt oder abgeschnitten ab und behält sein altes Programm; das Image neu kopieren oder signieren
firmware-refused-sealed = das Gerät ist versiegelt und lehnt Updates ab; das Siegel öffnen lassen, die Justierbrücke setzen und das Gerät aus- und einschalten
firmware-refused-limiter-locked = der Lastbegrenzer ist gegen Updates gesperrt, da dabei seine Relais abfallen; die Last absetzen und ihn mit geschlossener Update-Brücke einschalten, beim micro:bit mit gedrückter Taste A
firmware-refused-no-loader = das Gerät hat keinen Bootloader; mit `stadera firmware loader` einen erzeugen und per Kabel flashen
firmware-refused-on-trial = das letzte Update des Geräts läuft noch zur Probe; { $seconds } Sekunden warten und den Befehl wiederholen
firmware-refused-no-room = das Gerät hat keinen Platz, um sein jetziges Programm während eines Updates aufzubewahren; das neue per Kabel flashen
firmware-refused-flash = der Flash-Speicher des Geräts ist gestört; aus- und einschalten und erneut versuchen, bei erneutem Fehler das Gerät tauschen
