import { burstImage } from '../../../core/bursts/burst-image.ts';
import { defineDiskTask } from '../../frame/jobs/disk.ts';

export default defineDiskTask('burst-image', { draw: burstImage });
