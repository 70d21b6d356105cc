/** Numbers in messages. `toLocaleString` is avoided: it costs a page turn milliseconds, and a launch tens of them. */

/** Commas between the thousands of a number's whole part. */
export function grouped(value: number): string {
  return String(value).replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));
}

/** `1 spike`, `1,200 spikes`. */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${grouped(count)} ${count === 1 ? one : many}`;
}

export function atSeconds(seconds: number): string {
  return `at ${seconds.toFixed(1)} s`;
}
