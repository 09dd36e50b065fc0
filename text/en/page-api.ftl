## templates/api.html

page-section-api = API
page-api-about = Every route that programs can call, from the server's own <a>OpenAPI document</a>, which is in English.
page-api-before-you-begin = Before you begin
page-api-set-variables = The examples run in a shell such as bash, once these two are set. An admin makes tokens <a>on the users' page</a>. Behind a proxy, use the address at which you reach these pages.
page-api-stand-ins = In an example's path, replace <code>1</code> or <code>ID</code> with a number or an ID of your own.
page-api-contents = Contents
page-api-copy = Copy
page-api-copied = Copied
page-api-acts-on-plant = The example acts on this plant when you run it.
page-api-parameters = Parameters
page-api-body = Body
page-api-answer = Answer
page-api-statuses = Statuses
page-api-required = required
