## The plant file

opcua-not-built = questo programma è stato compilato senza il server OPC UA
opcua-build-with-it = rimuovere [opcua], o usare una build con la feature Cargo "opcua", come quella predefinita
opcua-form-listen = un indirizzo IP e una porta tra virgolette, come "0.0.0.0:4840"
opcua-form-host = il nome host o l'indirizzo IP con cui i client raggiungono questo server, senza porta, come "scales.example"
opcua-port-taken = un'altra parte di questo file è già in ascolto su { $address }
opcua-use-own-port = dare al server OPC UA una porta propria
opcua-ids-clash = in OPC UA l'ID "{ $long }" potrebbe indicare anche una parte di "{ $short }"
opcua-rename = sostituire il punto in "{ $long }" con un trattino

## The alarm

alarm-kind-opcua = Server OPC UA
opcua-cannot-listen = il server OPC UA non può mettersi in ascolto su { $address }: { $cause }; fermare il programma che occupa quella porta, o cambiare listen in [opcua]
opcua-cannot-start = il server OPC UA non può avviarsi: { $cause }
opcua-renewal-near = il server OPC UA sostituirà il certificato il { $date }, e i client dovranno allora accettare quello nuovo; per scegliere il momento, rinnovarlo nella pagina OPC UA

## The audit log

access-signed-in-over = Accesso tramite { $way } da { $address }
opcua-certificate-made = Il server OPC UA si è creato il certificato { $thumbprint }
opcua-certificate-trusted = Reso attendibile il client OPC UA { $subject }, con il certificato { $thumbprint }
opcua-certificate-removed = Revocata l'attendibilità del client OPC UA { $subject }, con il certificato { $thumbprint }
opcua-client-refused = Rifiutato un client OPC UA da { $address }: { $why }

## Refusals

opcua-too-many-trusted = ci sono già { $most } certificati attendibili; rimuoverne prima uno
opcua-not-waiting = nessun certificato con quell'impronta è in attesa; far tentare la connessione al client, poi renderlo attendibile
opcua-not-trusted = nessun certificato con quell'impronta è attendibile
opcua-not-running = il server OPC UA non è in funzione; aggiungere [opcua] al file di impianto, o vedere il suo allarme
opcua-too-many-connections = ci sono troppe connessioni; chiuderne una, o riprovare tra un minuto
opcua-malformed = questo non è un messaggio OPC UA, o è troppo grande
opcua-too-slow = la controparte ha impiegato troppo tempo
opcua-policy-not-offered = questa policy di sicurezza non è offerta; usare Aes256_Sha256_RsaPss, Aes128_Sha256_RsaOaep o Basic256Sha256, con SignAndEncrypt
opcua-needs-encryption = le sessioni non cifrate sono disattivate; connettersi con SignAndEncrypt, o impostare anonymous = true in [opcua]
opcua-channel-changed = una connessione deve mantenere la sua policy di sicurezza e il suo certificato
opcua-certificate-unreadable = impossibile leggere il certificato del client; inviare un solo certificato X.509 con chiave RSA, senza gli emittenti
opcua-certificate-weak = il certificato { $thumbprint } richiede una chiave RSA da 2048 a 4096 bit
opcua-certificate-out-of-date = il certificato { $thumbprint } è scaduto o non è ancora valido; rinnovarlo, o regolare gli orologi
opcua-certificate-untrusted = il certificato { $thumbprint } non è attendibile; un amministratore può renderlo tale nella pagina OPC UA
opcua-other-server-certificate = il client si aspetta un altro certificato di questo server; fargli scaricare e accettare quello attuale
opcua-handshake-failed = impossibile decifrare e verificare l'handshake; controllare che la chiave del client corrisponda al suo certificato
opcua-too-many-handshakes = troppi handshake da questo indirizzo sono falliti; riprovare tra { $seconds } s
opcua-sign-in-ended = l'utente è stato rimosso o ha una nuova password, o il token è stato revocato; accedere di nuovo
opcua-anonymous-cannot-weigh = { $method } richiede un operatore, e una sessione anonima può solo leggere
opcua-anonymous-reads-only = { $method } richiede un supervisore, e una sessione anonima può solo leggere

## The page

page-section-opcua = OPC UA
page-opcua-about = I sistemi SCADA e i PLC leggono qui i pesi. Un client cifrato richiede un certificato attendibile, e un utente o un token.
page-opcua-off = Il server OPC UA è disattivato
page-opcua-how-to-start = Aggiungere <code>[opcua]</code> con <code>listen = "0.0.0.0:4840"</code> al file di impianto, e ricaricarlo.
page-opcua-server = Server
page-opcua-endpoint = Endpoint
page-opcua-not-running = Non in funzione
page-opcua-access = Accesso
page-opcua-open-to-read = Chiunque può leggere, senza cifratura. I comandi richiedono una connessione cifrata e un supervisore.
page-opcua-encrypted-only = Solo con firma e cifratura, con un utente o un token.
page-opcua-first-node = Un nodo da provare
page-opcua-certificate = Certificato
page-opcua-expires = Scadenza
page-opcua-expired = Scaduto
page-opcua-renews = Rinnovo automatico
page-opcua-download = Scarica il certificato
page-opcua-renew = Rinnova ora
page-opcua-renew-question = Sostituire la chiave e il certificato del server? Tutti i client vengono disconnessi, e quelli cifrati dovranno accettare il nuovo certificato.
page-opcua-now-renewing = Il server sta creando il nuovo certificato.
page-opcua-waiting = In attesa di approvazione
page-opcua-none-waiting = Il certificato di un client compare qui dopo un suo tentativo di connessione.
page-opcua-from = Da
page-opcua-last-seen = Ultimo contatto
page-opcua-trust = Approva
page-opcua-trust-question = Chiunque può mettere qualsiasi nome in un certificato. Il client stesso mostra l'impronta { $thumbprint }?
page-opcua-now-trusted = Il certificato è attendibile, quindi il suo client ora può connettersi.
page-opcua-trusted = Client attendibili
page-opcua-none-trusted = Nessun client è ancora attendibile.
page-opcua-trusted-on = Approvato
page-opcua-trusted-by = da { $actor }
page-opcua-remove = Rimuovi
page-opcua-remove-question = Non considerare più attendibile { $subject }? Le sue connessioni terminano subito.
page-opcua-now-removed = Il certificato non è più attendibile.
page-opcua-connected = Connessi ora
page-opcua-none-connected = Nessun client è connesso.
page-opcua-user = Utente
page-opcua-since = Dal
page-opcua-not-encrypted = Non cifrato
