import { X } from 'lucide-react';
import { Dialog as Radix } from 'radix-ui';
import { Fragment, type ReactElement, type ReactNode, use, useState } from 'react';
import { create } from 'zustand';
import { timelineOf } from '../../shared/study.ts';
import { CurrentContext } from '../state/current.ts';
import { DialogIdContext } from '../state/keys.ts';
import { Button, IconButton } from './button.tsx';
import { TextField } from './fields.tsx';
import { Boundary } from './boundary.tsx';
import { Warnings } from './layout.tsx';
import { showError } from './toast.tsx';

interface DialogProps {
  title: string;
  onClose(): void;
  size?: 'small' | 'medium' | 'large' | 'full';
  /** The buttons at the foot, the main one last. */
  actions?: ReactNode;
  /** Called by Enter in a field, and by a button of type `submit`. */
  onSubmit?(): void;
  children: ReactNode;
}

export function Dialog({
  title,
  onClose,
  size = 'medium',
  actions,
  onSubmit,
  children,
}: DialogProps): ReactElement {
  return (
    <Radix.Root open onOpenChange={onClose}>
      <Radix.Portal>
        <Radix.Overlay className="dialog-backdrop" />
        <Radix.Content
          className={`dialog ${size}`}
          data-id={use(DialogIdContext)}
          aria-describedby={undefined}
          onInteractOutside={(event) => event.preventDefault()}
        >
          <form
            onSubmit={(event) => {
              event.preventDefault();
              event.stopPropagation();
              onSubmit?.();
            }}
          >
            <Radix.Title className="dialog-title">{title}</Radix.Title>
            <div className="dialog-body">
              <Boundary>{children}</Boundary>
            </div>
            {actions && <div className="dialog-actions">{actions}</div>}
            <div className="dialog-close">
              <IconButton icon={X} label="Close" onClick={onClose} />
            </div>
          </form>
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}

const useOpenDialogs = create<{ dialogs: { id: number; content: ReactNode; close(): void }[] }>(() => ({
  dialogs: [],
}));
let lastId = 0;

/** Shows a dialog from anywhere, and gives what it was closed with. */
export function showDialog<T = void>(
  render: (close: (answer?: T) => void) => ReactNode,
): Promise<T | undefined> {
  const id = ++lastId;
  return new Promise((resolve) => {
    const close = (answer?: T): void => {
      useOpenDialogs.setState(({ dialogs }) => ({ dialogs: dialogs.filter((dialog) => dialog.id !== id) }));
      resolve(answer);
    };
    const content = render(close);
    useOpenDialogs.setState(({ dialogs }) => ({ dialogs: [...dialogs, { id, content, close }] }));
  });
}

export function OpenDialogs(): ReactElement {
  const { dialogs } = useOpenDialogs();
  return (
    <Fragment>
      {dialogs.map(({ id, content, close }) => (
        <WithItsRecording key={id}>
          <Boundary
            onFailure={(error) => {
              close();
              showError(error);
            }}
          >
            <DialogIdContext value={String(id)}>{content}</DialogIdContext>
          </Boundary>
        </WithItsRecording>
      ))}
    </Fragment>
  );
}

/** A dialog goes on with the recording that it was opened for, even when another opens behind it. */
function WithItsRecording({ children }: { children: ReactNode }): ReactElement {
  const current = use(CurrentContext);
  const [own, setOwn] = useState(current);
  const isSame = current && (!own || timelineOf(own.recording) === timelineOf(current.recording));
  if (isSame && own !== current) setOwn(current);
  return <CurrentContext value={own}>{children}</CurrentContext>;
}

/** Cancel, and the button that submits the dialog. */
export function DialogActions(props: {
  action: string;
  onCancel(): void;
  danger?: boolean;
  disabled?: boolean;
}): ReactElement {
  return (
    <>
      <Button onClick={() => props.onCancel()}>Cancel</Button>
      <Button type="submit" variant={props.danger ? 'danger' : 'primary'} disabled={props.disabled}>
        {props.action}
      </Button>
    </>
  );
}

export async function confirm({
  title,
  message,
  ...button
}: {
  title: string;
  message: string;
  action: string;
  danger?: boolean;
}): Promise<boolean> {
  const answer = await showDialog<boolean>((close) => (
    <Dialog
      title={title}
      size="small"
      onClose={() => close()}
      onSubmit={() => close(true)}
      actions={<DialogActions {...button} onCancel={close} />}
    >
      <p>{message}</p>
    </Dialog>
  ));
  return answer === true;
}

/** What the reader should know of something that is done. Unlike a toast, it waits to be read. */
export function showWarnings(title: string, warnings: readonly string[]): void {
  if (warnings.length === 0) return;
  void showDialog((close) => (
    <Dialog title={title} onClose={() => close()} actions={<Button onClick={() => close()}>OK</Button>}>
      <Warnings warnings={warnings} />
    </Dialog>
  ));
}

interface Question {
  title: string;
  label: string;
  action: string;
  value?: string;
}

/** One line of text, or undefined when cancelled. */
export function askForText(question: Question): Promise<string | undefined> {
  return showDialog<string>((close) => <TextDialog {...question} close={close} />);
}

function TextDialog({
  title,
  label,
  action,
  value = '',
  close,
}: Question & { close(text?: string): void }): ReactElement {
  const [text, setText] = useState(value);
  return (
    <Dialog
      title={title}
      size="small"
      onClose={() => close()}
      onSubmit={() => close(text.trim())}
      actions={<DialogActions action={action} onCancel={close} />}
    >
      <TextField label={label} value={text} onChange={setText} />
    </Dialog>
  );
}
