import analysis, { type SourceResult } from '../../../../core/source/source.analysis.ts';
import { classNameOf } from '../../../../core/spikes/labels.ts';
import { LIGHT } from '../../../../shared/figures/palette.ts';
import { fieldsFigure, schematicFigure } from '../../../../shared/source/figures/schematic.ts';
import {
  headlineOf,
  MOMENT_COLUMNS,
  momentRows,
  qualifyingSentences,
  schematicCaption,
  shownFit,
  SOURCE_LIMITS,
  sourcePlaceText,
} from '../../../../shared/source/wording.ts';
import { hasSameEvents } from '../../../../shared/source/zone.ts';
import { classesOf } from '../../../../shared/spikes/classes.ts';
import { isConfirmed, timelineOf } from '../../../../shared/study.ts';
import { note, paragraph } from '../blocks.ts';
import {
  joinedParts,
  type RecordingSubject,
  type ReportSection,
  type RunReport,
  type SectionParts,
} from '../section.ts';

/** A source is left out once its class has other events, and without a word once the class is gone. */
function partsOf(result: SourceResult, subject: RecordingSubject): SectionParts {
  const [outcome] = result.classes;
  const { label, source } = outcome;
  const name = classNameOf(label);
  const { classes } = classesOf(subject.events, new Map([[label, true]]));
  const events = classes.find((each) => each.label === label)?.kept ?? [];
  if (!hasSameEvents(outcome, events)) {
    if (events.length > 0)
      subject.warn(`The source of “${name}” is left out: its events have changed. Update it under Spikes.`);
    return {};
  }
  const headline = `“${name}”. ${headlineOf(outcome)}`;
  if (!source) return { appendix: [paragraph(headline)] };
  const id = `source: ${label}`;
  const fit = shownFit(source);
  return {
    findings: [
      {
        id,
        kind: 'source',
        state: 'measured',
        label: `Source of “${name}”, estimated from the scalp`,
        facts: [sourcePlaceText(fit)],
        remarks: events.every(isConfirmed) ? [] : ['Some of these events are only proposed.'],
      },
    ],
    body: [
      {
        kind: 'figure',
        figures: [schematicFigure(source, result, LIGHT, 540)],
        caption: `The source of “${name}” in a schematic head. ${schematicCaption(source)}`,
        shows: { id, recordingId: timelineOf(subject.recording) },
      },
    ],
    appendix: [
      paragraph([headline, ...qualifyingSentences(outcome, source, result), ...result.warnings].join(' ')),
      { kind: 'table', columns: MOMENT_COLUMNS, rows: momentRows(source) },
      {
        kind: 'figure',
        figures: [fieldsFigure(source, result, LIGHT, 320)],
        caption: `The mean field of “${name}” ${source.moment === 'rise' ? 'half-way up its rise' : 'at its peak'}, and that of the dipole.`,
      },
    ],
  };
}

const sources: RunReport<SourceResult> = {
  kind: analysis,
  write(runs, subjectOf) {
    const parts = joinedParts(runs.map((run) => partsOf(run.result, subjectOf(run))));
    return {
      ...parts,
      appendix: [...parts.appendix, ...(parts.body.length > 0 ? [note(SOURCE_LIMITS)] : [])],
    };
  },
};

export default { title: 'Sources of the discharges', runs: [sources] } satisfies ReportSection;
