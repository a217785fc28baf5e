"""Tables of failure records: finding what each column is, and reading it."""
