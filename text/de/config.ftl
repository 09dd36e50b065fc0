config-no-such-file = die Datei { $file } existiert nicht
config-give-pem-file = den Pfad einer PEM-Datei angeben

config-form-interval = eine ganze Zahl mit s, min, h oder d in Anführungszeichen, etwa "6h"; höchstens "366d"
config-form-time-of-day = eine Uhrzeit in Anführungszeichen, etwa "02:30"
config-backup-at-with-every = `at` bedeutet einmal täglich und passt daher nicht zu `every`
config-remove-one-of-two = eines von beiden entfernen
config-not-a-folder = { $path } ist kein Ordner
config-name-a-folder = einen vorhandenen oder neu anzulegenden Ordner angeben
config-backup-inside-data = die Sicherungen liegen in data_dir und gingen damit verloren
config-name-another-disk = einen Ordner auf einem anderen Datenträger angeben

config-write-frame = Datenbits (7, 8), Parität (N, E, O) und Stoppbits (1, 2) angeben, etwa 8N1
config-odd-baud-rate = { $baud } ist keine Standard-Baudrate
config-write-baud-rate = die Baudrate des Geräts angeben, etwa 9600 oder 115200
config-form-frame = Datenbits, Parität und Stoppbits, etwa "8N1"

config-table-added = { $table } hinzugefügt
config-table-removed = { $table } entfernt
config-table-changed = { $table } geändert
config-nothing-changed = keine Änderung
config-changes-and-more = { $named } und { $count } weitere

config-example-group = "M5", vom Typenschild des Hubwerks
config-hysteresis-too-large = mit `hysteresis` = { $hysteresis } würde die Warnung zum Grenzwert { $lowest } nie enden
config-write-small-hysteresis = eine kleine Last angeben, etwa 2 % des Grenzwerts
config-value-refused = `{ $key }` darf nicht { $value } sein
config-write-zero-or-remove = 0 oder mehr angeben oder die Zeile entfernen

config-gross-unknown = { $cause }, daher ist die Bruttolast unbekannt: { $cure }
config-adder-member-count = ein Addierer hat zwei bis vier Teilnehmer, nicht { $count }
config-list-two-to-four = die IDs von 2 bis 4 Geräten aufführen
config-member-twice = "{ $id }" ist zweimal Teilnehmer, die Last würde doppelt zählen
config-list-once = nur einmal aufführen
config-member-has-no-weight = "{ $id }" liefert kein Gewicht zum Addieren
config-list-only-scales = nur Lastbegrenzer und Waagen aufführen
config-member-is-occasional = "{ $id }" verwendet "{ $protocol }", das nur gelegentlich sendet
config-use-steady-protocol = das Gerät auf ein Protokoll mit Abfrage oder Dauersenden einstellen
config-member-sends-no-load = "{ $id }" sendet eine Summe oder einen Spitzenwert statt der eigenen aktuellen Last und kann daher kein Teilnehmer sein
config-use-own-load-protocol = das Gerät über ein Protokoll lesen, das seine eigene Last überträgt, etwa "slave" oder "adder"
config-members-differ-in-unit = die Teilnehmer haben verschiedene Einheiten: "{ $first }" hat { $first_unit }, "{ $id }" hat { $unit }
config-use-one-unit = alle Teilnehmer in einer Einheit justieren und jedem dieselbe `unit` geben
config-ring-differs-in-decimals = "{ $other }" und "{ $id }" haben verschiedene `decimals`, ein Ring addiert aber nur die Ziffern
config-use-same-decimals = alle Lastbegrenzer des Rings auf dieselben Nachkommastellen einstellen und diese bei jedem eintragen
config-member-has-no-gross = "{ $id }" liefert keine Bruttolast, daher hat der Addierer keine Gesamtlast: { $cause }
config-member-of-two = "{ $id }" ist auch Teilnehmer von "{ $adder }", daher erfassen beide seine Last und seine Überlasten
config-list-in-one-adder = nur in einem Addierer aufführen, sofern nicht beide Summen gewünscht sind
config-ring-unit-not-member = "{ $id }" hängt am Ring von "{ $adder }", ist aber kein Teilnehmer, daher gibt es keine Gesamtlast
config-list-whole-ring = alle Geräte des Rings aufführen
config-hoist-has-no-gross = "{ $id }" liefert keine Bruttolast, daher sind Grenzwert, Hübe und Nutzungsdauer unbekannt: { $cause }

