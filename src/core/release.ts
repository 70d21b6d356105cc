/**
 * Gives the memory under these arrays back at once, which empties every view of it. Left to the collector, large
 * arrays pile up, and each new one costs fresh pages from the system.
 */
export function release(...arrays: Float32Array[]): void {
  for (const array of arrays) {
    const buffer = array.buffer as ArrayBuffer;
    if (!buffer.detached) buffer.transfer(0);
  }
}
