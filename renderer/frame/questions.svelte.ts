// Asks before something is lost. The browser's own confirm() would freeze the page, and any keys held down with it.

interface Question {
  readonly text: string;
  readonly yes: string;
  /** The suggestion, if a name is asked for. */
  readonly name?: string;
  readonly answer: (name: string | undefined) => void;
}

export const questions = $state<{ open?: Question }>({});

/** Resolves with undefined if the player cancels. */
export function askName(text: string, yes: string, name?: string): Promise<string | undefined> {
  questions.open?.answer(undefined);
  return new Promise((answer) => (questions.open = { text, yes, name, answer }));
}

export async function ask(text: string, yes: string): Promise<boolean> {
  return (await askName(text, yes)) !== undefined;
}
