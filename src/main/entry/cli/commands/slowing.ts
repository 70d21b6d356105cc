import slowing from '../../../../core/slowing/slowing.analysis.ts';
import { slowingFacts } from '../../../../shared/slowing/wording.ts';
import { analysisCommand } from '../analysis-command.ts';
import { textTable, warn } from '../command.ts';
import { addSegmentsFlag, withSegments } from '../segments-flag.ts';

export default analysisCommand({
  analysis: slowing,
  summary: 'Measure focal and generalised slowing, voltage and continuity',
  configure: addSegmentsFlag,
  input: withSegments,
  output(result) {
    result.warnings.forEach(warn);
    return { json: result, text: textTable(slowingFacts(result)) };
  },
});
