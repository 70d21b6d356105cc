/**
 * Stands in for zod where the routes of a launch are declared; see `UNCHECKED` in the build's configuration. Only the
 * main process checks their inputs, and building the schemas would be half of the window's start.
 */
export const z: unknown = new Proxy(() => {}, {
  apply: () => z,
  get(_, name) {
    if (/parse/i.test(String(name))) throw new Error('The window has no schema for this route.');
    return z;
  },
});
