## templates/access/sign_in.html

page-sign-in-no-users = Es gibt noch kein Konto. Auf dem Server den ersten Administrator anlegen: <code>stadera user add NAME --role admin --config FILE</code>
page-sign-in-demo = Die Demo braucht kein Passwort: <a>Öffnen Sie sie</a> auf dem Rechner, auf dem sie läuft, oder folgen Sie dem ausgegebenen Link.
page-sign-in-name = Name
page-sign-in-password = Passwort

## templates/access/account.html

page-account-password-rule = Mindestens { $least } Zeichen. Nach der Änderung werden Sie überall abgemeldet.
page-account-your-account = Ihr Konto
page-account-name = Name
page-account-role = Rolle
page-account-current-password = Aktuelles Passwort
page-account-new-password = Neues Passwort
page-account-new-password-again = Neues Passwort wiederholen
page-account-change-password = Passwort ändern

## templates/access/users.html

page-users-password-rule = Mindestens { $least } Zeichen.
page-users-about = Ein Betrachter sieht aktuelle Werte, ein Prüfer auch die Datensätze. Ein Schichtleiter darf zudem Befehle geben und quittieren, ein Administrator auch justieren und diese Seite verwalten.
page-users-new-token = Das Token { $name }
page-users-copy-token = Jetzt kopieren. Gespeichert wird nur sein Hash, daher lässt es sich nicht erneut anzeigen.
page-users-send-token = Senden als <code>Authorization: Bearer TOKEN</code>
page-users-none-advice = Für jede Person einen anlegen, damit das Audit-Log sie unterscheiden kann.
page-users-none = Keine Benutzer.
page-users-no-tokens-advice = Für jedes Programm, das die API nutzt, eines erstellen.
page-users-no-tokens = Keine Tokens.
page-users-role-of = Rolle von { $user }
page-users-added-by = von { $actor }
page-users-created-by = von { $actor }
page-users-remove-question = { $user } wird sofort abgemeldet. Die bisherigen Aktionen bleiben im Audit-Log.
page-users-revoke-question = Jeder Zugriff mit dem Token { $token } wird ab jetzt abgelehnt.
page-users-remove = Entfernen
page-users-revoke = Widerrufen
page-users-password = Passwort
page-users-new-password = Neues Passwort
page-users-users = Benutzer
page-users-tokens = Tokens
page-users-role = Rolle
page-users-users-and-tokens = Benutzer und Tokens
page-users-name = Name
page-users-added = Angelegt
page-users-you = (Sie)
page-users-set = Setzen
page-users-created = Erstellt
page-users-add-a-user = Neuer Benutzer
page-users-add-user = Benutzer anlegen
page-users-create-a-token = Neues Token
page-users-create-token = Token erstellen
page-users-reset-a-password = Ein Passwort zurücksetzen
page-users-user = Benutzer
page-users-reset-password = Passwort zurücksetzen

## web/users.rs

page-users-user-added = { $name } wurde angelegt.
page-users-role-set = { $name } hat jetzt die Rolle { $role }.
page-users-password-set = { $name } hat ein neues Passwort und ist abgemeldet.
page-users-user-removed = { $name } wurde entfernt.
page-users-token-revoked = Das Token { $name } wurde widerrufen.
page-account-password-changed = Ihr Passwort wurde geändert. Melden Sie sich mit dem neuen an.
