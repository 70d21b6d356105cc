import { stage } from '../../../core/analysis.ts';
import type { SeriesListing } from '../../../shared/api/dicom.ts';
import { defineJob } from '../jobs/job.ts';
import { findSeries } from './dicom-folder.ts';
import { pictureOf } from './series-picture.ts';

const SORTING_SHARE = 0.7;

export default defineJob({
  name: 'list-series',
  async run(folder: string, context): Promise<SeriesListing> {
    const found = findSeries(folder, stage(context, 0, SORTING_SHARE));
    const drawing = stage(context, SORTING_SHARE, 1, 'Drawing the series');
    const series: SeriesListing['series'] = [];
    for (const each of found.series) {
      drawing.progress(series.length / found.series.length);
      const { paths: _, firstVolumePaths: __, ...described } = each;
      series.push({ ...described, shape: null, picture: null, ...(await pictureOf(each)) });
    }
    return { series, warnings: found.warnings };
  },
});
