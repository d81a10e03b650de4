// MusicXML and Guitar Pro files, plain or packed.
import { InputError } from '../../engine/errors';
import { decodeText } from '../../engine/formats/text/decode';
import { parseXml } from '../../engine/formats/text/xml';
import { importMusicXml, looksLikeMusicXml } from '../../engine/score/import/musicxml';
import { MAX_NOTATION_BYTES, type PatchFinder, type Piece } from '../../engine/score/model/piece';
import { isZip, zipEntries } from './zip';

/** Versions up to 5, and version 6. Version 7 is an archive. */
const GUITAR_PRO = /^(.FICHIER GUITARE? PRO|BCF[ZS])/s;

function isGuitarPro(head: Uint8Array): boolean {
  return GUITAR_PRO.test(Buffer.from(head.subarray(0, 32)).toString('latin1'));
}

export function isNotation(head: Uint8Array): boolean {
  return isZip(head) || isGuitarPro(head) || looksLikeMusicXml(decodeText(head).text);
}

function unpacked(bytes: Uint8Array): { musicXml?: Uint8Array; gpif?: Uint8Array } {
  const entries = zipEntries(bytes, MAX_NOTATION_BYTES);
  const names = [...entries.keys()];
  const gpif = entries.get(names.find((name) => name.endsWith('score.gpif')) ?? '');
  if (gpif) return { gpif: gpif() };
  const container = entries.get('META-INF/container.xml')?.();
  const root =
    container && parseXml(decodeText(container).text).child('rootfiles')?.child('rootfile')?.attribute('full-path');
  const unpack =
    entries.get(root ?? '') ??
    entries.get(names.find((name) => /^(?!META-INF|__MACOSX).*\.(music)?xml$/i.test(name)) ?? '');
  if (!unpack) throw new InputError('this archive holds no MusicXML or Guitar Pro score.');
  return { musicXml: unpack() };
}

/** The reader of Guitar Pro files is large, and is loaded only for one. */
export function importerFor(bytes: Uint8Array): Promise<(findPatch: PatchFinder) => Piece> {
  const { musicXml, gpif } = isZip(bytes) ? unpacked(bytes) : { musicXml: isGuitarPro(bytes) ? undefined : bytes };
  if (musicXml) return Promise.resolve((findPatch) => importMusicXml(decodeText(musicXml).text, findPatch));
  return import('../../engine/score/import/guitar-pro').then(
    ({ importGuitarPro }) =>
      (findPatch) =>
        importGuitarPro(bytes, findPatch, gpif && decodeText(gpif).text),
  );
}
