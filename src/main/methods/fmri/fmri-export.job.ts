import { mapsOf } from '../../../core/fmri/maps/maps.ts';
import { readMap } from '../../../shared/fmri/findings.ts';
import { currentModel, type FmriReading, type StudyModel } from '../../../shared/fmri/model.ts';
import { defineJob } from '../../frame/jobs/job.ts';
import { exportResult } from './export.ts';

export default defineJob({
  name: 'fmri-export',
  async run({
    folder,
    stored,
    reading,
  }: {
    folder: string;
    stored: StudyModel;
    reading: FmriReading;
  }): Promise<void> {
    const model = currentModel(stored);
    exportResult(
      folder,
      model,
      mapsOf(model.fit).map((map) => readMap(map, model, reading)),
    );
  },
});
