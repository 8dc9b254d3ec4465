"""How likely each repair is."""
