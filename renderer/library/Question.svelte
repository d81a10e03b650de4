<!-- Asks before something is lost. The browser's own confirm() would freeze the page, and any keys held down with it. -->
<script lang="ts">
  let dialog: HTMLDialogElement;
  let wording = $state({ text: '', yes: '' });
  let answer: ((agreed: boolean) => void) | undefined;

  export function ask(text: string, yes: string): Promise<boolean> {
    wording = { text, yes };
    dialog.returnValue = '';
    dialog.showModal();
    return new Promise((resolve) => (answer = resolve));
  }
</script>

<dialog class="card" bind:this={dialog} onclose={() => answer?.(dialog.returnValue === 'yes')}>
  <p>{wording.text}</p>
  <div class="row">
    <button onclick={() => dialog.close()}>Cancel</button>
    <button onclick={() => dialog.close('yes')}>{wording.yes}</button>
  </div>
</dialog>

<style>
  dialog {
    max-width: 30rem;
    border: 1px solid var(--line);
    overflow-wrap: anywhere;
  }
</style>
