"""Other notations, turned into this one."""
