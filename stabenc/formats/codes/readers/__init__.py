"""One module a format. `registry` lists them, and `loading.Reader` says what each must define."""
