import type { SchemaNode } from '../schema/node.ts';

const MAX_NESTED_QUESTIONS = 200;

type Question<Subject, Answer> = (node: SchemaNode, subject: Subject) => Answer;

/** Thrown before the stack runs out. The question is answered first, and the interrupted one then finds the answer. */
class Postponed<Subject> {
  constructor(
    readonly node: SchemaNode,
    readonly subject: Subject,
  ) {}
}

/**
 * Makes a recursive question about a node and a part of the data safe at any depth, and answers it only once for
 * each pair. `answer` must ask its own questions through the function that this returns, and have no other effect.
 */
export function memoisedRecursion<Subject extends object, Answer>(
  answer: Question<Subject, Answer>,
): Question<Subject, Answer> {
  const known = new WeakMap<Subject, Map<SchemaNode, Answer>>();
  let depth = 0;

  const ask: Question<Subject, Answer> = (node, subject) => {
    const answers = known.get(subject) ?? new Map<SchemaNode, Answer>();
    if (answers.has(node)) return answers.get(node) as Answer;
    if (++depth > MAX_NESTED_QUESTIONS) throw new Postponed(node, subject);
    known.set(subject, answers);
    answers.set(node, answer(node, subject));
    depth--;
    return answers.get(node) as Answer;
  };

  return (node, subject) => {
    if (depth > 0) return ask(node, subject);
    const waiting = [{ node, subject }];
    while (waiting.length > 0) {
      try {
        ask(waiting[waiting.length - 1].node, waiting[waiting.length - 1].subject);
        waiting.pop();
      } catch (thrown) {
        if (!(thrown instanceof Postponed)) throw thrown;
        waiting.push(thrown);
      } finally {
        depth = 0;
      }
    }
    return ask(node, subject);
  };
}
