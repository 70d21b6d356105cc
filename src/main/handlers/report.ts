import { randomUUID } from 'node:crypto';
import { reportApi } from '../../shared/api/report.ts';
import { encode } from '../../shared/codec.ts';
import { handle } from '../handler.ts';

export default [
  handle(reportApi.addFigure, (item, { library, changed }) => {
    library.log.record(item.studyId, 'Add a figure to the report', () =>
      library.database.insert('reportFigures', { ...item, id: randomUUID(), figure: encode(item.figure) }),
    );
    changed('report');
  }),
];
