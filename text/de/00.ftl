page-language = de
