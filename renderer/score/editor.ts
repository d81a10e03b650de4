// CodeMirror, set up for scores.
import { defaultKeymap } from '@codemirror/commands';
import { bracketMatching } from '@codemirror/language';
import { lintGutter, lintKeymap } from '@codemirror/lint';
import { searchKeymap } from '@codemirror/search';
import { type Extension, StateEffect, StateField } from '@codemirror/state';
import {
  Decoration,
  type DecorationSet,
  EditorView,
  highlightActiveLineGutter,
  keymap,
  lineNumbers,
} from '@codemirror/view';
import type { Range } from '../../engine/score/model/range';
import type { Direction } from '../../main/session/history';
import { help, type Knowledge } from './help';
import { highlighting } from './highlighting';

/** The text of the notes that are sounding. */
export const light = StateEffect.define<readonly Range[]>();

/** The list of problems grows from below, and must not cover the line that is being typed. */
const ROOM_BELOW_PX = 100;
const SOUNDING = Decoration.mark({ class: 'sounding' });

const lights = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(before, { effects, changes, newDoc }) {
    const ranges = effects.findLast((effect) => effect.is(light))?.value;
    if (!ranges) return before.map(changes);
    return Decoration.set(
      ranges.filter(({ from, to }) => from < to && to <= newDoc.length).map(({ from, to }) => SOUNDING.range(from, to)),
      true,
    );
  },
  provide: (field) => EditorView.decorations.from(field),
});

const theme = EditorView.theme({
  '&': {
    height: '100%',
    background: 'var(--well)',
    border: '1px solid var(--line)',
    borderRadius: '10px',
    overflow: 'hidden',
    fontSize: '0.88rem',
  },
  '.cm-scroller': {
    fontFamily: 'ui-monospace, "DejaVu Sans Mono", Menlo, Consolas, monospace',
    lineHeight: '1.55',
    fontVariantLigatures: 'none',
  },
  '&.cm-editor .cm-content': { caretColor: 'var(--text)', paddingBottom: `${ROOM_BELOW_PX}px` },
  // What is wrapped hangs in from the margin, so that a lane's name stands out.
  '&.cm-editor .cm-line': { paddingLeft: '4.5ch', textIndent: '-4ch' },
  '&.cm-editor .cm-gutters': { background: 'var(--well)', color: 'var(--quiet)', border: 'none' },
  '&.cm-editor .cm-activeLineGutter': { background: 'none', color: 'var(--text)' },
  '&.cm-editor .cm-tooltip, &.cm-editor .cm-panels': {
    background: 'var(--panel)',
    color: 'var(--text)',
    border: '1px solid var(--line)',
  },
  '&.cm-editor .cm-tooltip-autocomplete ul li[aria-selected]': { background: 'var(--accent)', color: 'var(--well)' },
  '&.cm-editor .cm-button, &.cm-editor .cm-textfield': {
    background: 'var(--well)',
    border: '1px solid var(--line)',
    color: 'inherit',
  },
  '.score-help': { maxWidth: '28rem', padding: '0.3rem 0.5rem' },
  '.sounding, .sounding *': { background: 'var(--accent)', color: 'var(--well) !important', borderRadius: '2px' },
});

/** The text's undo is the workstation's, since controls in other views change it too. */
export function editorExtensions(known: Knowledge, go: (direction: Direction) => void): Extension {
  return [
    lineNumbers(),
    EditorView.lineWrapping,
    highlightActiveLineGutter(),
    lintGutter(),
    EditorView.domEventHandlers({
      // From the browser's or the desktop's Edit menu.
      beforeinput({ inputType }) {
        const direction = ({ historyUndo: 'undo', historyRedo: 'redo' } as Partial<Record<string, Direction>>)[
          inputType
        ];
        if (direction) go(direction);
        return direction !== undefined;
      },
    }),
    bracketMatching(),
    highlighting,
    help(known),
    lights,
    theme,
    EditorView.scrollMargins.of(() => ({ bottom: ROOM_BELOW_PX })),
    // Ctrl-Enter is the transport's.
    keymap.of([...defaultKeymap.filter(({ key }) => key !== 'Mod-Enter'), ...searchKeymap, ...lintKeymap]),
    EditorView.contentAttributes.of({ 'aria-label': 'Score text', tabindex: '0' }),
  ];
}
