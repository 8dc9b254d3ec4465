"""From a tree to laid-out text. The paragrapher decides only what stands between two tokens, never the tokens."""
