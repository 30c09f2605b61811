type Keys = Pick<KeyboardEvent, "key" | "ctrlKey" | "metaKey" | "shiftKey" | "altKey">;

/** A key press as commands write it, like "B", "Mod+Shift+Z" or "?". Mod is Ctrl, or ⌘ on a Mac. */
export function shortcutOf({ key, ctrlKey, metaKey, shiftKey, altKey }: Keys): string {
  const name = key === " " ? "Space" : key.length === 1 ? key.toUpperCase() : key;
  // Which signs need Shift or AltGr depends on the keyboard, so those keys do not count for them.
  const isSign = name.length === 1 && !/[A-Z]/.test(name);
  const parts = [
    (ctrlKey || metaKey) && !(isSign && altKey) && "Mod",
    !isSign && altKey && "Alt",
    !isSign && shiftKey && "Shift",
    name,
  ];
  return parts.filter(Boolean).join("+");
}

export function keyCaps(shortcut: string): string[] {
  const isApple = /Mac|iPad|iPhone/.test(navigator.userAgent);
  const caps: Record<string, string> = {
    Mod: isApple ? "⌘" : "Ctrl",
    Escape: "Esc",
    ArrowLeft: "←",
    ArrowRight: "→",
    ArrowUp: "↑",
    ArrowDown: "↓",
  };
  return shortcut.split(/\+(?=.)/).map((key) => caps[key] ?? key);
}
