"""One module a format. `registry` lists them, and says what each must define."""
