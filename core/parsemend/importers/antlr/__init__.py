"""Reads ANTLR 4 grammars; start at reader.py."""
