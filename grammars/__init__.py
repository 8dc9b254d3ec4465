"""The bundled languages. Each folder holds one grammar, with its samples and cases."""
