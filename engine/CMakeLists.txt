# Each folder uses only those above it.
quern_part(base SMALL FAST hash.cpp)

quern_part(dsp USES base LIBRARIES kissfft)

quern_part(grain USES dsp LIBRARIES highway)

quern_part(patch USES grain LIBRARIES json SMALL)
quern_embed(quern_patch embedded_sound_list ${PROJECT_SOURCE_DIR}/assets/sounds.json)

quern_part(sequence USES patch)

quern_part(score USES sequence)
set(charts first-steps.somg rhythm-into-pitch.somg courtyard.somg)
list(TRANSFORM charts PREPEND ${PROJECT_SOURCE_DIR}/assets/charts/)
quern_embed(quern_score chart_files ${charts})

quern_part(player USES score)

quern_part(audio_file USES dsp LIBRARIES miniaudio)

quern_part(compose USES score SMALL)
foreach(folder presets starting_points)
  file(GLOB files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/assets/${folder}/*)
  quern_embed(quern_compose embedded_${folder} ${files})
endforeach()

quern_part(link USES compose SMALL)

quern_part(analysis USES link player)

quern_part(project USES player audio_file link LIBRARIES minizip SMALL)

add_library(quern_engine INTERFACE)
target_link_libraries(quern_engine INTERFACE quern_project quern_analysis)
add_library(Quern::engine ALIAS quern_engine)
