// Sounds as people have them, made by encoders that share no code with Quern.
import assert from 'node:assert/strict';
import { readFileSync, rmSync } from 'node:fs';
import { test } from 'node:test';
import {
  assertNear,
  frequency,
  playback,
  quern,
  refused,
  render,
  rms,
  shell,
  wavHeader,
  write,
} from './support.js';

const play = (file, lanes, seconds = 0.4) =>
  render(write('play.json', playback(file, lanes)), '--seconds', seconds);

/** The file must hold a sine at half of full scale. */
function assertTone(file, hz, lanes) {
  const { samples, stderr } = play(file, lanes);
  const steady = samples.subarray(4800);
  assertNear(frequency(steady, 48000), hz, 0.3, file);
  assertNear(rms(steady), 0.5 / Math.SQRT2, 0.025, file);
  return stderr;
}

shell('sox -D -r 44100 -c 2 -n -b 16 tone.wav synth 0.5 sine 300 sine 1000 vol 0.5');

test('every format plays at its pitch and level, whatever its name', () => {
  const ffmpeg = (codec, format, name) => `-c:a ${codec} -f ${format} ${name}`;
  shell(`mkdir formats; cd formats; cp ../tone.wav .
    for bits in 8 24 32; do sox -D tone.wav -b $bits -t wav wav-$bits; sox -D tone.wav -b $bits -t aiff aiff-$bits; done
    for bits in 32 64; do sox tone.wav -e float -b $bits -t wav float-$bits; done
    for coding in a-law u-law ms-adpcm; do sox -D tone.wav -e $coding -t wav $coding; done
    sox tone.wav -B -t wav rifx; sox tone.wav -t w64 wave64; sox tone.wav -e float -t aifc aifc-float
    ffmpeg -v error -f lavfi -i testsrc=s=500x500 -frames:v 1 ../cover.png
    ffmpeg -v error -i tone.wav -rf64 always ${ffmpeg('pcm_s24le', 'wav', 'rf64')} \
      ${ffmpeg('pcm_s16le', 'aiff', 'aifc-sowt')} ${ffmpeg('pcm_mulaw', 'aiff', 'aifc-ulaw')} \
      ${ffmpeg('adpcm_ima_qt', 'aiff', 'aifc-ima4')} ${ffmpeg('adpcm_ms', 'wav', 'ms-adpcm-2')} \
      ${ffmpeg('adpcm_ima_wav', 'wav', 'ima-adpcm')} ${ffmpeg('mp2', 'mp2', 'mp2')} ${ffmpeg('libmp3lame', 'wav', 'mp3-in-wav')}
    ffmpeg -v error -i tone.wav -f flac - | cat >flac-from-a-pipe
    flac -s --picture ../cover.png tone.wav -o flac.wav; flac -s --ogg tone.wav -o ogg-flac
    lame --quiet -V 2 --tt Tone --ti ../cover.png tone.wav tagged-mp3.flac; lame --quiet -t tone.wav bare-mp3
    lame --quiet --freeformat -b 200 tone.wav free-mp3; lame --quiet --freeformat -b 640 -t tone.wav widest-mp3
    oggenc -Q tone.wav -o vorbis.mp3; oggenc -Q -k tone.wav -o vorbis-with-skeleton`);
  const files = shell('ls formats/*').toString().trim().split('\n');
  assert.equal(files.length, 32);
  for (const file of files) {
    assert.equal(assertTone(file, 1000, { channel: 2 }), '', file);
  }
});

test('lossless formats give the very same samples', () => {
  shell(
    'sox tone.wav -b 24 same.aiff; sox tone.wav -e float same.wav; flac -s tone.wav -o same.flac',
  );
  for (const file of ['same.aiff', 'same.wav', 'same.flac']) {
    assert.deepEqual(play(file).samples, play('tone.wav').samples, file);
  }
});

test('any rate from 8 to 192 kHz plays at the right pitch', () => {
  for (const rate of [8000, 11025, 22050, 37800, 96000, 192000]) {
    shell(`sox -r ${rate} -n rate.wav synth 0.5 sine 440 vol 0.5`);
    assertTone('rate.wav', 440);
  }
});

test('each of 16 channels can be played', () => {
  const tones = Array.from({ length: 16 }, (_, c) => `sine ${100 * (c + 1)}`).join(' ');
  shell(`sox -r 16000 -c 16 -n many.wav synth 0.5 ${tones} vol 0.5`);
  [1, 9, 16].forEach((channel) => assertTone('many.wav', 100 * channel, { channel }));
});

test('5.1 Vorbis has the channels of the WAV that it was made from', () => {
  const hz = [300, 400, 500, 60, 700, 800];
  shell(
    `sox -r 44100 -c 6 -n -b 16 six.wav synth 0.5 sine ${hz.join(' sine ')} vol 0.5; oggenc -Q six.wav`,
  );
  [1, 2, 3, 5, 6].forEach((channel) => assertTone('six.ogg', hz[channel - 1], { channel }));
});

test('Vorbis that starts late in a broadcast is as long as what it holds', () => {
  const encode = (start) => {
    shell(`ffmpeg -v error -y -i sweep.wav -c:a libvorbis -output_ts_offset ${start} late.ogg`);
    // Past the sound's end, where reading wraps round.
    return play('late.ogg', {}, 3);
  };
  shell('sox -r 44100 -n -b 16 sweep.wav synth 2.5 sine 200-2000 vol 0.5');
  const { samples } = encode(0);
  // The last is past 2^32 frames.
  for (const start of [2, 7200, 200000]) {
    const late = encode(start);
    assert.equal(late.stderr, '');
    assert.ok(
      late.samples.every((value, i) => value === samples[i]),
      `from ${start} s`,
    );
  }
});

