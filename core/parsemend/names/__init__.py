"""Which definition each name stands for, by scope graphs (Néron, Tolmach, Visser and Wachsmuth, 2015).

Each file gives its part of the graph alone (linking.py). The index holds a project's parts (index.py), and a name is
resolved by a path through them (resolver.py).
"""
