/**
 * Prepares an entry's default export for being its export "module.exports" too, which is what Node's `require` gives
 * for an ES module. Code that reads `.default` from that still gets it.
 */
export function requirable<T extends object>(value: T): T {
  return Object.defineProperty(value, "default", { value });
}
