## templates/plant_file/overview.html

page-section-plant = Anlage einrichten
page-plant-title = Anlage einrichten
page-plant-about = Änderungen werden in <code>{ $file }</code> geschrieben und im Audit-Log protokolliert. Die Kommentare der Datei bleiben erhalten.
page-plant-reload = Datei neu laden
page-plant-warning = Zeile { $line }: { $cause }. Abhilfe: { $cure }.
page-plant-instruments = Geräte
page-plant-no-instruments = Noch keine. Eine Leitung absuchen oder ein Gerät von Hand hinzufügen.
page-plant-buses = Busse
page-plant-no-buses = Ein Bus ist eine serielle Leitung oder eine Netzwerkverbindung. Die Suche legt den nötigen Bus selbst an.
page-plant-leads-to = Führt zu
page-plant-adders = Addierer
page-plant-no-adders = Ein Addierer summiert die Lasten von zwei bis vier Hubwerken oder Waagen und überwacht ihre Grenzwerte.
page-plant-add-instrument = Gerät hinzufügen
page-plant-add-bus = Bus hinzufügen
page-plant-add-adder = Addierer hinzufügen
page-plant-start-here = Ein Administrator kann sie <a>im Browser suchen und hinzufügen</a>.

## templates/plant_file/table.html

page-plant-change-instrument = Gerät { $id }
page-plant-change-bus = Bus { $id }
page-plant-change-adder = Addierer { $id }
page-plant-back = Zurück zu „Anlage einrichten“
page-plant-needs-bus = Ein Gerät braucht einen Bus. Zuerst <a>einen Bus hinzufügen</a>.
page-plant-model-and-protocol = Modell und Protokoll
page-plant-show-settings = Einstellungen anzeigen
page-plant-other-fields = Noch ist nichts gespeichert. Die Einstellungen für dieses Modell und Protokoll prüfen und dann speichern.
page-plant-not-set = Nicht gesetzt
page-plant-id = ID
page-plant-id-hint = Der dauerhafte Name in Adressen und Datensätzen. Bleibt das Feld leer, wird eine ID vergeben.
page-plant-alarm-levels = Alarmgrenzen
page-plant-checks = Kontrollen mit Prüfgewichten
page-plant-hoist = Hubwerk
page-plant-more-settings = Weitere Einstellungen
page-plant-save = Speichern
page-plant-save-hint = Gilt sofort. Ein Bus, dessen Einstellungen oder Geräte sich ändern, wird neu gestartet.
page-plant-remove = Entfernen
page-plant-remove-question = { $id } aus der Anlage entfernen? Die Datensätze bleiben erhalten.
page-plant-remove-instrument-question = { $id } aus der Anlage entfernen? Die Datensätze bleiben erhalten. Ist es das letzte Gerät an seinem Bus, wird auch der Bus entfernt.

## Scanning

page-scan-find-instruments = Geräte suchen
page-scan-about = Die Suche liest nur. Sie ermittelt Baudrate, Protokoll, Adresse und Modell jedes Geräts an einer Leitung.
page-scan-is-running = <a>Eine Suche an { $line }</a> läuft.
page-scan-last = Siehe <a>die letzte Suche an { $line }</a>.
page-scan-ports-found = { $count ->
    [0] Der Serverrechner meldet keine serielle Schnittstelle. Den Adapter einstecken und diese Seite erneut öffnen.
   *[other] Eine Schnittstelle des Servers wählen.
}
page-scan-port-in-use = { $port } (belegt als Bus { $bus })
page-scan-other-port = Andere serielle Schnittstelle
page-scan-other-port-hint = Der Pfad einer Schnittstelle, die nicht in der Liste steht.
page-scan-or-address = Oder eine Netzwerkadresse
page-scan-address-hint = Eines Geräts oder Gateways, etwa 192.0.2.10:1800.
page-scan-another-line = { $line } ist eine eigene Leitung
page-scan-baud-hint = Ohne Angabe werden alle von 1200 bis 115200 versucht.
page-scan-frame-hint = Ohne Angabe werden 8N1 und die bei Wägeterminals üblichen Formate versucht.
page-scan-timeout-hint = Je Antwort; ohne Angabe 50 an einer seriellen Schnittstelle und 150 im Netzwerk.
page-scan-addresses = Adressen
page-scan-addresses-hint = Ohne Angabe 1-32.
page-scan-start = Suchen
page-scan-title = Suche an { $line }
page-scan-searching = Suche läuft
page-scan-stop = Suche abbrechen
page-scan-found = Gefunden: { $count }
page-scan-compare = Jeden Wert mit der Anzeige des Geräts vergleichen, das Gerät benennen und hinzufügen.
page-scan-ended = Die Suche ist beendet
page-scan-nothing-found = Nichts gefunden
page-scan-line-settings = Die Leitung läuft mit { $baud } Baud, { $frame }.
page-scan-several-readings = Dieselben Bytes lassen sich als verschiedene Gewichte lesen. Die Waage belasten und den Wert ankreuzen, den sie anzeigt.
page-scan-find = { $model } mit { $protocol }
page-scan-find-at-address = { $model } mit { $protocol }, Adresse { $address }
page-scan-no-reading = Derzeit kein Messwert
page-scan-needs-decimals = Nachkommastellen fehlen
page-scan-check-decimals = Das Gerät sendet keinen Dezimalpunkt. Hat seine Anzeige einen, die Nachkommastellen wählen.
page-scan-shows-trade = Das Gerät meldet Eichbetrieb.
page-scan-alike = Die Suche kann es nicht von { $settings } unterscheiden. Falls Sie ein solches Gerät haben, die Angabe nach dem Hinzufügen ändern.
page-scan-added-as = Hinzugefügt als { $id }
page-scan-add = Angekreuzte Geräte hinzufügen
