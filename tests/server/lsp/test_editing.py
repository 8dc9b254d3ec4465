"""A document that is being edited gets the answers that it would get if it were opened as it now is."""

from random import Random

import pytest

from tests.client import Client, Failure, position, span
from tests.support import ROUNDS, bundled, sample, sample_path
from tests.texts import edits

CONTENT_MODIFIED = -32801


def capabilities(encoding="utf-16"):
    documents = {"diagnostic": {}, "documentSymbol": {"hierarchicalDocumentSymbolSupport": True}}
    documents["publishDiagnostics"] = {"tagSupport": {"valueSet": [1]}}
    return {"textDocument": documents, "general": {"positionEncodings": [encoding]}}


def answers(client, uri, cursor):
    found = [client.about(uri, method) for method in ("diagnostic", "documentSymbol", "foldingRange")]
    found += [client.about(uri, method, position=cursor) for method in ("completion", "documentHighlight", "hover")]
    return repr(found).replace(uri, "")


def with_delta(data, answer):
    data = answer.get("data", data)
    for edit in answer.get("edits", ()):
        data = data[: edit["start"]] + edit["data"] + data[edit["start"] + edit["deleteCount"] :]
    return data


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("lua", "utf-16"), ("json", "utf-8"), ("pascal", "utf-32"), ("python", "utf-8"), ("protobuf", "utf-16")],
)
def test_each_answer_is_a_fresh_one(name, encoding):
    text, random, suffix = sample(name), Random(name), sample_path(name).suffix
    with Client(capabilities=capabilities(encoding)) as client:
        uri = client.open(f"untitled:edited{suffix}", text, name)
        colours = client.about(uri, "semanticTokens/full")
        data = colours["data"]
        for start, end, new in edits(bundled(name), text, random, 40 * ROUNDS):
            splits_line_end = any(text[at - 1 : at + 1] == "\r\n" for at in (start, end))
            where = None if splits_line_end else span(text, start, end, encoding)
            text = text[:start] + new + text[end:]
            client.change(uri, new if where else text, where)
            if random.random() < 0.2:
                continue
            fresh = client.open(f"untitled:fresh{suffix}", text, name)
            cursor = position(text, start + len(new), encoding)
            assert answers(client, uri, cursor) == answers(client, fresh, cursor), text
            colours = client.about(uri, "semanticTokens/full/delta", previousResultId=colours["resultId"])
            data = with_delta(data, colours)
            assert "edits" in colours
            assert data == client.about(fresh, "semanticTokens/full")["data"], text
            client.tell("textDocument/didClose", {"textDocument": {"uri": fresh}})


def test_a_delta_holds_only_the_change_and_an_unknown_id_gets_all():
    text = "local a = 1\n" + "print(a)\n" * 50
    with Client() as client:
        uri = client.open("a.lua", text)
        first = client.about(uri, "semanticTokens/full")
        unchanged = client.about(uri, "semanticTokens/full/delta", previousResultId=first["resultId"])
        assert unchanged["edits"] == []
        client.change(uri, "print(2)\n", span(text, 102, 102))
        delta = client.about(uri, "semanticTokens/full/delta", previousResultId=first["resultId"])
        assert len(delta["edits"][0]["data"]) <= 20
        whole = client.about(uri, "semanticTokens/full/delta", previousResultId="unknown")
        assert whole["data"] == with_delta(first["data"], delta)


def test_the_repair_of_an_outdated_version_is_given_up():
    """Either the request still waits or its hundred repairs have begun, when the next version comes."""
    with Client(capabilities=capabilities()) as client:
        uri = client.open("a.lua", "x = 1\n")
        client.about(uri, "diagnostic")
        client.change(uri, ("x = f(1 2)\n" + "y = 1\n" * 20) * 90)
        stale = client.start("textDocument/diagnostic", {"textDocument": {"uri": uri}})
        client.change(uri, "x = 2\n")
        with pytest.raises(Failure) as failure:
            client.answer(stale)
        assert failure.value.code == CONTENT_MODIFIED
        assert client.about(uri, "diagnostic")["items"] == []
