import { ScreeningRunner, type ScreeningSetup } from '../api/validation/screening-tasks.ts';
import { serveTasks } from '../node/worker-pool.ts';

void serveTasks((setup: ScreeningSetup) => new ScreeningRunner(setup));
