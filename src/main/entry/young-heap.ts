const MOST_BYTES = 16 * 2 ** 20;
/** Once a flag has changed, V8 refuses all code cached before, so threads and modules are left to load first. */
const LOADING_MS = 1000;

let isHeld = false;

/**
 * The command's thread takes tasks too, and over a long job its young heap would grow by 150 MB for no gain. A
 * worker's limit is set as it starts; this thread's can only be stopped once it is reached. Call this often.
 */
export function holdYoungHeap(): void {
  if (isHeld || performance.now() < LOADING_MS) return;
  const { getHeapSpaceStatistics, setFlagsFromString } = process.getBuiltinModule('node:v8');
  isHeld = getHeapSpaceStatistics().some(
    (space) => space.space_name === 'new_space' && space.space_size >= MOST_BYTES,
  );
  if (isHeld) setFlagsFromString('--semi-space-growth-factor=1');
}

/** For a call that makes objects by the million, all of which live on. Jobs that start later are not held. */
export function heldYoungHeap(): Disposable {
  const { setFlagsFromString } = process.getBuiltinModule('node:v8');
  setFlagsFromString('--semi-space-growth-factor=1');
  return { [Symbol.dispose]: () => setFlagsFromString('--semi-space-growth-factor=2') };
}

/**
 * The C library hands freed memory back to the system, and then pays for each page again when the next block of
 * EEG is read. On Linux it keeps twice the largest piece that it has yet seen freed, so it is shown a large one.
 */
export function keepFreedMemory(): void {
  new ArrayBuffer(MOST_BYTES).transfer(0);
}
