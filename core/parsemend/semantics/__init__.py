"""What a text means: actions on rules, and the graphs that they can build."""
