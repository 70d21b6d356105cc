/** What the work list says of each study, from the same findings as its report. */
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { ListedFinding } from '../../../shared/api/work-list.ts';
import { asDecided } from '../../../shared/findings/decisions.ts';
import { confirmedCount, type Finding } from '../../../shared/findings/finding.ts';
import { byUrgency } from '../../../shared/findings/urgency.ts';
import { findingName } from '../../../shared/findings/wording.ts';
import { REPORT_SETTINGS, type ReportDraft } from '../../../shared/report.ts';
import { attempt } from '../failures.ts';
import { contentOf, digestOf } from '../report/content.ts';
import { storedFindings } from '../report/stored-findings.ts';
import type { Library } from '../studies/library.ts';
import type { StudySummary } from '../studies/work-list.ts';

/** The list waits this long for summaries, and gets the rest when they are done. */
const PATIENCE_MS = 200;
const TELLING_INTERVAL_MS = 5000;

/** The libraries whose summaries are being worked out between other calls. */
const catchingUp = new WeakSet<Library>();

/** Discharges that were too few to sort have no side, so their electrodes tell where they are. */
function nameOf(finding: Finding): string {
  const { kind, terms, electrodes } = finding;
  const isUnplaced = kind === 'discharges' && !terms.side && electrodes.length > 0;
  const where = finding.occurrence?.count === 1 ? 'at' : 'mostly at';
  return findingName(finding) + (isUnplaced ? ` ${where} ${electrodes.join(', ')}` : '');
}

/** Those of one name on several time lines count together. */
function listed(findings: readonly Finding[]): ListedFinding[] {
  const standing = byUrgency(findings).filter(({ state }) => state !== 'rejected');
  return [...Map.groupBy(standing, nameOf)].map(([name, same]) => ({
    kind: same[0].kind,
    name,
    confirmed: same.reduce((total, finding) => total + confirmedCount(finding), 0),
    proposed: same.reduce((total, { counts }) => total + (counts?.proposed ?? 0), 0),
    ...(same.some(({ state, counts }) => state === 'confirmed' && !counts) && { isAccepted: true }),
  }));
}

/** One study that cannot be summarised must not keep the others off the list. */
export async function summaryOf(library: Library, studyId: string): Promise<StudySummary> {
  const [signature] = library.reports.signatures(studyId);
  const draft = library.settings.get<ReportDraft>(studyId, REPORT_SETTINGS.draft);
  const outcome = await attempt(async () => ({
    findings: listed(asDecided(storedFindings(library, studyId), draft?.edits)),
    isAsSigned: Boolean(signature) && signature.digest === digestOf(await contentOf(library, studyId)),
  }));
  return 'value' in outcome
    ? outcome.value
    : { findings: [], isAsSigned: Boolean(signature), hasFailed: true };
}

export async function summarise(library: Library, studyId: string): Promise<void> {
  library.workList.keepSummary(studyId, await summaryOf(library, studyId));
}

/** Brings the summaries up to date. If there are many, as after an upgrade, it goes on afterwards and calls `onMore`. */
export async function refreshSummaries(library: Library, onMore: () => void): Promise<void> {
  const left = library.workList.unsummarised().toReversed();
  const until = performance.now() + PATIENCE_MS;
  while (left.length > 0 && performance.now() < until) await summarise(library, left.pop()!);
  if (left.length === 0 || catchingUp.has(library)) return;
  catchingUp.add(library);
  // It ends with an error when the library is closed meanwhile.
  void attempt(async () => {
    for (let toldAt = performance.now(); left.length > 0;) {
      await nextTurn();
      await summarise(library, left.pop()!);
      if (performance.now() < toldAt + TELLING_INTERVAL_MS) continue;
      toldAt = performance.now();
      onMore();
    }
    catchingUp.delete(library);
    onMore();
  }).then(() => catchingUp.delete(library));
}
