<script lang="ts">
  import { MAX_NAME_LENGTH } from '../../engine/patches/patch';
  import { questions } from './questions.svelte';

  let name = $derived(questions.open?.name ?? '');

  function finish(answer?: string): void {
    // The answer may ask the next question.
    const { open } = questions;
    questions.open = undefined;
    open?.answer(answer);
  }

  function decline(): void {
    questions.open?.instead?.answer();
    finish();
  }

  function submit(event: SubmitEvent): void {
    event.preventDefault();
    finish(name);
  }
</script>

{#if questions.open}
  {@const { text, yes, instead, name: suggestion } = questions.open}
  {#key questions.open}
    <dialog class="card" aria-label={text} {@attach (dialog) => dialog.showModal()} oncancel={() => finish()}>
      <form onsubmit={submit}>
        <p>{text}</p>
        {#if suggestion !== undefined}
          <input
            type="text"
            aria-label="Name"
            required
            maxlength={MAX_NAME_LENGTH}
            bind:value={name}
            onfocus={({ currentTarget }) => currentTarget.select()}
          />
        {/if}
        <div class="row">
          {#if instead}<button type="button" onclick={decline}>{instead.label}</button>{/if}
          <button class="push" type="button" onclick={() => finish()}>Cancel</button>
          <button class="primary">{yes}</button>
        </div>
      </form>
    </dialog>
  {/key}
{/if}

<style>
  form {
    display: grid;
    gap: 1rem;
    min-width: 22rem;
  }

  p {
    margin: 0;
  }
</style>
