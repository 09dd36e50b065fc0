survey-gateway-is-telnet = das Gateway ist im Telnet-Modus, der jedes Telegramm mit einem Byte FFh verfälscht: auf Raw TCP stellen, oder beim Bus telnet = true eintragen und `scan` mit --telnet aufrufen
survey-second-master = ein zweiter Master ist auf der Leitung: { $bytes } ist weder von uns noch für uns. Ihn oder einen laufenden Stadera-Server stoppen; am Gateway nur einen Client zulassen
survey-adapter-is-slow = Antworten kommen erst nach { $delay } ms, ein { $model } braucht { $own_delay } ms; das bremst die Abfragen. Bei einem USB-Adapter den Latenz-Timer auf 1 ms stellen
survey-check-line = Baudrate, Datenformat, Protokoll, Abschluss und Abschirmung prüfen

survey-trade-undeclared = das Gerät ist im Eichbetrieb: `trade = true` eintragen
survey-silent-on-ring = andere Geräte senden am Ring, dieses aber nicht: Stromversorgung und Adresse prüfen
survey-answers-late = das Gerät antwortet, aber erst nach { $delay } ms: beim Bus timeout_ms = { $needed } eintragen
survey-unknown-model = das Gerät antwortet wie kein bekanntes Modell: Modell und Adresse prüfen
survey-model-refuses = falsches Modell: { $cause }
survey-silent-at-every-rate = keine Antwort bei allen Baudraten: Stromversorgung, Verdrahtung (A und B) und Adresse prüfen
survey-silent-modbus-tcp = keine Antwort: Stromversorgung, Adresse und ggf. die Baudrate des Gateways prüfen; ein transparentes Gateway braucht protocol = "modbus-rtu"
survey-silent-gateway = keine Antwort: Stromversorgung, Adresse, Protokoll und ggf. die Baudrate des Gateways prüfen

survey-fitful = das Gerät ist nur zeitweise lesbar: Verdrahtung, Abschluss und Abschirmung prüfen
survey-wrong-baud = falsche Baudrate: das Gerät antwortet mit { $baud } Baud; baud = { $baud } eintragen oder das Gerät auf { $own } stellen
survey-wrong-frame = falsches Datenformat: das Gerät antwortet mit { $frame }; frame = "{ $frame }" eintragen oder das Gerät auf { $own } stellen
survey-transparent-gateway = falsches Protokoll: { $endpoint } ist ein transparentes Gateway; { $cure }
survey-converting-gateway = falsches Protokoll: { $endpoint } verwendet Modbus TCP; { $cure }
survey-ring-on-line = falsches Protokoll: auf der Leitung ist ein Addiererring, nicht { $own }; { $cure }
survey-wrong-protocol = falsches Protokoll: { $cure } oder das Gerät auf { $own } stellen
survey-wrong-model = falsches Modell: das Gerät antwortet wie ein { $title }; model = "{ $model }" und protocol = "{ $protocol }" eintragen

survey-asking-for-counter = suche einen Zähler
survey-asking-for-lone-unit = suche ein Einzelgerät
survey-something-talks = auf der Leitung sendet etwas: { $cause }
survey-asking-address = frage Adresse { $address } ab ({ $found } gefunden)
survey-identifying-address = identifiziere Adresse { $address }

survey-replies-disagree = das Gerät antwortet, aber keine zwei Antworten stimmen überein

check-units-fail = mit dieser Konfiguration nicht lesbare Geräte: { $failures } von { $count }
check-note = {"  "}Hinweis: { $note }

scan-address-form = eine Adresse oder einen Bereich zwischen 1 und 247 angeben, etwa 1-32
scan-needs-line = --serial oder --tcp angeben
scan-nothing-answered = keine Antwort. Stromversorgung und Verdrahtung (A und B) prüfen, oder --frame 8E1, --baud 300 für ein neues W2X, --addresses 1-247 oder ein längeres --timeout-ms versuchen. Ein Gerät, das nur bei einer Wägung sendet, wird nur gefunden, wenn es zu Beginn der Suche wägt
scan-found = Gefunden: { $count }. Die Einheit des Gewichts wird nicht übertragen: `unit` ergänzen, wo sie nicht kg ist.

demo-cannot-make-folder = kann keinen Datenordner anlegen
demo-cannot-simulate-bus = kann die Geräte von Bus "{ $bus }" nicht simulieren

survey-listening = höre mit
survey-step-at-rate = { $baud } Baud: { $step }
survey-no-address = keine `address` (eigener Ethernet-Anschluss)
survey-wrong-address = falsche Adresse: das Gerät antwortet unter einer anderen; { $address } eintragen
survey-write-protocol = protocol = "{ $protocol }" eintragen
survey-write-protocol-and-address = protocol = "{ $protocol }" und { $address } eintragen

check-verdict = Die Konfiguration { $warnings ->
        [0] ist in Ordnung
        [one] ist verwendbar, mit { $warnings } Warnung
       *[other] ist verwendbar, mit { $warnings } Warnungen
    }: { $contents }.
