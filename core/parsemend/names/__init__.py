"""Scopes, and renaming within them."""
