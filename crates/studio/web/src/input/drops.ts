import { signal } from "@preact/signals";
import { upload } from "../link/files";
import { PICTURE_TYPES, tracePicture } from "../tools/picture";

export const isDropping = signal(false);

export const openFile = (file: File) =>
  void (PICTURE_TYPES.split(",").includes(file.type) ? tracePicture(file) : upload(file));

export function listenToDrops() {
  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    isDropping.value = true;
  });
  addEventListener("dragleave", (event) => (isDropping.value &&= event.relatedTarget !== null));
  addEventListener("drop", (event) => {
    const file = event.dataTransfer?.files[0];
    isDropping.value = false;
    if (!file) return;
    event.preventDefault();
    openFile(file);
  });
}
