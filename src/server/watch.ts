import { statSync } from 'node:fs';

const POLL_MILLISECONDS = 150;

function stateOf(path: string): string {
  try {
    const { mtimeMs, ctimeMs, size, ino } = statSync(path);
    return `${mtimeMs} ${ctimeMs} ${size} ${ino}`;
  } catch {
    return 'absent';
  }
}

/**
 * Calls back when any of some files has changed and then stayed the same for a moment. It polls, as that also sees an
 * editor replace a file, a link change its target, and an edit in a folder that is mounted into a container.
 */
export class FileWatcher {
  private readonly states = new Map<string, string>();
  private readonly changed = new Set<string>();
  private readonly timer = setInterval(() => this.poll(), POLL_MILLISECONDS);
  private isBusy = false;

  constructor(private readonly onChange: (paths: ReadonlySet<string>) => Promise<void>) {}

  add(paths: Iterable<string>): void {
    for (const path of paths) if (!this.states.has(path)) this.states.set(path, stateOf(path));
  }

  stop(): void {
    clearInterval(this.timer);
  }

  private async poll(): Promise<void> {
    if (this.isBusy) return;
    const moving = [...this.states].filter(([path, state]) => this.states.set(path, stateOf(path)).get(path) !== state);
    for (const [path] of moving) this.changed.add(path);
    if (moving.length > 0 || this.changed.size === 0) return;
    const paths = new Set(this.changed);
    this.changed.clear();
    this.isBusy = true;
    await this.onChange(paths);
    this.isBusy = false;
  }
}
