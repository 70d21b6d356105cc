export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function atSeconds(seconds: number): string {
  return `at ${seconds.toFixed(1)} s`;
}
