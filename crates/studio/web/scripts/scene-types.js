// Writes src/generated/scene.ts from the scene's JSON Schema. With --check, fails if that file is stale.
import { readFile, writeFile } from "node:fs/promises";
import { compile } from "json-schema-to-typescript";

const source = new URL("../../../../docs/scene.schema.json", import.meta.url);
const target = new URL("../src/generated/scene.ts", import.meta.url);

/** The schema's titles are phrases for messages, and would otherwise become the names of types. */
function plain(key, value) {
  if (key === "title" && typeof value === "string") return undefined;
  if (value?.$ref) return { $ref: value.$ref };
  if (value?.prefixItems) return { ...value, items: value.prefixItems, prefixItems: undefined };
  return value;
}

const schema = JSON.parse(await readFile(source, "utf8"), plain);
const types = await compile(schema, "Scene", {
  bannerComment: "// Generated from docs/scene.schema.json by `npm run generate`. Do not edit.",
  additionalProperties: false,
  unreachableDefinitions: true,
  style: { printWidth: 110 },
});

if (!process.argv.includes("--check")) {
  await writeFile(target, types);
} else if (types !== (await readFile(target, "utf8"))) {
  console.error("src/generated/scene.ts is stale: run `npm run generate` in crates/studio/web.");
  process.exit(1);
}
