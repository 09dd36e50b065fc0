## templates/cranes/list.html

page-cranes-about = Stadera le monitora soltanto. A fermare una gru sono i relè dei suoi limitatori.
page-cranes-hoists-of = Paranchi di { $crane }
page-cranes-none-advice = Aggiungere al file di impianto un [[adder]] con da due a quattro membri, o assegnare un paranco a un limitatore.
page-cranes-none = Non c'è ancora nessuna gru.
page-cranes-cranes = Gru
page-cranes-hoist = Paranco
page-cranes-load = Carico
page-cranes-life-used = Vita consumata

## templates/cranes/parts.html

page-cranes-band-share = { $percent }<unseen> % del tempo nella fascia fino a</unseen>
page-cranes-spectrum-caption = Percentuale del tempo di marcia, per percentuale della portata nominale
page-cranes-no-value = Nessun valore

## templates/cranes/crane.html

page-crane-total-of = Totale di { $count } paranchi
page-crane-limit = Limite { $limit }
page-crane-share = Quota { $percent }{"\u00A0"}%
page-crane-no-share = Quota —
page-crane-total-with-limit = Totale, limite { $limit } { $unit }
page-crane-net = netto { $net } { $unit }
page-crane-estimated-life-left = Restano { $hours } a pieno carico, stimate dal carico.
page-crane-life-left = Restano { $hours } a pieno carico.
page-crane-overhaul = Revisione: { $when }.
page-crane-life-unknown = Assegnare al suo <code>hoist</code> una portata nominale e un gruppo del meccanismo nel file di impianto.
page-crane-lifts-unreadable = Impossibile leggere lo storico dei sollevamenti.
page-crane-no-lifts-advice = Un sollevamento viene registrato quando si posa il carico.
page-crane-no-lifts = Ancora nessun sollevamento.
page-crane-loads = Carichi
page-crane-recent-lifts = Ultimi sollevamenti
page-crane-one-hoist = Un paranco
page-crane-inspection-report = Rapporto di ispezione
page-crane-total = Totale
page-crane-uneven-load = Carico sbilanciato
page-crane-life-used = Vita consumata
page-crane-began = Inizio
page-crane-lasted = Durata
page-crane-peak = Picco
page-crane-over = Oltre

## templates/cranes/report.html

page-report-title = Rapporto di ispezione: { $crane }
page-report-heaviest = Il più pesante, in data { $date }
page-report-percent-used = { $percent } % della vita consumata
page-report-group = { $group }, D = { $hours } h
page-report-earlier-hours = { $hours }, dal file di impianto
page-report-source-hours = { $used }, da T = { $running } con f = { $factor }
page-report-km = km = { $factor }
page-report-hours-used = S = { $hours }
page-report-hours-left = { $hours } a pieno carico
page-report-known-use = { $date }; da allora l'uso è noto per { $hours }
page-report-life-unknown = La sua vita non è nota: il file di impianto non assegna al suo <code>hoist</code> un gruppo del meccanismo.
page-report-no-overloads = Non ne risulta nessuno.
page-report-method = La vita è espressa in ore a pieno carico, S = km × T × f, sul modello della FEM 9.755. L'uso che il server non ha potuto rilevare è escluso, a meno che l'abbia contato il contaore del limitatore. Questi dati sono di supporto a un'ispezione e non la sostituiscono.
page-report-lifts = Sollevamenti
page-report-latest-overloads = Ultimi sovraccarichi
page-report-method-and-signature = Metodo e firma
page-report-simulated = simulato
page-report-back-to-the-crane = Torna alla gru
page-report-limit = Limite
page-report-lifts-recorded = Sollevamenti registrati
page-report-over-the-limit = Oltre il limite
page-report-rated-load = Portata nominale
page-report-mechanism-group = Gruppo del meccanismo
page-report-used-before-counting = Uso prima del conteggio
page-report-spectrum-factor = Fattore di spettro
page-report-life-used = Vita consumata
page-report-life-left = Vita residua
page-report-overhaul-at-this-rate = Revisione, a questo ritmo
page-report-counted-since = Inizio del conteggio
page-report-record = Record
page-report-no-end = fine non registrata
page-report-earlier-overloads = Questi sono gli ultimi { $count }. Il <a>log di audit</a> li contiene tutti.
page-report-overload = Sovraccarico
page-report-inspector = Verificatore
page-report-date = Data
page-report-signature = Firma

## web/cranes/pages.rs

page-crane-over-limit = Oltre il limite
page-crane-near-limit = Vicino al limite
page-crane-no-gross-load = Lordo assente
page-crane-no-total = Totale assente
page-cranes-band-over = Oltre
page-overhaul-due = da eseguire ora
page-overhaul-unknown = uso troppo scarso per una stima
page-overhaul-within-weeks = entro circa sei settimane
page-overhaul-in-months = tra circa { $months } mesi
page-overhaul-in-years = tra circa { $years } anni
page-overhaul-far-off = tra più di dieci anni
