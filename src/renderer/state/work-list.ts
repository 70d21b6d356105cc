import { type ListedStudy, workListApi } from '../../shared/api/work-list.ts';
import { call, queryOf } from './api.ts';

/** The query for every study. */
export const WORK_LIST = {
  queryKey: queryOf(workListApi.list, undefined).queryKey,
  queryFn: async (): Promise<ListedStudy[]> => JSON.parse(await call(workListApi.listAsJson, undefined)),
};
