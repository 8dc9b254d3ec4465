"""Files on disk: finding grammars, walking folders, encodings, trust."""
