import { setImmediate as nextTurn } from 'node:timers/promises';

/** Other threads that will take tasks. */
export interface Helpers<Input, Output> {
  count: number;
  /** The tasks that they hold, with those of any other list that is being shared out. */
  held?(): number;
  run(input: Input): Promise<Output>;
}

/** A helper has its next task at hand, since this thread can pass none on while it does one of its own. */
const TASKS_A_HELPER = 2;
/** Finished results wait for earlier ones; this many for each thread keeps memory flat. */
const RESULTS_A_THREAD = 4;

interface Ticket<Output> {
  result: Promise<Output>;
  isDone: boolean;
}

/**
 * Shares tasks between the helpers and this thread, which is warm already and would otherwise only wait. Results,
 * and failures, come in the order of the inputs.
 */
export async function* shareOut<Input, Output>(
  inputs: Iterable<Input>,
  runHere: (input: Input) => Output,
  helpers: Helpers<Input, Output>,
): AsyncIterable<Output> {
  const threads = helpers.count + 1;
  const tickets: Ticket<Output>[] = [];
  let left = Array.isArray(inputs) ? inputs.length : Infinity;
  let away = 0;

  const issue = (result: Promise<Output>): void => {
    const ticket = { result, isDone: false };
    const finish = (): void => void (ticket.isDone = true);
    result.then(finish, finish);
    tickets.push(ticket);
  };

  for (const input of inputs) {
    // A task queued behind one of another list, or near the end behind any, would leave this thread idle.
    const others = Math.max(0, (helpers.held?.() ?? away) - away);
    const room = (helpers.count - others) * (left > threads ? TASKS_A_HELPER : 1);
    if (away < room && left > 1) {
      away++;
      issue(helpers.run(input).finally(() => away--));
    } else {
      issue(Promise.try(runHere, input));
      await nextTurn();
    }
    left--;
    while (tickets[0]?.isDone || tickets.length >= RESULTS_A_THREAD * threads)
      yield await tickets.shift()!.result;
  }
  while (tickets.length > 0) yield await tickets.shift()!.result;
}
