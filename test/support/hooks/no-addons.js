// A computer on which no device addon loads. Each script that is started is noted in the file that STARTS names.
import { appendFileSync } from 'node:fs';

if (process.env.STARTS) appendFileSync(process.env.STARTS, `${process.argv[1]}\n`);

const load = process.dlopen;
process.dlopen = (module, path, ...rest) => {
  if (/naudiodon|midi|audify|web-audio/.test(path)) throw new Error(`${path}: cannot open shared object file`);
  return load(module, path, ...rest);
};
