<script lang="ts">
  import { DRUMS } from '../../engine/instruments/drums/kit';
  import { DRUM_RECORD } from '../../engine/instruments/snapshot';
  import { Status } from '../../engine/midi/messages';
  import { dot, type Pen } from '../display/ink';
  import { type PanelProps, spotOf } from '../display/scene';
  import Scene from '../display/Scene.svelte';
  import { Afterglow, HeadPainter } from './head-painter';
  import { KIT_BOX, type KitPiece, piecesOf, strokeAt } from './layout';

  const VELOCITY = 108;
  const USUAL_POSITION = 0.4;
  const LUGS = 8;
  /** In metres. Metal moves far less than a head does. */
  const QUIET = { head: 3e-7, cymbal: 2e-8, plate: 2e-8, percussion: 2e-8 };
  const { station, strip, feed }: Omit<PanelProps, 'page'> = $props();
  const pieces = $derived(piecesOf(strip.patch));
  const painter = new HeadPainter();
  /** A round head sounds the same all the way round, so only the window knows which side was struck. */
  const angles = DRUMS.map(() => 1);
  const glows = DRUMS.map(() => new Afterglow());

  $effect(() =>
    feed.onSnapshot(() =>
      glows.forEach((glow, drum) =>
        glow.take(
          feed.snapshot.subarray(drum * DRUM_RECORD, (drum + 1) * DRUM_RECORD),
          QUIET[DRUMS[drum].kind],
          performance.now(),
        ),
      ),
    ),
  );

  function strike({ drum }: KitPiece, position: number): void {
    const stroke = strokeAt(strip.patch, drum, position);
    if (!stroke) return station.notify('This patch gives that drum no key. Only its sensor plays it.');
    station.send({
      kind: 'midi',
      bytes: [Status.noteOn, stroke.key, VELOCITY],
      manner: { parameters: stroke.parameters },
    });
    station.midi(Status.noteOff, stroke.key, 0);
  }

  function touch(event: PointerEvent, piece: KitPiece): void {
    const { x, y } = spotOf(event);
    angles[piece.drum] = Math.atan2(y - piece.y, x - piece.x);
    strike(piece, Math.hypot(x - piece.x, y - piece.y) / piece.radius);
  }

  function paint(pen: Pen, now: number): void {
    for (const { drum, x, y, radius } of pieces) {
      const life = glows[drum].lifeAt(now);
      if (life === 0) continue;
      pen.save();
      pen.translate(x, y);
      pen.rotate(angles[drum]);
      // A cymbal's modes have no shapes in the model, so it only glows with their strength.
      if (DRUMS[drum].kind !== 'head') dot(pen, 0, 0, radius, `rgb(255 190 70 / ${0.6 * life})`);
      else painter.paint(pen, glows[drum], 0.93 * radius, now);
      pen.restore();
    }
  }
</script>

<Scene label="The heads in slow motion" box={KIT_BOX} {feed} {paint}>
  <radialGradient id="skin" fx="0.4" fy="0.35">
    <stop stop-color="#4b4a4e" /><stop offset="1" stop-color="#29282c" />
  </radialGradient>
  <linearGradient id="hoop" x2="1" y2="1">
    <stop stop-color="#e2e3e6" /><stop offset="0.55" stop-color="#66686e" /><stop offset="1" stop-color="#b0b2b8" />
  </linearGradient>
  <linearGradient id="bronze" x2="1" y2="1">
    <stop stop-color="#5d4016" /><stop offset="0.35" stop-color="#a97d30" /><stop
      offset="0.55"
      stop-color="#6d4b1a"
    /><stop offset="0.8" stop-color="#94692a" /><stop offset="1" stop-color="#4d3412" />
  </linearGradient>
  {#each pieces as { drum, x, y, radius } (drum)}
    <g transform="translate({x} {y})">
      <circle cx="2" cy="4" r={radius + 1} fill="#0008" />
      {#if DRUMS[drum].kind === 'head'}
        {#each { length: LUGS }, lug}
          <rect
            x={radius - 2}
            y="-2.5"
            width="6"
            height="5"
            rx="1.5"
            fill="#8e9096"
            transform="rotate({(360 * (lug + 0.5)) / LUGS})"
          />
        {/each}
        <circle r={0.965 * radius} fill="url(#skin)" stroke="url(#hoop)" stroke-width={0.07 * radius} />
      {:else if DRUMS[drum].kind !== 'cymbal'}
        <circle r={radius} fill={DRUMS[drum].family === 'rim' ? '#5b3d22' : '#3a3d44'} stroke="#8e9096" />
      {:else}
        <circle r={radius} fill="url(#bronze)" />
        {#each [0.35, 0.5, 0.62, 0.74, 0.86, 0.96] as groove (groove)}<circle
            r={groove * radius}
            fill="none"
            stroke="#00000026"
          />{/each}
        <circle r={0.2 * radius} fill="#b98d3c" stroke="#0005" /><circle r="2.5" fill="#17130c" />
      {/if}
    </g>
  {/each}
  {#snippet touchable()}
    {#each pieces as piece (piece.drum)}
      <g
        transform="translate({piece.x} {piece.y})"
        role="button"
        tabindex="0"
        onpointerdown={(event) => touch(event, piece)}
        onkeydown={({ key }) => (key === 'Enter' || key === ' ') && strike(piece, USUAL_POSITION)}
      >
        <circle r={piece.radius} />
        <text
          y={piece.radius > 55 || (piece.radius > 30 && DRUMS[piece.drum].kind === 'cymbal') ? 0.52 * piece.radius : 0}
          dy="0.35em"
        >
          {piece.label}
        </text>
      </g>
    {/each}
  {/snippet}
</Scene>

<style>
  [role='button'] {
    cursor: pointer;
    outline: none;
  }

  [role='button'] circle {
    fill: transparent;
  }

  [role='button']:focus-visible circle {
    stroke: var(--accent);
    stroke-width: 3;
  }

  text {
    fill: var(--text);
    font-weight: 550;
    text-shadow: 0 0 4px #000;
  }
</style>
