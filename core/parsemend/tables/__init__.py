"""From a grammar to the tables of its scanner, its pair filter and its parser."""
