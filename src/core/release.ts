/**
 * Memory for the samples of a block. Left to the collector, every 64 MB of them costs a full collection, and each new
 * array costs fresh pages from the system.
 */

/** What does not fit is left to `release` and the collector. */
const ROOM_BYTES = 80 * 2 ** 20;
const CACHE_LINE_BYTES = 64;

/** Hands out its part of the buffer from the start onwards, and takes it back all at once. */
interface Room {
  firstByte: number;
  usedBytes: number;
}

/** The outer one is for what several scans of one stretch share. */
const [outer, inner]: Room[] = [0, ROOM_BYTES].map((firstByte) => ({ firstByte, usedBytes: 0 }));
/** The system gives it pages only as they are used. */
let roomBuffer: ArrayBuffer | undefined;
let current: Room | undefined;
const pinned = new WeakSet<ArrayBufferLike>();

function inRoom<T>(room: Room, work: () => T): T {
  const before = current;
  current = room;
  try {
    return work();
  } finally {
    current = before;
  }
}

/** Every array that `newSamples` gives during `work` is used again after it, so its result must hold none of them. */
export function reusingSamples<T>(work: () => T): T {
  const room = current ? inner : outer;
  const { usedBytes } = room;
  try {
    return inRoom(room, work);
  } finally {
    room.usedBytes = usedBytes;
  }
}

/** The arrays that `make` takes last until the outermost `reusingSamples` ends. */
export function keepingSamples<T>(make: () => T): T {
  return current ? inRoom(outer, make) : make();
}

/** It may hold anything, so all of it must be written. */
export function newSamples(length: number): Float32Array {
  const bytes = CACHE_LINE_BYTES * Math.ceil((4 * length) / CACHE_LINE_BYTES);
  if (!current || current.usedBytes + bytes > ROOM_BYTES) return new Float32Array(length);
  if (!roomBuffer) pinned.add((roomBuffer = new ArrayBuffer(2 * ROOM_BYTES)));
  const samples = new Float32Array(roomBuffer, current.firstByte + current.usedBytes, length);
  current.usedBytes += bytes;
  return samples;
}

export function copyOfSamples(samples: Float32Array): Float32Array {
  const copy = newSamples(samples.length);
  copy.set(samples);
  return copy;
}

/** Gives the system back what `reusingSamples` has kept on this thread. For when a long scan is over. */
export function releaseReused(): void {
  if (current) return;
  roomBuffer?.transfer(0);
  roomBuffer = undefined;
}

/** Keeps `release` from the memory under an array that is lent out. */
export function pin({ buffer }: Float32Array): void {
  pinned.add(buffer);
}

/** Gives the memory under these arrays back at once, which empties every view of it. */
export function release(...arrays: Float32Array[]): void {
  for (const array of arrays) {
    const buffer = array.buffer as ArrayBuffer;
    if (!buffer.detached && !pinned.has(buffer)) buffer.transfer(0);
  }
}
