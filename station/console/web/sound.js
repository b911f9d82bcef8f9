// Each outcome differs in pitch and in rhythm, to be told apart on a loud floor.

/** Each note's pitch in Hz and length in seconds. @type {Record<string, number[][]>} */
const tunes = {
  pass: [
    [880, 0.09],
    [1320, 0.2],
  ],
  minor: [
    [440, 0.18],
    [440, 0.18],
  ],
  major: [[196, 0.9]],
  retake: [
    [660, 0.08],
    [660, 0.08],
    [660, 0.08],
  ],
  untested: [
    [520, 0.14],
    [260, 0.3],
  ],
};
const restSeconds = 0.06;

/** @type {AudioContext | undefined} */
let audio;

/** @param {string} outcome */
export function sound(outcome) {
  audio ??= new AudioContext();
  if (!navigator.userActivation.hasBeenActive) {
    return; // The browser would hold it back, and play it later for the wrong unit.
  }
  void audio.resume();
  let at = audio.currentTime;
  for (const [pitch, seconds] of tunes[outcome]) {
    const note = new OscillatorNode(audio, { type: "square", frequency: pitch });
    note.connect(new GainNode(audio, { gain: 0.2 })).connect(audio.destination);
    note.start(at);
    note.stop(at + seconds);
    at += seconds + restSeconds;
  }
}
