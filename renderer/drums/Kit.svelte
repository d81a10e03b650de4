<script lang="ts">
  import { DRUMS } from '../../engine/instruments/drums/kit';
  import { DRUM_RECORD } from '../../engine/instruments/snapshot';
  import { Status } from '../../engine/midi/messages';
  import { dot, type Pen } from '../display/ink';
  import { type PanelProps, spotOf } from '../display/scene';
  import Scene from '../display/Scene.svelte';
  import { Afterglow, HeadPainter } from './head-painter';
  import KitDrawing from './KitDrawing.svelte';
  import { finishOf, KIT_BOX, type KitPiece, piecesOf, placeOn, PROPORTIONS, strokeAt } from './layout';

  const VELOCITY = 108;
  const USUAL_POSITION = 0.4;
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
    const { x, y } = placeOn(piece, spotOf(event));
    angles[piece.drum] = Math.atan2(y, x);
    strike(piece, Math.hypot(x, y));
  }

  /** Where its name stands below its middle, clear of a bell or a beater. */
  function labelPlace({ build, drum, radius }: KitPiece): number {
    if (build === 'kick') return -0.4 * radius;
    return DRUMS[drum].kind === 'cymbal' ? 0.19 * radius : build === 'stick' ? 4 : 0;
  }

  function paint(pen: Pen, now: number): void {
    for (const { drum, x, y, radius, tilt, build } of pieces) {
      const life = glows[drum].lifeAt(now);
      if (life === 0) continue;
      pen.save();
      pen.translate(x, y);
      pen.rotate((tilt * Math.PI) / 180);
      pen.scale(1, PROPORTIONS[build].height);
      pen.rotate(angles[drum]);
      // A cymbal's modes have no shapes in the model, so it only glows with their strength.
      if (DRUMS[drum].kind !== 'head') dot(pen, 0, 0, radius, `rgb(255 244 200 / ${0.7 * life})`);
      else painter.paint(pen, glows[drum], 0.93 * radius, now);
      pen.restore();
    }
  }
</script>

<Scene label="The heads in slow motion" box={KIT_BOX} {feed} {paint}>
  <KitDrawing {pieces} finish={finishOf(strip.patch)} />
  {#snippet touchable()}
    {#each pieces as piece (piece.drum)}
      {@const lines =
        piece.radius < 50 && /^(High|Low) /.test(piece.label) ? piece.label.split(/(?<= )/) : [piece.label]}
      <g
        transform="translate({piece.x} {piece.y})"
        role="button"
        tabindex="0"
        onpointerdown={(event) => touch(event, piece)}
        onkeydown={({ key }) => (key === 'Enter' || key === ' ') && strike(piece, USUAL_POSITION)}
      >
        <ellipse
          rx={piece.radius}
          ry={piece.radius * PROPORTIONS[piece.build].height}
          transform="rotate({piece.tilt})"
        />
        {#each lines as line, index (index)}
          <text
            class:pale={DRUMS[piece.drum].kind === 'plate' || DRUMS[piece.drum].kind === 'percussion'}
            y={labelPlace(piece)}
            dy="{0.35 + index - (lines.length - 1) / 2}em"
          >
            {line}
          </text>
        {/each}
      </g>
    {/each}
  {/snippet}
</Scene>

<style>
  [role='button'] {
    cursor: pointer;
    outline: none;
  }

  [role='button'] ellipse {
    fill: transparent;
  }

  [role='button']:hover ellipse {
    fill: #ffffff1c;
  }

  [role='button']:focus-visible ellipse {
    stroke: var(--accent);
    stroke-width: 3;
  }

  text {
    fill: #2a2218;
    font-size: min(1em, 13px);
    font-weight: 600;
  }

  .pale {
    fill: var(--text);
    text-shadow: 0 0 4px #000;
  }
</style>
