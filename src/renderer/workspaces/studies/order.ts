import { create } from 'zustand';
import { USUAL_ORDER, type WorkOrder } from '../../../shared/first-pass/work-order.ts';

/** Each launch starts with the most urgent on top. */
export const useOrder = create<WorkOrder>(() => USUAL_ORDER);

/** A second time reverses it. */
export function sortBy(by: WorkOrder['by']): void {
  useOrder.setState((order) => ({ by, isReversed: order.by === by && !order.isReversed }));
}
