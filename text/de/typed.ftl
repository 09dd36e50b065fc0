typed-not-a-number = das ist keine Zahl; zum Beispiel 93,5 oder 93.5 eingeben
typed-ambiguous = { $whole }{ $sign }{ $rest } ist mehrdeutig; { $whole }{ $rest } eingeben, wenn Tausender gemeint sind, sonst { $whole }{ $sign }{ $rest }0
typed-too-many-decimals = { $value } hat zu viele Nachkommastellen; dieser Wert erlaubt { $decimals }
