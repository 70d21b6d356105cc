import { ListChecks, ScanSearch } from 'lucide-react';
import { workListApi } from '../../../shared/api/work-list.ts';
import { call } from '../../state/api.ts';
import type { Actions } from '../../state/actions.ts';
import { showFound } from './show-found.ts';

export default {
  recording: [{ title: 'What was found…', icon: ListChecks, order: 5, run: () => showFound() }],
  study: [
    {
      title: 'Run the first pass',
      icon: ScanSearch,
      order: 20,
      run: ({ id }) => call(workListApi.requestFirstPass, { studyId: id }),
    },
  ],
} satisfies Actions;
