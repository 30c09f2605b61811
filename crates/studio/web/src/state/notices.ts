import { signal } from "@preact/signals";
import type { Level } from "../generated/protocol";

export interface Notice {
  level: Level;
  message: string;
  detail?: string;
}

export const notices = signal<Notice[]>([]);
export const dismiss = (notice: Notice) =>
  void (notices.value = notices.value.filter((other) => other !== notice));

export function notify(level: Level, message: string, detail?: string) {
  const notice = { level, message, detail };
  notices.value = [...notices.value.filter((other) => other.message !== message).slice(-2), notice];
  setTimeout(() => dismiss(notice), level === "info" ? 5000 : 12000);
}
