## templates/live/overview.html

page-overview-matches = Risultati per “{ $words }”: { $count } su { $total }.
page-overview-filtered = Corrispondenze con il filtro: { $count } su { $total }.
page-overview-counts = Tutto l'impianto per stato
page-overview-trouble = Con problemi
page-overview-with-value = Con valore
page-overview-latest = Ultimo problema: { $name }, { $trouble }
page-overview-how-to-scan = Per trovare ciò che è su una linea usare <code>stadera scan --serial /dev/ttyUSB0</code>, che stampa righe pronte da incollare. Oppure aggiungere a mano uno strumento al file di impianto:
page-overview-how-to-reload = Poi ricaricare il file di impianto dalla <a>pagina dei bus</a>, o inviare SIGHUP al server. Per dare prima un'occhiata, eseguire <code>stadera demo</code>.
page-overview-no-match-advice = Provare con parte di un nome, un'area, un modello o uno stato, come offline.
page-overview-no-match = Nessun risultato
page-overview-filter-label = Nome, area, modello o stato
page-overview-filter-hint = Nome, area o stato
page-overview-view = Vista
page-overview-overview = Panoramica
page-overview-show-all = Mostra tutti
page-overview-full-screen = Schermo intero
page-overview-leave-wall-mode = Esci dal tabellone
page-overview-filter = Filtra
page-overview-no-instruments-yet = Ancora nessuno strumento

## templates/live/face.html

page-face-gross = Lordo
page-face-relays = Relè
page-face-relays-initial = R

## templates/live/instrument.html

page-instrument-trade-mode = { $model } per uso legale
page-instrument-reference-hint = Lotto, ordine o targa
page-instrument-total-since = dal { $date }
page-instrument-uncertain-steps = Variazioni incerte: { $count }
page-instrument-reference = Riferimento
page-instrument-live-value = Valore attuale
page-instrument-latest-weighings = Ultime pesate
page-instrument-crane = Gru
page-instrument-setup-and-calibration = Impostazioni e taratura
page-instrument-more-commands = Altri comandi
page-instrument-alarms = Allarmi
page-instrument-all-alarms = Tutti gli allarmi
page-instrument-alarm-active = Attivo · { $state }
page-instrument-total = Totale
page-instrument-bus = Bus
page-instrument-readings = Letture
page-instrument-failed-polls = Interrogazioni fallite
page-instrument-all-weighings = Tutte le pesate
page-instrument-recorded = Registrata
page-instrument-net = Netto

## web/live/commands.rs

page-instrument-refused = Comando “{ $command }” rifiutato: { $why }.
page-instrument-weighed-for-trade = Pesata di { $weight }: ID alibi { $id }.
page-instrument-weighed = Pesata di { $weight }: pesata di processo, non per uso legale.
page-instrument-unsettled = { $command }: { $why }.

## web/live/face.rs

page-face-capacity = Max { $capacity } { $unit }
page-face-since = da { $age }
page-face-acknowledged = Ancora attivo, riconosciuto
page-face-missed = Rientrato, da riconoscere: { $alarm }
page-face-waiting = In attesa
page-face-last-good = { $note } Ultimo valore valido { $value } { $unit }, { $age } fa.
page-face-limit = Limite { $limit } { $unit }
page-face-stable = Stabile
page-face-stable-derived = Stabile (stimato)
page-instrument-stability = Stabilità
page-instrument-stability-derived = Stimata: lo strumento non segnala quando il carico si muove, quindi un peso fermo per un secondo vale come stabile
page-face-moving = Instabile
page-face-zero = Zero
page-face-peak = Picco
page-face-net = Netto

## web/live/instrument.rs

page-instrument-motor-running = In marcia
page-instrument-motor-stopped = Fermo
page-instrument-peak = Picco
page-instrument-motor = Motore
page-instrument-inputs = Ingressi
page-instrument-capacity = Portata
page-instrument-division = Divisione
page-instrument-high-alarm = Allarme di massima
page-instrument-low-alarm = Allarme di minima
page-instrument-protocol = Protocollo
page-instrument-address = Indirizzo
page-instrument-zero-question = Acquisire come zero il carico attuale su { $name }? Tutti i pesi successivi saranno misurati da qui.
page-instrument-tare-question = Acquisire come tara il carico attuale su { $name }? Il peso netto andrà a zero.
page-instrument-alibi-question = Memorizzare il carico su { $name } con il prossimo ID alibi?
page-instrument-weigh-question = Registrare il carico su { $name } come pesata di processo, non per uso legale?
page-instrument-reset-question = Azzerare il conteggio di { $name }? Il totale viene mantenuto.
page-instrument-setpoint-question = Impostare su { $name } il setpoint inserito? Il relè potrebbe commutare subito.
page-instrument-other-question = Inviare questo comando a { $name }? Sarà scritto nel log di audit con il nome di chi lo invia.

## web/live/overview.rs

page-overview-tiles = Riquadri
page-overview-compact = Compatta
page-overview-wall = Tabellone
page-overview-no-area = Impianto
page-overview-trade-model = { $model } · uso legale