config-endpoint-used-by-alias = Bus "{ $bus }" verwendet { $endpoint } bereits unter anderem Namen
config-use-one-bus = die Geräte einem gemeinsamen Bus zuordnen
config-use-or-remove-table = bei einem Gerät { $kind } = "{ $id }" eintragen oder dieses [[{ $kind }]] entfernen
config-table-unused = kein Gerät verwendet { $kind } "{ $id }"
config-key-has-no-effect = `{ $key }` hat hier keine Wirkung: { $why }
config-remove-line = die Zeile entfernen
config-unit-tells-decimals = das Gerät meldet seine Nachkommastellen selbst
config-unit-tells-range = das Gerät meldet seinen Bereich selbst
config-value-has-no-address = der gesendete Wert enthält keine Adresse
config-unit-sends-unasked = das Gerät sendet unaufgefordert im eigenen Takt
config-peak-never-weighed = ein Spitzenwert wird nie als Wägung erfasst
config-own-port-has-no-line = hinter dem eigenen Ethernet-Anschluss eines Geräts liegt keine serielle Leitung
config-bus-only-listens = der Server hört auf diesem Bus nur mit
config-bus-awaits-no-reply = von keinem Gerät an diesem Bus wird eine Antwort angefordert
config-tcp-has-no-echo = eine Modbus-TCP-Gegenstelle sendet kein Echo
config-frame-sets-no-gateway = es stellt kein Gateway ein und bestimmt nur zusammen mit `baud` das Zeitverhalten der Leitung
config-model-lacks-rate = "{ $id }" ist ein { $model } und unterstützt { $baud } Baud nicht
config-write-units-rate = die am Gerät eingestellte Baudrate angeben: { $rates }
config-form-standard-rate = ein Standardwert, etwa 9600 oder 115200

config-endpoint-used = Bus "{ $bus }" verwendet { $endpoint } bereits
config-two-talkers = zwei Sender auf einer Leitung: "{ $id }" ({ $protocol }) kann den Bus "{ $bus }" nicht mit "{ $first }" ({ $first_protocol }) teilen
config-separate-talkers = einem Gerät einen eigenen Bus geben oder beide auf ein Protokoll mit Adresse und Abfrage einstellen
config-duplicate-address = doppelte Adresse { $address }: "{ $holder }" hat sie am Bus "{ $bus }" ebenfalls
config-use-own-addresses = jedem Gerät einer Leitung eine eigene `address` geben, hier und am Gerät
config-polls-overload-line = die Abfragen am Bus "{ $bus }" brauchen { $percent } % dessen, was { $baud } Baud übertragen können
config-slow-polls-down = `poll_ms` bei den Geräten auf mindestens { $milliseconds } erhöhen, 0 für das höchstmögliche Tempo angeben oder `baud` erhöhen
config-timeout-too-short = ein { $model } kann { $milliseconds } ms zum Antworten brauchen, und so lange wartet Bus "{ $bus }" nicht
config-write-longer-timeout = mindestens { $milliseconds } angeben oder die Zeile entfernen

config-give-plant-file = bei --config eine Anlagendatei in UTF-8 angeben; eine Vorlage steht in docs/configuration.md
config-cannot-read-file = kann die Datei nicht lesen: { $cause }
config-write-toml = Schlüssel = Wert schreiben, einen pro Zeile und jeden Schlüssel nur einmal; Text steht in geraden Anführungszeichen, ein Windows-Pfad in 'einfachen', und Dezimalzahlen haben einen Punkt
config-quote-windows-path = in doppelten Anführungszeichen beginnt ein Backslash eine Escape-Sequenz; einen Windows-Pfad daher in einfache setzen, etwa 'C:\Stadera\data'
config-not-toml = das ist kein gültiges TOML: { $cause }
config-data-on-network = data_dir liegt auf einem Netzwerk-Dateisystem ({ $file_system }), wo die Datenbanken beschädigt werden können
config-keep-data-local = data_dir auf einen lokalen Datenträger legen und die Sicherungen ins Netzwerk schreiben
config-too-many-instruments = es sind mehr als { $most } Geräte
config-use-two-servers = auf zwei Server verteilen
config-adder-id-taken = ein Gerät hat ebenfalls die ID "{ $id }"
config-rename-one = eines von beiden umbenennen
config-form-server-address = IP-Adresse und Port in Anführungszeichen, etwa "127.0.0.1:8080"
config-form-language = "en", "it" oder "de"
config-form-zone = der Name einer Zeitzone in Anführungszeichen, etwa "Europe/Rome" oder "UTC"

