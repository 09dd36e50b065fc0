## templates/api.html

page-section-api = API
page-api-about = Tutte le route che i programmi possono chiamare, dal <a>documento OpenAPI</a> del server, che è in inglese.
page-api-before-you-begin = Prima di iniziare
page-api-set-variables = Gli esempi si eseguono in una shell come bash, dopo aver impostato queste due variabili. Un amministratore crea i token <a>nella pagina degli utenti</a>. Dietro un proxy, usare l'indirizzo con cui si raggiungono queste pagine.
page-api-stand-ins = Nel percorso di un esempio, sostituire <code>1</code> o <code>ID</code> con un proprio numero o ID.
page-api-contents = Indice
page-api-copy = Copia
page-api-copied = Copiato
page-api-acts-on-plant = Se eseguito, l'esempio agisce su questo impianto.
page-api-parameters = Parametri
page-api-body = Corpo
page-api-answer = Risposta
page-api-statuses = Codici di stato
page-api-required = obbligatorio
