#!/usr/bin/env bash
# Makes the files in this folder with encoders that share no code with Quern. Each holds 4000 frames
# at 22050 Hz: a 440 Hz sine on the left and a 1000 Hz sine on the right, at half of full scale.
set -euo pipefail
cd "$(dirname "$0")"
tones() { sox -D -r 22050 -c 2 -n -b 16 -t wav - synth 4000s sine 440 sine 1000 vol 0.5; }
tones | sox -t wav - -t flac -C 8 --comment '' tones.flac
sox tones.flac -t wav - | lame --quiet -b 96 --tt Tones --add-id3v2 - tones.mp3
oggenc --quiet -q 5 --serial 1 -o tones.ogg tones.flac
sox -D tones.flac -e ms-adpcm tones-ms.wav
ffmpeg -v error -y -i tones.flac -bitexact -c:a adpcm_ima_wav tones-ima.wav
ffmpeg -v error -y -i tones.flac -bitexact -c:a adpcm_ima_qt -f aiff tones-ima4.aifc
