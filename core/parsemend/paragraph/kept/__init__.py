"""Layout under `layout => breaks keep`: the author's lines stay. Start at layout.py.

The rules of a grammar that was written for a compiler say little about layout. So only what holds in most languages is
taken as certain, and for each other kind of gap the text's own majority decides.
"""
