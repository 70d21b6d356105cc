import { Component, type ReactNode, Suspense } from 'react';
import { messageOf } from '../../core/errors.ts';
import { queryClient } from '../state/api.ts';
import { Button } from './button.tsx';
import { Banner } from './layout.tsx';

/** Waits for what is inside to load, and keeps a failure there from taking the window with it. */
export class Boundary extends Component<
  { children: ReactNode; onFailure?(error: unknown): void },
  { problem?: string }
> {
  override state: { problem?: string } = {};

  static getDerivedStateFromError(error: unknown): { problem: string } {
    return { problem: messageOf(error) };
  }

  override componentDidCatch(error: unknown): void {
    this.props.onFailure?.(error);
  }

  override render(): ReactNode {
    if (this.state.problem === undefined) return <Suspense>{this.props.children}</Suspense>;
    const retry = (): void => {
      queryClient.removeQueries({ predicate: (query) => query.state.status === 'error' });
      this.setState({ problem: undefined });
    };
    return (
      <Banner tone="danger" actions={<Button onClick={retry}>Try again</Button>}>
        {this.state.problem}
      </Banner>
    );
  }
}
