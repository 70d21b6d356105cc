import bursts from '../../../../core/bursts/bursts.analysis.ts';
import { burstFacts, clusterTable, commonestCategories } from '../../../../shared/bursts/wording.ts';
import { analysisCommand } from '../analysis-command.ts';
import { textTable, warn } from '../command.ts';
import { addSegmentsFlag, withSegments } from '../segments-flag.ts';

export default analysisCommand({
  analysis: bursts,
  summary: 'Find time-frequency bursts, with their features, categories and clusters',
  configure: addSegmentsFlag,
  input: withSegments,
  events: ({ events }) => events,
  output(result) {
    result.warnings.forEach(warn);
    const parts = [textTable(burstFacts(result))];
    if (result.events.length > 0) {
      parts.push(textTable(clusterTable(result)), `Commonest categories: ${commonestCategories(result)}`);
    }
    return { json: result, text: parts.join('\n\n') };
  },
});
