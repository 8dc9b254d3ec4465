"""From tokens with errors to problems with ranked fixes: many propose, and the parser judges."""
