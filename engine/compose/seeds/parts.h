// The streams that pieces are made of. Each adds itself to the sketch at about `db` dBFS RMS.
// `note` is the MIDI note near which it plays, so that a family can give each part a register of
// its own.
#pragma once

#include <string_view>

#include "engine/compose/seeds/sketch.h"

namespace quern::seeds {

// drum_parts.cpp
void add_kick(Sketch& s, double db);
void add_hats(Sketch& s, double db);
void add_lcg_drums(Sketch& s, const Material& loop, double db);
void add_stutter(Sketch& s, const Material& loop, double db);
void add_slow_beat(Sketch& s, const Material& loop, double db);
void add_clicks(Sketch& s, double db);

// note_parts.cpp
void add_bass(Sketch& s, double db);
void add_floor(Sketch& s, bool follows_chords, double db);
void add_arpeggio(Sketch& s, std::string_view name, int note, int length, double side, double db);
void add_melody(Sketch& s, int note, int shortest_wait, double db);
void add_blips(Sketch& s, double db);
void add_bells(Sketch& s, std::string_view name, int note, int wait, double side, double db);
void add_chimes(Sketch& s, double db);
void add_gong(Sketch& s, double db);

// cloud_parts.cpp
void add_pad(Sketch& s, int note, double db);
void add_wash(Sketch& s, const Material& chord, double db);
void add_sparkle(Sketch& s, int note, double db);
void add_glissons(Sketch& s, double db);
void add_swells(Sketch& s, int note, double db);
void add_swarm(Sketch& s, double db);
void add_overtones(Sketch& s, double db);
void add_hum(Sketch& s, double db);
void add_stretch(Sketch& s, const Material& sound, double db);

// train_parts.cpp: grains so close together that their rate is a pitch.
void add_singer(Sketch& s, std::string_view name, int note, int notes_per_chord, double side,
                double db);
void add_pulsar(Sketch& s, int note, double side, double db);
void add_sweeping_pulsar(Sketch& s, double db);
void add_buzz(Sketch& s, const Material& sound, double db);

// nature_parts.cpp
void add_birds(Sketch& s, std::string_view name, double hz, double db);
void add_wind(Sketch& s, std::string_view name, double hz, double db);
void add_rain(Sketch& s, double db);
void add_brook(Sketch& s, double db);
void add_crickets(Sketch& s, double db);
void add_frogs(Sketch& s, double db);
void add_crows(Sketch& s, double db);
void add_crackle(Sketch& s, double db);

}  // namespace quern::seeds
