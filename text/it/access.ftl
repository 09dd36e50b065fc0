access-name-rule = un nome ha al massimo { $most } caratteri tra lettere, cifre e - _ . @, e inizia con una lettera o una cifra
access-name-reserved = il nome { $name } è riservato al log di audit; sceglierne un altro

access-wrong-password = nome o password errati
access-too-many-attempts = troppi accessi falliti; riprovare tra { $seconds } s
access-storage-failed = impossibile leggere o modificare utenti e token ({ $cause }); controllare lo spazio libero e il disco di data_dir, o in una sede centrale il suo database

access-password-rule = una password ha da { $least } a { $most } caratteri; vanno bene alcune parole

access-unknown-role = i ruoli sono { $roles }

access-signed-in = Accesso da { $address }
access-signed-out = Disconnessione
access-guest-link-invalid = questo link di accesso non è valido; la demo ne stampa uno nuovo a ogni avvio

access-token-exists = esiste già un token di nome { $name }; revocarlo o scegliere un altro nome
access-token-created = Token { $name } creato con il ruolo { $role }
access-no-such-token = non esiste un token di nome { $name }
access-token-revoked = Token { $name } revocato

access-user-exists = esiste già un utente di nome { $name }; scegliere un altro nome
access-user-added = Utente { $name } aggiunto con il ruolo { $role }
access-password-changed = Password di { $name } cambiata
access-refused-user = Password errata per { $name } da { $address }
access-refused-unknown-name = Password errata per un nome sconosciuto da { $address }
access-role-changed = Ruolo di { $name } cambiato da { $old } a { $new }
access-user-removed = Utente { $name } rimosso
access-no-such-user = non esiste un utente di nome { $name }
