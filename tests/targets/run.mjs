// Runs a WebAssembly program of this crate: node run.mjs PROGRAM.wasm

import { readFileSync } from 'node:fs';

const printed = [];
const host = { put: (byte) => printed.push(byte) };
const { instance } = await WebAssembly.instantiate(readFileSync(process.argv[2]), { host });
try {
  process.exitCode = instance.exports.main(0, 0);
} finally {
  process.stdout.write(Uint8Array.from(printed));
}
