/** Finds a Python that is new enough. */
const { execFile } = require("node:child_process");
const { existsSync } = require("node:fs");
const { homedir } = require("node:os");
const path = require("node:path");

const NAMES = ["python3", "python", "python3.14", "python3.13", "python3.12", "python3.11", "py"];
const CHECK = ["-I", "-c", "import sys; sys.exit(sys.version_info < (3, 11))"];

/** @param {string} program @returns {Promise<boolean>} */
function isNewEnough(program) {
  return new Promise((resolve) => {
    execFile(program, CHECK, { cwd: homedir(), timeout: 60_000 }, (error) => {
      resolve(!error);
    });
  });
}

/** @param {string} chosen The user's setting. @param {(program: string) => boolean} isAllowed */
async function findPython(chosen, isAllowed) {
  const folders = (process.env.PATH ?? "").split(path.delimiter).filter((folder) => path.isAbsolute(folder));
  const names = chosen ? [chosen.replace(/^~(?=[\\/])/, homedir())] : NAMES;
  const suffix = process.platform === "win32" && !chosen.endsWith(".exe") ? ".exe" : "";
  const programs = new Set(names.flatMap((name) => folders.map((folder) => path.resolve(folder, name + suffix))));
  for (const program of programs) {
    if (existsSync(program) && isAllowed(program) && (await isNewEnough(program))) return program;
  }
  return undefined;
}

module.exports = { findPython };
