## templates/plant_file/overview.html

page-section-plant = Configurazione
page-plant-title = Configurazione dell'impianto
page-plant-about = Le modifiche vengono scritte in <code>{ $file }</code>, conservandone i commenti, e registrate nel log di audit.
page-plant-reload = Ricarica il file
page-plant-warning = Riga { $line }: { $cause }. Rimedio: { $cure }.
page-plant-instruments = Strumenti
page-plant-no-instruments = Ancora nessuno. Scansionare una linea, o aggiungerne uno a mano.
page-plant-buses = Bus
page-plant-no-buses = Un bus è una linea seriale o una connessione di rete. Una scansione aggiunge quello che le serve.
page-plant-leads-to = Collegato a
page-plant-adders = Sommatori
page-plant-no-adders = Un sommatore somma i carichi di due, tre o quattro paranchi o bilance e ne sorveglia i limiti.
page-plant-add-instrument = Aggiungi uno strumento
page-plant-add-bus = Aggiungi un bus
page-plant-add-adder = Aggiungi un sommatore
page-plant-start-here = Un amministratore può <a>cercarli e aggiungerli dal browser</a>.

## templates/plant_file/table.html

page-plant-change-instrument = Strumento { $id }
page-plant-change-bus = Bus { $id }
page-plant-change-adder = Sommatore { $id }
page-plant-back = Torna alla configurazione
page-plant-needs-bus = Uno strumento richiede un bus. Prima <a>aggiungere un bus</a>.
page-plant-model-and-protocol = Modello e protocollo
page-plant-show-settings = Mostra le impostazioni
page-plant-other-fields = Non è ancora stato salvato nulla. Controllare le impostazioni di questo modello e protocollo, poi salvare.
page-plant-not-set = Non impostato
page-plant-id = ID
page-plant-id-hint = Il suo nome definitivo negli indirizzi e nei record. Se lasciato vuoto, viene generato.
page-plant-alarm-levels = Soglie di allarme
page-plant-checks = Controlli con pesi campione
page-plant-hoist = Paranco
page-plant-more-settings = Altre impostazioni
page-plant-save = Salva
page-plant-save-hint = Ha effetto subito. Un bus di cui cambiano impostazioni o strumenti viene riavviato.
page-plant-remove = Rimuovi
page-plant-remove-question = Rimuovere { $id } dall'impianto? I suoi record vengono conservati.
page-plant-remove-instrument-question = Rimuovere { $id } dall'impianto? I suoi record vengono conservati. Se è l'ultimo strumento del suo bus, viene rimosso anche il bus.

## Scanning

page-scan-find-instruments = Cerca strumenti
page-scan-about = Una scansione si limita a leggere. Trova baud rate, protocollo, indirizzo e modello di ogni strumento su una linea.
page-scan-is-running = È in corso <a>una scansione di { $line }</a>.
page-scan-last = Vedere <a>l'ultima scansione, di { $line }</a>.
page-scan-ports-found =
    { $count ->
        [0] La macchina del server non elenca porte seriali. Collegare l'adattatore e riaprire questa pagina.
       *[other] Scegliere una delle porte del server.
    }
page-scan-port-in-use = { $port } (in uso come bus { $bus })
page-scan-other-port = Un'altra porta seriale
page-scan-other-port-hint = Il percorso di una porta che non è nell'elenco.
page-scan-or-address = Oppure un indirizzo di rete
page-scan-address-hint = Di uno strumento o di un gateway, come 192.0.2.10:1800.
page-scan-another-line = { $line } è una linea a sé
page-scan-baud-hint = Se non impostato, si provano tutti da 1200 a 115200.
page-scan-frame-hint = Se non impostato, si provano 8N1 e i formati usuali degli indicatori.
page-scan-timeout-hint = Per ogni risposta: se non impostato, 50 su porta seriale e 150 in rete.
page-scan-addresses = Indirizzi
page-scan-addresses-hint = 1-32 se non impostati.
page-scan-start = Scansiona
page-scan-title = Scansione di { $line }
page-scan-searching = Ricerca in corso
page-scan-stop = Ferma la scansione
page-scan-found = Trovati: { $count }
page-scan-compare = Confrontare ogni valore con il display dello strumento, dargli un nome e aggiungerlo.
page-scan-ended = La scansione è terminata
page-scan-nothing-found = Non è stato trovato nulla
page-scan-line-settings = La linea funziona a { $baud } baud, { $frame }.
page-scan-several-readings = Gli stessi byte si possono leggere come pesi diversi. Mettere un carico sulla bilancia e spuntare il peso mostrato dal display.
page-scan-find = { $model } con { $protocol }
page-scan-find-at-address = { $model } con { $protocol }, all'indirizzo { $address }
page-scan-no-reading = Nessuna lettura al momento
page-scan-needs-decimals = Servono i decimali
page-scan-check-decimals = Non trasmette il punto decimale. Se il display ne ha uno, scegliere i decimali.
page-scan-shows-trade = Risulta impostato per l'uso legale.
page-scan-alike = Una scansione non lo distingue da { $settings }. Se si tratta di quello, modificarlo dopo averlo aggiunto.
page-scan-added-as = Aggiunto come { $id }
page-scan-add = Aggiungi gli strumenti spuntati
