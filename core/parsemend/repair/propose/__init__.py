"""One proposer of repairs a file."""
