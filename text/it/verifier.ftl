## The one-file page that checks a bundle with no server. Its script fills the arguments, so none may choose a plural.

verifier-title = Verificatore di pacchetti
verifier-about = Controlla su questo computer un pacchetto firmato di record di pesata. Non richiede la rete e non invia nulla.
verifier-needs-javascript = Questa pagina richiede JavaScript. Consentirlo, o eseguire <code>stadera verify --bundle FILE</code>.
verifier-choose-bundle = Pacchetto (scegliere il file, o trascinarlo su questa pagina)
verifier-held-fingerprint = L'impronta della chiave annotata nel sito
verifier-checking = Controllo dei record in corso
verifier-the-bundle = Il pacchetto
verifier-file = File
verifier-weighings = Pesate
verifier-voids = Pesate annullate
verifier-gaps = Record di lacune
verifier-last-record-written = Ultimo record scritto
verifier-last-hash = Ultimo hash
verifier-checked-at = Controllato il
verifier-from-the-start = Il primo record
verifier-to-the-export = Il momento dell'esportazione

## The verdicts, each with its explanation.

verifier-whole = Integro, e firmato con la chiave annotata
verifier-same-key = Nessun record è stato modificato, rimosso, aggiunto o spostato da quando il sito ha firmato questo pacchetto.
verifier-whole-unknown-key = Integro, ma la chiave non è stata confrontata
verifier-compare-fingerprint = I record corrispondono alla loro firma, ma chiunque può firmare un pacchetto. Inserire l'impronta annotata.
verifier-other-key = Firmato con un'altra chiave
verifier-other-key-reason = L'impronta qui sotto non è quella inserita. Il pacchetto proviene da un altro server, o è stato riscritto e firmato di nuovo.
verifier-no-fingerprint = Il testo inserito non è un'impronta
verifier-no-fingerprint-reason = Un'impronta ha 64 caratteri, da 0 a 9 e da a a f. Spazi, due punti e trattini tra di essi sono ammessi.
verifier-not-checked = Non controllato
verifier-unreadable = Il browser non ha potuto leggere il file. Copiarlo su questo computer e sceglierlo di nuovo. ({ $cause })
verifier-not-whole = Non integro: non fare affidamento su questo file

## The search.

verifier-find-a-weighing = Cerca una pesata
verifier-gross = Lordo
verifier-tare = Tara
verifier-net = Netto
verifier-void = Annullata
verifier-voided = Sì, da { $actor } nel record { $seq }: { $entry }
verifier-not-voided = Pesata non annullata in questo pacchetto
verifier-no-id = Un ID alibi è un numero intero. Digitare solo le cifre.
verifier-not-found = Nessuna pesata di questo pacchetto ha l'ID alibi { $id }.
verifier-in-gap = Il server non ha mai visto l'ID alibi { $id } di { $instrument }: il record { $seq } lo segnala come mancante.

## Where the verifier is offered.

verifier-download = Scarica il verificatore
verifier-offer = Senza installare nulla, il verificatore fa lo stesso in un browser. È un solo file e funziona offline.
verifier-saved = Per controllare il pacchetto in un browser, aprire { $file }
verifier-not-saved = Il pacchetto è integro, ma non è stato possibile salvare il suo verificatore come { $file }: { $cause }
