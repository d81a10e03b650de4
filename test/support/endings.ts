/** For what outlives one test. `onEnd` takes a way to clean up, and `end` runs them all, the last first. */
export function newEndings() {
  const endings = [];
  return {
    onEnd: (ending) => void endings.unshift(ending),
    async end() {
      for (const ending of endings) await ending();
    },
  };
}
