import js from "@eslint/js";
import typescript from "typescript-eslint";
import { layers } from "./scripts/layers.js";

export default typescript.config(
  { ignores: ["dist", "out", ".vscode-host", ".vscode-test"] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    files: ["**/*.{js,mjs,cjs}"],
    languageOptions: { globals: { process: "readonly", console: "readonly", URL: "readonly" } },
  },
  {
    files: ["**/*.cjs"],
    languageOptions: { sourceType: "commonjs" },
    rules: { "@typescript-eslint/no-require-imports": "off" },
  },
  {
    files: ["client/**/*.ts", "server/**/*.ts"],
    plugins: { architecture: { rules: { layers } } },
    rules: {
      "architecture/layers": "error",
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      eqeqeq: "error",
    },
  },
  { files: ["test/**", "bench/**"], rules: { "@typescript-eslint/no-explicit-any": "off" } },
);
