"""Finds the few `layout` lines that reproduce some files. Start at learner.py."""