config-form-broker = mqtt://HOST:PORT oder für TLS mqtts://, in Anführungszeichen, etwa { $example }
config-keep-password-elsewhere = das Passwort in einer Datei ablegen und diese in `password_file` angeben, oder { $variable } setzen
config-url-has-credentials = `url` darf keine Zugangsdaten enthalten
config-give-username = `username` angeben; { $password_cure }
config-file-has-password = die Anlagendatei darf kein Passwort enthalten
config-key-needs-tls = `{ $key }` hat ohne TLS keine Wirkung
config-use-mqtts = die URL mit mqtts:// beginnen
config-key-names-no-file = `{ $key }` nennt keine Datei
config-give-path = den Pfad angeben, absolut oder relativ zum Ordner dieser Datei

config-no-such-id = kein { $kind } hat die ID "{ $id }"
config-duplicate-id = die ID "{ $id }" steht schon in Zeile { $line }
config-use-own-ids = jedem eine eigene ID geben

config-shifts-refused = `shifts` muss aus bis zu { $most } verschiedenen Uhrzeiten bestehen
config-write-shifts = den Beginn jeder Schicht angeben, etwa ["06:00", "14:00", "22:00"]

config-file-too-large = die Datei ist zu groß: schon bis hier enthält sie mehr, als { $most } Geräte brauchen
config-check-plant-file = prüfen, ob --config die Anlagendatei nennt, oder die Anlage auf zwei Server verteilen

config-top-level = die oberste Ebene
config-key-missing = { $table } hat kein `{ $key }`
config-add-key = eine Zeile ergänzen, etwa { $key } = { $example }
config-write-form = erwartet: { $form }
config-value-is-table = eine Tabelle
config-form-text = 1 bis { $most } Zeichen in einer Zeile, in Anführungszeichen
config-form-id = bis zu { $most } Zeichen aus A-Z, a-z, 0-9, '-', '_' und '.', in Anführungszeichen, etwa "silo-1"
config-form-texts = eine Liste von Texten in Anführungszeichen, etwa ["a", "b"]
config-form-flag = true oder false, ohne Anführungszeichen
config-form-integer = eine ganze Zahl von { $least } bis { $most }, ohne Anführungszeichen
config-form-decimal = eine einfache Zahl mit Dezimalpunkt, etwa 1250.5
config-number-ambiguous = `{ $key }` = { $number } ist mehrdeutig und wird als { $read } gelesen
config-write-plain-number = { $digits } schreiben, wenn der Punkt Tausender trennt, sonst { $number }0
config-form-date = ein Datum in Anführungszeichen, etwa "2026-03-31"
config-year-ambiguous = `{ $key }` ist mit so kurzer Jahreszahl mehrdeutig und wird als { $date } gelesen
config-write-full-year = das Jahr zuerst und vierstellig schreiben, etwa "2026-03-31"
config-write-positive = eine Zahl über 0 angeben oder die Zeile entfernen
config-form-likely-choice = "{ $name }", falls das gemeint ist; zur Wahl stehen { $choices }
config-form-choice = einer der Werte { $choices }
config-form-table = eine Überschrift in einfachen eckigen Klammern: [{ $key }]
config-this-table = dieses [[{ $key }]]
config-form-tables = eine Überschrift in doppelten eckigen Klammern: [[{ $key }]]
config-suggest-id = ist "{ $id }" gemeint?
config-add-table = ein [[{ $kind }]] mit id = "{ $id }" ergänzen
config-suggest-key = ist `{ $key }` gemeint?
config-remove-unknown-key = entfernen; hier gibt es die Schlüssel { $keys }
config-unknown-key = { $table } enthält den unbekannten Schlüssel `{ $key }`

