import { CircleAlert, Info, type LucideIcon, TriangleAlert } from 'lucide-react';
import { createContext, type ReactElement, type ReactNode, use } from 'react';
import { createPortal } from 'react-dom';
import type { Fact } from '../../shared/format.ts';

export const ToolbarSlot = createContext<HTMLElement | null>(null);

/** Puts a workspace's controls in the bar beside the patient's name. */
export function Toolbar({ children }: { children: ReactNode }): ReactNode {
  const slot = use(ToolbarSlot);
  return slot && createPortal(children, slot);
}

/** A scrolling workspace: a grid of twelve columns, of which each child fills all unless it has a `span`. */
export function Page({ children }: { children: ReactNode }): ReactElement {
  return (
    <div className="page">
      <div className="page-grid">{children}</div>
    </div>
  );
}

export interface CardProps {
  title?: string;
  /** Columns of the page's twelve. */
  span?: number;
  /** Controls at the right of the title. */
  actions?: ReactNode;
  /** Small print at the foot: how to read it, or its limits. */
  caption?: string;
}

export function Card({
  title,
  span,
  actions,
  caption,
  children,
}: CardProps & { children: ReactNode }): ReactElement {
  return (
    <section className="card" aria-label={title} style={span ? { gridColumn: `span ${span}` } : undefined}>
      {(title || actions) && (
        <div className="card-head">
          <h2 className="grow">{title}</h2>
          {actions}
        </div>
      )}
      {children}
      {caption && <p className="hint">{caption}</p>}
    </section>
  );
}

/** Says what a workspace does and what it needs, with the buttons that supply it. */
export function EmptyState(props: {
  icon: LucideIcon;
  title: string;
  actions?: ReactNode;
  children: ReactNode;
}): ReactElement {
  return (
    <div className="empty-state">
      <span className="empty-icon">
        <props.icon size={26} aria-hidden />
      </span>
      <h2>{props.title}</h2>
      <p>{props.children}</p>
      {props.actions && <div className="row">{props.actions}</div>}
    </div>
  );
}

const BANNER_ICONS = { info: Info, warning: TriangleAlert, danger: CircleAlert };

export function Banner({
  tone = 'info',
  actions,
  children,
}: {
  tone?: keyof typeof BANNER_ICONS;
  actions?: ReactNode;
  children: ReactNode;
}): ReactElement {
  const Icon = BANNER_ICONS[tone];
  return (
    <div className={`banner ${tone}`} role={tone === 'danger' ? 'alert' : 'status'}>
      <Icon size={16} aria-hidden />
      <div className="grow">{children}</div>
      {actions}
    </div>
  );
}

export function Warnings({ warnings = [] }: { warnings?: readonly string[] }): ReactElement[] {
  return [...new Set(warnings)].map((warning) => (
    <Banner key={warning} tone="warning">
      {warning}
    </Banner>
  ));
}

/** Named statements, one under another. */
export function Facts({ facts }: { facts: readonly Fact[] }): ReactElement {
  return (
    <dl className="facts">
      {facts.map(([label, text]) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{text}</dd>
        </div>
      ))}
    </dl>
  );
}

export interface Stat {
  label: string;
  value: string;
  /** A unit, or what the number is measured against. */
  note?: string;
}

/** A result's headline numbers. */
export function Stats({ stats }: { stats: readonly Stat[] }): ReactElement {
  return (
    <dl className="stats">
      {stats.map(({ label, value, note }) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>
            {value} {note && <span className="hint">{note}</span>}
          </dd>
        </div>
      ))}
    </dl>
  );
}

export function Badge({
  tone = 'info',
  children,
}: {
  tone?: 'info' | 'warning' | 'plain';
  children: ReactNode;
}): ReactElement {
  return <span className={`badge ${tone}`}>{children}</span>;
}
