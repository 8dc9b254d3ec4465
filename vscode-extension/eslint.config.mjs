import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

// It is run from the repository's root, since the client of packaged languages is part of the Python package.
export default defineConfig(
  { ignores: ["**/dist", "**/*.mjs"] },
  typescript.configs.strictTypeChecked,
  { languageOptions: { parserOptions: { project: "tsconfig.json", tsconfigRootDir: import.meta.dirname } } },
  { files: ["**/*.js"], rules: { "@typescript-eslint/no-require-imports": "off" } }, // VS Code loads them as they are
);
