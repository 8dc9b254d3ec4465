"""The ways from a name to its definition and its uses, in any file; and what a definition says of itself."""

from __future__ import annotations

import re
from collections.abc import Iterable

from lsprotocol import types

from parsemend.features.signature import signature_help
from parsemend.names.circles import target_of
from parsemend.names.documentation import documentation, heading
from parsemend.names.graph import File, Symbol
from parsemend.names.names import Names
from parsemend.names.namesakes import same
from parsemend.names.occurrences import files_for, occurrences
from parsemend.names.problems import where
from parsemend_lsp.document import View
from parsemend_lsp.loans import lent
from parsemend_lsp.projects import Need, Projects
from parsemend_lsp.transport import Handler, Json, Later
from parsemend_lsp.workspace import Workspace

_MARKUP = (types.MarkupKind.Markdown, types.MarkupKind.PlainText)


class Navigation:
    def __init__(self, workspace: Workspace, projects: Projects) -> None:
        self.workspace, self.projects = workspace, projects
        self.handlers: dict[str, Handler] = {
            types.TEXT_DOCUMENT_DEFINITION: self.definition,
            types.TEXT_DOCUMENT_IMPLEMENTATION: self.implementation,
            types.TEXT_DOCUMENT_REFERENCES: self.references,
            types.TEXT_DOCUMENT_DOCUMENT_LINK: self.links,
            types.TEXT_DOCUMENT_HOVER: self.hover,
            types.TEXT_DOCUMENT_SIGNATURE_HELP: self.signature,
        }

    def _locations(self, view: View, names: Names, places: Iterable[tuple[File, int, int]]) -> list[Json]:
        texts = self.workspace.texts(view, names)
        return [{"uri": texts.uri(file), "range": texts.text(file).range(start, end)} for file, start, end in places]

    def definition(self, params: types.DefinitionParams) -> Later | None:
        def answer(view: View) -> list[Json]:
            need = Need.KNOWN_FILES if view.language.names.needs_all_files else Need.LITTLE
            names, offset = self.projects.names(view, need), view.text.offset(params.position)
            if symbol := _origin(names, offset):
                if symbol.file is names.file and symbol.start <= offset <= symbol.end:
                    symbol = same(names.resolver, symbol)  # from an implementation to its declaration
                return self._locations(view, names, [(symbol.file, symbol.start, symbol.end)])
            statements = (statement for statement in names.file.imports if statement.start <= offset <= statement.end)
            files = (target_of(names.resolver, statement) for statement in statements)
            return self._locations(view, names, [(file, 0, 0) for file in files if file])

        return self.workspace.later(params.text_document.uri, answer)

    def implementation(self, params: types.ImplementationParams) -> Later | None:
        """The later definitions of something that is declared ahead, or else the only one."""

        def answer(view: View) -> list[Json]:
            names = self.projects.names(view, Need.KNOWN_FILES)
            if not (symbol := _origin(names, view.text.offset(params.position))):
                return []
            first = same(names.resolver, symbol)
            found = occurrences(names.resolver, first, files_for(names.resolver, first, names.file))
            later = [name for name in found if isinstance(name, Symbol) and name is not first] or [first]
            return self._locations(view, names, [(name.file, name.start, name.end) for name in later])

        return self.workspace.later(params.text_document.uri, answer)

    def references(self, params: types.ReferenceParams) -> Later | None:
        def answer(view: View) -> list[Json]:
            names = self.projects.names(view, Need.ALL_FILES)
            symbol = names.symbol_at(view.text.offset(params.position))
            places = names.places(symbol, with_definitions=params.context.include_declaration) if symbol else []
            return self._locations(view, names, places)

        return self.workspace.later(params.text_document.uri, answer)

    def links(self, params: types.DocumentLinkParams) -> Later | None:
        def answer(view: View) -> list[Json]:
            if not view.language.names.imports_files:
                return []
            names = self.projects.names(view)
            texts = self.workspace.texts(view, names)
            targets = ((s, names.index.imported(s)) for s in names.file.imports if s.module is None)
            return [
                {"range": view.text.range(s.start, s.end), "target": texts.uri(file)} for s, file in targets if file
            ]

        return self.workspace.later(params.text_document.uri, answer, passive=True)

    def hover(self, params: types.HoverParams) -> Later | None:
        kinds = [kind for kind in self.workspace.can("text_document.hover.content_format") or () if kind in _MARKUP]
        markdown = kinds[:1] == [types.MarkupKind.Markdown]  # the client lists first what it prefers

        def facts(view: View) -> tuple[str, str, str] | None:
            """Some code, what is said of it, and where that is."""
            offset, notation = view.text.offset(params.position), self.workspace.notation(view)
            if notation and (meaning := notation.meaning(offset)):
                return (*meaning, "")
            with lent(self.projects, view, Need.LITTLE) as loan:
                return _facts(loan.names(), offset)

        def answer(view: View) -> Json | None:
            if not (found := facts(view)):
                return None
            code, prose, place = found
            if markdown:  # in a fence that nothing in the text can close
                fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", code))])
                code = f"{fence}{re.sub(r'[^A-Za-z0-9_-]', '', view.language.name)}\n{code}\n{fence}"
                prose, place = _as_markdown(prose), _as_markdown(place)
            value = "\n\n".join(filter(None, (code, prose, place)))
            return {"contents": {"kind": "markdown" if markdown else "plaintext", "value": value}}

        return self.workspace.later(params.text_document.uri, answer)

    def signature(self, params: types.SignatureHelpParams) -> Later | None:
        information = "text_document.signature_help.signature_information"
        takes_offsets = self.workspace.can(f"{information}.parameter_information.label_offset_support")

        def answer(view: View) -> Json | None:
            if "defines" not in view.language.names.verbs:
                return None
            with lent(self.projects, view, Need.LITTLE) as loan:
                if not (found := signature_help(loan.names(), view.text.offset(params.position))):
                    return None
            label, spans = found.signature
            labels = [list(span) if takes_offsets and label.isascii() else label[slice(*span)] for span in spans]
            signature: Json = {"label": label, "parameters": [{"label": own} for own in labels]}
            signature |= {"documentation": found.documentation} if found.documentation else {}
            return {"signatures": [signature], "activeSignature": 0, "activeParameter": found.argument}

        return self.workspace.later(params.text_document.uri, answer)


def _origin(names: Names, offset: int) -> Symbol | None:
    """The definition of the name at an offset; for an alias, that of what it stands for."""
    symbol = names.symbol_at(offset)
    return names.origin_of(symbol) if symbol else None


def _facts(names: Names, offset: int) -> tuple[str, str, str] | None:
    if not (symbol := _origin(names, offset)):
        return None
    prose = documentation(symbol) or documentation(same(names.resolver, symbol))
    place = f"{symbol.kind}, defined on {where(names.resolver, symbol.file, symbol.start, names.file)}"
    return heading(symbol) if symbol.token >= 0 else symbol.name, prose, place


def _as_markdown(text: str) -> str:
    """Code, lists and emphasis stay what they are. Nothing becomes a link, an image, a heading or HTML."""
    pieces = re.split(r"(^```\w*\n(?:[^`]|`(?!``))*^```$|`[^`\n]+`|^(?:    .*\n?)+)", text, flags=re.MULTILINE)
    pieces[::2] = [
        re.sub(r"[\\`\[\]<>#&]|~(?=~)|^[=-](?=[=-]*$)", r"\\\g<0>", p, flags=re.MULTILINE) for p in pieces[::2]
    ]
    return "".join(pieces)
