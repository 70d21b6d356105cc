import { InputError } from '../../../../core/errors.ts';
import { compareWholeMaps } from '../../../../core/fmri/maps/compare.ts';
import { sameGrid } from '../../../../core/space/grid.ts';
import { formatNumber } from '../../../../shared/format.ts';
import { readMapFile } from '../../../methods/fmri/map-files.ts';
import { defineCommand, numberOption, textTable, warn } from '../command.ts';

export default defineCommand<{ threshold?: number }>({
  summary: 'Compare two fMRI maps, such as those of marked and of detected events',
  configure(command) {
    command
      .argument('<map>', 'an unthresholded F or T map')
      .argument('<other>', 'another, on the same grid')
      .addOption(
        numberOption(
          '--threshold <height>',
          'count the voxels above this, in place of the exported clusters',
          { min: 0 },
        ),
      );
  },
  async run([first, second], { threshold }) {
    const [a, b] = [await readMapFile(first, threshold), await readMapFile(second, threshold)];
    if (!sameGrid(a.grid, b.grid))
      throw new InputError(
        `${first} and ${second} lie on different grids, so they cannot be compared voxel by voxel.`,
      );
    const measured = compareWholeMaps(a, b);
    if (Number.isNaN(measured.correlation))
      throw new InputError(`${first} and ${second} have no analysed voxels in common whose values vary.`);
    const unknown = [a, b].filter(({ thresholdedBy }) => !thresholdedBy);
    for (const { name } of unknown)
      warn(`${name} does not say which statistic it holds. Give --threshold for the overlap.`);
    const comparison =
      unknown.length > 0 ? { ...measured, dice: null, thresholdedCorrelation: null } : measured;
    const table = textTable([
      ['Correlation', formatNumber(comparison.correlation, 3)],
      ['After thresholding', formatNumber(comparison.thresholdedCorrelation, 3)],
      ['Overlap (Dice)', formatNumber(comparison.dice, 3)],
      ['Between the peaks', `${formatNumber(comparison.peakDistanceMm)} mm`],
    ]);
    const notes = [a, b].flatMap(({ name, thresholdedBy }) =>
      thresholdedBy ? `${name} is thresholded by ${thresholdedBy}.` : [],
    );
    return { json: comparison, text: [table, ...notes].join('\n') };
  },
});
