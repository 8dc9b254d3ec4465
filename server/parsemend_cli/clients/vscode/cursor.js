/** Keeps the cursor's place through a formatting. VS Code makes one edit of a thousand or more, and so loses it. */
const vscode = require("vscode");

const MANY_EDITS = 100;
const MILLISECONDS_TO_APPLY = 10_000;

/**
 * Formatting changes only blanks, so a place is known by how many other characters come before it.
 * @param {string} before @param {string} after @param {number} offset
 */
function moved(before, after, offset) {
  const isOnWord = /\S/.test(before.charAt(offset));
  const solid = /\S/g;
  let left = before.slice(0, offset).replace(/\s+/g, "").length + Number(isOnWord);
  while (left > 0 && solid.test(after)) left--;
  return left ? after.length : solid.lastIndex - Number(isOnWord);
}

/** @param {vscode.TextDocument} document @param {readonly unknown[] | null | undefined} edits That are about to be applied. */
function keepCursor(document, edits) {
  if ((edits?.length ?? 0) < MANY_EDITS) return;
  const before = document.getText();
  const places = vscode.window.visibleTextEditors
    .filter((editor) => editor.document === document)
    .map((editor) => ({ editor, ends: editor.selections.map((own) => [own.anchor, own.active].map((end) => document.offsetAt(end))) }));
  const listener = vscode.workspace.onDidChangeTextDocument((event) => {
    if (event.document !== document || !event.contentChanges.length) return;
    listener.dispose();
    const after = document.getText();
    if (before.replace(/\s+/g, "") !== after.replace(/\s+/g, "")) return;
    const at = (offset = 0) => document.positionAt(moved(before, after, offset));
    for (const { editor, ends } of places) {
      const selections = ends.map(([anchor, active]) => new vscode.Selection(at(anchor), at(active)));
      editor.selections = selections;
      editor.revealRange(selections[0] ?? editor.selection, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
    }
  });
  setTimeout(() => void listener.dispose(), MILLISECONDS_TO_APPLY);
}

module.exports = { keepCursor };
