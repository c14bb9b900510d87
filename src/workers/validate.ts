import { screeningRunner } from '../api/validation/worker-tasks.ts';
import { serveTasks } from '../node/worker-pool.ts';

void serveTasks(screeningRunner);
