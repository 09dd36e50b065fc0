## An [[instrument]] of the plant file

instrument-key-misplaced = `{ $key }` qui non si applica: { $why }
instrument-remove-key = togliere la riga, o correggere il modello o il protocollo
instrument-lacks-protocol = il modello "{ $model }" non ha il protocollo "{ $protocol }"
instrument-choose-protocol = scrivere uno tra { $protocols }
instrument-needs-network = "{ $protocol }" non può funzionare sul bus seriale "{ $bus }"
instrument-use-rtu = scrivere "modbus-rtu", o mettere lo strumento su un bus con `tcp`
instrument-needs-eight-bits = "{ $protocol }" richiede 8 bit di dati, e il bus "{ $bus }" ne ha 7
instrument-use-eight-bits = impostare 8 bit di dati sugli strumenti e nel `frame` del bus, come "8N1"
instrument-sends-no-total = solo le stringhe pushbutton e repeater di un rin1pl riportano un totale
instrument-hoist-needs-load = serve uno strumento che comunichi di continuo il proprio carico attuale
instrument-auto-needs-scale = serve una bilancia non impostata per uso legale che comunichi il peso di continuo
