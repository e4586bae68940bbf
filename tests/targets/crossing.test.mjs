// Presses the button of the example firmware in QEMU. PROGRAMS is the folder with its two programs.

import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { test } from 'node:test';

const TURNS = 3;
const WRAP_MS = 2 ** 24 / 1000;
const options = { timeout: 120_000 };

// The emulator's time counts instructions of 2 ** shift ns each, and jumps while the chip sleeps.
async function boot(t, name, shift) {
  const [folder, program] = [mkdtempSync(join(tmpdir(), 'crossing-')), join(process.env.PROGRAMS, name)];
  const server = createServer().listen(join(folder, 'uart'));
  await once(server, 'listening');
  const flags = `-machine microbit -nic none -display none -monitor none -semihosting -icount shift=${shift},sleep=off`;
  const qemu = spawn('qemu-system-arm', [...flags.split(' '), '-serial', `unix:${server.address()}`, '-kernel', program]);
  const [logged, ended] = [[], once(qemu, 'close')];
  qemu.stdout.on('data', (bytes) => logged.push(bytes));
  t.after(() => {
    qemu.kill('SIGKILL');
    server.close();
    rmSync(folder, { recursive: true });
  });

  const [uart] = await once(server, 'connection');
  const lines = createInterface({ input: uart, crlfDelay: Infinity })[Symbol.asyncIterator]();
  return {
    type: (text) => uart.write(text),
    line: async () => (await lines.next()).value,
    async log() {
      qemu.kill('SIGKILL');
      await ended;
      return execFileSync('defmt-print', ['-e', program, '--log-format', '{t} {s}'], { input: Buffer.concat(logged), encoding: 'utf8' });
    },
  };
}

// When a press arrives is up to the host, but all that follows from it is exact.
async function takeTurns(chip) {
  let green = 1000;
  assert.equal(await chip.line(), '1000 ms: cars green');
  for (let turn = 0; turn < TURNS; turn++) {
    chip.type('xb');
    const line = await chip.line();
    const amber = parseInt(line);
    assert.equal(line, `${amber} ms: cars amber`);
    assert.ok(amber >= green + 5000, line);
    for (const [after, shown] of [[2000, 'cars red'], [3000, 'walk'], [7000, 'wait'], [8000, 'cars green']]) {
      assert.equal(await chip.line(), `${amber + after} ms: ${shown}`);
    }
    green = amber + 8000;
  }
  assert.ok(green > 2 * WRAP_MS);
}

// A program that did not sleep would need 40 billion instructions for this, and so run out of time.
test('the bare program takes turns, and sleeps between events', options, async (t) => {
  await takeTurns(await boot(t, 'bare', 0));
});

// Its executor waits with `wfe`, which QEMU spins through, so the instructions are made long.
test('the Embassy program takes turns on time, and logs them', options, async (t) => {
  const chip = await boot(t, 'embassy', 8);
  await takeTurns(chip);
  const events = (await chip.log()).trim().split('\n').map((line) => line.match(/^(\S+) (\S+)s crossing (.*)/));

  const said = events.map((event) => event[3]);
  const turn = ['button?', 'cars! Amber', 'cars! Red', 'walk! true', 'walk! false', 'cars! Green'];
  const messages = ['cars! Green', ...Array(TURNS).fill(turn).flat()];
  // The last line can have been cut off.
  assert.deepEqual(said.filter((text) => !text.startsWith('->')).slice(0, messages.length - 1), messages.slice(0, -1));
  assert.ok(said.some((text) => text.startsWith('-> Walking {light: Red, may_walk: true')));
  for (const [line, uptime, modelTime] of events) {
    assert.ok(uptime - modelTime >= 0 && uptime - modelTime < 0.1, line);
  }
});
