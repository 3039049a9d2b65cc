#include "engine/compose/seeds/families.h"

#include <array>

#include "engine/compose/seeds/parts.h"

namespace quern::seeds {
namespace {

/// Tempos at which a round of chords lasts a short decimal of seconds, as a timeline needs.
void set_slow_round(Sketch& s, int beats) {
  s.patch.tempo = s.dice.pick({60, 64, 75, 80, 96});
  s.key.round_beats = beats;
}

void rhythm(Sketch& s) {
  s.patch.tempo = s.dice.between(92, 138);
  s.key.round_beats = s.dice.pick({16, 32});
  s.set_room({.mix_percent = s.dice.between(8, 16), .seconds = 2});
  add_lcg_drums(s, s.dice.pick({tabla, tabla, safari, safari, amen, industrial}), -26);
  add_melody(s, s.dice.between(64, 74), 8, -28);
  add_bass(s, -26);
  if (s.dice.percent(60)) {
    add_kick(s, -28);
  }
  if (s.dice.percent(50)) {
    add_hats(s, -38);
  } else {
    add_pad(s, 62, -32);
  }
  if (s.dice.percent(70)) {
    add_sparkle(s, 88, -36);
  }
}

void clouds(Sketch& s) {
  set_slow_round(s, s.dice.pick({16, 32}));
  s.set_room({.mix_percent = s.dice.between(22, 38), .seconds = s.dice.between(3, 7)});
  add_pad(s, s.dice.between(56, 64), -23);
  if (s.dice.percent(55)) {
    add_sparkle(s, s.dice.between(80, 88), -29);
  } else {
    add_glissons(s, -30);
  }
  if (s.dice.percent(55)) {
    add_wash(s, s.dice.pick({guitar, choir, synth}), -29);
  } else {
    add_melody(s, 72, 32, -29);
  }
  add_floor(s, true, -28);
}

void drones(Sketch& s) {
  set_slow_round(s, 32);
  s.set_room({.mix_percent = s.dice.between(25, 40), .seconds = s.dice.between(5, 9)});
  const int body = s.dice.between(0, 3);
  if (body != 0) {
    add_swarm(s, -23);
  }
  if (body < 2) {
    add_hum(s, body == 0 ? -22 : -27);
  }
  const int above = s.dice.between(0, 3);
  if (above == 0) {
    add_sparkle(s, s.dice.between(78, 88), -31);
  } else if (above == 1) {
    add_swells(s, s.dice.between(68, 76), -27);
  } else {
    add_overtones(s, -28);
    s.key.mode = {};
  }
  add_floor(s, false, -26);
  if (body == 0 || s.dice.percent(40)) {
    add_wind(s, "Air", 1000 * s.dice.between(2, 6), -39);
  } else if (s.dice.percent(60)) {
    add_gong(s, -29);
  }
}

void bells(Sketch& s) {
  s.patch.tempo = s.dice.between(60, 104);
  s.set_room({.mix_percent = s.dice.between(20, 34), .seconds = s.dice.between(3, 6)});
  // With no chords under them, bells can take scales that the other families cannot.
  if (s.dice.percent(60)) {
    s.key.melody_scale = s.dice.pick({"hirajoshi", "pelog", "slendro"});
  }
  s.key.mode = s.key.melody_scale.substr(0, s.key.melody_scale.find('_'));
  const int pace = s.dice.pick({8, 16, 16, 24});
  add_bells(s, "High bells", s.dice.between(76, 84), pace, 0.5, -27);
  const int slower = pace * s.dice.pick({2, 3});
  add_bells(s, "Low bells", s.dice.between(58, 66), slower, -0.5, -26);
  add_gong(s, -28);
  if (s.dice.percent(55)) {
    add_chimes(s, -35);
  } else {
    add_swells(s, 70, -31);
  }
}

void pulsars(Sketch& s) {
  s.patch.tempo = s.dice.pick({80, 96, 100, 120, 128});
  s.key.round_beats = s.dice.pick({16, 32});
  s.set_room({.mix_percent = s.dice.between(12, 24), .seconds = s.dice.between(2, 4)});
  add_pulsar(s, s.dice.between(36, 43), -0.2, -27);
  if (s.dice.percent(75)) {
    add_pulsar(s, s.dice.between(55, 65), 0.4, -28);
  } else {
    add_blips(s, -31);
  }
  if (s.dice.percent(60)) {
    add_sweeping_pulsar(s, -32);
  } else {
    add_clicks(s, -39);
    add_pad(s, 70, -32);
  }
  if (s.dice.percent(50)) {
    add_kick(s, -28);
  } else {
    add_floor(s, true, -28);
  }
}

void voices(Sketch& s) {
  set_slow_round(s, 16);
  s.set_room({.mix_percent = s.dice.between(28, 42), .seconds = s.dice.between(3, 6)});
  const int notes_per_chord = s.dice.pick({2, 4, 4});
  add_singer(s, "High voice", s.dice.between(63, 68), notes_per_chord, 0.2, -25);
  if (s.dice.percent(70)) {
    add_singer(s, "Middle voice", 56, s.dice.pick({1, 2}), -0.6, -28);
  }
  add_singer(s, "Low voice", 46, 1, 0.6, -27);
  const int behind = s.dice.between(0, 2);
  if (behind == 0) {
    add_wash(s, choir, -30);
  } else if (behind == 1) {
    add_sparkle(s, 88, -35);
  } else {
    add_wind(s, "Breath", 4000, -41);
    add_floor(s, true, -30);
  }
}

void nature(Sketch& s) {
  s.patch.tempo = s.dice.between(60, 90);
  s.set_room({.mix_percent = s.dice.between(14, 28), .seconds = s.dice.between(2, 3)});
  const int scene = s.dice.between(0, 3);
  const bool night = scene == 0;
  if (night) {
    add_frogs(s, -29);
    add_crickets(s, -34);
    add_birds(s, "Night bird", 50 * s.dice.between(12, 22), -29);
  } else {
    add_birds(s, "Near bird", 100 * s.dice.between(18, 28), -28);
    add_birds(s, "Far bird", 100 * s.dice.between(34, 50), -33);
  }
  if (scene == 1) {
    add_rain(s, -32);
  } else if (scene == 2) {
    add_crows(s, -34);
  }
  if (scene != 2 && s.dice.percent(70)) {
    add_brook(s, night ? -32 : -29);
  } else {
    add_chimes(s, -34);
  }
  add_wind(s, "Wind", 100 * s.dice.between(3, 8), -29);
}

void glitch(Sketch& s) {
  s.patch.tempo = 6 * s.dice.between(16, 27);
  s.set_room({.mix_percent = s.dice.between(4, 10), .seconds = 1});
  add_stutter(s, s.dice.pick({amen, amen, industrial, safari, tabla}), -26);
  add_buzz(s, s.dice.pick({vocoder, choir, synth, guitar}), -30);
  if (s.dice.percent(70)) {
    add_blips(s, -32);
  }
  add_clicks(s, -38);
  if (s.dice.percent(50)) {
    add_bass(s, -26);
  } else {
    add_kick(s, -26);
  }
}

void arpeggios(Sketch& s) {
  s.patch.tempo = s.dice.between(84, 128);
  s.key.round_beats = s.dice.pick({16, 32});
  s.set_room({.mix_percent = s.dice.between(16, 28), .seconds = s.dice.between(2, 4)});
  // Lengths with no common factor, so the two lines keep shifting against each other.
  add_arpeggio(s, "Low line", 55, s.dice.pick({4, 6, 8}), -0.5, -26);
  add_arpeggio(s, "High line", 69, s.dice.pick({5, 7, 11}), 0.5, -28);
  if (s.dice.percent(60)) {
    add_pad(s, 64, -30);
  } else {
    add_sparkle(s, 90, -35);
  }
  if (s.dice.percent(50)) {
    add_floor(s, true, -26);
  } else {
    add_bass(s, -26);
    add_hats(s, -40);
  }
}

void tape(Sketch& s) {
  s.patch.tempo = s.dice.between(64, 88);
  s.set_room({.mix_percent = s.dice.between(18, 30), .seconds = s.dice.between(2, 5)});
  add_stretch(s, s.dice.pick({guitar, guitar, choir, synth}), -24);
  const Material loop = s.dice.pick({amen, safari, tabla, industrial});
  if (s.dice.percent(60)) {
    add_slow_beat(s, loop, -28);
  } else {
    add_stretch(s, loop, -29);
  }
  add_swells(s, s.dice.between(68, 78), -30);
  add_floor(s, true, -28);
  add_crackle(s, -46);
}

constexpr std::array<Family, 10> families{{
    {"Rhythm", rhythm},
    {"Clouds", clouds},
    {"Drones", drones},
    {"Bells", bells},
    {"Pulsars", pulsars},
    {"Voices", voices},
    {"Nature", nature, false},
    {"Glitch", glitch},
    {"Arpeggios", arpeggios},
    {"Tape", tape},
}};

}  // namespace

const Family& family_of(std::uint32_t seed) { return families[seed % families.size()]; }

}  // namespace quern::seeds
