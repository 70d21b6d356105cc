import { useMemo, useRef } from 'react';
import { withDecision } from '../../../shared/findings/decisions.ts';
import type { LineEdit } from '../../../shared/findings/letter.ts';
import { eventsOfCard, type FindingCard } from '../../../shared/first-pass/cards.ts';
import { EMPTY_DRAFT, REPORT_SETTINGS } from '../../../shared/report.ts';
import { statusesText, type StudyEvent } from '../../../shared/study.ts';
import { type Decision, decided } from '../../events/edits.ts';
import { useCurrent } from '../../state/current.ts';
import { useEvents } from '../../state/events.ts';
import { useOtherTabs, useSetting } from '../../state/settings.ts';

interface CardDecisions {
  /** Each card's events, as they now stand. */
  members: StudyEvent[][];
  decide(place: number, events: readonly StudyEvent[], decision: Decision): void;
  /** Gives the place of the card that it changed, or -1. */
  undo(): Promise<number>;
}

/** A decision that is kept in the report's draft, and so is not among the events' steps of Undo. */
interface DraftStep {
  place: number;
  before: LineEdit[] | undefined;
  /** How the events stood then. While they stand otherwise, a later step of theirs is undone first. */
  statuses: string;
}

export function useCardDecisions(cards: readonly FindingCard[]): CardDecisions {
  const { study } = useCurrent();
  const { events, edit, undo, history } = useEvents();
  const [draft, setDraft] = useSetting(study.id, REPORT_SETTINGS.draft, EMPTY_DRAFT);
  useOtherTabs(study.id, REPORT_SETTINGS.draft);
  const { edits } = draft;
  const steps = useRef<DraftStep[]>([]);
  const members = useMemo(() => {
    const byId = new Map(events.map((event) => [event.id, event]));
    return cards.map((card) => eventsOfCard(card, byId, edits));
  }, [cards, events, edits]);
  return {
    members,
    decide(place, chosen, decision) {
      const { whole } = cards[place];
      if (!whole) return void edit(decided(chosen, decision));
      steps.current.push({ place, before: edits, statuses: statusesText(events) });
      setDraft({ ...draft, edits: withDecision(edits, whole, decision) });
    },
    async undo() {
      if (steps.current.at(-1)?.statuses === statusesText(events)) {
        const { place, before = [] } = steps.current.pop()!;
        setDraft({ ...draft, edits: before });
        return place;
      }
      const [restored] = history.undo ? (await undo()).put : [];
      return cards.findIndex(({ eventIds }) => eventIds.includes(restored?.id));
    },
  };
}
