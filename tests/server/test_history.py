import weakref

from parsemend.scan.editions import Edition
from parsemend_lsp.history import History
from tests.support import bundled


def test_folds_that_are_no_longer_asked_for_let_go_of_their_tree():
    language, history, is_kept = bundled("lua"), History(), []
    tree = weakref.ref(history.folds(language, history.parsed(language, Edition("do\n\nend\n"), None)).tree)
    for count in range(1, 30):
        assert history.parsed(language, Edition("x = 1\n" * count), None).tree
        is_kept.append(tree() is not None)
    assert is_kept[5] and not is_kept[-1]
