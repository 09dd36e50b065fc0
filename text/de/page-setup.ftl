## templates/setup/parts.html

page-setup-title = Einrichtung von { $instrument }
page-setup-model-over-protocol = { $model } über { $protocol }
page-setup-setup = Einrichtung
page-setup-back-to-the-instrument = Zurück zum Gerät
page-setup-parameters = Parameter
page-setup-calibration = Justierung
page-setup-backup = Sicherung

## templates/setup/parameters.html

page-parameters-title = Parameter von { $instrument }
page-parameters-unreadable = Die Parameter ließen sich nicht lesen.
page-parameters-write-and-save = Schreiben und speichern
page-parameters-not-changed-from-here = Von hier nicht änderbar
page-parameters-metrological = messtechnisch relevant

## templates/setup/calibration.html

page-calibration-title = Justierung von { $instrument }
page-calibration-at-keypad-advice = Sein Protokoll hat dafür keine Befehle.
page-calibration-at-keypad = Dieses Gerät wird an seiner Tastatur justiert.
page-calibration-step-zero = 1 Nullpunkt
page-calibration-step-span = 2 Endwert
page-calibration-step-points = oder mehrere Punkte
page-calibration-step-check = 3 Kontrolle
page-calibration-cells-first = Zuerst Nennlast und Kennwert der Wägezellen sowie den Ziffernschritt unter <a>Parameter</a> einstellen: Eine spätere Änderung der Zellendaten hebt diese Justierung auf.
page-calibration-zero-advice = <strong>Die Waage entlasten</strong>, nur die ständige Vorlast darauf lassen und Stillstand abwarten.
page-calibration-zero-question = Die aktuelle Last als leere Waage übernehmen und speichern?
page-calibration-span-advice = <strong>Ein bekanntes Gewicht auflegen</strong>, möglichst nahe der Höchstlast, und Stillstand abwarten. Das tatsächliche Gewicht in { $unit } eingeben.
page-calibration-span-question = Die aktuelle Last auf dieses Gewicht justieren und speichern? Frühere Punkte werden ersetzt.
page-calibration-points-advice = Für eine Waage, die an beiden Enden stimmt und dazwischen abweicht. <strong>Das leichteste Prüfgewicht auflegen</strong>, Stillstand abwarten und als Punkt hinzufügen. Mit immer schwereren fortfahren, dann beenden.
page-calibration-point-question = Die aktuelle Last auf dieses Gewicht justieren?
page-calibration-end-question = Die bisher erfassten Punkte übernehmen?
page-calibration-check-advice = <strong>Die Gewichte abnehmen</strong> und prüfen, ob Brutto auf null zurückgeht. Dann ein noch nicht verwendetes Gewicht auflegen.
page-calibration-if-right = Stimmt beides, <a>die Einstellungen sichern</a>.
page-calibration-if-wrong = Wenn nicht, prüfen, ob etwas die Waage berührt, und <a>neu beginnen</a>.
page-calibration-other-question = Diesen Befehl an das Gerät senden? Er kann Ausgänge oder Messwerte ändern.
page-calibration-no-value = Kein Wert: { $reason }.
page-calibration-steps = Schritte
page-calibration-calibration-with-test-weights = Justierung mit Prüfgewichten
page-calibration-other-commands = Weitere Befehle
page-calibration-value-now = Aktueller Wert
page-calibration-gross-weight-now = Aktuelles Bruttogewicht
page-calibration-stable = Stillstand
page-calibration-moving = In Bewegung
page-calibration-capacity = Höchstlast
page-calibration-division = Ziffernschritt

## templates/setup/backup.html

page-restore-title = Sicherung von { $instrument }
page-restore-impossible = Von hier aus lässt sich nichts sichern.
page-restore-taken-from = Gesichert von { $instrument } am <time>{ $time }</time>
page-restore-question = Die Werte der Datei ins Gerät schreiben und speichern? Danach mit einem Prüfgewicht kontrollieren.
page-restore-same-advice = Das Gerät enthält alle Werte der Datei.
page-restore-same = Keine Unterschiede.
page-restore-back-up-about = Liest die Parameter des Geräts in eine Datei, mit der sich ein Ersatzgerät einrichten lässt.
page-restore-compare-about = Zeigt, wo Datei und Gerät voneinander abweichen. Geändert wird erst, wenn Sie danach „Wiederherstellen“ wählen.
page-restore-no-passwords = Die Datei enthält keine Passwörter.
page-restore-beyond-reach = Die Datei enthält weder Passwörter noch die Einstellungen, die über kein Register erreichbar sind. Diese stehen unter: { $groups }.
page-restore-restore = Wiederherstellen
page-restore-differences = Unterschiede
page-restore-the-file-against-the-unit = Datei und Gerät im Vergleich
page-restore-parameter = Parameter
page-restore-in-the-file = In der Datei
page-restore-in-the-unit = Im Gerät
page-restore-a-restore = Beim Wiederherstellen
page-restore-none = kein Wert
page-restore-writes-it = wird geschrieben
page-restore-leaves-it = bleibt
page-restore-back-up = Sichern
page-restore-download-the-settings = Einstellungen herunterladen
page-restore-compare-and-restore = Vergleichen und wiederherstellen
page-restore-backup-file = Sicherungsdatei
page-restore-compare = Vergleichen

## web/setup/parameters.rs

page-parameters-sealed-question = Die geänderten Werte in { $name } schreiben und speichern? Sie wirken auf jeden weiteren Messwert, und neue Datenblattwerte ersetzen eine Justierung mit Prüfgewichten.
page-parameters-question = Die geänderten Werte in { $name } schreiben und speichern?
page-parameters-nothing-edited = Es wurde nichts geändert.
page-parameters-not-saved = Nicht gespeichert
page-parameters-range = { $least } bis { $most } { $unit }
page-parameters-ipv4 = eine IPv4-Adresse
