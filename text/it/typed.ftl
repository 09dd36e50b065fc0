typed-not-a-number = non è un numero; inserire ad esempio 93,5 o 93.5
typed-ambiguous = { $whole }{ $sign }{ $rest } è ambiguo; inserire { $whole }{ $rest } se il segno separa le migliaia, altrimenti { $whole }{ $sign }{ $rest }0
typed-too-many-decimals = { $value } ha troppi decimali; questo valore ne ammette { $decimals }
