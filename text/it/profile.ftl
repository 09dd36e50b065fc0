## Another maker's Modbus device, and its [[profile]]

profile-labels-values = è `quantity` del suo profilo a indicare che cos'è ogni valore
profile-reads-net = il suo profilo legge il netto
profile-read-gross = dargli un profilo del peso lordo, con quantity = "gross"
profile-only-on-modbus = solo il modello "modbus" accetta un profilo
profile-name-example = "my-device", il nome di un [[profile]]
profile-places-point = `decimals` qui non ha effetto: la virgola dipende da `scale` o `decimals` del suo profilo
profile-remove-decimals = togliere la riga, o togliere quelle chiavi dal profilo
profile-wire-counts-from-zero = { $cure }: gli indirizzi di protocollo partono da 0
profile-try-function = scrivere function = { $function }
profile-read-refused = il dispositivo rifiuta { $key } { $address } del profilo (eccezione Modbus { $code }); { $cure }
profile-value-not-valid = il dispositivo segnala il valore come non valido
profile-no-usable-number = i registri non contengono un numero utilizzabile: controllare type e word_order
profile-renumber = scrivere { $key } = { $address } con function = { $function }
profile-register-example = 0, l'indirizzo di protocollo
profile-decimals-example = 1, come sul display del dispositivo: un float non ha decimali propri
profile-status-example = 0, l'indirizzo di protocollo della word che contiene quei bit
profile-manual-number = `{ $key }` è un indirizzo di protocollo, contato da 0, e { $number } sembra un numero di registro da manuale
profile-renumber-or-hex = { $cure }; oppure { $hex }, se quello è l'indirizzo di protocollo
profile-word-order-idle = `word_order` qui non ha effetto: un valore a 16 bit è una sola word
profile-remove-or-correct-type = togliere la riga, o correggere `type`
profile-decimals-do-not-scale = `decimals` non sposta la virgola: un registro che contiene 123 viene mostrato come 123,{ $zeros }
profile-write-scale = scrivere scale = { $count } per spostarla, o scale = 1 se è voluto
profile-status-idle = `status_register` qui non ha effetto: nessuno dei suoi bit ha un significato
profile-add-bit = aggiungere una chiave come fault_bit = 15, o togliere la riga
profile-status-in-value = `status_register` fa parte del valore, quindi i suoi bit contano anche come cifre
profile-move-status = correggere questo o `register`: un valore a 32 bit occupa due registri
profile-try-lower-or-others = provare { $key } = { $lower } se il manuale conta da 1, function = { $function }, o un altro `type`
profile-try-others = provare function = { $function }, o un altro `type`
profile-form-integers = un numero intero da { $least } a { $most }, o un elenco tra parentesi quadre, senza virgolette
profile-command-form = ad esempio { $key } = {"{"} register = 5, value = 7 {"}"}
profile-command-example = 7, il codice del comando nel manuale del dispositivo
profile-idle-is-command = `idle` è uguale a `value`, quindi il comando verrebbe scritto tre volte
profile-write-idle = scrivere il valore del registro in assenza di comandi, spesso 0, o togliere `idle`
profile-decimals-register-example = 13, l'indirizzo di protocollo del registro che indica i decimali
profile-net-register-example = 9, l'indirizzo di protocollo del peso netto
profile-net-sign-example = 8: i pesi sono in valore assoluto, e il netto ha un segno proprio
profile-net-needs-gross = `net_register` richiede un peso lordo in `register`, ma `quantity` indica altro
profile-register-is-gross = togliere `quantity` e indicare il peso lordo in `register`, o togliere `net_register`
profile-overlaps-value = `{ $key }` fa parte dei registri di un valore
profile-request-too-long = una richiesta unica leggerebbe { $registers } registri, e il massimo è { $most }
profile-read-apart = togliere `one_request`, per leggerli separatamente
profile-command-needs-weight = `{ $key }` richiede un peso, e questo profilo ha quantity = "value"
profile-correct-quantity = togliere la riga, o correggere `quantity`
profile-same-command = `{ $key }` scrive lo stesso valore di `{ $other }`
profile-keep-one-command = controllare il codice di ogni comando e tenere solo quelli che il dispositivo ha
profile-swap-keeps-words = `byte_order` scambia i due byte di ogni registro, e lascia per prima la word alta
profile-add-word-order = aggiungere word_order = "low-first" se tutti e quattro i byte sono invertiti, altrimenti word_order = "high-first"
profile-register-tells-decimals = `decimals` qui non ha effetto: li indica `decimals_register` del profilo
profile-remove-one-of-two = togliere uno dei due
profile-same-registers = indirizzo { $address } duplicato: lo ha anche "{ $holder }" sul bus "{ $bus }", e i loro profili leggono gli stessi registri
profile-use-own-registers = dare a ogni dispositivo un proprio `address`, o a ogni canale di un dispositivo un profilo con un proprio `register`
profile-unknown-decimals = il registro dei decimali contiene un codice sconosciuto: controllare decimals_register, decimals_mask e decimals_table
profile-marks-no-value = il dispositivo segnala di non avere un valore
profile-write-refused = il dispositivo rifiuta la funzione 16 sul registro { $register } (eccezione Modbus { $code }); controllare `register` e `value` del comando nel profilo
profile-command-stuck = il comando è stato inviato, e può essere ancora nel registro del dispositivo: { $error }
profile-keeps-changing = il segno o i decimali continuano a cambiare durante la lettura
profile-cannot-confirm = il comando è stato inviato, ma il profilo non legge il peso su cui agisce; dare al profilo un `register` per il lordo e un `net_register`
profile-tare-kept = il dispositivo ha mantenuto la tara; controllare `register` e `value` del comando nel profilo
