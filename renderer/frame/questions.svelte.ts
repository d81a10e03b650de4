// Asks before something is lost. The browser's own confirm() would freeze the page, and any keys held down with it.

interface Question {
  readonly text: string;
  readonly yes: string;
  /** The suggestion, if a name is asked for. */
  readonly name?: string;
  /** A second way on, which does without `yes`. */
  readonly instead?: { readonly label: string; readonly answer: () => void };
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

/** Resolves with whether to go on. `save` resolves with whether it did. */
export function askToSave(text: string, save: () => Promise<boolean>): Promise<boolean> {
  questions.open?.answer(undefined);
  return new Promise((resolve) => {
    const instead = { label: 'Discard them', answer: () => resolve(true) };
    questions.open = { text, yes: 'Save', instead, answer: (name) => resolve(name !== undefined && save()) };
  });
}
