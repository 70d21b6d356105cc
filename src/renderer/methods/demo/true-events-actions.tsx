import { FlaskConical } from 'lucide-react';
import { demoApi } from '../../../shared/api/demo.ts';
import { counted } from '../../../shared/format.ts';
import type { Actions } from '../../state/actions.ts';
import { call } from '../../state/api.ts';
import { notify } from '../../ui/toast.tsx';

export default {
  recording: [
    {
      title: 'Mark the true (simulated) events',
      icon: FlaskConical,
      order: 60,
      isShown: ({ recording }) => recording.header.simulated,
      async run({ recording }) {
        notify(`${counted(await call(demoApi.markTruth, { recordingId: recording.id }), 'event')} marked.`);
      },
    },
  ],
} satisfies Actions;
