"""The parts of `parsemend package`. Each gives files as a dictionary from their paths to their bytes."""
