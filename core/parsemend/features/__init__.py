"""What an editor shows, as plain data. Every feature reads the repaired tree, so it works in a broken text too."""