check-contents = { $buses ->
        [one] { $buses } Bus
       *[other] { $buses } Busse
    }, { $instruments ->
        [one] { $instruments } Gerät
       *[other] { $instruments } Geräte
    }, { $adders } Addierer
check-serial-bus = Bus { $id }: { $endpoint }, { $baud } Baud, { $frame }, Timeout { $timeout } ms
check-network-bus = Bus { $id }: { $endpoint }, Timeout { $timeout } ms
check-addressed-unit = {"  "}{ $name }: { $model }, { $protocol }, Adresse { $address }
check-lone-unit = {"  "}{ $name }: { $model }, { $protocol }
check-probed-unit = { $settings }: { $outcome }
check-answers = antwortet, { $value }
check-answers-without-point = antwortet, { $value }; hat die Anzeige einen Dezimalpunkt, `decimals` ergänzen
check-answers-without-keypad = antwortet, { $value }; Wägungen an der Tastatur lassen sich nur über Modbus erfassen
check-untestable = die Leitung ist offen, und das Gerät sendet nur bei einer Wägung
check-failed = FEHLER, { $cause }

scan-advice-trade = { $model } an Adresse { $address } ist im Eichbetrieb.
scan-advice-needs-decimals = { $model } an Adresse { $address } liefert erst einen Wert, wenn Sie `decimals` ergänzen.
scan-advice-may-lack-point = { $model } an Adresse { $address } meldet { $value }: hat die Anzeige einen Dezimalpunkt, `decimals` ergänzen.
scan-later = Ergebnis einer späteren Suche am Bus "{ $bus }", zusätzlich zu den Geräten oben.
scan-later-at-rate = Ergebnis einer späteren Suche am Bus "{ $bus }" mit { $baud } Baud, zusätzlich zu den Geräten oben.
scan-slow-unit = das Gerät braucht { $delay } ms zum Antworten, und die anderen warten solange
scan-stranger = Adresse { $address } antwortet über { $protocol } wie kein bekanntes Modell. Ein Modbus-Gerät braucht ein [[profile]].
scan-unreadable = Adresse { $address } ist nicht lesbar: { $cause }
scan-now = aktuell: { $value }
scan-model-and-protocol = model = "{ $model }" mit protocol = "{ $protocol }"
scan-alike = Auf der Leitung nicht zu unterscheiden von { $settings }.
scan-remark-decimals = die Telegramme haben keinen Dezimalpunkt: 0 bei einer Anzeige wie 1234 angeben, 1 bei 123.4
scan-remark-point = nur wenn die Anzeige einen Dezimalpunkt hat, der in den Telegrammen fehlt
scan-remark-trade = laut seinen Daten ist das Gerät im Eichbetrieb
scan-remark-may-trade = falls das Gerät im Eichbetrieb ist, was seine Daten nicht immer zeigen
scan-remark-keypad = Wägungen an der Tastatur sind in diesem Protokoll nicht lesbar. Um sie zu erfassen, das Gerät auf Modbus stellen.
scan-remark-sends = die Telegramme geben nicht an, was sie enthalten: die Einstellung des Geräts eintragen

survey-asking-for-indicator = suche ein Wägeterminal
survey-answers-without-weight = etwas antwortet, aber nie mit einem Gewicht in bekanntem Format: { $cause }. Stillstand abwarten und erneut suchen, oder die Telegramme in einem [[format]] beschreiben
survey-silent-indicator = keine Antwort: Stromversorgung, Verdrahtung, `protocol` und `mode` prüfen; `stadera scan` probiert alle Protokolle

scan-example = Das Gerät sendet { $bytes }.
scan-found-with-units = Gefunden: { $count }. Das Gewicht im Kommentar der Konfiguration mit der Anzeige vergleichen.
scan-several-readings = { $count ->
        [one] Diese Bytes passen zu mehreren Formaten, von denen zurzeit nur dieses ein Gewicht ergibt:
       *[other] Diese Bytes lassen sich auf { $count } Arten lesen:
    }
scan-reading = { $value }, mit protocol = "{ $protocol }"
scan-readings-agree = Bei dieser Last stimmen sie überein und sind nicht zu unterscheiden, daher wird keine gewählt. Die Waage belasten und erneut suchen.
scan-which-weight = Was zeigt die Anzeige? Die Nummer von 1 bis { $count } eingeben, oder nur Enter, wenn nichts passt:
scan-undecided = Nichts gewählt. Die Anzeige ablesen und in der Konfiguration die #-Zeichen bei der Tabelle mit diesem Gewicht entfernen.
scan-choose-table = Nur die Anzeige verrät, was davon stimmt. Die #-Zeichen bei der Tabelle entfernen, deren Gewicht angezeigt wurde.
scan-frame-behind-gateway = Das Gerät sendet { $frame }, und das Gateway reicht das Paritätsbit durch: auch das Gateway auf { $frame } stellen.
