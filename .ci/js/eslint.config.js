import js from "@eslint/js";
import globals from "globals";

// These came before the rule that scripts are linted and typed. Nothing is added to the list.
const untyped = ["api", "dom", "format", "forms"];

export default [
  { ignores: ["dist/", ...untyped.map((name) => `internal/web/console/assets/${name}.js`)] },
  js.configs.recommended,
  { languageOptions: { globals: globals.browser } },
];
