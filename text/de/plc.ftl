## config/modbus_server.rs

plc-form-listen = Adresse und Port in Anführungszeichen, etwa { $example }
plc-form-allow = eine Liste von Adressen oder Netzen, etwa ["192.0.2.7", "198.51.100.0/24"]
plc-unit-without-server = `plc_unit` hat keine Wirkung, da die Datei kein [modbus_server] enthält
plc-add-server = [modbus_server] mit listen = { $example } ergänzen oder den Schlüssel entfernen
plc-server-without-units = der Modbus-Server hat keine Werte bereitzustellen
plc-add-unit = bei einem Gerät oder Addierer `plc_unit = 1` ergänzen
plc-unit-may-change = eine SPS erfährt die Einheit nicht, und an diesem Wägeterminal lässt sie sich per Tastatur umstellen
plc-give-unit = die Einheit angeben, die die SPS erwartet, etwa `unit = "kg"`, damit jede andere eine Störung ist
plc-unit-taken = plc_unit { $number } wird schon in Zeile { $line } verwendet
plc-use-own-numbers = jedem Gerät und Addierer eine eigene Nummer geben

## uplink/modbus

alarm-kind-modbus-server = Modbus-Server läuft nicht
plc-port-forbidden = dieses Programm darf { $address } nicht öffnen; einen Port über 1023 wählen oder ihm CAP_NET_BIND_SERVICE geben
plc-port-in-use = ein anderes Programm belegt { $address }; es beenden oder einen anderen Port wählen
plc-cannot-listen = kann { $address } nicht öffnen: { $cause }; `listen` in [modbus_server] prüfen
plc-address-not-allowed = diese Adresse steht nicht in `allow` des Modbus-Servers
plc-too-many-clients = der Modbus-Server hat die Höchstzahl an Verbindungen ({ $most }) erreicht; `max_connections` erhöhen
plc-too-fast = mehr als { $most } Anfragen pro Sekunde; seltener lesen oder `max_requests_per_s` erhöhen
plc-no-such-unit = nichts hat plc_unit = { $number }; eine Gerätenummer aus der Anlagendatei abfragen
plc-outside-registers = der Lesezugriff auf { $quantity } Register ab Adresse { $first } liegt nicht innerhalb der Adressen 0 bis { $last }
plc-read-only = Funktion { $function } wird nicht unterstützt; der Modbus-Server ist nur lesbar, mit Funktion 3 oder 4

## templates/plc.html

page-section-modbus-server = Modbus-Server
page-plc-title = Modbus-Server
page-plc-about = Hier kann eine SPS Gewichte über Modbus TCP lesen. Ändern kann sie nichts.
page-plc-clients = Clients
page-plc-listening = Erreichbar unter <code>{ $address }</code>.
page-plc-no-clients = Kein Client ist verbunden.
page-plc-address = Adresse
page-plc-connected = Verbunden seit
page-plc-requests = Anfragen
page-plc-refused = Abgelehnt
page-plc-last-refusal = Letzte Ablehnung
page-plc-units = Was eine SPS jetzt liest
page-plc-unit = Gerätenummer
page-plc-gross = Brutto
page-plc-net = Netto
page-plc-registers = Register 0 bis 7, in Hex
page-plc-layout = Alle acht mit einer Anfrage lesen: Zustand, Nachkommastellen, Brutto (zwei), Netto (zwei), Flags, Zähler. Einen Wert nur verwenden, wenn der Zustand 0 und der Wert nicht 8000 0000 ist.
page-plc-off = Der Modbus-Server ist aus
page-plc-how-to-turn-on = In der Anlagendatei <code>[modbus_server]</code> mit <code>listen = "0.0.0.0:502"</code> ergänzen, und bei einem Gerät <code>plc_unit = 1</code>.
