access-name-rule = ein Name hat bis zu { $most } Buchstaben, Ziffern und - _ . @ und beginnt mit einem Buchstaben oder einer Ziffer
access-name-reserved = der Name { $name } ist für das Audit-Log reserviert; einen anderen wählen

access-wrong-password = Name oder Passwort ist falsch
access-too-many-attempts = zu viele fehlgeschlagene Anmeldungen; in { $seconds } s erneut versuchen
access-storage-failed = Benutzer und Tokens lassen sich nicht lesen oder ändern ({ $cause }); freien Platz und Datenträger von data_dir prüfen, in einer Zentrale die Datenbank

access-password-rule = ein Passwort hat { $least } bis { $most } Zeichen; ein paar Wörter eignen sich gut

access-unknown-role = die Rollen sind { $roles }

access-signed-in = Angemeldet von { $address }
access-signed-out = Abgemeldet
access-guest-link-invalid = dieser Anmeldelink ist ungültig; die Demo gibt bei jedem Start einen neuen aus

access-token-exists = es gibt schon ein Token namens { $name }; widerrufen oder einen anderen Namen wählen
access-token-created = Token { $name } mit der Rolle { $role } erstellt
access-no-such-token = es gibt kein Token namens { $name }
access-token-revoked = Token { $name } widerrufen

access-user-exists = es gibt schon einen Benutzer namens { $name }; einen anderen Namen wählen
access-user-added = Benutzer { $name } mit der Rolle { $role } angelegt
access-password-changed = Passwort von { $name } geändert
access-refused-user = Falsches Passwort für { $name } von { $address }
access-refused-unknown-name = Falsches Passwort für einen unbekannten Namen von { $address }
access-role-changed = Rolle von { $name } geändert: von { $old } auf { $new }
access-user-removed = Benutzer { $name } entfernt
access-no-such-user = es gibt keinen Benutzer namens { $name }
