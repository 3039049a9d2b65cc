#!/usr/bin/env bash
# Makes docs/pictures anew, by using the real workstation without a screen.
cd "$(dirname "$0")/.."
source scripts/common.sh

build native quern-picture
picture=$PWD/build/native/quern-picture
mkdir -p docs/pictures
cd docs/pictures

# Each ends with the pointer where it shows no tooltip.
"$picture" seed:790 size=1440x900 click=play wait=21 hover=streams/0@-0.1,0 save=workstation.png \
  size=390x720 wait=1 save=phone.png
"$picture" preset:guitar-haze size=1280x800 save=first.png@240,56,712,408 click=big-play \
  click=streams/0/lanes/density/extend@0.45,0.5 \
  drag=streams/0/lanes/density/steps/0@0.5,0.5@0.5,0.8@7.9,0.1 wait=4 \
  hover=streams/0@-0.1,0 save=lanes.png@240,468,712,324 \
  click=streams/0/lanes/pitch/steps/0 click=streams/0/lanes/pitch/steps/0/quantize type=1 enter \
  drag=curve@0,0.95@0.4,0.95@0.5,0.15@0.6,0.95@0.72,0.95@0.79,0.4@0.86,0.95@1,0.95 wait=20 \
  hover=streams/0@-0.1,0 save=curve.png@960,56,312,478 \
  click=step/lcg wait=2 hover=streams/0@-0.1,0 save=orbit.png@960,56,312,394
