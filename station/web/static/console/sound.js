/** Sounds that are told apart by rhythm as well as pitch. */

/** @type {Record<string, {wave: OscillatorType, notes: [hertz: number, seconds: number][]}>} */
const TUNES = {
  pass: {
    wave: "sine",
    notes: [
      [880, 0.09],
      [1320, 0.18],
    ],
  },
  fail: {
    wave: "square",
    notes: [
      [220, 0.3],
      [165, 0.6],
    ],
  },
  trouble: {
    wave: "sawtooth",
    notes: [
      [440, 0.1],
      [440, 0.1],
      [440, 0.1],
    ],
  },
  question: { wave: "sine", notes: [[660, 0.12]] },
};
const LOUDNESS = 0.25;
const GAP_S = 0.05;

/** @type {AudioContext | undefined} */
let audio;

/** @param {string} name a verdict, or "question"; anything else is trouble */
export function play(name) {
  const { wave, notes } = TUNES[name] ?? TUNES.trouble;
  audio ??= new AudioContext();
  audio.resume();
  const volume = new GainNode(audio, { gain: LOUDNESS });
  volume.connect(audio.destination);
  let start = audio.currentTime;
  for (const [frequency, seconds] of notes) {
    const tone = new OscillatorNode(audio, { type: wave, frequency });
    tone.connect(volume);
    tone.start(start);
    tone.stop(start + seconds);
    start += seconds + GAP_S;
  }
}
