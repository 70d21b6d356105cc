import { expect, test } from 'vitest';
import { centredGrid } from '../../../../src/core/simulate/brain.ts';
import { positionAt, threePlanes } from '../../../../src/shared/fmri/figures/tiles.ts';

test("a place on the slices gives its position, with the patient's left on the left and up above", () => {
  const grid = centredGrid([40, 60, 20], [2, 2, 2]);
  const layout = threePlanes(grid, [5, 6, 7]);
  expect(positionAt(layout, 10, 15)).toEqual([-20, 30, 7]);
  expect(positionAt(layout, 40 + 30, 25)).toEqual([20, 6, 10]);
  expect(positionAt(layout, 80 + 10, 35)).toEqual([5, -40, -10]);
  // The coronal slice is lower than its cell.
  expect(positionAt(layout, 40 + 30, 5)).toBeNull();
});
