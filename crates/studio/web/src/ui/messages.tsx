import { LoaderCircle, X } from "lucide-preact";
import { isDropping } from "../input/drops";
import { busyWith } from "../link/files";
import { dismiss, notices } from "../state/notices";
import { connection } from "../state/run";
import { IconButton } from "./controls";

export const Messages = () => (
  <div class="messages">
    {connection.value === "lost" && (
      <div class="island message warning" role="alert" data-testid="connection">
        <LoaderCircle size={17} class="spinning" />
        <p>
          <b>Reconnecting…</b>
          <small>If the studio has stopped, start it again. It recovers unsaved work.</small>
        </p>
      </div>
    )}
    {busyWith.value && (
      <div class="island message" role="status">
        <LoaderCircle size={17} class="spinning" />
        <p>{busyWith.value}</p>
      </div>
    )}
    {notices.value.map((notice) => (
      <div
        key={notice.message}
        class={`island message ${notice.level}`}
        role={notice.level === "info" ? "status" : "alert"}
      >
        <p>
          <b>{notice.message}</b>
          {notice.detail && <small>{notice.detail}</small>}
        </p>
        <IconButton icon={X} label="Dismiss" onClick={() => dismiss(notice)} />
      </div>
    ))}
  </div>
);

export const DropCover = () =>
  isDropping.value ? (
    <div class="drop-cover">
      <p class="island">Drop a scene, a map, a floor plan or a picture to trace</p>
    </div>
  ) : null;
