## templates/setup/parts.html

page-setup-title = Impostazioni di { $instrument }
page-setup-model-over-protocol = { $model } via { $protocol }
page-setup-setup = Impostazioni
page-setup-back-to-the-instrument = Torna allo strumento
page-setup-parameters = Parametri
page-setup-calibration = Taratura
page-setup-backup = Backup

## templates/setup/parameters.html

page-parameters-title = Parametri di { $instrument }
page-parameters-unreadable = Impossibile leggere i parametri.
page-parameters-write-and-save = Scrivi e salva
page-parameters-not-changed-from-here = Non modificabili da qui
page-parameters-metrological = metrologico

## templates/setup/calibration.html

page-calibration-title = Taratura di { $instrument }
page-calibration-at-keypad-advice = Il suo protocollo non ha comandi di taratura.
page-calibration-at-keypad = Questo strumento si tara dalla sua tastiera.
page-calibration-step-zero = 1 Zero
page-calibration-step-span = 2 Fondo scala
page-calibration-step-points = o più punti
page-calibration-step-check = 3 Controllo
page-calibration-cells-first = Impostare prima portata e sensibilità delle celle e la divisione in <a>Parametri</a>: modificando in seguito i dati delle celle si perde questa taratura.
page-calibration-zero-advice = <strong>Svuotare la bilancia</strong>, lasciando solo ciò che vi resta sempre, e attendere che si stabilizzi.
page-calibration-zero-question = Acquisire il carico attuale come bilancia vuota e salvare?
page-calibration-span-advice = <strong>Mettere sulla bilancia un peso noto</strong>, il più vicino possibile alla portata, e attendere che si stabilizzi. Inserire il suo peso reale, in { $unit }.
page-calibration-span-question = Assegnare questo peso al carico attuale e salvare? Gli eventuali punti precedenti vengono sostituiti.
page-calibration-points-advice = Per una bilancia esatta agli estremi ma non nei valori intermedi. <strong>Caricare il peso campione più leggero</strong>, attendere che si stabilizzi e aggiungerlo come punto. Proseguire con pesi crescenti, poi terminare.
page-calibration-point-question = Assegnare questo peso al carico attuale?
page-calibration-end-question = Mantenere i punti acquisiti finora?
page-calibration-check-advice = <strong>Togliere i pesi</strong> e controllare che il lordo torni a zero. Poi provare con un peso non ancora usato.
page-calibration-if-right = Se entrambi sono corretti, <a>fare un backup delle impostazioni</a>.
page-calibration-if-wrong = Altrimenti controllare che nulla tocchi la bilancia e <a>ricominciare</a>.
page-calibration-other-question = Inviare allo strumento? Le sue uscite o le sue letture potrebbero cambiare.
page-calibration-no-value = Nessun valore: { $reason }.
page-calibration-steps = Fasi
page-calibration-calibration-with-test-weights = Taratura con pesi campione
page-calibration-other-commands = Altri comandi
page-calibration-value-now = Valore attuale
page-calibration-gross-weight-now = Peso lordo attuale
page-calibration-stable = Stabile
page-calibration-moving = Instabile
page-calibration-capacity = Portata
page-calibration-division = Divisione

## templates/setup/backup.html

page-restore-title = Backup di { $instrument }
page-restore-impossible = Non c'è nulla di cui fare il backup da qui.
page-restore-taken-from = Letto da { $instrument } in data <time>{ $time }</time>
page-restore-question = Scrivere i valori del file nello strumento e salvarli? Controllarlo poi con un peso campione.
page-restore-same-advice = Lo strumento ha già tutti i valori del file.
page-restore-same = Nessuna differenza.
page-restore-back-up-about = Legge i parametri dello strumento in un file con cui si può configurare un ricambio.
page-restore-compare-about = Mostra le differenze tra un file e lo strumento. Nulla cambia finché non si sceglie di ripristinare.
page-restore-no-passwords = Il file non contiene password.
page-restore-beyond-reach = Il file non contiene password, né le impostazioni non accessibili dai registri. Queste si trovano in: { $groups }.
page-restore-restore = Ripristina
page-restore-differences = Differenze
page-restore-the-file-against-the-unit = Confronto tra file e strumento
page-restore-parameter = Parametro
page-restore-in-the-file = Nel file
page-restore-in-the-unit = Nello strumento
page-restore-a-restore = Il ripristino
page-restore-none = nessuno
page-restore-writes-it = lo scrive
page-restore-leaves-it = lo lascia
page-restore-back-up = Backup
page-restore-download-the-settings = Scarica le impostazioni
page-restore-compare-and-restore = Confronto e ripristino
page-restore-backup-file = File di backup
page-restore-compare = Confronta

## web/setup/parameters.rs

page-parameters-sealed-question = Scrivere i valori modificati in { $name } e salvarli? Incidono su tutte le letture successive, e nuovi dati delle celle sostituiscono la taratura con pesi campione.
page-parameters-question = Scrivere i valori modificati in { $name } e salvarli?
page-parameters-nothing-edited = Nessun valore modificato.
page-parameters-not-saved = Non salvato
page-parameters-range = da { $least } a { $most } { $unit }
page-parameters-ipv4 = un indirizzo IPv4
