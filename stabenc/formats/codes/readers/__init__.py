"""The readers of codes, one module a format. `registry` lists them, and `loading.Reader` says what each defines."""
