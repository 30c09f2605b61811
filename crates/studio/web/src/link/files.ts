// Opening and saving, with a question wherever work could be lost.
import { signal } from "@preact/signals";
import type { Refused, Source } from "../generated/protocol";
import { floor } from "../state/items";
import { ask } from "../state/question";
import { work } from "../state/run";
import { sheet, shownOverlays } from "../state/view";
import { isStacked } from "../view/floors";
import { reported } from "./receive";
import { failure, request } from "./socket";

/** What the server is busy with, if that can take a while. */
export const busyWith = signal<string | null>(null);

export async function sendFile(method: string, address: string, body: File): Promise<Refused | null> {
  try {
    const response = await fetch(address, { method, body });
    return response.ok ? null : ((await response.json()) as Refused);
  } catch {
    return failure(`${body.name} could not be sent. It may be a folder, or too large.`);
  }
}

async function replaceScene(name: string, attempt: (discard: boolean) => Promise<Refused | null>) {
  const run = (discard: boolean) => {
    busyWith.value = `Opening ${name}…`;
    return attempt(discard).finally(() => (busyWith.value = null));
  };
  sheet.value = null;
  let refused = await run(false);
  if (refused?.cause === "unsaved") {
    const { choice } = await ask({
      title: "Save your changes first?",
      text: `Opening ${name} replaces the scene that you have changed.`,
      choices: ["Discard changes", "Cancel", "Save"],
      danger: "Discard changes",
    });
    if (choice !== "Discard changes" && !(choice === "Save" && (await save()))) return;
    refused = await run(true);
  }
  reported(refused, true);
}

export const open = (source: Source, name: string) =>
  replaceScene(name, (discard) => request({ type: "open", source, discard }));

export const upload = (file: File) =>
  replaceScene(file.name, (discard) =>
    sendFile("POST", `upload?name=${encodeURIComponent(file.name)}${discard ? "&discard=true" : ""}`, file),
  );

/** Resolves to whether the scene was saved. */
export async function save(file?: string): Promise<boolean> {
  const refused = await request({ type: "save", file });
  if (refused?.cause === "no_file") return saveAs();
  if (refused?.cause !== "conflict") return reported(refused);
  const { choice } = await ask({
    title: `Overwrite ${file ?? work.value?.file}?`,
    text: refused.faults[0]?.message,
    choices: ["Overwrite", "Cancel", "Save under another name"],
    danger: "Overwrite",
  });
  if (choice === "Overwrite") return reported(await request({ type: "save", file, overwrite: true }));
  return choice === "Save under another name" && saveAs();
}

export async function saveAs(): Promise<boolean> {
  const { choice, value } = await ask({
    title: "Save the scene",
    text: `It goes into ${work.value?.folder}`,
    input: { label: "File name", value: work.value?.suggested_file ?? "scene.json" },
    choices: ["Cancel", "Save"],
  });
  return choice === "Save" && save(value.trim());
}

export function download() {
  Object.assign(document.createElement("a"), { href: "download", download: "" }).click();
}

/** Downloads the present moment of the floor in view, or of all floors if they are stacked. */
export async function exportDrawing(format: "svg" | "ipe") {
  const query = new URLSearchParams({ format, medial_axis: String(shownOverlays.value.has("medial-axis")) });
  if (floor.value && !isStacked.value) query.set("floor", floor.value.id);
  const response = await fetch(`export?${query}`).catch(() => null);
  if (!response?.ok)
    return reported(
      response ? ((await response.json()) as Refused) : failure("The studio is not connected."),
    );
  const href = URL.createObjectURL(await response.blob());
  const name = (work.value?.suggested_file ?? "scene").replace(/\.json$/i, "");
  Object.assign(document.createElement("a"), { href, download: `${name}.${format}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export async function offerRecovery() {
  const file = work.value?.file;
  const back = file ? "Go back to the saved file" : "Start afresh";
  const { choice } = await ask({
    title: "Unsaved work was recovered",
    text: `The studio stopped before your changes${file ? ` to ${file}` : ""} were saved. They are back on the plan.`,
    choices: [back, "Keep it"],
    danger: back,
  });
  if (choice !== back) return;
  reported(
    await request({ type: "open", source: file ? { kind: "file", file } : { kind: "blank" }, discard: true }),
  );
}

export function chooseFile(accept: string, use: (file: File) => void) {
  const input = Object.assign(document.createElement("input"), { type: "file", accept });
  input.onchange = () => input.files?.[0] && use(input.files[0]);
  input.click();
}
