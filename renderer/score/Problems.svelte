<!-- All that is wrong with the text, each with its fix if it has one. -->
<script lang="ts">
  import type { ScoreEditor } from './score-editor.svelte';

  const { editor }: { editor: ScoreEditor } = $props();
  const problems = $derived(editor.check.diagnostics.filter(({ severity }) => severity !== 'hint'));
</script>

<ul aria-label="Problems" aria-live="polite">
  {#each problems as { range, severity, message, fix } (`${range.from} ${message}`)}
    {@const line = editor.lineOf(range)}
    <li class={severity}>
      <button class="bare" onclick={() => editor.reveal(range)}>Line {line}: {message}</button>
      {#if fix}
        <button aria-label="Fix line {line}: write {fix.insert}" onclick={() => editor.fix(fix)}>Fix</button>
      {/if}
    </li>
  {/each}
</ul>

<style>
  ul {
    flex: none;
    max-height: 55%;
    margin: 0;
    padding: 0;
    overflow-y: auto;
  }

  li {
    display: flex;
    align-items: center;
    margin-top: 0.25rem;
    padding-right: 0.3rem;
    border-left: 4px solid var(--accent);
    border-radius: 6px;
    background: var(--panel);
    font-size: 0.9rem;
  }

  .error {
    border-left-color: var(--alarm);
  }

  .bare {
    flex: 1;
    padding-inline: 0.5rem;
    font-weight: 400;
    overflow-wrap: anywhere;
    text-align: left;
  }
</style>
