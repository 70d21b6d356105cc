import { type Grid, stridesOf, voxelCount } from './grid.ts';

const STEPS = Array.from({ length: 27 }, (_, index) =>
  [index % 3, Math.floor(index / 3) % 3, Math.floor(index / 9)].map((step) => step - 1),
);

/** Along how many axes a neighbour may be one step away. */
export const TOUCHING = { faces: 1, edges: 2 };

/** For some voxels of a grid: a function from a place among them to the places of those that touch it. */
export function neighboursAmong(grid: Grid, voxels: Int32Array, axes: number): (place: number) => number[] {
  const places = new Int32Array(voxelCount(grid)).fill(-1);
  voxels.forEach((voxel, place) => (places[voxel] = place));
  const [nx, ny] = grid.shape;
  const [, row, slice] = stridesOf(grid);
  const steps = STEPS.filter((step) => step.some(Boolean) && step.filter(Boolean).length <= axes).map(
    ([dx, dy, dz]) => ({ dx, dy, offset: dx + dy * row + dz * slice }),
  );
  return (place) => {
    const voxel = voxels[place];
    const x = voxel % nx;
    const y = Math.floor(voxel / nx) % ny;
    const found: number[] = [];
    for (const { dx, dy, offset } of steps) {
      if (x + dx >= 0 && x + dx < nx && y + dy >= 0 && y + dy < ny && places[voxel + offset] >= 0)
        found.push(places[voxel + offset]);
    }
    return found;
  };
}

/** The groups of places that hang together. Each starts with whichever of its places comes first in `places`. */
export function connectedGroups(
  places: readonly number[],
  neighboursOf: (place: number) => number[],
): number[][] {
  const waiting = new Set(places);
  const groups: number[][] = [];
  for (const seed of places) {
    if (!waiting.delete(seed)) continue;
    const group = [seed];
    for (const place of group)
      for (const next of neighboursOf(place)) if (waiting.delete(next)) group.push(next);
    groups.push(group);
  }
  return groups;
}
