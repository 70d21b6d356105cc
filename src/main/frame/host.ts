import type { Push } from '../../shared/api/bridge.ts';
import type { FileChoice } from '../../shared/api/files.ts';
import type { Session } from '../../shared/api/session.ts';

/** All that differs between Electron and a browser. */
export interface Host {
  kind: Session['host'];
  push(message: Push): void;
  /** The system's file dialog, starting in `folder`. A host without one leaves the choice to the window's own picker. */
  chooseFiles?(choice: FileChoice & { folder?: string }): Promise<string[]>;
  reveal(path: string): void;
}
