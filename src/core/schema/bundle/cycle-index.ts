/** Sorts a directed graph into its strongly connected components, by Tarjan's method, as far as it is asked about. */
export class CycleIndex<Vertex> {
  private readonly order = new Map<Vertex, number>();
  private readonly component = new Map<Vertex, number>();

  constructor(private readonly successors: (vertex: Vertex) => Vertex[]) {}

  /** Whether each of the two leads to the other. */
  shareCycle(a: Vertex, b: Vertex): boolean {
    for (const vertex of [a, b]) if (!this.order.has(vertex)) this.explore(vertex);
    return this.component.get(a) === this.component.get(b);
  }

  private explore(start: Vertex): void {
    const unassigned: Vertex[] = [];
    const enter = (vertex: Vertex): { vertex: Vertex; lowest: number; rest: Vertex[] } => {
      this.order.set(vertex, this.order.size);
      unassigned.push(vertex);
      return { vertex, lowest: this.order.size - 1, rest: this.successors(vertex) };
    };
    const trail = [enter(start)];
    while (trail.length > 0) {
      const step = trail[trail.length - 1];
      const next = step.rest.pop();
      if (next === undefined) {
        trail.pop();
        if (step.lowest === this.order.get(step.vertex)) {
          for (const member of unassigned.splice(unassigned.lastIndexOf(step.vertex)))
            this.component.set(member, step.lowest);
        } else trail[trail.length - 1].lowest = Math.min(trail[trail.length - 1].lowest, step.lowest);
      } else if (!this.order.has(next)) trail.push(enter(next));
      else if (!this.component.has(next)) step.lowest = Math.min(step.lowest, this.order.get(next) as number);
    }
  }
}
