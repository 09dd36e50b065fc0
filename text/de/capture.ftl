capture-no-signature = die Zeile "{ $signature }" fehlt, also stammt die Datei nicht von `stadera record`, oder ihr Anfang fehlt
capture-other-version = der Mitschnitt hat die Version { $version }; mit einem neueren Stadera abspielen
capture-second-capture = in Zeile { $line } beginnt ein zweiter Mitschnitt; jeden in einer eigenen Datei ablegen
capture-at-line = Zeile { $line }: { $cause }
capture-not-an-entry = erwartet werden Zeit und Ereignis, etwa "0.250 rx 0D 0A" oder "9.000 end"; falls ein Mailprogramm die Zeilen umbrochen oder codiert hat, die Datei als Anhang senden
capture-not-a-time = "{ $word }" ist keine Zeit; die Sekunden seit Beginn angeben, etwa 0.250
capture-not-a-byte = "{ $word }" ist kein Byte; zwei Hex-Ziffern angeben, etwa 0D
capture-time-goes-back = die Zeit liegt vor der Zeit der vorigen Zeile; die Zeilen wieder ordnen
capture-is-empty = der Mitschnitt enthält keine Bytes; erneut aufzeichnen, während das Gerät sendet
capture-cannot-play = kann { $file } nicht abspielen: { $cause }
capture-cut-short = Warnung: { $file } hat keine Zeile `end` und ist vielleicht abgeschnitten; der vorhandene Teil wird abgespielt
capture-cannot-serve = kann nicht auf { $port } abspielen
capture-needs-port = --pty oder --tcp angeben
capture-answering = Mitschnitt von { $seconds } s, antwortet auf Anfragen, bereit auf { $port }
capture-streaming = Mitschnitt von { $seconds } s, sendet unaufgefordert, bereit auf { $port }

record-needs-line = --serial, --tcp oder --config mit --bus angeben
record-over-config = -o nennt die Anlagendatei selbst; eine andere Datei angeben
record-no-such-bus = die Anlagendatei hat keinen Bus "{ $bus }"; zur Wahl stehen { $buses }
record-cannot-write = kann { $file } nicht schreiben
record-started = { $line } wird in { $file } aufgezeichnet. Solange geht nichts ins Journal. Beenden mit Strg+C.
record-file-full = Die Datei hat { $most } MiB erreicht, die Höchstgröße eines Mitschnitts.
record-finished = { $file } enthält { $received } empfangene und { $sent } gesendete Bytes.
record-nothing-came = nichts empfangen; Verdrahtung und Ausgabemodus des Geräts prüfen. Ein Gerät, das abgefragt werden muss, braucht --config und --bus
record-nothing-answered = keine Antwort; `stadera check --probe` sucht die Ursache
record-note-origin = Aufgezeichnet am { $time } UTC
    von Stadera { $version }
record-note-serial = Leitung: { $line }, { $baud } Baud, { $frame }
record-note-network = Leitung: { $line }
record-note-unit = Gerät { $id }: { $model }, { $protocol }, Adresse { $address }
record-note-legend = Sekunden, dann rx (vom Gerät) oder tx (zum Gerät), dann Bytes in Hex.
    Zum Abspielen: stadera sim --capture FILE --pty /tmp/scale
