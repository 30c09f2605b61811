const KEPT_FRAMES = 600;

/** For each recent frame, the time that the page's own script took since the one before. */
export const scriptMilliseconds: number[] = [];
let spent = 0;

export function timed(task: () => void) {
  const began = performance.now();
  task();
  spent += performance.now() - began;
}

export function closeFrame() {
  if (scriptMilliseconds.push(spent) > KEPT_FRAMES) scriptMilliseconds.shift();
  spent = 0;
}
