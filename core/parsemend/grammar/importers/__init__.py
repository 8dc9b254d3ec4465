"""Reads other tools' grammars, and writes them in Parsemend's notation."""
