"""Decision tables: building them from any structure, and replaying them."""
