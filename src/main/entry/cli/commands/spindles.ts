import spindles from '../../../../core/spindles/spindles.analysis.ts';
import { spindleFacts } from '../../../../shared/spindles/wording.ts';
import { analysisCommand } from '../analysis-command.ts';
import { textTable, warn } from '../command.ts';
import { addSegmentsFlag, withSegments } from '../segments-flag.ts';

export default analysisCommand({
  analysis: spindles,
  summary: 'Find sleep spindles and measure them',
  configure: addSegmentsFlag,
  input: withSegments,
  events: ({ events }) => events,
  output(result) {
    result.warnings.forEach(warn);
    return { json: result, text: textTable(spindleFacts(result)) };
  },
});
