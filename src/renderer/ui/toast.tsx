import { CircleAlert, CircleCheck, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { create } from 'zustand';
import { CancelledError, messageOf } from '../../core/errors.ts';
import { Button, IconButton } from './button.tsx';

interface Toast {
  message: string;
  isError: boolean;
  action?: { label: string; run(): void };
}

const SHOWN_SECONDS = 5;
const MOST_SHOWN = 3;

const useToasts = create<{ toasts: Toast[] }>(() => ({ toasts: [] }));

function add(toast: Toast): void {
  useToasts.setState(({ toasts }) => ({
    toasts: [...toasts.filter(({ message }) => message !== toast.message), toast].slice(-MOST_SHOWN),
  }));
}

function dismiss(toast: Toast): void {
  useToasts.setState(({ toasts }) => ({ toasts: toasts.filter((other) => other !== toast) }));
}

/** Says that something is done, and goes by itself. */
export function notify(message: string, action?: Toast['action']): void {
  const toast = { message, action, isError: false };
  add(toast);
  // Counted in ticks, so that a stalled window or a hidden tab does not use up the time to read it.
  let secondsLeft = SHOWN_SECONDS;
  const timer = setInterval(() => {
    if (document.hidden || --secondsLeft > 0) return;
    clearInterval(timer);
    dismiss(toast);
  }, 1000);
}

/** Stays until it is dismissed. Cancelling is no error, so it shows nothing. */
export function showError(error: unknown): void {
  if (!(error instanceof CancelledError)) add({ message: messageOf(error), isError: true });
}

export function Toasts(): ReactElement {
  const { toasts } = useToasts();
  return (
    <div className="toasts" aria-live="polite">
      {toasts.map((toast) => (
        <div
          key={toast.message}
          className={`toast ${toast.isError ? 'error' : ''}`}
          role={toast.isError ? 'alert' : 'status'}
        >
          {toast.isError ? <CircleAlert size={17} aria-hidden /> : <CircleCheck size={17} aria-hidden />}
          <span className="grow">{toast.message}</span>
          {toast.action && (
            <Button variant="quiet" onClick={toast.action.run}>
              {toast.action.label}
            </Button>
          )}
          <IconButton icon={X} label="Dismiss" onClick={() => dismiss(toast)} />
        </div>
      ))}
    </div>
  );
}
