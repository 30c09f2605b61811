import { signal } from "@preact/signals";
import { Plus, Trash2 } from "lucide-preact";
import { Fragment } from "preact";
import type { Edit, Profile } from "../generated/scene";
import { edit } from "../link/edits";
import {
  ancestorsOf,
  changedProfile,
  isBuiltIn,
  profileIds,
  profileOf,
  profileRemoval,
} from "../scene/profiles";
import { scene } from "../state/run";
import { CommandButton, IconButton } from "../ui/controls";
import { Choice, TextField } from "./fields/basic";
import type { Panel } from "./panel";
import { PROFILE_FIELDS } from "./profile-fields";

const chosen = signal("adult");

/** People keep what they were given when they appeared, so the run is made again with the change. */
const amend = (label: string, edits: Edit[]) => edit(label, edits, { fromStart: true });

let lastChange: Promise<unknown> = Promise.resolve();

/** Running again takes a while, and a change made meanwhile must build on the one before it. */
function changeInTurn(id: string, values: Partial<Profile>) {
  const changed = () => changedProfile(scene.value, { ...(profileOf(scene.value, id) ?? { id }), ...values });
  return (lastChange = lastChange.then(() => amend("Change profile", [changed()])));
}

async function addHeir(base: string) {
  let number = 1;
  while (profileOf(scene.value, `profile ${number}`)) number++;
  const profile = { id: `profile ${number}`, base: base === "adult" ? undefined : base };
  if (await amend("Add profile", [{ add: { profile } }])) chosen.value = profile.id;
}

async function rename(id: string, to: string) {
  if (await edit("Rename profile", [{ rename: { kind: "profile", id, to } }])) chosen.value = to;
}

function Body() {
  const [whole, ids] = [scene.value, profileIds(scene.value)];
  const id = ids.includes(chosen.value) ? chosen.value : "adult";
  const written = profileOf(whole, id);
  const profile = written ?? { id };
  const change = (values: Partial<Profile>) => changeInTurn(id, values);
  const subject = { profile, ancestors: ancestorsOf(whole, profile), change };
  return (
    <Fragment key={id}>
      <div class="inline choosing">
        <Choice
          bare
          label="Profile to change"
          options={ids}
          value={id}
          onChange={(next = "adult") => (chosen.value = next)}
        />
        <IconButton icon={Plus} label="Add a profile like this one" onClick={() => addHeir(id)} />
      </div>
      {!isBuiltIn(id) && (
        <>
          <TextField label="Profile name" value={id} onChange={(name) => name && rename(id, name)} />
          <Choice
            label="Inherits from"
            empty="adult"
            options={ids.filter((other) => other !== id && other !== "adult")}
            value={profile.base}
            onChange={(base) => change({ base })}
          />
        </>
      )}
      {PROFILE_FIELDS.map((field, index) => (
        <Fragment key={index}>{field(subject)}</Fragment>
      ))}
      {whole && written && (
        <CommandButton
          look="text"
          class="outlined danger"
          command={{
            label: isBuiltIn(id) ? "Reset this profile" : "Remove this profile",
            icon: Trash2,
            run: () => amend("Remove profile", profileRemoval(whole, written)),
          }}
        />
      )}
    </Fragment>
  );
}

export const profiles: Panel = { id: "profiles", title: () => "Profiles", folded: true, Body };
