## templates/access/sign_in.html

page-sign-in-no-users = Non esiste ancora nessun account. Sul server, aggiungere il primo amministratore: <code>stadera user add NAME --role admin --config FILE</code>
page-sign-in-demo = La demo non richiede password: <a>entrare</a> dalla macchina su cui gira, o seguire il link che ha stampato.
page-sign-in-name = Nome
page-sign-in-password = Password

## templates/access/account.html

page-account-password-rule = Almeno { $least } caratteri. Cambiandola si chiudono tutte le proprie sessioni.
page-account-your-account = Account personale
page-account-name = Nome
page-account-role = Ruolo
page-account-current-password = Password attuale
page-account-new-password = Nuova password
page-account-new-password-again = Conferma nuova password
page-account-change-password = Cambia password

## templates/access/users.html

page-users-password-rule = Almeno { $least } caratteri.
page-users-about = Un osservatore vede i valori in tempo reale, un revisore anche i record, un supervisore può anche dare comandi e riconoscere allarmi, un amministratore anche tarare e gestire questa pagina.
page-users-new-token = Token { $name }
page-users-copy-token = Copiarlo ora. Se ne conserva solo l'hash, quindi non potrà più essere mostrato.
page-users-send-token = Inviarlo come <code>Authorization: Bearer TOKEN</code>
page-users-none-advice = Aggiungerne uno per ogni persona, così il log di audit può distinguerle.
page-users-none = Nessun utente.
page-users-no-tokens-advice = Crearne uno per ogni programma che usa l'API.
page-users-no-tokens = Nessun token.
page-users-role-of = Ruolo di { $user }
page-users-added-by = da { $actor }
page-users-created-by = da { $actor }
page-users-remove-question = La sessione di { $user } viene chiusa subito. Le sue operazioni restano nel log di audit.
page-users-revoke-question = D'ora in poi chi usa il token { $token } verrà rifiutato.
page-users-remove = Rimuovi
page-users-revoke = Revoca
page-users-password = Password
page-users-new-password = Nuova password
page-users-users = Utenti
page-users-tokens = Token
page-users-role = Ruolo
page-users-users-and-tokens = Utenti e token
page-users-name = Nome
page-users-added = Aggiunto
page-users-you = (account in uso)
page-users-set = Imposta
page-users-created = Creato
page-users-add-a-user = Nuovo utente
page-users-add-user = Aggiungi utente
page-users-create-a-token = Nuovo token
page-users-create-token = Crea token
page-users-reset-a-password = Reimpostazione della password
page-users-user = Utente
page-users-reset-password = Reimposta password

## web/users.rs

page-users-user-added = Utente { $name } aggiunto.
page-users-role-set = { $name } ora ha il ruolo { $role }.
page-users-password-set = { $name } ha una nuova password e deve accedere di nuovo.
page-users-user-removed = Utente { $name } rimosso.
page-users-token-revoked = Token { $name } revocato.
page-account-password-changed = La password è stata cambiata. Accedere con quella nuova.
