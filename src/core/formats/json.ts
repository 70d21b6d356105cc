/** Undefined for text that is no JSON, which its schema then refuses in words of its own. */
export function jsonOrNothing(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
