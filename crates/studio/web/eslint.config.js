import js from "@eslint/js";
import typescript from "typescript-eslint";

const markup = "Names come from users' files, so they are only ever shown as text.";

export default typescript.config(
  { ignores: ["src/generated"] },
  js.configs.recommended,
  typescript.configs.strict,
  {
    rules: {
      eqeqeq: ["error", "always", { null: "ignore" }],
      "no-restricted-syntax": [
        "error",
        { selector: "JSXAttribute[name.name='dangerouslySetInnerHTML']", message: markup },
        {
          selector: "MemberExpression[property.name=/^(innerHTML|outerHTML|insertAdjacentHTML)$/]",
          message: markup,
        },
      ],
    },
  },
);
