import type { ModelContext } from '../context';
import type { Place } from '../fingering';
import type { Player } from '../instrument';
import type { NoteMarks } from '../note-marks';
import type { ViolinValues } from './parameters';
import type { PlayedModel } from './player/hands';
import { Violinist } from './player/violinist';
import { Section } from './section/section';

/** Gives each note to the soloist or to the section. A note that sounds stays with whoever began it. */
export class Players implements Player {
  private readonly soloist: Violinist;
  private readonly section: Section;

  constructor(
    model: PlayedModel,
    private readonly context: ModelContext<ViolinValues>,
  ) {
    this.soloist = new Violinist(model, context);
    this.section = new Section(model, context);
  }

  load(): void {
    this.section.load();
    this.soloist.load();
  }

  update(): void {
    this.soloist.update();
    this.section.update();
  }

  placeOf(key: number): Place | undefined {
    return this.soloist.placeOf(key);
  }

  noteOn(key: number, velocity: number, marks: NoteMarks): void {
    if (this.context.values.ensemble === 'section') this.section.noteOn(key, velocity, marks);
    else this.soloist.noteOn(key, velocity, marks);
  }

  noteOff(key: number): void {
    this.soloist.noteOff(key);
    this.section.noteOff(key);
  }

  releaseAll(): void {
    this.soloist.releaseAll();
    this.section.releaseAll();
  }

  reset(): void {
    this.soloist.reset();
    this.section.reset();
  }

  controlsChanged(): void {
    this.soloist.controlsChanged();
  }

  act(): void {
    this.soloist.act();
    this.section.act();
  }

  tick(): void {
    this.soloist.tick();
    this.section.tick();
  }
}
