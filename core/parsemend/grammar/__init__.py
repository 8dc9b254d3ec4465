"""From the notation to a checked grammar of numbered symbols and productions."""
