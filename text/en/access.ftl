access-name-rule = a name has up to { $most } letters, digits and - _ . @, and starts with a letter or a digit
access-name-reserved = the audit log keeps the name { $name } for itself; choose another

access-wrong-password = the name or the password is wrong
access-too-many-attempts = too many failed sign-ins; try again in { $seconds } s
access-storage-failed = users and tokens cannot be read or changed ({ $cause }); check the free space and the disk under data_dir, or at a head office its database

access-password-rule = a password has { $least } to { $most } characters; a few words do well

access-unknown-role = the roles are { $roles }

access-signed-in = Signed in from { $address }
access-signed-out = Signed out
access-guest-link-invalid = this sign-in link is not valid; the demo prints a new one at each start

access-token-exists = there is already a token named { $name }; revoke it, or choose another name
access-token-created = Token { $name } created with the role { $role }
access-no-such-token = there is no token named { $name }
access-token-revoked = Token { $name } revoked

access-user-exists = there is already a user named { $name }; choose another name
access-user-added = User { $name } added with the role { $role }
access-password-changed = Password of { $name } changed
access-refused-user = Wrong password for { $name } from { $address }
access-refused-unknown-name = Wrong password for an unknown name from { $address }
access-role-changed = Role of { $name } changed from { $old } to { $new }
access-user-removed = User { $name } removed
access-no-such-user = there is no user named { $name }
