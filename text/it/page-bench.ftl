## templates/bench.html

page-bench-about = In ogni pannello gira il firmware dello strumento. Portare un paranco oltre la portata nominale: il relè 4 si diseccita e scatta l'<a>allarme</a>.
page-bench-display = Display: { $text }
page-bench-lamp-on = accesa
page-bench-lamp-off = spenta
page-bench-held = fisso a { $load } { $unit }
page-bench-rated = portata { $load } { $unit }
page-bench-none-advice = Il file di impianto non ha strumenti per questa pagina.
page-bench-none = Nessuno strumento qui.
page-bench-key = Tasto
page-bench-second-key = Secondo tasto
page-bench-for-how-long = Durata
page-bench-bench = Simulatore
page-bench-the-server-sees = Il server vede
page-bench-follows-the-plant = segue l'impianto
page-bench-set = Imposta
page-bench-release = Rilascia
page-bench-hold-keys = Pressione prolungata
page-bench-alone = da solo
page-bench-hold = Tieni premuto
page-bench-previous = Precedente
page-bench-next = Successiva

## web/bench/mod.rs

page-bench-value-with-alarm = { $value }, allarme
page-bench-power-off = Spegni
page-bench-cut-cable = Taglia il cavo
page-bench-break-cell = Guasta la cella
page-bench-refused = { $unit }: { $error }
