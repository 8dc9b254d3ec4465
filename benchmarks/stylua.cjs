// Formats the files that are named, in place and in one process.
const fs = require("node:fs");
const stylua = require("@johnnymorganz/stylua");

for (const file of process.argv.slice(2)) {
  const text = fs.readFileSync(file, "utf8");
  fs.writeFileSync(file, stylua.formatCode(text, stylua.Config.new(), undefined, stylua.OutputVerification.None));
}
