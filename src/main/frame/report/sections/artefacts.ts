import { summariseArtefacts } from '../../../../core/artefacts/summary.ts';
import { isIntracranial } from '../../../../core/eeg/scalp.ts';
import { artefactFacts } from '../../../../shared/artefacts/wording.ts';
import { note } from '../blocks.ts';
import type { ReportSection } from '../section.ts';

export default {
  title: 'Artefacts',
  ofFindings({ header, artefacts }) {
    if (!artefacts) return {};
    const limit = isIntracranial(header.channels) ? ' On contacts only flat stretches are looked for.' : '';
    return {
      appendix: [
        { kind: 'facts', facts: artefactFacts(summariseArtefacts(artefacts, header.segments)) },
        note(
          `Found automatically, with the reader's marks overruling. EEG is usable while at least half of its channels are free of artefact.${limit}`,
        ),
      ],
    };
  },
} satisfies ReportSection;
