## templates/api.html

page-section-api = API
page-api-about = Alle Routen, die Programme aufrufen können, aus dem englischsprachigen <a>OpenAPI-Dokument</a> des Servers.
page-api-before-you-begin = Vorbereitung
page-api-set-variables = Die Beispiele laufen in einer Shell wie bash, sobald diese beiden Variablen gesetzt sind. Tokens erstellt ein Administrator <a>auf der Seite „Benutzer“</a>. Hinter einem Proxy die Adresse verwenden, unter der Sie diese Seiten erreichen.
page-api-stand-ins = Im Pfad eines Beispiels <code>1</code> oder <code>ID</code> durch eine eigene Nummer oder ID ersetzen.
page-api-contents = Inhalt
page-api-copy = Kopieren
page-api-copied = Kopiert
page-api-acts-on-plant = Wenn Sie das Beispiel ausführen, wirkt es auf diese Anlage.
page-api-parameters = Parameter
page-api-body = Body
page-api-answer = Antwort
page-api-statuses = Statuscodes
page-api-required = erforderlich
