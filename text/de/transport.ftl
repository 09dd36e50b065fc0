transport-cannot-open = kann { $path } nicht öffnen: { $cause }; { $cure }
transport-check-adapter = prüfen, ob der Adapter eingesteckt ist und der Pfad stimmt
transport-no-com-ports = prüfen, ob der Adapter eingesteckt und sein Treiber installiert ist; dieser Rechner hat derzeit keinen COM-Port
transport-choose-com-port = prüfen, ob der Adapter eingesteckt ist und wie er im Geräte-Manager heißt; dieser Rechner hat { $ports }
transport-join-group = diesen Benutzer in die Gruppe der Schnittstelle aufnehmen, oft dialout
transport-check-port = prüfen, ob es eine serielle Schnittstelle ist und kein anderes Programm sie geöffnet hat
transport-latency-timer = der Latenz-Timer des Adapters hält jede Antwort bis zu { $held_ms } ms zurück, was die Abfragen bremst, und { $timer } lässt sich nicht schreiben: { $cause }; die udev-Regel ACTION=="add", SUBSYSTEM=="usb-serial", ATTR{"{"}latency_timer{"}"}="{ $wanted_ms }" anlegen und den Adapter neu einstecken
transport-no-rs485 = der Treiber von { $path } hat keinen RS485-Modus ({ $cause }), daher läuft die Schnittstelle ohne; `rs485` entfernen, wenn der Adapter die Senderichtung selbst umschaltet wie USB-Adapter, sonst eine Schnittstelle verwenden, deren Treiber diesen Modus hat

transport-cannot-connect = keine Verbindung zu { $address }: { $cause }; { $cure }
transport-check-port-number = die Portnummer prüfen, und ob ein anderer Master die einzige Verbindung belegt
transport-check-name = den Hostnamen und den Nameserver dieses Rechners prüfen oder die IP-Adresse angeben
transport-check-network = Adresse und Netzwerk prüfen, und ob das Gerät eingeschaltet ist
transport-name-has-no-address = zu dem Namen gibt es keine Adresse
transport-name-server-silent = der Nameserver hat noch nicht geantwortet
transport-silent-over-telnet = { $usual }; ist das Gateway nicht im Telnet-Modus, `telnet` entfernen

transport-cannot-listen = kann { $address } nicht öffnen: { $cause }; eine Adresse dieses Rechners oder 0.0.0.0 und einen freien Port über 1023 angeben
transport-nobody-dialled = { $peer } hat sich nicht mit { $address } verbunden; das Gateway als TCP-Client mit der Adresse dieses Rechners und Port { $port } als Ziel einstellen und diesen Port in der Firewall öffnen
transport-stranger-dialled = { $peer } hat sich nicht verbunden, aber { $stranger } hat es versucht und wurde abgewiesen; ist das das Gateway, peer = "{ $stranger }" eintragen
transport-call-lost = die Verbindung von { $peer } brach beim Annehmen ab: { $cause }; das Gateway muss sich neu verbinden
transport-two-callers = von { $peer } verbinden sich zwei Gateways oder eines mit zwei seriellen Schnittstellen, daher liest dieser Bus vielleicht das falsche; jedem einen eigenen Port in `listen` geben

transport-udp-unreachable = kann nicht über UDP an { $address } senden: { $cause }; Hostnamen oder Adresse und das Netzwerk prüfen
transport-udp-refused = an { $address } empfängt nichts über UDP: die Portnummer prüfen, und ob das Gateway auf UDP statt TCP gestellt ist
transport-silent-over-udp = { $usual }; über UDP bleibt die Antwort auch bei falschem Host, Port oder falscher Firewall-Regel aus, und angenommen werden nur Datagramme genau von Adresse und Port in `udp`
