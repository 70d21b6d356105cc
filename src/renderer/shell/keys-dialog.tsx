import { activeKeys } from '../state/keys.ts';
import { Dialog, showDialog } from '../ui/dialog.tsx';
import styles from './shell.module.css';

const SHORT_NAMES: Record<string, string> = {
  ArrowLeft: '←',
  ArrowRight: '→',
  ArrowUp: '↑',
  ArrowDown: '↓',
  PageUp: 'PgUp',
  PageDown: 'PgDn',
  Escape: 'Esc',
};

/** A numbered run, such as F1 to F8, shows as its two ends. */
function keyCaps(keys: readonly string[]): string[] {
  const names = keys.map((key) => key.replace(/\w+$/, (name) => SHORT_NAMES[name] ?? name));
  return names.length > 4 && names.every((name) => /\d$/.test(name))
    ? [`${names[0]} … ${names.at(-1)}`]
    : names;
}

export function showKeys(): void {
  const groups = activeKeys().filter(({ bindings }) => bindings.length > 0);
  void showDialog((close) => (
    <Dialog title="Keys" size={groups.length > 2 ? 'large' : 'medium'} onClose={() => close()}>
      <div className={styles.keys}>
        {groups.map(({ title, bindings }) => (
          <section key={title}>
            <h3>{title}</h3>
            {bindings.map(({ keys, label }) => (
              <div key={label} className="row">
                <span className="grow">{label}</span>
                {keyCaps(keys).map((cap) => (
                  <kbd key={cap}>{cap}</kbd>
                ))}
              </div>
            ))}
          </section>
        ))}
      </div>
      <p className="hint">
        These are the keys of this screen. Other workspaces, and some dialogs, add their own.
      </p>
    </Dialog>
  ));
}
