server-started = Avvio di Stadera { $version }
server-config-changed = Configurazione modificata rispetto all'ultima in uso: { $changes }
server-config-only-hash = Il file di configurazione non è l'ultimo in uso, di cui si può leggere solo l'hash
server-more-warnings = { $first }; `stadera check` ne elenca { $more ->
        [one] ancora { $more }
       *[other] altri { $more }
    }
server-entry-continued = Parte { $part } della voce precedente
server-stopped = Arresto di Stadera
server-config-recorded = Registrata l'intera configurazione
server-config-recorded-again = Registrata l'intera configurazione, perché i suoi record precedenti sono danneggiati
server-config-warning = { $place }: { $cause }; rimedio: { $cure }

tls-version-1 = il certificato è X.509 versione 1, che non prevede nomi host; riemetterlo in versione 3, dando a openssl un subjectAltName con -addext o -extfile
tls-authority-as-host = il certificato è autofirmato e contrassegnato come autorità, quindi non può valere anche per un host; riemetterlo con -addext basicConstraints=critical,CA:FALSE, o farne firmare uno da un'autorità
tls-unknown-issuer = il certificato è autofirmato, o firmato da un'autorità non attendibile; indicare quell'autorità, o il certificato autofirmato stesso, in `ca_file`
tls-wrong-name = il certificato non riporta questo host nel suo subjectAltName; usare un nome presente, o riemetterlo
tls-expired = il certificato è scaduto, o l'orologio di questa macchina è avanti; rinnovarlo, o regolare l'orologio
tls-not-yet-valid = il certificato non è ancora valido, o l'orologio di questa macchina è indietro; regolare l'orologio
tls-key-mismatch = il certificato e la chiave non corrispondono; indicare una catena che inizi con il certificato della chiave
tls-unusable = impossibile usare { $keys }: { $cause }
tls-no-certificate = non contiene certificati
tls-unreadable-certificate = impossibile leggere { $key } { $path }; deve essere in formato PEM
tls-unreadable-key = impossibile leggere tls_key { $path }; deve essere in formato PEM, senza passphrase