test('a short Vorbis file keeps its length when it ends just after a click', () => {
  for (const frames of [5150, 5300, 5450, 61150, 61300, 61450]) {
    const click = frames - (frames % 1000);
    const samples = Int16Array.from({ length: frames }, (_, i) =>
      i === click ? 30000 : 3000 * Math.sin(i / 20),
    );
    write('click.wav', Buffer.concat([wavHeader(2 * frames), Buffer.from(samples.buffer)]));
    shell('oggenc -Q click.wav');
    // Reading wraps round, so the sound's length is the period of its playback.
    const played = play('click.ogg', {}, (frames + 1000) / 48000).samples;
    const again = played.subarray(frames + 100);
    assert.ok(
      again.every((value, i) => Math.abs(value - played[100 + i]) < 1e-4),
      `${frames} frames`,
    );
  }
});

test('a sound of one sample plays as that value', () => {
  write('one.wav', Buffer.concat([wavHeader(2), Buffer.from([0, 0x40])]));
  assertNear(play('one.wav').samples[1000], 0.5, 1e-4);
});

test('the end of a 20-minute sound is within 0.1 cent of its pitch', () => {
  const cycle = Int16Array.from({ length: 100 }, (_, i) =>
    Math.round(16384 * Math.sin((Math.PI * i) / 50)),
  );
  const data = Buffer.alloc(2 * 20 * 60 * 44100, Buffer.from(cycle.buffer));
  write('long.wav', Buffer.concat([wavHeader(data.length, 44100), data]));
  const { samples } = play('long.wav', { position: 0.998, pitch: 7 }, 1);
  rmSync('long.wav');
  assertNear(1200 * Math.log2(frequency(samples.subarray(100), 48000) / 441), 700, 0.1);
});

test('names may have spaces, accents, other scripts and Windows separators', () => {
  write('mes sons/été 水 звук #1.wav', readFileSync('tone.wav'));
  assertTone('mes sons\\été 水 звук #1.wav', 300, { channel: 1 });
  write('#2 pièce/p.json', playback('..\\mes sons\\été 水 звук #1.wav'));
  assert.ok(rms(render('#2 pièce/p.json', '--seconds', 0.1).samples) > 0.1);
});

test('a file that is cut off or has no length plays, with a warning that names it', () => {
  shell(`sox -r 44100 -n -b 16 whole.wav synth 4 sine 440 vol 0.5
    for type in aiff flac ogg; do sox whole.wav whole.$type; done; lame --quiet whole.wav whole.mp3
    for type in wav aiff; do ffmpeg -v error -i whole.wav -f $type - | cat >piped.$type; done`);
  for (const type of ['wav', 'aiff', 'flac', 'mp3', 'ogg']) {
    const whole = readFileSync(`whole.${type}`);
    const file = write(`cut.${type}`, whole.subarray(0, Math.floor(whole.length * 0.8)));
    assert.match(assertTone(file, 440), new RegExp(`warning: cut.${type}: .*cut off`));
  }
  assert.match(assertTone('piped.wav', 440), /piped\.wav: .*length/);
  assert.match(assertTone('piped.aiff', 440), /piped\.aiff: .*length/);
});

test('a file that is empty, not audio, or in a coding that is not read is refused by name', () => {
  shell('ffmpeg -v error -i tone.wav tone.m4a tone.opus');
  shell('sox tone.wav -b 32 deep.wav; flac -s deep.wav');
  for (const [file, cause] of [
    [write('empty.wav', ''), /empty/],
    [write('letter.wav', 'Dear Sir,\n'), /not a sound/],
    [write('program.mp3', readFileSync('/bin/bash')), /not a sound/],
    ['tone.m4a', /M4A.*browser/],
    ['tone.opus', /Opus.*browser/],
    ['deep.flac', /more than 24 bits/],
    ['/dev/zero', /not a file/],
  ]) {
    refused(
      1,
      ['render', write('p.json', playback(file)), '-o', 'x.wav'],
      [new RegExp(file), cause],
    );
  }
});

test('a project plays without the files that it was made from, zipped or unzipped', () => {
  write('song/takes/a.wav', readFileSync('tone.wav'));
  const { samples } = render(write('song/song.json', playback('takes/a.wav')), '--seconds', 0.2);
  quern('project', 'song/song.json', '-o', 'song.quern');
  shell('zip -qr by-hand.quern song; rm -r song; unzip -q song.quern -d unzipped');
  for (const input of ['song.quern', 'by-hand.quern', 'unzipped/patch.json']) {
    const played = render(input, '--seconds', 0.2);
    assert.deepEqual(played.samples, samples, input);
    assert.equal(played.stderr, '', input);
  }
});

test('a link or a project never opens a path: its sound plays on a stand-in', () => {
  const hash = shell('sha256sum tone.wav').toString().slice(0, 16);
  const own = play('tone.wav').samples;
  assert.deepEqual(JSON.parse(quern('patch', 'play.json').stdout).sources, [
    { file: 'tone.wav', hash },
  ]);
  const link = quern('link', 'play.json').stdout.trim();
  shell('zip -q alone.quern play.json');
  for (const input of [link, write('link.json', link), 'alone.quern']) {
    const { samples, stderr } = render(input, '--seconds', 0.4);
    assert.match(stderr, /"tone\.wav" is missing.*stand-in/);
    assert.ok(rms(samples) > 0);
    assert.ok(samples.some((value, i) => value !== own[i]));
  }
});
