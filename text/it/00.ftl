page-language = it
