/** Whether two values from JSON are the same. */
export function equal(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return false;
  if (Array.isArray(a))
    return Array.isArray(b) && a.length === b.length && a.every((one, at) => equal(one, b[at]));
  const [first, second] = [a as Record<string, unknown>, b as Record<string, unknown>];
  return Object.keys({ ...first, ...second }).every((key) => equal(first[key], second[key]));
}

/** The new object, holding the old one's values wherever they are equal, so that nothing made from those is made again. */
export function sharing<T extends object>(old: T | null, next: T): T {
  const entries = Object.entries(next).map(([key, value]) => {
    const before = old?.[key as keyof T];
    return [key, equal(before, value) ? before : value];
  });
  return Object.fromEntries(entries) as T;
}
