import { Plus } from "lucide-preact";
import { files } from "../commands/files";
import { open } from "../link/files";
import { gallery } from "../state/run";
import { sheet } from "../state/view";
import { CommandButton } from "./controls";
import { Dialogue } from "./dialogue";
import { Thumbnail } from "./thumbnail";

export const Gallery = () => (
  <Dialogue title="Open a scene" class="gallery" onClose={() => (sheet.value = null)}>
    <div class="own-file">
      <p>Drop a scene, an OpenStreetMap extract, a floor plan or a picture anywhere on the page.</p>
      <CommandButton command={files.upload} look="text" class="outlined" />
      <CommandButton command={files.trace} look="text" class="outlined" />
    </div>
    <div class="cards">
      <button class="card" aria-label="Blank scene" onClick={() => open({ kind: "blank" }, "a blank scene")}>
        <span class="picture blank">
          <Plus size={28} />
        </span>
        <b>Blank scene</b>
        <small>Empty ground to draw on</small>
      </button>
      {gallery.value.map(({ name, scene }) => (
        <button
          key={name}
          class="card"
          aria-label={scene.name ?? name}
          onClick={() => open({ kind: "example", name }, scene.name ?? name)}
        >
          <span class="picture">
            <Thumbnail scene={scene} />
          </span>
          <b>{scene.name ?? name}</b>
          <small>{scene.description}</small>
        </button>
      ))}
    </div>
  </Dialogue>
);
