import { createContext, use, useEffect, useLayoutEffect, useRef } from 'react';

export interface KeyBinding {
  /** Such as `ArrowLeft`, `Shift+ArrowLeft`, `Ctrl+Z`, `N`, `F1`, `Space` or `?`. Ctrl also stands for ⌘. */
  keys: readonly string[];
  /** For the list that `?` shows. */
  label: string;
  /** For a decision or a mark, which a key that is held down must not repeat. */
  isOnce?: boolean;
  run(key: string, event: KeyboardEvent): void;
}

interface KeyGroup {
  title: string;
  dialogId: string | undefined;
  bindings: { current: readonly KeyBinding[] };
}

const groups: KeyGroup[] = [];

/** The id of the dialog that a component is part of. Its element bears the same, as `data-id`. */
export const DialogIdContext = createContext<string | undefined>(undefined);

/** Keys that work while the component is shown and no dialog lies over it. */
export function useKeys(title: string, bindings: readonly KeyBinding[]): void {
  const dialogId = use(DialogIdContext);
  const latest = useRef(bindings);
  useLayoutEffect(() => {
    latest.current = bindings;
  });
  useEffect(() => {
    const group = { title, dialogId, bindings: latest };
    groups.push(group);
    return () => void groups.splice(groups.indexOf(group), 1);
  }, [title, dialogId]);
}

export function activeKeys(): { title: string; bindings: KeyBinding[] }[] {
  return [...Map.groupBy(groups, ({ title }) => title)].map(([title, same]) => ({
    title,
    bindings: same.flatMap(({ bindings }) => bindings.current),
  }));
}

/** A Greek or Cyrillic layout, and Option on a Mac, give other characters; the key's place then names it. */
function latinKey({ key, code, altKey }: KeyboardEvent): string {
  const place = (altKey ? /^(?:Key|Digit)(.)$/ : /^Key(.)$/).exec(code)?.[1];
  return place && key.length === 1 && key > '~' ? place : key;
}

function nameOf(event: KeyboardEvent): string {
  const { ctrlKey, metaKey, altKey, shiftKey } = event;
  // Many layouts type [ and ] with AltGr, which Windows may report as Ctrl and Alt too.
  if (event.getModifierState('AltGraph') && /^[[\]<>]$/.test(event.key)) return event.key;
  const key = latinKey(event);
  // Which digits and signs need Shift depends on the keyboard's layout.
  const isSign = key.length === 1 && !/[a-z ]/i.test(key);
  const base = key === ' ' ? 'Space' : key.length === 1 ? key.toUpperCase() : key;
  return [(ctrlKey || metaKey) && 'Ctrl', altKey && 'Alt', shiftKey && !isSign && 'Shift', base]
    .filter(Boolean)
    .join('+');
}

/** Whether the focused control has its own use for the key. */
function belongsToControl(target: Element, key: string): boolean {
  if (target.matches('[role=menu] *, [role=menu]')) return true;
  if (target.matches('textarea, select, input:not([type=checkbox], [type=radio], [type=range])'))
    return !/^F\d/.test(key);
  if (target.matches('[type=range], [type=radio], [role=radio]') && /^(Arrow|Home|End|Page)/.test(key))
    return true;
  return (key === 'Space' || key === 'Enter') && target.matches('button, summary, input, [role=button]');
}

window.addEventListener('keydown', (event) => {
  const key = event.key ? nameOf(event) : '';
  if (event.defaultPrevented || (event.target instanceof Element && belongsToControl(event.target, key)))
    return;
  const front = [...document.querySelectorAll<HTMLElement>('.dialog')].at(-1);
  const binding = groups
    .filter(({ dialogId }) => (dialogId ? dialogId === front?.dataset.id : !front))
    .flatMap(({ bindings }) => bindings.current)
    .findLast(({ keys }) => keys.includes(key));
  if (!binding) return;
  event.preventDefault();
  if (!(binding.isOnce && event.repeat)) binding.run(key, event);
});