config-text-too-large = sie ist größer als { $most } MiB
config-text-mixed-encodings = Zeile { $line } ist anders codiert als der Rest; die Datei als UTF-8 speichern

config-low-not-below-high = `low` ({ $low }) liegt nicht unter `high` ({ $high })
config-swap-levels = die beiden tauschen oder korrigieren
config-negative-deadband = `deadband` darf nicht { $deadband } sein
config-write-zero-or-more = 0 oder mehr angeben
config-key-has-no-level = für `{ $key }` fehlt eine Alarmgrenze
config-add-level = `high` oder `low` ergänzen oder den Schlüssel entfernen

config-mistake-count = die Konfiguration hat { $count } Fehler
config-mistake =
    { $place }: { $cause }
    {"    "}Abhilfe: { $cure }
config-warning =
    { $place }: Warnung: { $cause }
    {"    "}Abhilfe: { $cure }
config-secret-refused = `{ $key }` darf diesen Wert nicht haben
config-form-endpoint = ein Hostname oder vier Dezimalzahlen und ein Port, etwa "192.0.2.10:1800"

config-bus-needs-one-of-two = Bus "{ $id }" braucht entweder `serial` oder `tcp`
config-bus-needs-one-of-four = Bus "{ $id }" braucht genau eines von `serial`, `tcp`, `udp` und `listen`
config-write-one-way = entweder serial = "/dev/ttyUSB0" oder tcp = "192.0.2.10:1800" eintragen; oder stattdessen `udp`, oder `listen` mit `peer` für ein Gateway, das sich selbst verbindet
config-form-listen = die IP-Adresse dieses Rechners oder 0.0.0.0 für alle und ein Port, in Anführungszeichen, etwa "0.0.0.0:4001"
config-form-peer = die IP-Adresse des Gateways ohne Port, in Anführungszeichen, etwa "192.0.2.10"
config-example-peer = "192.0.2.10", die Adresse des Gateways, damit keine andere Gegenstelle dafür gehalten wird
config-peer-needs-listen = `peer` gilt nur mit `listen`, für ein Gateway, das sich selbst über TCP verbindet
config-peer-is-ipv6 = `peer` ist eine IPv6-Adresse und kann die IPv4-Adresse in `listen` nicht erreichen
config-listen-on-ipv6 = in `listen` eine IPv6-Adresse angeben, etwa "[::]:4001"
config-telnet-needs-tcp = `telnet` braucht eine TCP-Verbindung, und dieser Bus hat keine
config-rs485-needs-serial = `rs485` stellt eine serielle Schnittstelle dieses Rechners ein, und dieser Bus hat keine
config-set-rs485-on-gateway = die Zeile entfernen und RS485 am Gateway selbst wählen
config-port-serves-pages = unter { $pages } laufen die Webseiten, daher kann sich dort kein Gateway verbinden
config-port-taken = Bus "{ $bus }" wartet bereits an { $address } auf Verbindungen
config-use-own-port = diesem Bus einen eigenen Port geben
config-share-listen = für beide dasselbe `listen` eintragen oder diesem Bus einen eigenen Port geben
config-udp-never-asks = am Bus "{ $bus }" wird kein Gerät abgefragt, daher erfährt das Gateway nie, wohin es seine Datagramme senden soll
config-udp-channels = am Bus "{ $bus }" könnte ein wiederholtes Datagramm als Antwort eines anderen Kanals derselben Adresse gelten
config-number-datagrams = `tcp` verwenden, oder das Gateway auf Modbus-Umsetzung stellen und protocol = "modbus-tcp" eintragen
config-add-udp-listen = listen = "0.0.0.0:4001" ergänzen und das Gateway an diesen Port dieses Rechners senden lassen

config-way-rs485 = { $path } im RS485-Modus
config-way-udp = { $peer } über UDP
config-way-udp-heard-at = { $peer } über UDP, Empfang an { $local }
config-way-dial-in = { $address }, eingehend von { $peer }
config-way-telnet = { $way }, im Telnet-Modus
