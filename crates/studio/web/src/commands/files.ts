import { Download, FileCode, FileImage, FilePen, FileUp, FolderOpen, Image, Save } from "lucide-preact";
import { openFile } from "../input/drops";
import { chooseFile, download, exportDrawing, save, saveAs } from "../link/files";
import { sheet } from "../state/view";
import { PICTURE_TYPES, tracePicture } from "../tools/picture";
import type { Command } from "./command";

export const files = {
  open: { label: "Open", icon: FolderOpen, shortcuts: ["Mod+O"], run: () => (sheet.value = "gallery") },
  save: { label: "Save", icon: Save, shortcuts: ["Mod+S"], run: () => save() },
  saveAs: { label: "Save as…", icon: FilePen, shortcuts: ["Mod+Shift+S"], run: saveAs },
  download: { label: "Download a copy", icon: Download, run: download },
  svg: { label: "Export this moment as SVG", icon: FileImage, run: () => exportDrawing("svg") },
  ipe: { label: "Export this moment for Ipe", icon: FileCode, run: () => exportDrawing("ipe") },
  upload: { label: "Choose a file…", icon: FileUp, run: () => chooseFile("", openFile) },
  trace: { label: "Trace a picture…", icon: Image, run: () => chooseFile(PICTURE_TYPES, tracePicture) },
} satisfies Record<string, Command>;
